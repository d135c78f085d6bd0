//! A region of the plane as upright strips, from left to right.

use super::front::Region;
use crate::skyline::{Point, Staircase};

/// It holds its left and bottom edges, and not the other two.
#[derive(Debug, Clone, Copy)]
struct Strip {
    left: f64,
    right: f64,
    bottom: f64,
    top: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Strips {
    strips: Vec<Strip>,
    spare: Vec<Strip>,
}

impl Region<Staircase> for Strips {
    fn cover(&mut self, front: &Staircase, [end, top]: Point) {
        let points = front.points();
        let right = |step: usize| points.get(step + 1).map_or(end, |next| next[0]);
        let strip = |(step, &[left, bottom]): (usize, &Point)| Strip {
            left,
            right: right(step),
            bottom,
            top,
        };
        self.strips.clear();
        self.strips.extend(points.iter().enumerate().map(strip));
    }

    /// One sweep over the strips and the points.
    #[inline]
    fn subtract(&mut self, points: &mut Vec<Point>) -> f64 {
        self.spare.clear();
        let (mut area, mut ceiling) = (0.0, f64::INFINITY);
        let mut keep = |strip: Strip| {
            if strip.left < strip.right && strip.bottom < strip.top {
                area += (strip.right - strip.left) * (strip.top - strip.bottom);
                self.spare.push(strip);
            }
        };
        let lower = |a: f64, b: f64| if a < b { a } else { b };
        let (mut read, mut kept) = (0, 0);
        for &(mut strip) in &self.strips {
            while let Some(&[x, y]) = points.get(read).filter(|point| point[0] < strip.right) {
                let inside = x >= strip.left && y >= strip.bottom && y < strip.top;
                if x > strip.left && y < strip.top {
                    keep(Strip {
                        right: x,
                        top: lower(strip.top, ceiling),
                        ..strip
                    });
                    strip.left = x;
                }
                points[kept] = [x, y];
                kept += usize::from(!inside);
                (read, ceiling) = (read + 1, y);
            }
            keep(Strip {
                top: lower(strip.top, ceiling),
                ..strip
            });
        }
        if kept < read {
            points.drain(kept..read);
        }
        std::mem::swap(&mut self.strips, &mut self.spare);
        area
    }

    fn is_empty(&self) -> bool {
        self.strips.is_empty()
    }
}
