//! The skyline on a plane, by Barnes-Hut t-SNE. Finding neighbours takes O(d s²) for s points, and
//! each epoch O(s log s).
//!
//! Section 6.1 of Zhao et al., "SkyLens". Here the attributes are standardised first, the layout
//! starts from the principal components, and few points get a lower perplexity.
//!
//! `bhtsne` draws its own random numbers for its start and its neighbour search, and its sums
//! depend on the number of threads. So it is given both, and one thread, which makes it repeatable.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

use bhtsne::{Neighbor, tSNE};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::Standardised;
use super::components::principal_components;
use crate::keyed::{Keyed, keep_smallest};
use crate::protocol::with_threads;
use crate::skyline::{Bounds, Rows};

const MAX_PERPLEXITY: usize = 30;
const MIN_PERPLEXITY: usize = 2;
const NEIGHBOURS_PER_PERPLEXITY: usize = 3;
const EPOCHS: usize = 600;
const EXAGGERATED_EPOCHS: usize = 150;
/// How coarsely Barnes-Hut may sum far points.
const THETA: f64 = 0.5;

/// The principal components that [`projection`] starts from, within the unit square.
pub fn first_projection(points: &Standardised) -> Vec<[f64; 2]> {
    fit_in_unit_square(&principal_components(points.rows()))
}

/// A position in the unit square for each point, or `None` once `cancelled` is set. Points that are
/// too few for t-SNE, or all alike, keep their principal components.
pub fn projection(
    points: &Standardised,
    seed: u64,
    cancelled: &AtomicBool,
) -> Option<Vec<[f64; 2]>> {
    let rows = points.rows();
    let components = first_projection(points);
    let other_points = rows.len().saturating_sub(1);
    let perplexity = MAX_PERPLEXITY.min(other_points / NEIGHBOURS_PER_PERPLEXITY);
    if perplexity < MIN_PERPLEXITY || components.iter().all(|it| *it == components[0]) {
        return Some(components);
    }

    let is_cancelled = || cancelled.load(Ordering::Relaxed);
    let neighbour_count = NEIGHBOURS_PER_PERPLEXITY * perplexity;
    let neighbours: Vec<Vec<Neighbor<f64>>> = (0..rows.len())
        .into_par_iter()
        .map(|index| (!is_cancelled()).then(|| nearest(rows, index, neighbour_count)))
        .collect::<Option<_>>()?;

    let start = starting_layout(&components, seed);
    let run = || run_tsne(&neighbours, perplexity, start, cancelled);
    let on_one_thread = || with_threads(1, run).expect("a thread can be started");
    match catch_unwind(AssertUnwindSafe(on_one_thread)) {
        Ok(coordinates) => Some(fit_in_unit_square(coordinates.as_chunks().0)),
        Err(_) if is_cancelled() => None,
        Err(panic) => resume_unwind(panic),
    }
}

/// The components, centred and shrunk as t-SNE expects. A little noise parts equal points.
fn starting_layout(components: &[[f64; 2]], seed: u64) -> Vec<f64> {
    const SCALE: f64 = 1e-3;
    const MAX_NOISE: f64 = 0.01;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let start = |value: &f64| SCALE * (value - 0.5 + rng.random_range(-MAX_NOISE..MAX_NOISE));
    components.as_flattened().iter().map(start).collect()
}

/// The coordinates, point after point. It unwinds once `cancelled` is set.
fn run_tsne(
    neighbours: &[Vec<Neighbor<f64>>],
    perplexity: usize,
    start: Vec<f64>,
    cancelled: &AtomicBool,
) -> Vec<f64> {
    // The usual least rate of 50 throws a few dozen points about.
    let learning_rate = (neighbours.len() as f64 / 12.0).max(2.0);
    tSNE::<f64, _, 2>::new(neighbours)
        .perplexity(perplexity as f64)
        .epochs(EPOCHS)
        .initial_embedding(start)
        .stop_lying_epoch(EXAGGERATED_EPOCHS)
        .momentum_switch_epoch(EXAGGERATED_EPOCHS)
        .learning_rate(learning_rate)
        .epoch_callback(|_, _| {
            // Unwinding is the only way out of the library's loop. It prints nothing.
            if cancelled.load(Ordering::Relaxed) {
                resume_unwind(Box::new(()))
            }
        })
        .barnes_hut_with_neighbors(THETA, neighbours)
        .embedding()
}

/// The `count` other rows that are nearest to the one at `index`, the nearest first.
fn nearest(rows: Rows, index: usize, count: usize) -> Vec<Neighbor<f64>> {
    let own = rows.row(index);
    let by_squared_distance = |(other, row): (usize, &[f64])| {
        let squares = row.iter().zip(own).map(|(a, b)| (a - b) * (a - b));
        Keyed::new(squares.sum(), other)
    };
    let others = rows.iter().enumerate().filter(|&(other, _)| other != index);
    let mut others: Vec<Keyed> = others.map(by_squared_distance).collect();
    keep_smallest(&mut others, count);
    others.sort_unstable_by(Keyed::by_key_then_index);

    // Taking the least square from all changes no affinity, and keeps an outlier's from vanishing.
    let min_square = others[0].key;
    let neighbour = |other: &Keyed| Neighbor {
        index: other.index,
        distance: (other.key - min_square).sqrt(),
    };
    others.iter().map(neighbour).collect()
}

/// Centred, and as large as fits with both axes scaled alike.
fn fit_in_unit_square(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let bounds = Rows::trusted(points.as_flattened(), 2).bounds(0..points.len());
    let widths = bounds.iter().map(|bounds| bounds.width());
    let size = widths.fold(f64::MIN_POSITIVE, f64::max);
    let fit = |value: f64, Bounds { min, max }: Bounds| {
        (0.5 + (value - min.midpoint(max)) / size).clamp(0.0, 1.0)
    };
    points
        .iter()
        .map(|&[x, y]| [fit(x, bounds[0]), fit(y, bounds[1])])
        .collect()
}
