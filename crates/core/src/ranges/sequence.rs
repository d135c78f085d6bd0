//! The input, and the measures of a partition.

use std::ops::Range;

use super::Front;
use super::piece::Weighting;
use crate::skyline::Staircase;

/// One skyline per value of the attribute to cut, and the reference point (R) that closes their
/// areas.
#[derive(Debug, Clone)]
pub struct Sequence<F: Front = Staircase> {
    /// Each is clipped to `reference`.
    pub(super) skylines: Vec<F>,
    reference: F::Point,
}

/// How far values are from their ranges, relative to their own areas (Eq. 9).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Distortion {
    /// The mean over the values that cover some area. Not a number if there are none.
    pub mean: f64,
    /// The values left out because they cover no area.
    pub without_area: usize,
}

impl<F: Front> Sequence<F> {
    /// Points at or beyond `reference` cover no area, and are dropped.
    pub fn new(skylines: &[F], reference: F::Point) -> Self {
        let clipped = skylines.iter().map(|skyline| skyline.clipped(reference));
        Self {
            skylines: clipped.collect(),
            reference,
        }
    }

    /// Appends a value, with its skyline clipped.
    pub(super) fn push(&mut self, skyline: &F) {
        self.skylines.push(skyline.clipped(self.reference));
    }

    /// The skyline of each value.
    #[inline]
    pub fn skylines(&self) -> &[F] {
        &self.skylines
    }

    /// The point that closes every area.
    #[inline]
    pub fn reference(&self) -> F::Point {
        self.reference
    }

    /// The number of values (n).
    #[inline]
    pub fn len(&self) -> usize {
        self.skylines.len()
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.skylines.is_empty()
    }

    /// The loss of one range: the sum of its members' distances to their merged skyline (Eq. 1).
    ///
    /// The paper's Eq. 4 divides by the range's length, against its Eq. 1 and Algorithm 3.
    pub fn range_loss(&self, range: Range<usize>) -> f64 {
        (F::compiled().range_loss)(&self.skylines[range], self.reference, Weighting::Equal)
    }

    /// The loss of the partition into ranges of these sizes.
    pub fn loss(&self, sizes: &[usize]) -> f64 {
        spans(sizes).map(|range| self.range_loss(range)).sum()
    }

    /// The distortion of the partition into ranges of these sizes.
    pub fn distortion(&self, sizes: &[usize]) -> Distortion {
        let shares: f64 = spans(sizes).map(|range| self.relative_loss(range)).sum();
        let with_area = self.values_with_area();
        Distortion {
            mean: shares / with_area as f64,
            without_area: self.len() - with_area,
        }
    }

    /// The loss of one range, with each member's as a share of its own area.
    pub(super) fn relative_loss(&self, range: Range<usize>) -> f64 {
        (F::compiled().range_loss)(&self.skylines[range], self.reference, Weighting::Relative)
    }

    pub(super) fn values_with_area(&self) -> usize {
        let has_area = |front: &&F| !front.points().is_empty();
        self.skylines.iter().filter(has_area).count()
    }
}

/// The positions of consecutive ranges of these sizes.
pub(super) fn spans(sizes: &[usize]) -> impl Iterator<Item = Range<usize>> {
    sizes.iter().scan(0, |end, size| {
        let start = *end;
        *end += size;
        Some(start..*end)
    })
}

/// The least loss as a share of a heuristic's loss (Eq. 10), and 1 when nothing is lost.
pub fn approximation_ratio(least: f64, loss: f64) -> f64 {
    if loss == 0.0 { 1.0 } else { least / loss }
}
