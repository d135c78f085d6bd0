//! Layers in two and three dimensions, of distinct rows in lexical order.
//!
//! No earlier row is larger in the first dimension, so the others decide whether it dominates. If
//! a layer has a dominator of a row, so has each layer before it. A binary search therefore finds
//! the first one that has none, which is the row's own.

use crate::keyed::sort_key;
use crate::skyline::Rows;
use crate::skyline::tree_staircase::TreeStaircase;

pub(super) fn two_dimensions(sorted: Rows) -> Vec<u32> {
    let mut min_y_by_layer: Vec<f64> = Vec::new();
    let place = |row: &[f64]| {
        let y = row[1];
        let layers_before = min_y_by_layer.partition_point(|&min_y| min_y <= y);
        match min_y_by_layer.get_mut(layers_before) {
            Some(min_y) => *min_y = y,
            None => min_y_by_layer.push(y),
        }
        layers_before as u32 + 1
    };
    sorted.iter().map(place).collect()
}

pub(super) fn three_dimensions(sorted: Rows) -> Vec<u32> {
    let mut staircases: Vec<TreeStaircase> = Vec::new();
    let place = |row: &[f64]| {
        let [y, z] = [row[1], row[2]].map(sort_key);
        let layers_before = staircases.partition_point(|layer| layer.covers(y, z));
        if layers_before == staircases.len() {
            staircases.push(TreeStaircase::default());
        }
        staircases[layers_before].insert(y, z);
        layers_before as u32 + 1
    };
    sorted.iter().map(place).collect()
}
