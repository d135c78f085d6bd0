//! The loss of every range: by its definition in O(n³ log n), or amortised in O(n²).
//!
//! Eq. 5 and Algorithm 3 of Hung et al. Here one sweep gives both of Algorithm 3's distances, and
//! the merge is skipped when the new skyline adds no area. All of the paper's variants share that
//! step.

use std::ops::Range;

use rayon::prelude::*;

use super::{Front, Sequence, Work};
use crate::interrupt::checkpoint;

/// The paper's L.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct LossMatrix {
    /// `rows[last][first]` is the loss of the range from `first` to `last`, both included.
    pub rows: Vec<Vec<f64>>,
}

impl LossMatrix {
    /// The most values whose matrix a command will build: 3.6 GB.
    pub const MAX_VALUES: usize = 30_000;

    /// Each entry by its definition.
    pub fn naive(sequence: &Sequence, work: &mut Work) -> Self {
        let rows = (1..=sequence.len()).map(|end| naive_row(sequence, end, work));
        Self {
            rows: rows.collect(),
        }
    }

    /// Each entry from its neighbour.
    pub fn amortised(sequence: &Sequence, work: &mut Work) -> Self {
        amortised_matrix(sequence, work)
    }

    /// The losses of the ranges that stop before `end`, by their start.
    #[inline]
    pub(super) fn row(&self, end: usize) -> &[f64] {
        &self.rows[end - 1]
    }
}

/// [`LossMatrix::amortised`], for any number of goals.
pub(super) fn amortised_matrix<F: Front>(sequence: &Sequence<F>, work: &mut Work) -> LossMatrix {
    let rows = (1..=sequence.len()).map(|end| amortised_row(sequence, end, work));
    LossMatrix {
        rows: rows.collect(),
    }
}

/// A [row](LossMatrix::row) by the definition: one k-way merge for each range, and each member's
/// distance to it.
pub(super) fn naive_row<F: Front>(sequence: &Sequence<F>, end: usize, work: &mut Work) -> Vec<f64> {
    work.merges += (end * (end - 1) / 2) as u64;
    let loss = |members: &[F]| {
        let merged = F::merge_all(members);
        let distance = |member| {
            merged
                .exclusive_areas(member, sequence.reference())
                .only_first
        };
        members.iter().map(distance).sum()
    };
    (0..end)
        .map(|start| loss(&sequence.skylines[start..end]))
        .collect()
}

/// A [row](LossMatrix::row), from the shortest range to the longest. With each new member, the old
/// ones lose the area that it adds, and it loses the area that it lacks.
pub(super) fn amortised_row<F: Front>(
    sequence: &Sequence<F>,
    end: usize,
    work: &mut Work,
) -> Vec<f64> {
    checkpoint();
    let last = end - 1;
    let mut row = vec![0.0; end];
    let mut merged = sequence.skylines[last].clone();
    let mut loss = 0.0;
    for (start, member) in sequence.skylines[..last].iter().enumerate().rev() {
        let areas = merged.exclusive_areas(member, sequence.reference());
        let lacked = areas.only_first;
        let added = areas.only_second;
        if added > 0.0 {
            merged = merged.merge(member);
        }
        let old_members = (last - start) as f64;
        loss += old_members * added + lacked;
        row[start] = loss;
    }
    work.merges += last as u64;
    row
}

/// [`amortised_row`] for several ends, on all threads.
pub(super) fn amortised_rows(
    sequence: &Sequence,
    ends: Range<usize>,
    work: &mut Work,
) -> Vec<Vec<f64>> {
    /// Later rows take longer, so threads share them in small lots.
    const MAX_ROWS_PER_JOB: usize = 16;
    work.merges += ends.clone().map(|end| end as u64 - 1).sum::<u64>();
    ends.into_par_iter()
        .with_max_len(MAX_ROWS_PER_JOB)
        .map(|end| amortised_row(sequence, end, &mut Work::default()))
        .collect()
}
