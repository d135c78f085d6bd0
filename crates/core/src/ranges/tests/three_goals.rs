//! Volumes and partitions with three goals, against counting unit cubes.

use super::*;

const CORNER: [f64; 3] = [4.0, 5.0, 4.0];

fn grids(seed: u64, values: usize) -> Vec<Vec<[f64; 3]>> {
    let mut rng = rng(seed);
    let mut grid = |_| {
        (0..rng.random_range(1..6))
            .map(|_| [0; 3].map(|_| f64::from(rng.random_range(0..5))))
            .collect()
    };
    (0..values).map(&mut grid).collect()
}

fn surfaces(grids: &[Vec<[f64; 3]>]) -> Sequence<Surface> {
    Sequence::new(
        &grids
            .iter()
            .map(|grid| grid.iter().copied().collect())
            .collect_vec(),
        CORNER,
    )
}

fn cubes(points: &[[f64; 3]]) -> usize {
    let [xs, ys, zs] = CORNER.map(|side| (0..side as i32).map(f64::from));
    itertools::iproduct!(xs, ys, zs)
        .filter(|&(x, y, z)| points.iter().any(|p| p[0] <= x && p[1] <= y && p[2] <= z))
        .count()
}

#[test]
fn a_surface_keeps_the_unbeaten_points() {
    for points in grids(0, 600).chunks(2).map(<[_]>::concat) {
        let is_beaten = |q: &[f64; 3]| {
            points
                .iter()
                .any(|p| p != q && p.iter().zip(q).all(|(p, q)| p <= q))
        };
        let unbeaten = points.iter().copied().filter(|point| !is_beaten(point));
        let expected = unbeaten
            .sorted_by(|a, b| a.partial_cmp(b).unwrap())
            .dedup()
            .collect_vec();
        assert_eq!(Surface::from_iter(points).points(), expected);
    }
}

#[test]
fn exact_variants_equal_brute_force() {
    for seed in 0..120 {
        let grids = grids(seed, 1 + seed as usize % 7);
        check_all_variants(
            &surfaces(&grids),
            1 + usize::from(seed % 3 == 0),
            |request| brute_force_by(&grids, request, cubes),
        );
    }
}

#[test]
fn hull_equals_online_on_long_sequences() {
    for seed in 0..10 {
        let sequence = surfaces(&grids(seed, 80));
        let losses = |name| {
            builtin(name)
                .unwrap()
                .solve(&sequence, Request::new(9), &mut Work::default())
                .losses(9)
        };
        assert_eq!(losses("hull"), losses("online"));
    }
}
