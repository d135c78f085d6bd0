//! What a way of cutting ranges must offer.

use super::{LossMatrix, Sequence};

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
}

impl Request {
    /// Asks for `ranges` ranges, with the paper's 100 candidates.
    pub fn new(ranges: usize) -> Self {
        Self { ranges, candidates: 100 }
    }

    /// The same request with another number of candidates.
    pub fn with_candidates(self, candidates: usize) -> Self {
        Self { candidates, ..self }
    }

    /// The ranges that `sequence` can give: at least one, and at most one per value.
    pub fn ranges_for(&self, sequence: &Sequence) -> usize {
        self.ranges.max(1).min(sequence.len())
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

/// How a built-in variant works. The paper times a search without its matrix, so they stay apart.
#[derive(Clone, Copy)]
pub(crate) enum Method {
    Direct(fn(&Sequence, Request, &mut Work) -> Vec<usize>),
    OnMatrix(fn(&LossMatrix, &Sequence, Request, &mut Work) -> Vec<usize>),
}

pub(crate) struct Builtin {
    pub name: &'static str,
    pub exact: bool,
    pub method: Method,
}

impl Partitioner for Builtin {
    fn exact(&self) -> bool {
        self.exact
    }

    fn partition(&self, sequence: &Sequence, request: Request, work: &mut Work) -> Vec<usize> {
        match self.method {
            _ if sequence.is_empty() => Vec::new(),
            Method::Direct(solve) => solve(sequence, request, work),
            Method::OnMatrix(search) => search(&LossMatrix::amortised(sequence, work), sequence, request, work),
        }
    }
}
