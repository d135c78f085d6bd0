//! The skyline of three goals, which Hung et al. leave open. Volumes take the place of areas.
//!
//! Everything here sweeps the first goal. The *cross-section* at some x is the staircase that the
//! points up to x make in the other two goals. Merging p points takes O(p log p).

use super::boxes::Boxes;
use super::compiled::{Compiled, THREE_GOALS};
use super::front::{Front, padded};
use super::volumes;
use crate::skyline::CrossSection;
use crate::skyline::ExclusiveAreas;

pub(super) type Point = [f64; 3];

/// Points that do not dominate each other, in lexicographic order. Equal points count once.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Surface {
    points: Vec<Point>,
}

impl Surface {
    fn of_finite(mut points: Vec<Point>) -> Self {
        points.sort_unstable_by(|a, b| a.partial_cmp(b).expect("they are finite"));
        Self::of_sorted(points)
    }

    /// In lexicographic order only earlier points can dominate, so the cross-section decides.
    fn of_sorted(points: impl IntoIterator<Item = Point>) -> Self {
        let mut cross_section = CrossSection::default();
        let undominated = points
            .into_iter()
            .filter(|&[_, y, z]| cross_section.insert([y, z]));
        Self {
            points: undominated.collect(),
        }
    }
}

/// Points that are not finite are left out.
impl FromIterator<Point> for Surface {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        let is_finite = |point: &Point| point.iter().all(|value| value.is_finite());
        Self::of_finite(points.into_iter().filter(is_finite).collect())
    }
}

impl Front for Surface {
    type Point = Point;
    type Region = Boxes;
    const GOALS: usize = 3;

    fn compiled() -> &'static Compiled<Self> {
        &THREE_GOALS
    }

    #[inline]
    fn point(coordinates: &[f64], padding: f64) -> Point {
        padded(coordinates, padding)
    }

    #[inline]
    fn points(&self) -> &[Point] {
        &self.points
    }

    fn clipped(&self, reference: Point) -> Self {
        let inside = self.points.iter().filter(|it| is_below(it, &reference));
        Self {
            points: inside.copied().collect(),
        }
    }

    fn exclusive_areas(&self, second: &Self, reference: Point) -> ExclusiveAreas {
        volumes::between(&self.points, &second.points, reference)
    }

    fn merge(&self, other: &Self) -> Self {
        Self::of_sorted(itertools::merge(&self.points, &other.points).copied())
    }

    fn merge_all(fronts: &[Self]) -> Self {
        Self::of_sorted(itertools::kmerge(fronts.iter().map(|front| &front.points)).copied())
    }
}

/// Whether `point` is smaller than `corner` in every goal.
#[inline]
pub(super) fn is_below(point: &Point, corner: &Point) -> bool {
    // Each test is a coin toss, so only their outcome is branched on.
    (point[0] < corner[0]) & (point[1] < corner[1]) & (point[2] < corner[2])
}
