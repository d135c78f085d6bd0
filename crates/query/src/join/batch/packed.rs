//! A copy of a column of small whole numbers at one byte each. Random reads of it stay in the
//! cache.

use std::sync::Arc;

use rayon::prelude::*;

use crate::table::Column;

/// A column of up to this many rows fits the cache as it is.
const MAX_CACHED_ROWS: usize = 1 << 17;
const ROWS_PER_TASK: usize = 1 << 12;

#[derive(Debug, Clone)]
pub struct Packed {
    original: Arc<Column>,
    bytes: Vec<u8>,
}

impl Packed {
    /// Only for a column that is too large for the cache, and holds nothing but 0 to 255: no NULL.
    pub fn new(column: &Arc<Column>) -> Option<Self> {
        let Column::Integer(values) = &**column else {
            return None;
        };
        if values.len() <= MAX_CACHED_ROWS {
            return None;
        }
        let mut bytes = vec![0; values.len()];
        let all_fit = bytes
            .par_chunks_mut(ROWS_PER_TASK)
            .zip(values.par_chunks(ROWS_PER_TASK))
            .all(|(bytes, values)| pack(values, bytes));
        all_fit.then(|| Self {
            original: column.clone(),
            bytes,
        })
    }

    /// The bytes of `column`, if it is among `copies`.
    pub fn find<'a>(copies: &'a [Self], column: &Arc<Column>) -> Option<&'a [u8]> {
        copies
            .iter()
            .find(|copy| Arc::ptr_eq(&copy.original, column))
            .map(|copy| &copy.bytes[..])
    }
}

/// Copies the low byte of each value, and says whether that lost nothing.
fn pack(values: &[i64], bytes: &mut [u8]) -> bool {
    for (byte, &value) in bytes.iter_mut().zip(values) {
        *byte = value as u8;
    }
    let bits_in_use = values.iter().fold(0, |bits, value| bits | value);
    bits_in_use >> 8 == 0
}
