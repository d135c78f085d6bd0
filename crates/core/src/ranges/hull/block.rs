//! A run of starts whose ranges up to the end have one merged skyline.

use super::double_double::DoubleDouble;
use super::prefixes::{Boundary, Prefixes};

/// The starts after the previous block's anchor, up to and including this one's.
///
/// Of the values at those starts, only the anchor's has live points.
#[derive(Debug, Clone)]
pub(super) struct Block<P> {
    pub anchor: Boundary,
    /// Less the first value's own area, as every stored area is. So it may be negative.
    pub area: DoubleDouble,
    /// The live points of the anchor's value: what this block covers and the next one does not.
    pub live_points: Vec<P>,
    /// Where its hulls lie in [`ConvexHulls`](super::convex::ConvexHulls).
    pub offset: usize,
    /// The step at which it last opened, gained area or took in another block.
    pub last_changed: usize,
}

impl<P> Block<P> {
    /// Q(start, level), plus the loss from `start` to the anchor.
    #[inline(always)]
    pub fn cost(&self, start: usize, level: usize, prefixes: &Prefixes) -> f64 {
        let loss_to_anchor = prefixes.boundary(start).loss_until(&self.anchor, self.area);
        prefixes.least_loss(start, level) + loss_to_anchor
    }

    /// The part of a total that all its starts share, at every level.
    #[inline(always)]
    pub fn loss_after_anchor(&self, end: &Boundary) -> f64 {
        self.anchor.loss_until(end, self.area)
    }
}
