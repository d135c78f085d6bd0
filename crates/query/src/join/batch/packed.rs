//! A copy of a column of small whole numbers at one byte each. Random reads of it stay in the cache.

use std::sync::Arc;

use rayon::prelude::*;

use crate::table::Column;

#[derive(Debug, Clone)]
pub struct Packed {
    original: Arc<Column>,
    bytes: Vec<u8>,
}

impl Packed {
    /// Only for a column that is too large for the cache, and holds nothing but 0 to 255.
    pub fn new(column: &Arc<Column>) -> Option<Self> {
        const PIECE: usize = 1 << 12;
        let Column::Integer(values) = &**column else {
            return None;
        };
        let mut bytes = vec![0; Some(values.len()).filter(|len| *len > 1 << 17)?];
        let pack = |(bytes, values): (&mut [u8], &[i64])| {
            bytes
                .iter_mut()
                .zip(values)
                .for_each(|(byte, value)| *byte = *value as u8);
            values.iter().fold(0, |bits, value| bits | value) >> 8 == 0
        };
        let fits = bytes
            .par_chunks_mut(PIECE)
            .zip(values.par_chunks(PIECE))
            .all(pack);
        fits.then(|| Self {
            original: column.clone(),
            bytes,
        })
    }

    pub fn find<'a>(copies: &'a [Self], column: &Arc<Column>) -> Option<&'a [u8]> {
        copies
            .iter()
            .find(|copy| Arc::ptr_eq(&copy.original, column))
            .map(|copy| &copy.bytes[..])
    }
}
