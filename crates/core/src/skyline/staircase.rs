//! The skyline of two goals.

use super::ExclusiveAreas;

/// An outcome in two goals, both to be minimised.
pub type Point = [f64; 2];

/// A two-goal skyline: x rises and y falls, both strictly. Equal points count once.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Staircase {
    pub(super) points: Vec<Point>,
}

impl Staircase {
    /// The steps, from the best x to the best y.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Adds a point unless it is covered already or not finite, and says whether it was added.
    pub fn insert(&mut self, point: Point) -> bool {
        let [x, y] = point;
        let steps_up_to_x = &self.points[..self.points.partition_point(|step| step[0] <= x)];
        let is_covered = steps_up_to_x.last().is_some_and(|step| step[1] <= y);
        if is_covered || !x.is_finite() || !y.is_finite() {
            return false;
        }
        // The steps that it covers are neighbours, and it takes their place.
        let first = steps_up_to_x.partition_point(|step| step[0] < x);
        let covered = self.points[first..].partition_point(|step| step[1] >= y);
        self.points.splice(first..first + covered, [point]);
        true
    }

    /// The area between the staircase and `reference`: its hypervolume, the paper's g.
    pub fn area(&self, reference: Point) -> f64 {
        self.distance(&Self::default(), reference)
    }

    /// The area that exactly one of two staircases covers, up to `reference`, in O(a + b).
    pub fn distance(&self, other: &Self, reference: Point) -> f64 {
        let first = self.points_before(reference);
        let second = other.points_before(reference);
        ExclusiveAreas::between(first, second, reference).distance()
    }

    /// Without the points that cover no area before `reference`.
    pub(crate) fn clipped(&self, reference: Point) -> Self {
        Self {
            points: self.points_before(reference).to_vec(),
        }
    }

    /// The points that are below `reference` in both goals.
    #[inline]
    fn points_before(&self, [max_x, max_y]: Point) -> &[Point] {
        let left = &self.points[..self.points.partition_point(|step| step[0] < max_x)];
        &left[left.partition_point(|step| step[1] >= max_y)..]
    }

    /// Appends a point that comes after all others in (x, y) order, unless it is covered.
    #[inline]
    pub(super) fn push_in_order(&mut self, point: Point) {
        debug_assert!(self.points.last().is_none_or(|last| *last <= point));
        if self.points.last().is_none_or(|last| point[1] < last[1]) {
            self.points.push(point);
        }
    }

    /// The points must be finite, and free of -0, which the sort would tell from 0.
    fn of_unsorted(mut points: Vec<Point>) -> Self {
        points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let mut staircase = Self::default();
        for point in points {
            staircase.push_in_order(point);
        }
        staircase
    }
}

/// Points that are not finite are left out.
impl FromIterator<Point> for Staircase {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        let finite = points
            .into_iter()
            .filter(|[x, y]| x.is_finite() && y.is_finite());
        // Adding 0 turns -0 into 0.
        Self::of_unsorted(finite.map(|[x, y]| [x + 0.0, y + 0.0]).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{covered_cells, rng, small_points, undominated};

    #[test]
    fn inserting_and_sorting_both_keep_the_undominated_points() {
        for seed in 0..500 {
            let points = small_points(&mut rng(seed), 12);
            let expected = undominated(&points);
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
            let a = small_points(&mut rng, 6);
            let b = small_points(&mut rng, 6);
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
