//! The built-in variants, which offer more than a [`Partitioner`] must: three goals, a least size
//! for ranges, and the partitions into fewer ranges from the same run.

use super::{Front, LossMatrix, Partitioner, Request, Sequence, Work, builtin};
use crate::skyline::Staircase;

/// The result of one run: a partition into each number of ranges, from 1 to the number asked for.
pub trait Partitions {
    /// The loss of the partition into `ranges` ranges.
    fn loss(&self, ranges: usize) -> f64;

    /// The number of values in each of its ranges.
    fn sizes(&self, ranges: usize) -> Vec<usize>;

    /// The loss for 1 range, for 2, and so on up to `max_ranges`.
    fn losses(&self, max_ranges: usize) -> Vec<f64> {
        (1..=max_ranges).map(|ranges| self.loss(ranges)).collect()
    }
}

/// What a built-in variant returns. It may borrow the sequence.
pub type Solved<'a> = Box<dyn Partitions + 'a>;

/// How a built-in variant works. The paper times a search without its matrix, so they stay apart.
pub enum Method<F: Front> {
    /// It needs only the sequence.
    Direct(for<'a> fn(&'a Sequence<F>, Request, &mut Work) -> Solved<'a>),
    /// It searches the sequence's loss matrix.
    OnMatrix(for<'a> fn(&LossMatrix, &'a Sequence<F>, Request, &mut Work) -> Solved<'a>),
}

/// A built-in variant, for skylines of type `F`. Ask [`Partitioner::exact`] whether it is exact.
pub struct Builtin<F: Front = Staircase> {
    /// Its name in flags, definitions and results.
    pub name: &'static str,
    /// For callers that time the matrix and the search apart. Others call [`solve`](Self::solve).
    pub method: Method<F>,
    is_exact: bool,
}

impl<F: Front> Builtin<F> {
    pub(super) const fn new_exact(name: &'static str, method: Method<F>) -> Self {
        Self {
            name,
            method,
            is_exact: true,
        }
    }

    pub(super) const fn new_heuristic(name: &'static str, method: Method<F>) -> Self {
        Self {
            name,
            method,
            is_exact: false,
        }
    }

    /// Runs the variant, with the matrix if it needs one. The sequence must fill one range.
    pub fn solve<'a>(
        &self,
        sequence: &'a Sequence<F>,
        request: Request,
        work: &mut Work,
    ) -> Solved<'a> {
        debug_assert!(request.ranges_for(sequence) > 0);
        match self.method {
            Method::Direct(solve) => solve(sequence, request, work),
            Method::OnMatrix(search) => {
                let matrix = (F::compiled().loss_matrix)(sequence, work);
                search(&matrix, sequence, request, work)
            }
        }
    }
}

/// A variant is the same algorithm for any number of goals, so each can cut two-goal sequences.
impl<F: Front> Partitioner for Builtin<F> {
    fn exact(&self) -> bool {
        self.is_exact
    }

    fn partition(&self, sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
        let ranges = request.ranges_for(sequence);
        if ranges == 0 {
            return Vec::new();
        }
        let for_two_goals: &Builtin = builtin(self.name).expect("all goals share one list");
        for_two_goals.solve(sequence, request, work).sizes(ranges)
    }
}
