//! Seeded inputs and plain oracles that the unit tests share.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::skyline::Point;

pub(crate) fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// From 1 to `max_points` points with whole coordinates below 8, so ties and duplicates are common.
pub(crate) fn small_points(rng: &mut ChaCha8Rng, max_points: usize) -> Vec<Point> {
    let count = rng.random_range(1..=max_points);
    let mut coordinate = || f64::from(rng.random_range(0..8));
    (0..count).map(|_| [coordinate(), coordinate()]).collect()
}

/// The lower left corners of the unit squares that whole-numbered points cover before `reference`.
pub(crate) fn covered_cells(points: &[Point], reference: Point) -> BTreeSet<[i32; 2]> {
    let mut cells = BTreeSet::new();
    for point in points {
        for x in point[0] as i32..reference[0] as i32 {
            for y in point[1] as i32..reference[1] as i32 {
                cells.insert([x, y]);
            }
        }
    }
    cells
}

/// The points that no other dominates, by the definition: in lexicographic order, and each once.
pub(crate) fn undominated<const GOALS: usize>(points: &[[f64; GOALS]]) -> Vec<[f64; GOALS]> {
    let dominates =
        |p: &[f64; GOALS], q: &[f64; GOALS]| p != q && p.iter().zip(q).all(|(p, q)| p <= q);
    let mut undominated = points.to_vec();
    undominated.retain(|point| !points.iter().any(|other| dominates(other, point)));
    undominated.sort_by(|a, b| a.partial_cmp(b).unwrap());
    undominated.dedup();
    undominated
}
