//! The volumes between two surfaces of p points in all.
//!
//! A sweep over x holds the two cross-sections as upright strips, in each of which both have one
//! height. A strip's area stays the same until a point lowers it, so its volume is counted only
//! then. Nothing is subtracted, so a far reference point cancels nothing.
//!
//! A point lowers a few strips as a rule, which makes O(p log p). It takes O(p²) if each of many
//! points of one surface passes many steps of the other.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::surface::Point;
use crate::keyed::sort_key;
use crate::simd;
use crate::skyline::ExclusiveAreas;

/// Of the points of two surfaces, which must be clipped to `reference`.
pub(super) fn between(first: &[Point], second: &[Point], reference: Point) -> ExclusiveAreas {
    let mut sweep = Sweep::new(reference);
    let firsts = first.iter().map(|point| (point, 0));
    let seconds = second.iter().map(|point| (point, 1));
    for (point, side) in firsts.merge_by(seconds, |a, b| a.0[0] <= b.0[0]) {
        sweep.add(*point, side);
    }
    for strip in sweep.strips.values_mut() {
        strip.count_until(reference[0], &mut sweep.volumes);
    }
    sweep.volumes
}

struct Sweep {
    /// By the key of `right`. They leave no gap from −∞ to the reference point.
    strips: BTreeMap<i64, Strip>,
    volumes: ExclusiveAreas,
    /// The keys of strips that were joined to the next. It is kept for its allocation.
    joined: Vec<i64>,
}

/// A stretch of y.
#[derive(Debug, Clone, Copy)]
struct Strip {
    left: f64,
    right: f64,
    /// The z from which each surface covers it.
    heights: [f64; 2],
    /// The x up to which its volume is counted.
    counted: f64,
}

impl Strip {
    #[inline]
    fn count_until(&mut self, x: f64, volumes: &mut ExclusiveAreas) {
        let gap = self.heights[1] - self.heights[0];
        // The first strip has no left edge, and no gap.
        if gap != 0.0 {
            let signed_volume = (x - self.counted) * (self.right - self.left) * gap;
            volumes.only_first += simd::max(signed_volume, 0.0);
            volumes.only_second += simd::max(-signed_volume, 0.0);
        }
        self.counted = x;
    }
}

impl Sweep {
    fn new([max_x, max_y, max_z]: Point) -> Self {
        let uncovered = Strip {
            left: f64::NEG_INFINITY,
            right: max_y,
            heights: [max_z; 2],
            counted: max_x,
        };
        Self {
            strips: BTreeMap::from([(sort_key(max_y), uncovered)]),
            volumes: ExclusiveAreas::default(),
            joined: Vec::new(),
        }
    }

    /// Lowers the height of one `side` to z, from y on.
    #[inline]
    fn add(&mut self, [x, y, z]: Point, side: usize) {
        let mut cut_off = None;
        let mut previous: Option<Strip> = None;
        for (_, strip) in self.strips.range_mut(sort_key(y) + 1..) {
            if strip.heights[side] < z {
                break;
            }
            strip.count_until(x, &mut self.volumes);
            if strip.left < y {
                cut_off = Some(Strip { right: y, ..*strip });
                strip.left = y;
            }
            strip.heights[side] = z;
            if let Some(previous) = previous.filter(|it| it.heights == strip.heights) {
                strip.left = previous.left;
                self.joined.push(sort_key(previous.right));
            }
            previous = Some(*strip);
        }
        for right in self.joined.drain(..) {
            self.strips.remove(&right);
        }
        self.strips
            .extend(cut_off.map(|strip| (sort_key(y), strip)));
    }
}
