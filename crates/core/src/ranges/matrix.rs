//! The loss of every range: by its definition in O(n³ log n), or amortised in O(n²) (Algorithm 3).
//!
//! One sweep gives both of Algorithm 3's distances, and the merge is skipped when the new skyline
//! adds no area. Every variant shares this step.

use std::ops::Range;

use rayon::prelude::*;

use super::{Front, Sequence, Work};

/// `rows[last][first]` is the loss of the range from `first` to `last`, both included.
#[derive(Debug, Clone, Default, PartialEq)]
#[doc(hidden)]
pub struct LossMatrix {
    pub rows: Vec<Vec<f64>>,
}

impl LossMatrix {
    /// The most values whose matrix a command will build: 3.6 GB.
    pub const MOST_VALUES: usize = 30_000;

    pub fn naive<F: Front>(sequence: &Sequence<F>, work: &mut Work) -> Self {
        Self {
            rows: (1..=sequence.len())
                .map(|end| naive_row(sequence, end, work))
                .collect(),
        }
    }

    pub fn amortised<F: Front>(sequence: &Sequence<F>, work: &mut Work) -> Self {
        Self {
            rows: (1..=sequence.len())
                .map(|end| amortised_row(sequence, end, work))
                .collect(),
        }
    }

    /// The losses of the ranges that stop before `end`, by their start.
    pub fn ending_at(&self, end: usize) -> &[f64] {
        &self.rows[end - 1]
    }
}

/// By the definition: one k-way merge for each range, and each member's distance to it.
pub(super) fn naive_row<F: Front>(sequence: &Sequence<F>, end: usize, work: &mut Work) -> Vec<f64> {
    work.merges += (end * (end - 1) / 2) as u64;
    let loss = |members: &[F]| {
        let merged = F::merge_all(members);
        members
            .iter()
            .map(|member| merged.exclusive_areas(member, sequence.reference()).0)
            .sum()
    };
    (0..end)
        .map(|start| loss(&sequence.skylines[start..end]))
        .collect()
}

/// With each new member, the old ones lose the area that it adds, and it loses the area that it lacks.
pub(super) fn amortised_row<F: Front>(
    sequence: &Sequence<F>,
    end: usize,
    work: &mut Work,
) -> Vec<f64> {
    let mut row = vec![0.0; end];
    let (mut merged, mut loss) = (sequence.skylines[end - 1].clone(), 0.0);
    for (start, member) in sequence.skylines[..end - 1].iter().enumerate().rev() {
        let (lacked, added) = merged.exclusive_areas(member, sequence.reference());
        if added > 0.0 {
            merged = merged.merge(member);
        }
        loss += (end - 1 - start) as f64 * added + lacked;
        row[start] = loss;
    }
    work.merges += end as u64 - 1;
    row
}

/// [`amortised_row`] for several ends, on all threads.
pub(super) fn amortised_rows(
    sequence: &Sequence,
    ends: Range<usize>,
    work: &mut Work,
) -> Vec<Vec<f64>> {
    work.merges += ends.clone().map(|end| end as u64 - 1).sum::<u64>();
    ends.into_par_iter()
        .with_max_len(16)
        .map(|end| amortised_row(sequence, end, &mut Work::default()))
        .collect()
}
