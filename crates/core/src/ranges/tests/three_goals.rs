//! Volumes and partitions with three goals, against counting unit cubes.

use super::*;
use crate::ranges::boxes::Boxes;
use crate::ranges::front::Region;
use crate::testing::undominated;

type Point = [f64; 3];

const REFERENCE: Point = [4.0, 5.0, 4.0];

fn grids(seed: u64, values: usize) -> Vec<Vec<Point>> {
    let mut rng = rng(seed);
    let grid = |_| {
        let points = rng.random_range(1..6);
        let point = |_| std::array::from_fn(|_| f64::from(rng.random_range(0..5)));
        (0..points).map(point).collect()
    };
    (0..values).map(grid).collect()
}

fn sequence(grids: &[Vec<Point>]) -> Sequence<Surface> {
    Sequence::new(&skylines(grids), REFERENCE)
}

fn covered_cubes(points: &[Point]) -> usize {
    let [xs, ys, zs] = REFERENCE.map(|side| (0..side as i32).map(f64::from));
    itertools::iproduct!(xs, ys, zs)
        .filter(|&(x, y, z)| points.iter().any(|p| p[0] <= x && p[1] <= y && p[2] <= z))
        .count()
}

#[test]
fn a_surface_keeps_the_undominated_points() {
    for two_grids in grids(0, 600).chunks(2) {
        let points = two_grids.concat();
        let expected = undominated(&points);
        assert_eq!(Surface::from_iter(points).points(), expected);
    }
}

#[test]
fn exact_variants_equal_brute_force() {
    for seed in 0..120 {
        let grids = grids(seed, 1 + seed as usize % 7);
        let min_values = [2, 1, 1][seed as usize % 3];
        check_all_variants(&sequence(&grids), min_values, |request| {
            brute_force_by(&grids, request, covered_cubes)
        });
    }
}

#[test]
fn hull_equals_online_on_long_sequences() {
    for seed in 0..10 {
        let sequence = sequence(&grids(seed, 80));
        let losses = |name| solve(name, &sequence, Request::new(9)).losses(9);
        assert_eq!(losses("hull"), losses("online"));
    }
}

/// Whole points on or just above a slope of this `side`, so that most are on the surface, and
/// many share a coordinate. Some slopes run along a goal.
fn slope(seed: u64, points: usize, side: i32) -> Surface {
    let mut rng = rng(seed);
    let point = |_| {
        let [x, y, lift] = [side, side, 2].map(|limit| rng.random_range(0..limit));
        let depth = [(x + y) / 2, x, y][seed as usize / 4 % 3];
        [x, y, side - 1 - depth + lift].map(f64::from)
    };
    (0..points).map(point).collect()
}

/// By x and y: the z from which the column above that square is covered.
fn heights(points: &[Point], side: i32) -> Vec<f64> {
    let height = |(x, y): (i32, i32)| {
        let before = |point: &&Point| point[0] <= f64::from(x) && point[1] <= f64::from(y);
        let heights = points.iter().filter(before).map(|point| point[2]);
        heights.fold(f64::from(side), f64::min)
    };
    itertools::iproduct!(0..side, 0..side).map(height).collect()
}

fn cubes_only_under(first: &[f64], second: &[f64]) -> f64 {
    first
        .iter()
        .zip(second)
        .map(|(a, b)| (b - a).max(0.0))
        .sum()
}

#[test]
fn large_surfaces_are_measured_and_subtracted_as_by_counting_cubes() {
    const SIDE: i32 = 32;
    let reference = [f64::from(SIDE); 3];
    for seed in 0..24 {
        let surface = |seed| slope(seed, 300, SIDE).clipped(reference);
        let first = surface(seed);
        let own = heights(first.points(), SIDE);
        let mut region = Boxes::default();
        region.cover(&first, reference);
        let mut subtracted = Vec::new();
        for other in (seed + 1..seed + 4).map(surface) {
            let theirs = heights(other.points(), SIDE);
            let volumes = first.exclusive_areas(&other, reference);
            assert_eq!(volumes.only_first, cubes_only_under(&own, &theirs));
            assert_eq!(volumes.only_second, cubes_only_under(&theirs, &own));

            let before = heights(&subtracted, SIDE);
            let lies_outside = |&[x, y, z]: &Point| {
                let square = (x * f64::from(SIDE) + y) as usize;
                !(own[square]..before[square]).contains(&z)
            };
            let outside = other.points().iter().copied().filter(lies_outside);
            let mut points = other.points().to_vec();
            let left = region.subtract(&mut points);
            assert_eq!(points, outside.collect_vec());
            subtracted.extend(other.points());
            assert_eq!(left, cubes_only_under(&own, &heights(&subtracted, SIDE)));
        }
        assert_eq!(region.subtract(&mut first.points().to_vec()), 0.0);
        assert!(region.is_empty());
    }
}

#[test]
fn a_far_reference_does_not_cancel_a_small_volume() {
    let ridge = [[0.0, 0.0, 2.0], [0.0, 2.0, 0.0], [2.0, 0.0, 0.0]];
    let without = Surface::from_iter(ridge);
    let with = Surface::from_iter(ridge.into_iter().chain([[1.0; 3]]));
    let volumes = with.exclusive_areas(&without, [1e12; 3]);
    assert_eq!([volumes.only_first, volumes.only_second], [1.0, 0.0]);
}
