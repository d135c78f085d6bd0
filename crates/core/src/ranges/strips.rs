//! A region of the plane as upright strips. Subtracting p points from s strips takes O(p + s).

use super::front::Region;
use crate::simd;
use crate::skyline::{Point, Staircase};

/// A rectangle that holds its left and bottom edges, and not the other two.
#[derive(Debug, Clone, Copy)]
struct Strip {
    left: f64,
    right: f64,
    bottom: f64,
    top: f64,
}

impl Strip {
    /// Whether it holds a point that is known to be left of its right edge.
    #[inline(always)]
    fn holds(&self, [x, y]: Point) -> bool {
        x >= self.left && y >= self.bottom && y < self.top
    }

    /// The part that lies below `ceiling`.
    #[inline(always)]
    fn below(self, ceiling: f64) -> Self {
        Self {
            top: simd::min(self.top, ceiling),
            ..self
        }
    }
}

/// Strips that do not overlap, from left to right.
#[derive(Debug, Clone, Default)]
pub struct Strips {
    strips: Vec<Strip>,
    /// Where a subtraction writes its result. It is kept for its allocation.
    remaining: Vec<Strip>,
}

impl Region<Staircase> for Strips {
    /// One strip above each step.
    #[inline]
    fn cover(&mut self, front: &Staircase, [max_x, max_y]: Point) {
        let points = front.points();
        let strips = points.iter().enumerate().map(|(step, &[x, y])| Strip {
            left: x,
            right: points.get(step + 1).map_or(max_x, |next| next[0]),
            bottom: y,
            top: max_y,
        });
        self.strips.clear();
        self.strips.extend(strips);
    }

    /// One sweep from left to right, over the strips and the points together.
    #[inline]
    fn subtract(&mut self, points: &mut Vec<Point>) -> f64 {
        debug_assert!(points.is_sorted_by(|a, b| a[0] < b[0] && a[1] > b[1]));
        self.remaining.clear();
        let mut area = 0.0;
        let mut keep = |strip: Strip| {
            if strip.left < strip.right && strip.bottom < strip.top {
                area += (strip.right - strip.left) * (strip.top - strip.bottom);
                self.remaining.push(strip);
            }
        };

        // The points that were passed cover everything from this height up.
        let mut ceiling = f64::INFINITY;
        let mut passed = 0;
        // Those of them that lay outside the region are moved to `points[..outside]`.
        let mut outside = 0;
        for &(mut strip) in &self.strips {
            while let Some(&[x, y]) = points.get(passed)
                && x < strip.right
            {
                let is_inside = strip.holds([x, y]);
                if x > strip.left && y < strip.top {
                    // The ceiling drops within the strip, so the part left of here is finished.
                    keep(Strip { right: x, ..strip }.below(ceiling));
                    strip.left = x;
                }
                points[outside] = [x, y];
                outside += usize::from(!is_inside);
                passed += 1;
                ceiling = y;
            }
            keep(strip.below(ceiling));
        }
        if outside < passed {
            points.drain(outside..passed);
        }
        std::mem::swap(&mut self.strips, &mut self.remaining);
        area
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.strips.is_empty()
    }
}
