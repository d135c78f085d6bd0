//! The loops over columns that everything else is made of.

use std::ops::Range;

use prefetch_index::prefetch_index;

use super::SCAN_BATCH;
use crate::table::Column;

/// Where `tests` is true. It does not branch on them, since they are often unpredictable.
pub fn positions(tests: impl ExactSizeIterator<Item = bool>) -> Vec<u32> {
    let mut kept = vec![0; tests.len()];
    let mut count = 0;
    for (position, passes) in tests.enumerate() {
        kept[count] = position as u32;
        count += usize::from(passes);
    }
    kept.truncate(count);
    kept
}

/// `values[row]` for each of `rows`, with prefetching.
///
/// Scattered rows are asked for a few turns ahead. For neighbouring ones, as a scan has them, it
/// asks for the next batch's.
#[inline]
pub fn gather<'a, T: Copy>(
    values: &'a [T],
    rows: &'a [u32],
) -> impl ExactSizeIterator<Item = T> + 'a {
    const SCATTERED_TURNS_AHEAD: usize = 32;
    let are_neighbours = match (rows.first(), rows.last()) {
        (Some(&first), Some(&last)) => (last.wrapping_sub(first) as usize) < 2 * SCAN_BATCH,
        _ => true,
    };
    // One formula serves both, so that the loop has no branch.
    let turns_ahead = if are_neighbours {
        0
    } else {
        SCATTERED_TURNS_AHEAD
    };
    let rows_ahead = if are_neighbours { SCAN_BATCH } else { 0 };
    let last_turn = rows.len().saturating_sub(1);
    rows.iter().enumerate().map(move |(turn, &row)| {
        let later_row = rows[(turn + turns_ahead).min(last_turn)] as usize + rows_ahead;
        prefetch_index(values, later_row);
        values[row as usize]
    })
}

/// `0..len` in pieces of `size`.
pub fn pieces(len: usize, size: usize) -> Vec<Range<u32>> {
    (0..len)
        .step_by(size)
        .map(|start| start as u32..(start + size).min(len) as u32)
        .collect()
}

/// The values of a column of integers or of times.
pub fn integers(column: &Column) -> Option<&[i64]> {
    match column {
        Column::Integer(values) | Column::Time(values) => Some(values),
        Column::Number(_) | Column::Text(_) => None,
    }
}
