//! The cross-section of a sweep over the first of three goals.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use super::Point;
use crate::keyed::sort_key;

/// A staircase in which a step is added in O(log p). A [`Staircase`](crate::skyline::Staircase)
/// would move all later steps.
#[derive(Debug, Default)]
pub(crate) struct CrossSection {
    /// By the [`sort_key`] of their first coordinate.
    steps: BTreeMap<i64, Point>,
}

impl CrossSection {
    /// Whether some step is no larger than `point` in both coordinates.
    #[inline]
    pub fn covers(&self, [x, y]: Point) -> bool {
        let before = self.steps.range(..=sort_key(x)).next_back();
        before.is_some_and(|(_, step)| step[1] <= y)
    }

    /// Adds a finite point unless it is covered, and says whether it was added.
    #[inline]
    pub fn insert(&mut self, point: Point) -> bool {
        self.insert_with(point, [f64::INFINITY; 2], |_, _| {})
    }

    /// As [`insert`](Self::insert). `on_strip` gets the lower and upper corners of strips that
    /// make up what the point newly covers before `reference`: one, and one for each step that goes.
    #[inline]
    pub fn insert_with(
        &mut self,
        point: Point,
        reference: Point,
        mut on_strip: impl FnMut(Point, Point),
    ) -> bool {
        let [x, y] = point;
        let before = self.steps.range(..=sort_key(x)).next_back();
        let mut top = before.map_or(reference[1], |(_, step)| step[1]);
        if top <= y {
            return false;
        }
        // This also replaces a step at the same x.
        self.steps.insert(sort_key(x), point);
        let mut left = x;
        loop {
            let next = self.steps.range((Excluded(sort_key(x)), Unbounded)).next();
            let [right, next_y] = next.map_or([reference[0], f64::NEG_INFINITY], |(_, it)| *it);
            if y < top {
                on_strip([left, y], [right, top]);
            }
            if next_y < y {
                return true;
            }
            self.steps.remove(&sort_key(right));
            left = right;
            top = next_y;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::skyline::Staircase;
    use crate::testing::{rng, small_points};

    #[test]
    fn it_keeps_a_staircases_steps_and_its_strips_make_up_the_gain() {
        let reference = [9.0, 8.0];
        for seed in 0..300 {
            let mut section = CrossSection::default();
            let mut staircase = Staircase::default();
            for [x, y] in small_points(&mut rng(seed), 14) {
                let point = [x - 3.0, y];
                let mut area = staircase.area(reference);
                let is_added = section.insert_with(point, reference, |low, high| {
                    assert!(low[0] < high[0] && low[1] < high[1]);
                    area += (high[0] - low[0]) * (high[1] - low[1]);
                });
                assert_eq!(is_added, staircase.insert(point));
                assert_eq!(area, staircase.area(reference));
                assert!(section.steps.values().eq(staircase.points()));
            }
        }
    }
}
