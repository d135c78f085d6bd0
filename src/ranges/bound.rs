//! Bound pruning (Hung et al., section V-A): bootstrap pruning, repeated with a tighter allowance.
//!
//! The loss before a start only rises with the start. So the loss before the earliest start left
//! is owed by all of them, and comes off what their last range may lose.

use super::bootstrap::{finish, first_guess, within};
use super::levels::{Split, Step};
use super::{LossMatrix, Request, Sequence, Work, dp};

pub(super) fn search(matrix: &LossMatrix, sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
    dp::solve(sequence, request, prune, work, |end, _| matrix.ending_at(end))
}

pub(super) fn prune(step: &Step, work: &mut Work) -> Split {
    let (guess, mut rest) = first_guess(step, work);
    while !rest.is_empty() {
        let narrower = within(step, rest.clone(), guess.loss - step.before[rest.start], work);
        if narrower == rest {
            break;
        }
        rest = narrower;
    }
    finish(step, guess, rest, work)
}
