//! Layers, or Pareto ranks. The skyline is layer 1, the skyline of the other rows is layer 2, and
//! so on. So a row's layer is one more than the deepest of the rows that dominate it.
//!
//! | dimensions | method | cost |
//! | --- | --- | --- |
//! | 1, 2 | [`sweep`] | n log n |
//! | 3 | [`sweep`] | n log² n |
//! | more | [`blocks`] | n² / 256 at worst |
//!
//! None of these costs grows with the number of layers. Many dimensions make for few and thick
//! layers, though, and those are quicker *peeled*: taken off one skyline at a time.

mod blocks;
mod lexical;
mod rank_table;
mod sweep;

use itertools::Itertools;

use self::lexical::DistinctRows;
use super::candidates::Candidates;
use super::{AUTO, Algorithm, Rows, Work};
use crate::interrupt::checkpoint;

/// Peeling so many layers costs less than placing every row, whatever the rows.
const MAX_PEELED_LAYERS: u32 = 4;
/// The same, where a sample has few layers. It bounds the cost of a sample that misleads.
const MAX_PEELED_THICK_LAYERS: u32 = 64;

/// Each row's layer, from 1.
pub fn layers(rows: Rows<'_>) -> Vec<u32> {
    if !has_thick_layers(rows) {
        return placed_layers(rows);
    }
    let mut layers = peeled_layers(rows, MAX_PEELED_THICK_LAYERS, &AUTO);
    let left = layers
        .iter()
        .positions(|&it| it > MAX_PEELED_THICK_LAYERS)
        .collect_vec();
    let values = rows.gather(left.iter().copied());
    let deeper = placed_layers(Rows::trusted(&values, rows.dimensions()));
    for (index, layer) in left.into_iter().zip(deeper) {
        layers[index] = MAX_PEELED_THICK_LAYERS + layer;
    }
    layers
}

/// The limits are where the two ways were measured to take equally long.
fn has_thick_layers(rows: Rows) -> bool {
    const MIN_DIMENSIONS: usize = 6;
    const SAMPLE_ROWS: usize = 1024;
    if rows.dimensions() < MIN_DIMENSIONS || rows.len() < 4 * SAMPLE_ROWS {
        return false;
    }
    let values = rows.gather(Candidates::all(rows).sample(SAMPLE_ROWS));
    let layers = placed_layers(Rows::trusted(&values, rows.dimensions()));
    let mean_layer = layers.iter().sum::<u32>() as usize / SAMPLE_ROWS;
    mean_layer < rows.dimensions()
}

fn placed_layers(rows: Rows) -> Vec<u32> {
    let distinct = DistinctRows::of(rows);
    let sorted = Rows::trusted(&distinct.values, rows.dimensions());
    let by_position = match rows.dimensions() {
        1 => (1..=sorted.len() as u32).collect(),
        2 => sweep::two_dimensions(sorted),
        3 => sweep::three_dimensions(sorted),
        _ => blocks::layers(sorted),
    };
    let layer_at = |&position: &u32| by_position[position as usize];
    distinct.positions.iter().map(layer_at).collect()
}

/// Each row's layer, or `count + 1` for all the rows that lie deeper than `count`.
pub fn first_layers(rows: Rows<'_>, count: u32) -> Vec<u32> {
    if count <= MAX_PEELED_LAYERS {
        return peeled_layers(rows, count, &AUTO);
    }
    let beyond = count.saturating_add(1);
    layers(rows).into_iter().map(|it| it.min(beyond)).collect()
}

/// [`first_layers`] by the definition: one skyline after another.
pub fn peeled_layers(rows: Rows<'_>, count: u32, algorithm: &dyn Algorithm) -> Vec<u32> {
    let mut layers = vec![count.saturating_add(1); rows.len()];
    let mut left: Vec<usize> = (0..rows.len()).collect();
    for layer in 1..=count {
        checkpoint();
        if left.is_empty() {
            break;
        }
        let values = rows.gather(left.iter().copied());
        let rest = Rows::trusted(&values, rows.dimensions());
        for member in algorithm.skyline(rest, &mut Work::default()) {
            layers[left[member]] = layer;
        }
        left.retain(|&index| layers[index] != layer);
    }
    layers
}
