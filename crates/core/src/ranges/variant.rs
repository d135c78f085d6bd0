//! What a way of cutting ranges must offer.

use super::{Front, Sequence};

/// The paper's default for m.
const DEFAULT_CANDIDATES: usize = 100;

/// An algorithm that cuts a sequence into ranges.
pub trait Partitioner: Sync {
    /// Whether it promises the least loss. The harness holds a built-in variant to this, and an
    /// outside one to `exact` in its variants file.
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
    pub(super) min_values: usize,
}

impl Request {
    /// Asks for `ranges` ranges, with the paper's 100 candidates.
    pub fn new(ranges: usize) -> Self {
        Self {
            ranges,
            candidates: DEFAULT_CANDIDATES,
            min_values: 1,
        }
    }

    /// The same request with another number of candidates.
    pub fn with_candidates(self, candidates: usize) -> Self {
        Self { candidates, ..self }
    }

    /// The same request with at least `min_values` values in each range.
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
