//! Merges staircases: two in O(a + b), and k with p points in all in O(p log k).
//!
//! Algorithm 1 of Hung et al. The paper orders points by x alone, which can drop
//! the better of two points with equal x, so ties are broken by y.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::{Point, Staircase};

impl Staircase {
    /// The skyline of the points of both.
    pub fn merge(&self, other: &Self) -> Self {
        let mut merged = Self {
            points: Vec::with_capacity(self.points.len() + other.points.len()),
        };
        // `for_each` runs each list's tail in a loop of its own, which `for` would not.
        itertools::merge(&self.points, &other.points)
            .for_each(|point| merged.push_in_order(*point));
        merged
    }

    /// The skyline of the points of all.
    pub fn merge_all(staircases: &[Self]) -> Self {
        let mut heads: BinaryHeap<Head> = staircases
            .iter()
            .filter_map(|staircase| Head::of(&staircase.points))
            .collect();
        let mut merged = Self::default();
        while let Some(mut head) = heads.peek_mut() {
            merged.push_in_order(head.point);
            if let Some(next) = Head::of(head.rest) {
                *head = next;
            } else {
                PeekMut::pop(head);
            }
        }
        merged
    }
}

/// The unread part of a staircase. The one with the least point is the greatest, for the heap.
struct Head<'a> {
    point: Point,
    rest: &'a [Point],
}

impl<'a> Head<'a> {
    #[inline]
    fn of(points: &'a [Point]) -> Option<Self> {
        let (&point, rest) = points.split_first()?;
        Some(Self { point, rest })
    }
}

impl Ord for Head<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .point
            .partial_cmp(&self.point)
            .unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Head<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Head<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.point == other.point
    }
}

impl Eq for Head<'_> {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{rng, small_points};

    #[test]
    fn equal_x_keeps_the_better_point() {
        let pair = [
            Staircase::from_iter([[1.0, 5.0]]),
            Staircase::from_iter([[1.0, 3.0]]),
        ];
        assert_eq!(pair[0].merge(&pair[1]), pair[1]);
        assert_eq!(Staircase::merge_all(&pair), pair[1]);
    }

    #[test]
    fn merging_gives_the_skyline_of_the_union() {
        for seed in 0..500 {
            let mut rng = rng(seed);
            let grids: Vec<_> = (0..seed % 6).map(|_| small_points(&mut rng, 6)).collect();
            let staircases: Vec<Staircase> = grids
                .iter()
                .map(|grid| grid.iter().copied().collect())
                .collect();
            let expected = Staircase::from_iter(grids.concat());
            assert_eq!(Staircase::merge_all(&staircases), expected);
            let mut one_by_one = Staircase::default();
            for staircase in &staircases {
                one_by_one = one_by_one.merge(staircase);
            }
            assert_eq!(one_by_one, expected);
        }
    }
}
