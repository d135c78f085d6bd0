//! Dynamic programming, level by level (Algorithm 2 of Hung et al.), in the three forms of their Fig. 7.

use super::levels::{Levels, Search, exhaustive};
use super::matrix::{amortised_row, naive_row};
use super::{Front, LossMatrix, Request, Sequence, Solved, Work};

/// Reads each loss from the matrix ("DP+precomp").
pub(super) fn search<'a, F: Front>(
    matrix: &LossMatrix,
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    solve(sequence, request, exhaustive, work, |end, _| {
        matrix.ending_at(end)
    })
}

/// Computes each loss again at every level, from its neighbour ("DP-precomp+amortize").
pub(super) fn amortised<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    solve(sequence, request, exhaustive, work, |end, work| {
        amortised_row(sequence, end, work)
    })
}

/// Computes each loss again at every level, from its definition ("DP-precomp-amortize").
pub(super) fn naive<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    solve(sequence, request, exhaustive, work, |end, work| {
        naive_row(sequence, end, work)
    })
}

pub(super) fn solve<F: Front, R: AsRef<[f64]>>(
    sequence: &Sequence<F>,
    request: Request,
    search: Search,
    work: &mut Work,
    mut row: impl FnMut(usize, &mut Work) -> R,
) -> Solved<'static> {
    let ranges = request.ranges_for(sequence);
    let mut levels = Levels::new(0, request.min_values);
    for _ in 0..ranges {
        levels.push_level(sequence.len(), search, work, &mut row);
    }
    Box::new(levels)
}
