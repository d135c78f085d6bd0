//! Volumes and partitions with three goals, against counting unit cubes.

use super::*;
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
