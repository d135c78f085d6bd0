//! The skyline of two goals, and the areas that it bounds.

use std::hint::select_unpredictable;

/// An outcome in two goals, both to be minimised.
pub type Point = [f64; 2];

/// A two-goal skyline: x rises and y falls, both strictly. Equal points count once.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Staircase {
    pub(super) points: Vec<Point>,
}

impl Staircase {
    /// The steps, from the best x to the best y.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Adds a point unless it is covered already or not finite, and says whether it was added.
    pub fn insert(&mut self, point: Point) -> bool {
        let [x, y] = point;
        let after = self.points.partition_point(|step| step[0] <= x);
        if (after > 0 && self.points[after - 1][1] <= y) || !x.is_finite() || !y.is_finite() {
            return false;
        }
        let first = self.points[..after].partition_point(|step| step[0] < x);
        let end = first + self.points[first..].partition_point(|step| step[1] >= y);
        self.points.splice(first..end, [point]);
        true
    }

    /// The area between the staircase and `reference`: its hypervolume, the paper's g.
    pub fn area(&self, reference: Point) -> f64 {
        self.distance(&Self::default(), reference)
    }

    /// The area that exactly one of two staircases covers, up to `reference`, in O(a + b).
    pub fn distance(&self, other: &Self, reference: Point) -> f64 {
        let (only_here, only_there) =
            exclusive_areas(self.within(reference), other.within(reference), reference);
        only_here + only_there
    }

    /// Without the points that cover no area before `reference`.
    #[doc(hidden)]
    pub fn clipped(&self, reference: Point) -> Self {
        Self {
            points: self.within(reference).to_vec(),
        }
    }

    /// The areas that only `self` and only `other` cover. Both must be clipped to `reference`.
    #[inline]
    #[doc(hidden)]
    pub fn exclusive_areas(&self, other: &Self, reference: Point) -> (f64, f64) {
        exclusive_areas(&self.points, &other.points, reference)
    }

    fn within(&self, reference: Point) -> &[Point] {
        let left = &self.points[..self.points.partition_point(|step| step[0] < reference[0])];
        &left[left.partition_point(|step| step[1] >= reference[1])..]
    }

    /// Appends a point that comes after all others in (x, y) order, unless it is covered.
    pub(super) fn push_in_order(&mut self, point: Point) {
        if self.points.last().is_none_or(|last| point[1] < last[1]) {
            self.points.push(point);
        }
    }
}

/// Points that are not finite are left out.
impl FromIterator<Point> for Staircase {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        // Adding 0 turns -0 into 0, which `total_cmp` would tell apart.
        let mut points: Vec<Point> = points
            .into_iter()
            .filter(|[x, y]| x.is_finite() && y.is_finite())
            .map(|[x, y]| [x + 0.0, y + 0.0])
            .collect();
        points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let mut staircase = Self::default();
        points
            .into_iter()
            .for_each(|point| staircase.push_in_order(point));
        staircase
    }
}

/// Sums the strips between the two lines. Subtracting whole areas instead would cancel when the
/// reference is far away.
#[inline]
fn exclusive_areas(a: &[Point], b: &[Point], reference: Point) -> (f64, f64) {
    let (mut only_a, mut only_b, mut x) = (0.0, 0.0, 0.0);
    let mut sweep_to = |next_x: f64, last_a: &Point, last_b: &Point| {
        let strip = (next_x - x) * (last_b[1] - last_a[1]);
        only_a += if strip > 0.0 { strip } else { 0.0 };
        only_b += if -strip > 0.0 { -strip } else { 0.0 };
        x = next_x;
    };
    let (mut last_a, mut last_b, mut i, mut j) = (&reference, &reference, 0, 0);
    // Which side comes next is a coin toss, so nothing here branches on it.
    while let (Some(next_a), Some(next_b)) = (a.get(i), b.get(j)) {
        let from_b = next_b[0] < next_a[0];
        sweep_to(if from_b { next_b[0] } else { next_a[0] }, last_a, last_b);
        (last_a, last_b) = (
            select_unpredictable(from_b, last_a, next_a),
            select_unpredictable(from_b, next_b, last_b),
        );
        (i, j) = (i + usize::from(!from_b), j + usize::from(from_b));
    }
    for next in &a[i..] {
        sweep_to(next[0], std::mem::replace(&mut last_a, next), last_b);
    }
    for next in &b[j..] {
        sweep_to(next[0], last_a, std::mem::replace(&mut last_b, next));
    }
    sweep_to(reference[0], last_a, last_b);
    (only_a, only_b)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{covered_cells, rng, small_points};

    #[test]
    fn inserting_and_sorting_both_keep_the_unbeaten_points() {
        for seed in 0..500 {
            let points = small_points(&mut rng(seed), 12);
            let mut expected: Vec<Point> = points
                .iter()
                .copied()
                .filter(|q| {
                    !points
                        .iter()
                        .any(|p| p != q && p[0] <= q[0] && p[1] <= q[1])
                })
                .collect();
            expected.sort_by(|a, b| a[0].total_cmp(&b[0]));
            expected.dedup();
            let mut inserted = Staircase::default();
            for point in &points {
                inserted.insert(*point);
            }
            assert_eq!(inserted.points(), expected);
            assert_eq!(Staircase::from_iter(points).points(), expected);
        }
    }

    #[test]
    fn distance_counts_the_cells_that_only_one_covers() {
        for seed in 0..500 {
            let mut rng = rng(seed);
            let (a, b) = (small_points(&mut rng, 6), small_points(&mut rng, 6));
            // Some points lie beyond this reference.
            let reference = [6.0, 7.0];
            let expected = covered_cells(&a, reference)
                .symmetric_difference(&covered_cells(&b, reference))
                .count();
            assert_eq!(
                Staircase::from_iter(a).distance(&Staircase::from_iter(b), reference),
                expected as f64
            );
        }
    }

    #[test]
    fn a_far_reference_does_not_cancel_a_small_distance() {
        let a = Staircase::from_iter([[0.0, 2.0], [1.0, 1.0], [2.0, 0.0]]);
        let b = Staircase::from_iter([[0.0, 2.0], [2.0, 0.0]]);
        assert_eq!(a.distance(&b, [1e12, 1e12]), 1.0);
    }

    #[test]
    fn negative_zero_equals_zero() {
        assert_eq!(
            Staircase::from_iter([[-0.0, 5.0], [0.0, 3.0]]).points(),
            [[0.0, 3.0]]
        );
    }
}
