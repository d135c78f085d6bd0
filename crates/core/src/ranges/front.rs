//! What the algorithms need of a skyline, so that each is written once for two goals and for three.

use std::fmt::Debug;

use super::strips::Strips;
use crate::skyline::{Point, Staircase};

/// A skyline whose points are in lexicographic order. "Area" means volume with three goals.
#[doc(hidden)]
pub trait Front:
    Debug + Clone + Default + PartialEq + Send + Sync + FromIterator<Self::Point> + 'static
{
    type Point: Debug + Copy + PartialOrd + AsRef<[f64]> + Send + Sync;
    type Region: Region<Self>;
    const GOALS: usize;

    /// The point with these first coordinates, and `padding` for the rest.
    fn point(coordinates: &[f64], padding: f64) -> Self::Point;

    fn points(&self) -> &[Self::Point];

    /// Without the points that cover no area before `reference`.
    fn clipped(&self, reference: Self::Point) -> Self;

    /// The areas that only `self` and only `other` cover. Both must be clipped to `reference`.
    fn exclusive_areas(&self, other: &Self, reference: Self::Point) -> (f64, f64);

    fn merge(&self, other: &Self) -> Self;

    /// The k-way merge.
    fn merge_all(fronts: &[Self]) -> Self;

    /// The area of a front that is clipped to `reference`.
    fn clipped_area(&self, reference: Self::Point) -> f64 {
        self.exclusive_areas(&Self::default(), reference).0
    }
}

/// A part of the space that a front covers, from which other points take bites.
pub trait Region<F: Front>: Debug + Clone + Default + Send + Sync {
    /// Becomes all that a clipped front covers.
    fn cover(&mut self, front: &F, reference: F::Point);

    /// Gives up what `points` cover, and returns the area that is left. The points, which are in
    /// order and do not dominate each other, lose those that lay in the region.
    fn subtract(&mut self, points: &mut Vec<F::Point>) -> f64;

    fn is_empty(&self) -> bool;
}

pub(super) fn padded<const GOALS: usize>(coordinates: &[f64], padding: f64) -> [f64; GOALS] {
    std::array::from_fn(|goal| coordinates.get(goal).copied().unwrap_or(padding))
}

impl Front for Staircase {
    type Point = Point;
    type Region = Strips;
    const GOALS: usize = 2;

    fn point(coordinates: &[f64], padding: f64) -> Point {
        padded(coordinates, padding)
    }

    fn points(&self) -> &[Point] {
        self.points()
    }

    fn clipped(&self, reference: Point) -> Self {
        self.clipped(reference)
    }

    #[inline]
    fn exclusive_areas(&self, other: &Self, reference: Point) -> (f64, f64) {
        self.exclusive_areas(other, reference)
    }

    fn merge(&self, other: &Self) -> Self {
        self.merge(other)
    }

    fn merge_all(fronts: &[Self]) -> Self {
        Self::merge_all(fronts)
    }
}
