//! The skyline on a plane, by Barnes-Hut t-SNE.
//!
//! `bhtsne` draws its own random numbers for its start and its neighbour search, and its sums depend
//! on the number of threads. So it is given both, and one thread, which makes it repeatable.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

use bhtsne::{Neighbor, tSNE};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::Standardised;
use super::components::principal_components;
use crate::skyline::Rows;

const PERPLEXITY: usize = 30;
/// t-SNE looks at this many neighbours for each unit of perplexity.
const NEIGHBOURS: usize = 3;
const EPOCHS: usize = 600;
const EXAGGERATED_EPOCHS: usize = 150;
const THETA: f64 = 0.5;

/// The principal components that [`projection`] starts from, within the unit square.
pub fn first_projection(points: &Standardised) -> Vec<[f64; 2]> {
    fitted(principal_components(points.rows()))
}

/// A place in the unit square for each point, or `None` once `cancelled` is set. Points that are
/// too few for t-SNE keep their principal components.
pub fn projection(
    points: &Standardised,
    seed: u64,
    cancelled: &AtomicBool,
) -> Option<Vec<[f64; 2]>> {
    let (start, rows) = (first_projection(points), points.rows());
    let perplexity = PERPLEXITY.min(rows.len().saturating_sub(1) / NEIGHBOURS);
    if perplexity < 2 || start.iter().all(|place| *place == start[0]) {
        return Some(start);
    }
    let is_cancelled = || cancelled.load(Ordering::Relaxed);
    let neighbours = (0..rows.len())
        .into_par_iter()
        .map(|at| (!is_cancelled()).then(|| nearest(rows, at, NEIGHBOURS * perplexity)));
    let neighbours: Vec<_> = neighbours.collect::<Option<_>>()?;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let start: Vec<f64> = start
        .as_flattened()
        .iter()
        .map(|value| 1e-3 * (value - 0.5 + rng.random_range(-0.01..0.01)))
        .collect();
    let fit = || {
        let mut model = tSNE::<f64, _, 2>::new(&neighbours);
        model
            .perplexity(perplexity as f64)
            .epochs(EPOCHS)
            .initial_embedding(start);
        model
            .stop_lying_epoch(EXAGGERATED_EPOCHS)
            .momentum_switch_epoch(EXAGGERATED_EPOCHS);
        // The usual least rate of 50 throws a few dozen points about.
        model.learning_rate((rows.len() as f64 / 12.0).max(2.0));
        // Unwinding is the only way out of the library's loop. It prints nothing.
        model.epoch_callback(|_, _| {
            if is_cancelled() {
                resume_unwind(Box::new(()))
            }
        });
        model
            .barnes_hut_with_neighbors(THETA, &neighbours)
            .embedding()
    };
    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .expect("a thread can be started");
    match catch_unwind(AssertUnwindSafe(|| one_thread.install(fit))) {
        Ok(places) => Some(fitted(places.as_chunks().0.to_vec())),
        Err(_) if is_cancelled() => None,
        Err(panic) => resume_unwind(panic),
    }
}

fn nearest(rows: Rows, of: usize, count: usize) -> Vec<Neighbor<f64>> {
    let square = |row: &[f64]| {
        row.iter()
            .zip(rows.row(of))
            .map(|(a, b)| (a - b) * (a - b))
            .sum::<f64>()
    };
    let mut others: Vec<(f64, usize)> = rows
        .iter()
        .map(square)
        .zip(0..)
        .filter(|&(_, index)| index != of)
        .collect();
    let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    others.select_nth_unstable_by(count - 1, order);
    others[..count].sort_unstable_by(order);
    // Taking the least square from all changes no affinity, and keeps an outlier's from vanishing.
    others[..count]
        .iter()
        .map(|&(square, index)| Neighbor {
            index,
            distance: (square - others[0].0).sqrt(),
        })
        .collect()
}

/// Centred in the unit square and as large as fits, with both axes scaled alike.
fn fitted(places: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let bounds = Rows::trusted(places.as_flattened(), 2).bounds(0..places.len());
    let size = bounds
        .iter()
        .map(|(least, most)| most - least)
        .fold(f64::MIN_POSITIVE, f64::max);
    let fit = |value: f64, (least, most): (f64, f64)| {
        (0.5 + (value - least.midpoint(most)) / size).clamp(0.0, 1.0)
    };
    places
        .into_iter()
        .map(|[x, y]| [fit(x, bounds[0]), fit(y, bounds[1])])
        .collect()
}
