//! A range as people see it.

use std::ops::Range;

use super::{Front, Sequence, spans};
use crate::skyline::Staircase;

/// One range of a partition.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct RangeSummary<F = Staircase> {
    /// The positions of its values.
    pub values: Range<usize>,
    /// The merged skyline of its values.
    pub skyline: F,
    /// What its values lose by being shown as that skyline.
    pub loss: f64,
    /// The area that the skyline covers (Eq. 8).
    pub interestingness: f64,
}

impl<F: Front> RangeSummary<F> {
    /// The ranges of these `sizes`. `unclipped` holds the skylines that `sequence` was made from.
    #[doc(hidden)]
    pub fn of_partition(unclipped: &[F], sequence: &Sequence<F>, sizes: &[usize]) -> Vec<Self> {
        debug_assert_eq!(unclipped.len(), sequence.len());
        spans(sizes)
            .map(|values| (F::compiled().summary)(unclipped, sequence, values))
            .collect()
    }
}

pub(super) fn summarise<F: Front>(
    unclipped: &[F],
    sequence: &Sequence<F>,
    values: Range<usize>,
) -> RangeSummary<F> {
    let reference = sequence.reference();
    let skyline = merge_by_halves(&unclipped[values.clone()]);
    RangeSummary {
        loss: sequence.range_loss(values.clone()),
        interestingness: skyline.clipped(reference).clipped_area(reference),
        values,
        skyline,
    }
}

/// Most points drop out early this way, which they do not in a k-way merge.
fn merge_by_halves<F: Front>(fronts: &[F]) -> F {
    debug_assert!(!fronts.is_empty());
    if let [only] = fronts {
        return only.clone();
    }
    let (first, second) = fronts.split_at(fronts.len() / 2);
    merge_by_halves(first).merge(&merge_by_halves(second))
}
