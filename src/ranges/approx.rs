//! The heuristic (Algorithms 4 and 5 of Hung et al.): cut only where neighbours differ most.
//!
//! Candidates are sorted, which Algorithm 5 needs, and ties go to the earlier position, which nests
//! the candidate sets for Theorem 6. The paper computes each row of losses again at every level.
//! Here it serves all levels, as in `online`, which saves a factor b.

use super::levels::{Levels, exhaustive};
use super::matrix::amortised_row;
use super::{LossMatrix, Request, Sequence, Work, spans};

pub(super) fn partition(sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
    solve(sequence, request, work, |end, work| amortised_row(sequence, end, work))
}

/// On a matrix that is there already, as the paper's Fig. 8 times it.
pub(super) fn search(matrix: &LossMatrix, sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
    solve(sequence, request, work, |end, _| matrix.ending_at(end))
}

/// The ends of the `count` most promising ranges, in order. The sequence's end is always one.
pub(super) fn candidate_ends(sequence: &Sequence, count: usize) -> Vec<usize> {
    let gap = |pair: &[crate::skyline::Staircase]| pair[0].distance(&pair[1], sequence.reference());
    let mut gaps: Vec<(f64, usize)> = sequence.skylines().windows(2).map(gap).zip(1..).collect();
    if count <= gaps.len() {
        gaps.select_nth_unstable_by(count - 1, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        gaps.truncate(count - 1);
    }
    let mut ends: Vec<usize> = gaps.into_iter().map(|(_, end)| end).chain([sequence.len()]).collect();
    ends.sort_unstable();
    ends
}

fn solve<R: AsRef<[f64]>>(
    sequence: &Sequence,
    request: Request,
    work: &mut Work,
    mut row: impl FnMut(usize, &mut Work) -> R,
) -> Vec<usize> {
    let ranges = request.ranges_for(sequence);
    let mut cuts = vec![0];
    cuts.extend(candidate_ends(sequence, request.candidates.max(ranges)));

    let mut levels = Levels::new(ranges);
    for piece in 1..cuts.len() {
        let losses = row(cuts[piece], work);
        let at_cuts: Vec<f64> = cuts[..piece].iter().map(|&start| losses.as_ref()[start]).collect();
        levels.push_value(&at_cuts, exhaustive, work);
    }
    spans(&levels.sizes(ranges)).map(|pieces| cuts[pieces.end] - cuts[pieces.start]).collect()
}
