//! What a way of cutting ranges must offer.

use super::{Front, LossMatrix, Sequence};
use crate::skyline::Staircase;

/// An algorithm that cuts a sequence into ranges.
pub trait Partitioner: Sync {
    /// Whether it promises the least loss.
    fn exact(&self) -> bool {
        true
    }

    /// The number of values in each range, in order: [`Request::ranges_for`] sizes, none of them 0.
    fn partition(&self, sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize>;
}

/// What is asked of a [`Partitioner`].
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Request {
    /// How many ranges to cut (b).
    pub ranges: usize,
    /// How many range ends a heuristic may choose among (m).
    pub candidates: usize,
    /// The fewest values in a range. Only built-in variants are ever asked for more than 1.
    #[doc(hidden)]
    pub min_values: usize,
}

impl Request {
    /// Asks for `ranges` ranges, with the paper's 100 candidates.
    pub fn new(ranges: usize) -> Self {
        Self {
            ranges,
            candidates: 100,
            min_values: 1,
        }
    }

    /// The same request with another number of candidates.
    pub fn with_candidates(self, candidates: usize) -> Self {
        Self { candidates, ..self }
    }

    #[doc(hidden)]
    pub fn with_min_values(self, min_values: usize) -> Self {
        Self { min_values, ..self }
    }

    /// The ranges that `sequence` can give: at least one, and at most one per value.
    pub fn ranges_for<F: Front>(&self, sequence: &Sequence<F>) -> usize {
        self.ranges.max(1).min(sequence.len() / self.min_values)
    }
}

/// Work done, counted the same way on every machine.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Skylines merged into others.
    pub merges: u64,
    /// Starts of a last range that were looked at.
    pub splits: u64,
}

impl Work {
    /// What has been added since the count stood at `earlier`.
    #[doc(hidden)]
    pub fn since(self, earlier: Self) -> Self {
        Self {
            merges: self.merges - earlier.merges,
            splits: self.splits - earlier.splits,
        }
    }
}

/// What one run of a built-in variant knows: a partition into each number of ranges up to the one asked.
#[doc(hidden)]
pub trait Partitions {
    fn loss(&self, ranges: usize) -> f64;

    fn sizes(&self, ranges: usize) -> Vec<usize>;

    /// The loss for 1 range, for 2, and so on up to `most`.
    fn losses(&self, most: usize) -> Vec<f64> {
        (1..=most).map(|ranges| self.loss(ranges)).collect()
    }
}

#[doc(hidden)]
pub type Solved<'a> = Box<dyn Partitions + 'a>;

/// How a built-in variant works. The paper times a search without its matrix, so they stay apart.
#[doc(hidden)]
pub enum Method<F: Front> {
    Direct(for<'a> fn(&'a Sequence<F>, Request, &mut Work) -> Solved<'a>),
    OnMatrix(for<'a> fn(&LossMatrix, &'a Sequence<F>, Request, &mut Work) -> Solved<'a>),
}

#[doc(hidden)]
pub struct Builtin<F: Front = Staircase> {
    pub name: &'static str,
    pub exact: bool,
    pub method: Method<F>,
}

impl<F: Front> Builtin<F> {
    /// The sequence must be long enough for one range.
    pub fn solve<'a>(
        &self,
        sequence: &'a Sequence<F>,
        request: Request,
        work: &mut Work,
    ) -> Solved<'a> {
        match self.method {
            Method::Direct(solve) => solve(sequence, request, work),
            Method::OnMatrix(search) => search(
                &LossMatrix::amortised(sequence, work),
                sequence,
                request,
                work,
            ),
        }
    }
}

impl Partitioner for Builtin {
    fn exact(&self) -> bool {
        self.exact
    }

    fn partition(&self, sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
        match request.ranges_for(sequence) {
            0 => Vec::new(),
            ranges => self.solve(sequence, request, work).sizes(ranges),
        }
    }
}
