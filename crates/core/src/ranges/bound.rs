//! Bound pruning (Hung et al., section V-A): bootstrap pruning, repeated with a tighter allowance.
//!
//! The loss before a start only rises with the start. So the loss before the earliest start left
//! is owed by all of them, and comes off what their last range may lose.

use super::bootstrap::{self, finish, first_guess, within};
use super::levels::{Split, Step};
use super::{Front, LossMatrix, Request, Sequence, Solved, Work, dp};

pub(super) fn search<'a, F: Front>(
    matrix: &LossMatrix,
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    // With a least size for ranges, fewer values can lose more.
    let prune = if request.min_values > 1 {
        bootstrap::prune
    } else {
        prune
    };
    dp::solve(sequence, request, prune, work, |end, _| {
        matrix.ending_at(end)
    })
}

fn prune(step: &Step, work: &mut Work) -> Split {
    let (guess, mut rest) = first_guess(step, work);
    while !rest.is_empty() {
        let narrower = within(
            step,
            rest.clone(),
            guess.loss - step.before[rest.start],
            work,
        );
        if narrower == rest {
            break;
        }
        rest = narrower;
    }
    finish(step, guess, rest, work)
}
