//! The paper's heuristic: cut only where neighbours differ most. It takes O(m n) merges, and a
//! search of O(b m²).
//!
//! Algorithms 4 and 5 of Hung et al. Here the candidates are sorted, which Algorithm 5 needs, and
//! ties go to the earlier position, which nests the candidate sets for Theorem 6. The paper
//! computes each row of losses again at every level. Here it serves all levels, as in `online`,
//! which saves a factor b.

use super::levels::{Levels, exhaustive};
use super::matrix::amortised_row;
use super::{Front, LossMatrix, Partitions, Request, Sequence, Solved, Work, spans, uniform};
use crate::keyed::{Keyed, keep_smallest};

/// Computes only the rows of losses that it needs.
pub(super) fn solve<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    cut_at_candidates(sequence, request, work, |end, work| {
        amortised_row(sequence, end, work)
    })
}

/// On a matrix that is there already, as the paper's Fig. 8 times it.
pub(super) fn search<'a, F: Front>(
    matrix: &LossMatrix,
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    cut_at_candidates(sequence, request, work, |end, _| matrix.row(end))
}

/// Algorithm 4: the `count` most promising ends of ranges, in order. One is the sequence's end, and
/// the others lie between the neighbours that are farthest apart.
pub(super) fn candidate_ends<F: Front>(sequence: &Sequence<F>, count: usize) -> Vec<usize> {
    let farthest_first = |(pair, end): (&[F], usize)| {
        let areas = pair[0].exclusive_areas(&pair[1], sequence.reference());
        Keyed::new(-areas.distance(), end)
    };
    let neighbours = sequence.skylines().windows(2);
    let mut gaps: Vec<Keyed> = neighbours.zip(1..).map(farthest_first).collect();
    keep_smallest(&mut gaps, count - 1);

    let mut ends: Vec<usize> = gaps.iter().map(|gap| gap.index).collect();
    ends.push(sequence.len());
    ends.sort_unstable();
    ends
}

/// Algorithm 5: the dynamic program, with the values between two candidates as one piece.
/// `loss_row` gives the losses of the ranges that stop before an end, by their start.
fn cut_at_candidates<F: Front, R: AsRef<[f64]>>(
    sequence: &Sequence<F>,
    request: Request,
    work: &mut Work,
    mut loss_row: impl FnMut(usize, &mut Work) -> R,
) -> Solved<'static> {
    let ranges = request.ranges_for(sequence);
    let mut cuts = vec![0];
    cuts.extend(candidate_ends(sequence, request.candidates.max(ranges)));
    cuts.extend(uniform::fallback_ends(sequence, request));
    cuts.sort_unstable();
    cuts.dedup();

    // The table counts pieces, so ranges with too few values are ruled out here.
    let mut levels = Levels::new(ranges, 1);
    for (pieces, &end) in cuts.iter().enumerate().skip(1) {
        let row = loss_row(end, work);
        let loss_from = |&start: &usize| {
            if end - start < request.min_values {
                f64::INFINITY
            } else {
                row.as_ref()[start]
            }
        };
        let last_losses: Vec<f64> = cuts[..pieces].iter().map(loss_from).collect();
        levels.push_value(&last_losses, exhaustive, work);
    }
    Box::new(AtCandidates { levels, cuts })
}

/// The best partitions that cut only at `cuts`.
struct AtCandidates {
    /// Its values are the pieces between the cuts.
    levels: Levels,
    /// Ascending, from 0 to the number of values.
    cuts: Vec<usize>,
}

impl Partitions for AtCandidates {
    fn loss(&self, ranges: usize) -> f64 {
        self.levels.loss(ranges)
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        spans(&self.levels.sizes(ranges))
            .map(|pieces| self.cuts[pieces.end] - self.cuts[pieces.start])
            .collect()
    }
}
