//! Dynamic programming, level by level (Algorithm 2 of Hung et al.), in the three forms of their Fig. 7.

use super::levels::{Levels, Search, exhaustive};
use super::matrix::{amortised_row, naive_row};
use super::{LossMatrix, Request, Sequence, Work};

/// Reads each loss from the matrix ("DP+precomp").
pub(super) fn search(matrix: &LossMatrix, sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
    solve(sequence, request, exhaustive, work, |end, _| matrix.ending_at(end))
}

/// Computes each loss again at every level, from its neighbour ("DP-precomp+amortize").
pub(super) fn amortised(sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
    solve(sequence, request, exhaustive, work, |end, work| amortised_row(sequence, end, work))
}

/// Computes each loss again at every level, from its definition ("DP-precomp-amortize").
pub(super) fn naive(sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
    solve(sequence, request, exhaustive, work, |end, work| naive_row(sequence, end, work))
}

pub(super) fn solve<R: AsRef<[f64]>>(
    sequence: &Sequence,
    request: Request,
    search: Search,
    work: &mut Work,
    mut row: impl FnMut(usize, &mut Work) -> R,
) -> Vec<usize> {
    let ranges = request.ranges_for(sequence);
    let mut levels = Levels::default();
    for _ in 0..ranges {
        levels.push_level(sequence.len(), search, work, &mut row);
    }
    levels.sizes(ranges)
}
