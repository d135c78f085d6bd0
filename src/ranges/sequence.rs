//! The input, and the measures of a partition, straight from their definitions.

use std::ops::Range;

use crate::skyline::{Point, Staircase};

/// One skyline per value of the attribute to cut, and the reference point (R) that closes their areas.
#[derive(Debug, Clone)]
pub struct Sequence {
    pub(super) skylines: Vec<Staircase>,
    reference: Point,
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

impl Sequence {
    /// Points at or beyond `reference` cover no area, and are dropped.
    pub fn new(skylines: &[Staircase], reference: Point) -> Self {
        Self { skylines: skylines.iter().map(|skyline| skyline.clipped(reference)).collect(), reference }
    }

    /// The skyline of each value.
    pub fn skylines(&self) -> &[Staircase] {
        &self.skylines
    }

    /// The point that closes every area.
    pub fn reference(&self) -> Point {
        self.reference
    }

    /// The number of values (n).
    pub fn len(&self) -> usize {
        self.skylines.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.skylines.is_empty()
    }

    /// The loss of one range: the sum of its members' distances to their merged skyline (Eq. 1).
    ///
    /// The paper's Eq. 4 divides by the range's length, against its Eq. 1 and Algorithm 3.
    pub fn range_loss(&self, range: Range<usize>) -> f64 {
        self.distances(range).sum()
    }

    /// The loss of the partition into ranges of these sizes.
    pub fn loss(&self, sizes: &[usize]) -> f64 {
        spans(sizes).map(|range| self.range_loss(range)).sum()
    }

    /// The distortion of the partition into ranges of these sizes.
    pub fn distortion(&self, sizes: &[usize]) -> Distortion {
        let distances = spans(sizes).flat_map(|range| self.distances(range));
        let areas = self.skylines.iter().map(|skyline| skyline.area(self.reference));
        let shares: Vec<f64> =
            distances.zip(areas).filter(|(_, area)| *area > 0.0).map(|(distance, area)| distance / area).collect();
        Distortion { mean: shares.iter().sum::<f64>() / shares.len() as f64, without_area: self.len() - shares.len() }
    }

    fn distances(&self, range: Range<usize>) -> impl Iterator<Item = f64> {
        let members = &self.skylines[range];
        let merged = Staircase::merge_all(members);
        members.iter().map(move |member| {
            let (gap, none) = merged.exclusive_areas(member, self.reference);
            gap + none
        })
    }
}

/// The positions of consecutive ranges of these sizes.
pub(crate) fn spans(sizes: &[usize]) -> impl Iterator<Item = Range<usize>> {
    sizes.iter().scan(0, |end, size| {
        *end += size;
        Some(*end - size..*end)
    })
}

/// The least loss as a share of a heuristic's loss (Eq. 10), and 1 when nothing is lost.
pub(crate) fn approximation_ratio(least: f64, loss: f64) -> f64 {
    if loss == 0.0 { 1.0 } else { least / loss }
}
