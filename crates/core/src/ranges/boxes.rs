//! A region of space as boxes. Subtracting a point looks at every box, and cuts each that it meets
//! into at most three.

use super::front::{Front, Region};
use super::surface::{Point, Surface, is_below};
use crate::skyline::Staircase;

/// A box that holds its lower faces, and not the upper ones.
#[derive(Debug, Clone, Copy)]
struct Cuboid {
    low: Point,
    high: Point,
}

impl Cuboid {
    #[inline]
    fn volume(&self) -> f64 {
        (0..3)
            .map(|goal| self.high[goal] - self.low[goal])
            .product()
    }
}

/// Boxes that do not overlap, none of them empty, in no order.
#[derive(Debug, Clone, Default)]
pub struct Boxes {
    boxes: Vec<Cuboid>,
}

impl Boxes {
    /// Takes what `point` covers out of `boxes[first..]`, and says whether it lay in one of them.
    fn subtract_point(&mut self, first: usize, point: &Point) -> bool {
        let mut was_inside = false;
        // Going backwards never meets the parts that are pushed.
        for index in (first..self.boxes.len()).rev() {
            if !is_below(point, &self.boxes[index].high) {
                continue;
            }
            let mut covered = self.boxes.swap_remove(index);
            was_inside |= covered
                .low
                .iter()
                .zip(point)
                .all(|(low, value)| low <= value);
            // In each goal, the slab before the point is cut off and kept.
            for (goal, &value) in point.iter().enumerate() {
                if covered.low[goal] < value {
                    let mut slab = covered;
                    slab.high[goal] = value;
                    covered.low[goal] = value;
                    self.boxes.push(slab);
                }
            }
        }
        was_inside
    }
}

impl Region<Surface> for Boxes {
    /// Each point adds its own box, less what the points before it cover.
    fn cover(&mut self, front: &Surface, reference: Point) {
        self.boxes.clear();
        let mut cross_section = Staircase::default();
        for &[x, y, z] in front.points() {
            let first = self.boxes.len();
            self.boxes.push(Cuboid {
                low: [x, y, z],
                high: reference,
            });
            for &[earlier_y, earlier_z] in cross_section.points() {
                self.subtract_point(first, &[x, earlier_y, earlier_z]);
            }
            cross_section.insert([y, z]);
        }
    }

    #[inline]
    fn subtract(&mut self, points: &mut Vec<Point>) -> f64 {
        points.retain(|point| !self.subtract_point(0, point));
        self.boxes.iter().map(Cuboid::volume).sum()
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.boxes.is_empty()
    }
}
