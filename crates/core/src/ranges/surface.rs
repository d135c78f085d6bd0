//! The skyline of three goals, which Hung et al. leave open. Volumes take the place of areas.

use super::front::{Front, Region, padded};
use crate::skyline::Staircase;

type Point = [f64; 3];

/// Points that do not dominate each other, in lexicographic order. Equal points count once.
#[derive(Debug, Clone, Default, PartialEq)]
#[doc(hidden)]
pub struct Surface {
    points: Vec<Point>,
}

impl Surface {
    /// In this order only earlier points can dominate, and the other two goals decide.
    fn of_sorted(points: impl IntoIterator<Item = Point>) -> Self {
        let mut section = Staircase::default();
        Self {
            points: points
                .into_iter()
                .filter(|&[_, y, z]| section.insert([y, z]))
                .collect(),
        }
    }
}

/// Points that are not finite are left out.
impl FromIterator<Point> for Surface {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        let mut points: Vec<Point> = points
            .into_iter()
            .filter(|point| point.iter().all(|value| value.is_finite()))
            .collect();
        points.sort_unstable_by(|a, b| a.partial_cmp(b).expect("they are finite"));
        Self::of_sorted(points)
    }
}

impl Front for Surface {
    type Point = Point;
    type Region = Boxes;
    const GOALS: usize = 3;

    fn point(coordinates: &[f64], padding: f64) -> Point {
        padded(coordinates, padding)
    }

    fn points(&self) -> &[Point] {
        &self.points
    }

    fn clipped(&self, reference: Point) -> Self {
        Self {
            points: self
                .points
                .iter()
                .copied()
                .filter(|point| is_below(point, &reference))
                .collect(),
        }
    }

    /// Sweeps the first goal, and sums the slabs between the two cross-sections.
    fn exclusive_areas(&self, other: &Self, [end, top @ ..]: Point) -> (f64, f64) {
        let sides = [self, other].map(|surface| surface.points.iter());
        let [here, there] = [0, 1].map(|side| sides[side].clone().map(move |point| (point, side)));
        let mut events = itertools::merge(here, there).peekable();
        let (mut sections, mut volumes) =
            ([Staircase::default(), Staircase::default()], (0.0, 0.0));
        while let Some((&[x, y, z], side)) = events.next() {
            sections[side].insert([y, z]);
            let depth = events.peek().map_or(end, |(next, _)| next[0]) - x;
            if depth > 0.0 {
                let areas = sections[0].exclusive_areas(&sections[1], top);
                volumes = (volumes.0 + depth * areas.0, volumes.1 + depth * areas.1);
            }
        }
        volumes
    }

    fn merge(&self, other: &Self) -> Self {
        Self::of_sorted(itertools::merge(&self.points, &other.points).copied())
    }

    fn merge_all(fronts: &[Self]) -> Self {
        Self::of_sorted(itertools::kmerge(fronts.iter().map(|front| &front.points)).copied())
    }
}

fn is_below(point: &Point, corner: &Point) -> bool {
    point.iter().zip(corner).all(|(value, limit)| value < limit)
}

/// It holds its lower faces, and not the upper ones.
#[derive(Debug, Clone, Copy)]
struct Cuboid {
    low: Point,
    high: Point,
}

/// A region of space as boxes that do not overlap.
#[derive(Debug, Clone, Default)]
#[doc(hidden)]
pub struct Boxes {
    boxes: Vec<Cuboid>,
}

impl Boxes {
    /// Takes what `point` covers from the boxes from `first` on, and says whether it lay in one.
    fn bite(&mut self, first: usize, point: &Point) -> bool {
        let mut inside = false;
        for at in (first..self.boxes.len()).rev() {
            if !is_below(point, &self.boxes[at].high) {
                continue;
            }
            let mut rest = self.boxes.swap_remove(at);
            inside |= rest.low.iter().zip(point).all(|(low, value)| low <= value);
            for (goal, &value) in point.iter().enumerate() {
                if rest.low[goal] < value {
                    let mut before = rest;
                    (before.high[goal], rest.low[goal]) = (value, value);
                    self.boxes.push(before);
                }
            }
        }
        inside
    }
}

impl Region<Surface> for Boxes {
    fn cover(&mut self, front: &Surface, reference: Point) {
        self.boxes.clear();
        let mut section = Staircase::default();
        for &[x, y, z] in &front.points {
            let first = self.boxes.len();
            self.boxes.push(Cuboid {
                low: [x, y, z],
                high: reference,
            });
            for &[y, z] in section.points() {
                self.bite(first, &[x, y, z]);
            }
            section.insert([y, z]);
        }
    }

    fn subtract(&mut self, points: &mut Vec<Point>) -> f64 {
        points.retain(|point| !self.bite(0, point));
        self.boxes
            .iter()
            .map(|Cuboid { low, high }| (0..3).map(|goal| high[goal] - low[goal]).product::<f64>())
            .sum()
    }

    fn is_empty(&self) -> bool {
        self.boxes.is_empty()
    }
}
