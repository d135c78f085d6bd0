//! What the algorithms need of a skyline, so that each is written once for two goals and for three.

use std::fmt::Debug;

use super::compiled::{Compiled, TWO_GOALS};
use super::strips::Strips;
use crate::skyline::{ExclusiveAreas, Point, Staircase};

/// A skyline whose points are in lexicographic order. "Area" means volume with three goals.
///
/// A point *covers* all that is nowhere smaller, up to the reference point. A front is *clipped*
/// when each of its points is below the reference point in every goal, and so covers some area.
pub trait Front:
    Debug + Clone + Default + PartialEq + Send + Sync + FromIterator<Self::Point> + 'static
{
    /// A value for each goal.
    type Point: Debug + Copy + PartialOrd + AsRef<[f64]> + Send + Sync;
    /// How a part of what it covers is held.
    type Region: Region<Self>;
    /// The number of coordinates of a point.
    const GOALS: usize;

    /// The algorithms for this kind of front.
    fn compiled() -> &'static Compiled<Self>;

    /// The point with these first coordinates, and `padding` for the rest.
    fn point(coordinates: &[f64], padding: f64) -> Self::Point;

    /// Its points, in order.
    fn points(&self) -> &[Self::Point];

    /// Without the points that cover no area before `reference`.
    fn clipped(&self, reference: Self::Point) -> Self;

    /// The areas that only `self` and only `second` cover. Both must be clipped to `reference`.
    fn exclusive_areas(&self, second: &Self, reference: Self::Point) -> ExclusiveAreas;

    /// The skyline of the points of both.
    fn merge(&self, other: &Self) -> Self;

    /// The skyline of the points of all, by a k-way merge.
    fn merge_all(fronts: &[Self]) -> Self;

    /// The area of a front that is clipped to `reference`.
    fn clipped_area(&self, reference: Self::Point) -> f64 {
        self.exclusive_areas(&Self::default(), reference).only_first
    }
}

/// The part of what a front covers that some other points do not.
pub trait Region<F: Front>: Debug + Clone + Default + Send + Sync {
    /// Becomes all that a clipped front covers.
    fn cover(&mut self, front: &F, reference: F::Point);

    /// Gives up what `points` cover, and returns the area that is left. Those of `points` that lay
    /// in the region are then removed. They must be in order, and none may dominate another.
    fn subtract(&mut self, points: &mut Vec<F::Point>) -> f64;

    /// Whether nothing is left.
    fn is_empty(&self) -> bool;
}

#[inline]
pub(super) fn padded<const GOALS: usize>(coordinates: &[f64], padding: f64) -> [f64; GOALS] {
    std::array::from_fn(|goal| coordinates.get(goal).copied().unwrap_or(padding))
}

/// The methods that share a name with one of `Staircase` call that one.
impl Front for Staircase {
    type Point = Point;
    type Region = Strips;
    const GOALS: usize = 2;

    fn compiled() -> &'static Compiled<Self> {
        &TWO_GOALS
    }

    #[inline]
    fn point(coordinates: &[f64], padding: f64) -> Point {
        padded(coordinates, padding)
    }

    #[inline]
    fn points(&self) -> &[Point] {
        Staircase::points(self)
    }

    #[inline]
    fn clipped(&self, reference: Point) -> Self {
        Staircase::clipped(self, reference)
    }

    #[inline]
    fn exclusive_areas(&self, second: &Self, reference: Point) -> ExclusiveAreas {
        ExclusiveAreas::between(self.points(), second.points(), reference)
    }

    #[inline]
    fn merge(&self, other: &Self) -> Self {
        Staircase::merge(self, other)
    }

    #[inline]
    fn merge_all(fronts: &[Self]) -> Self {
        Staircase::merge_all(fronts)
    }
}
