//! Bootstrap pruning (Hung et al., section V-A).
//!
//! The latest i/k starts give a first total. A last range only loses more as it grows, so a binary
//! search finds the starts whose last range alone passes that total, and they are skipped.

use std::ops::Range;

use super::levels::{Split, Step};
use super::{Front, LossMatrix, Request, Sequence, Solved, Work, dp};

pub(super) fn search<'a, F: Front>(
    matrix: &LossMatrix,
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    dp::solve(sequence, request, prune, work, |end, _| {
        matrix.ending_at(end)
    })
}

pub(super) fn prune(step: &Step, work: &mut Work) -> Split {
    let (guess, rest) = first_guess(step, work);
    finish(step, guess, within(step, rest, guess.loss, work), work)
}

/// The best of the latest starts, and the starts that are left.
pub(super) fn first_guess(step: &Step, work: &mut Work) -> (Split, Range<usize>) {
    let starts = step.starts();
    let middle = (starts.end - starts.end / step.ranges).max(starts.start);
    (step.best_of(middle..starts.end, work), starts.start..middle)
}

/// Those of `starts` whose last range loses no more than `allowance`.
pub(super) fn within(
    step: &Step,
    starts: Range<usize>,
    allowance: f64,
    work: &mut Work,
) -> Range<usize> {
    work.splits += u64::from(usize::BITS - starts.len().leading_zeros());
    starts.start + step.last[starts.clone()].partition_point(|loss| *loss > allowance)..starts.end
}

pub(super) fn finish(step: &Step, guess: Split, rest: Range<usize>, work: &mut Work) -> Split {
    let other = step.best_of(rest, work);
    if other.loss < guess.loss {
        other
    } else {
        guess
    }
}
