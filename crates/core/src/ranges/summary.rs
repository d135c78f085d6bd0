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
    /// `skylines` are the unclipped skylines of `sequence`.
    #[doc(hidden)]
    pub fn of_partition(skylines: &[F], sequence: &Sequence<F>, sizes: &[usize]) -> Vec<Self> {
        let summary = |values: Range<usize>| {
            let (skyline, reference) = (merged(&skylines[values.clone()]), sequence.reference());
            let interestingness = skyline.clipped(reference).clipped_area(reference);
            Self {
                loss: sequence.range_loss(values.clone()),
                values,
                skyline,
                interestingness,
            }
        };
        spans(sizes).map(summary).collect()
    }
}

/// By halves. Most points drop out early, which they do not in a k-way merge.
fn merged<F: Front>(fronts: &[F]) -> F {
    if let [only] = fronts {
        return only.clone();
    }
    let (first, second) = fronts.split_at(fronts.len() / 2);
    merged(first).merge(&merged(second))
}
