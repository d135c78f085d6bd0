//! The heuristic (Algorithms 4 and 5 of Hung et al.): cut only where neighbours differ most.
//!
//! Candidates are sorted, which Algorithm 5 needs, and ties go to the earlier position, which nests
//! the candidate sets for Theorem 6. The paper computes each row of losses again at every level.
//! Here it serves all levels, as in `online`, which saves a factor b.

use super::levels::{Levels, exhaustive};
use super::matrix::amortised_row;
use super::{Front, LossMatrix, Partitions, Request, Sequence, Solved, Work, spans, uniform};

pub(super) fn solve<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    among_candidates(sequence, request, work, |end, work| {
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
    among_candidates(sequence, request, work, |end, _| matrix.ending_at(end))
}

/// The ends of the `count` most promising ranges, in order. The sequence's end is always one.
pub(super) fn candidate_ends<F: Front>(sequence: &Sequence<F>, count: usize) -> Vec<usize> {
    let gap = |pair: &[F]| {
        let (lacked, added) = pair[0].exclusive_areas(&pair[1], sequence.reference());
        lacked + added
    };
    let mut gaps: Vec<(f64, usize)> = sequence.skylines().windows(2).map(gap).zip(1..).collect();
    if count <= gaps.len() {
        gaps.select_nth_unstable_by(count - 1, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        gaps.truncate(count - 1);
    }
    let mut ends: Vec<usize> = gaps
        .into_iter()
        .map(|(_, end)| end)
        .chain([sequence.len()])
        .collect();
    ends.sort_unstable();
    ends
}

fn among_candidates<F: Front, R: AsRef<[f64]>>(
    sequence: &Sequence<F>,
    request: Request,
    work: &mut Work,
    mut row: impl FnMut(usize, &mut Work) -> R,
) -> Solved<'static> {
    let ranges = request.ranges_for(sequence);
    let mut cuts = vec![0];
    cuts.extend(candidate_ends(sequence, request.candidates.max(ranges)));
    cuts.extend(uniform::fallback_ends(sequence, request));
    cuts.sort_unstable();
    cuts.dedup();

    let mut levels = Levels::new(ranges, 1);
    for (piece, &end) in cuts.iter().enumerate().skip(1) {
        let losses = row(end, work);
        let loss = |&start: &usize| {
            if end - start < request.min_values {
                f64::INFINITY
            } else {
                losses.as_ref()[start]
            }
        };
        levels.push_value(
            &cuts[..piece].iter().map(loss).collect::<Vec<_>>(),
            exhaustive,
            work,
        );
    }
    Box::new(AtCuts { levels, cuts })
}

/// The best partitions of the pieces between `cuts`.
struct AtCuts {
    levels: Levels,
    cuts: Vec<usize>,
}

impl Partitions for AtCuts {
    fn loss(&self, ranges: usize) -> f64 {
        self.levels.loss(ranges)
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        spans(&self.levels.sizes(ranges))
            .map(|pieces| self.cuts[pieces.end] - self.cuts[pieces.start])
            .collect()
    }
}
