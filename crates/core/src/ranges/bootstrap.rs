//! `dp` with bootstrap pruning. It is still O(b n²) at worst.
//!
//! Section V-A of Hung et al., followed as it stands. The latest i/k starts give a first total. A
//! last range only loses more as it grows, so a binary search finds the starts whose last range
//! alone passes that total, and they are skipped.

use std::ops::Range;

use super::levels::{Choice, Subproblem};
use super::{Front, LossMatrix, Request, Sequence, Solved, Work, dp};

pub(super) fn search<'a, F: Front>(
    matrix: &LossMatrix,
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    dp::solve(sequence, request, pruned, work, |end, _| matrix.row(end))
}

pub(super) fn pruned(subproblem: &Subproblem, work: &mut Work) -> Choice {
    let mut search = PrunedSearch::begin(subproblem, work);
    search.skip_losses_above(search.guess.total, work);
    search.finish(work)
}

/// A search that has tried the latest starts.
pub(super) struct PrunedSearch<'a> {
    subproblem: &'a Subproblem<'a>,
    /// The best of the latest starts. Its total is the paper's Q₀.
    pub guess: Choice,
    /// The earlier starts that may still beat it.
    pub untried: Range<usize>,
}

impl<'a> PrunedSearch<'a> {
    #[inline]
    pub fn begin(subproblem: &'a Subproblem, work: &mut Work) -> Self {
        let starts = subproblem.starts();
        let first_tried = (starts.end - starts.end / subproblem.ranges).max(starts.start);
        Self {
            subproblem,
            guess: subproblem.best_of(first_tried..starts.end, work),
            untried: starts.start..first_tried,
        }
    }

    /// Skips the starts whose last range loses more than `max_loss`. They are the earliest ones.
    #[inline]
    pub fn skip_losses_above(&mut self, max_loss: f64, work: &mut Work) {
        let losses = &self.subproblem.last_losses[self.untried.clone()];
        let probes = usize::BITS - losses.len().leading_zeros();
        work.splits += u64::from(probes);
        self.untried.start += losses.partition_point(|loss| *loss > max_loss);
    }

    /// Tries the starts that are left.
    #[inline]
    pub fn finish(self, work: &mut Work) -> Choice {
        let earlier = self.subproblem.best_of(self.untried, work);
        if earlier.total < self.guess.total {
            earlier
        } else {
            self.guess
        }
    }
}
