//! Seeded inputs and plain oracles that the unit tests share.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::skyline::Point;

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// From 1 to `most` points with whole coordinates below 8, so ties and duplicates are common.
pub fn small_points(rng: &mut ChaCha8Rng, most: usize) -> Vec<Point> {
    (0..rng.random_range(1..=most))
        .map(|_| [0, 1].map(|_| f64::from(rng.random_range(0..8))))
        .collect()
}

/// The unit squares that whole-numbered points cover before `reference`.
pub fn covered_cells(points: &[Point], reference: Point) -> BTreeSet<(i32, i32)> {
    let cells = |[x, y]: &Point| {
        itertools::iproduct!(
            *x as i32..reference[0] as i32,
            *y as i32..reference[1] as i32
        )
    };
    points.iter().flat_map(cells).collect()
}
