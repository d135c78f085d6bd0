//! The loss of every range: by its definition in O(n³ log n), or amortised in O(n²) (Algorithm 3).
//!
//! One sweep gives both of Algorithm 3's distances, and the merge is skipped when the new skyline
//! adds no area. Every variant shares this step.

use std::ops::Range;

use rayon::prelude::*;

use super::{Sequence, Work};
use crate::skyline::{Point, Staircase};

/// `rows[last][first]` is the loss of the range from `first` to `last`, both included.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct LossMatrix {
    pub rows: Vec<Vec<f64>>,
}

impl LossMatrix {
    /// The most values whose matrix a command will build: 3.6 GB.
    pub const MOST_VALUES: usize = 30_000;

    pub fn naive(sequence: &Sequence, work: &mut Work) -> Self {
        Self { rows: (1..=sequence.len()).map(|end| naive_row(sequence, end, work)).collect() }
    }

    pub fn amortised(sequence: &Sequence, work: &mut Work) -> Self {
        Self { rows: (1..=sequence.len()).map(|end| amortised_row(sequence, end, work)).collect() }
    }

    /// The losses of the ranges that stop before `end`, by their start.
    pub fn ending_at(&self, end: usize) -> &[f64] {
        &self.rows[end - 1]
    }

    /// The matrix of a part of the sequence.
    pub fn part(&self, range: Range<usize>) -> Self {
        Self { rows: self.rows[range.clone()].iter().map(|row| row[range.start..].to_vec()).collect() }
    }
}

pub(super) fn naive_row(sequence: &Sequence, end: usize, work: &mut Work) -> Vec<f64> {
    work.merges += (end * (end - 1) / 2) as u64;
    (0..end).map(|start| sequence.range_loss(start..end)).collect()
}

pub(super) fn amortised_row(sequence: &Sequence, end: usize, work: &mut Work) -> Vec<f64> {
    let mut row = vec![0.0; end];
    let mut range = GrowingRange { merged: sequence.skylines[end - 1].clone(), members: 1, loss: 0.0 };
    for start in (0..end - 1).rev() {
        row[start] = range.add(&sequence.skylines[start], sequence.reference());
    }
    work.merges += end as u64 - 1;
    row
}

/// [`amortised_row`] for several ends, on all threads.
pub(super) fn amortised_rows(sequence: &Sequence, ends: Range<usize>, work: &mut Work) -> Vec<Vec<f64>> {
    work.merges += ends.clone().map(|end| end as u64 - 1).sum::<u64>();
    ends.into_par_iter().with_max_len(16).map(|end| amortised_row(sequence, end, &mut Work::default())).collect()
}

/// A range that takes one member at a time.
pub(super) struct GrowingRange {
    pub merged: Staircase,
    pub members: usize,
    pub loss: f64,
}

impl GrowingRange {
    /// Returns the new loss: each old member loses the area that the new one adds, and the new
    /// one loses the area that it lacks.
    #[inline]
    pub fn add(&mut self, member: &Staircase, reference: Point) -> f64 {
        let (lacked, added) = self.merged.exclusive_areas(member, reference);
        if added > 0.0 {
            self.merged = self.merged.merge(member);
        }
        self.loss += self.members as f64 * added + lacked;
        self.members += 1;
        self.loss
    }
}
