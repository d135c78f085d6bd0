//! Dynamic programming that stores no matrix (Hung et al., section V-A): O(n²) merges, O(b n) memory.
//!
//! Values are the outer loop, so each row of losses is computed once and serves every level.

use super::levels::{Levels, exhaustive};
use super::matrix::{amortised_row, amortised_rows};
use super::{Front, Partitions, Request, Sequence, Solved, Work};

pub(super) fn solve<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    let mut levels = Levels::new(request.ranges_for(sequence), request.min_values);
    for end in 1..=sequence.len() {
        levels.push_value(&amortised_row(sequence, end, work), exhaustive, work);
    }
    Box::new(levels)
}

/// The least loss for each number of ranges from 1 to `ranges`, using all threads.
#[doc(hidden)]
pub fn least_losses(sequence: &Sequence, ranges: usize) -> Vec<f64> {
    const BATCH: usize = 256;
    let (mut levels, mut work) = (Levels::new(ranges, 1), Work::default());
    for first in (1..=sequence.len()).step_by(BATCH) {
        for row in amortised_rows(
            sequence,
            first..(first + BATCH).min(sequence.len() + 1),
            &mut work,
        ) {
            levels.push_value(&row, exhaustive, &mut work);
        }
    }
    levels.losses(ranges)
}
