//! The areas between two staircases of a and b points, in O(a + b).
//!
//! Their sum is the distance of Hung et al. (section IV-A). We keep the two apart, because
//! Algorithm 3 needs both. They are summed strip by strip: subtracting whole areas would cancel
//! when the reference point is far away.

use std::hint::select_unpredictable;

use super::Point;
use crate::simd;

/// What each of two skylines covers and the other does not.
#[derive(Debug, Clone, Copy, Default)]
pub struct ExclusiveAreas {
    pub only_first: f64,
    pub only_second: f64,
}

impl ExclusiveAreas {
    /// Of the points of two staircases, which must be clipped to `reference`.
    #[inline]
    pub fn between(first: &[Point], second: &[Point], reference: Point) -> Self {
        let mut sweep = Sweep {
            x: 0.0,
            areas: Self::default(),
        };
        // The step of each staircase that the sweep is on. Before its first, a staircase covers
        // nothing, so the strip left of all points has no height.
        let mut on_first = &reference;
        let mut on_second = &reference;
        let mut passed_first = 0;
        let mut passed_second = 0;
        // Which side comes next is a coin toss, so nothing here branches on it.
        while let Some(next_first) = first.get(passed_first)
            && let Some(next_second) = second.get(passed_second)
        {
            let is_second = next_second[0] < next_first[0];
            let x = simd::min(next_second[0], next_first[0]);
            sweep.move_to(x, on_first, on_second);
            on_first = select_unpredictable(is_second, on_first, next_first);
            on_second = select_unpredictable(is_second, next_second, on_second);
            passed_first += usize::from(!is_second);
            passed_second += usize::from(is_second);
        }
        for next in &first[passed_first..] {
            sweep.move_to(next[0], on_first, on_second);
            on_first = next;
        }
        for next in &second[passed_second..] {
            sweep.move_to(next[0], on_first, on_second);
            on_second = next;
        }
        sweep.move_to(reference[0], on_first, on_second);
        sweep.areas
    }

    /// The area that exactly one of the two covers.
    #[inline]
    pub fn distance(self) -> f64 {
        self.only_first + self.only_second
    }
}

/// An upright line that moves to the right, with the areas that it has passed.
struct Sweep {
    x: f64,
    areas: ExclusiveAreas,
}

impl Sweep {
    /// Gives the strip between the two steps to the staircase whose step is lower.
    #[inline(always)]
    fn move_to(&mut self, x: f64, on_first: &Point, on_second: &Point) {
        let signed_area = (x - self.x) * (on_second[1] - on_first[1]);
        self.areas.only_first += simd::max(signed_area, 0.0);
        self.areas.only_second += simd::max(-signed_area, 0.0);
        self.x = x;
    }
}
