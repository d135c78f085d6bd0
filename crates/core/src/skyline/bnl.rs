//! Block nested loops, in O(n²) at worst.
//!
//! Börzsönyi, Kossmann and Stocker, "The Skyline Operator". A window holds the skyline of the rows
//! so far. Here it always fits in memory, so there is one pass. It organises itself: a row that
//! dominates another moves half-way to the front.

use super::dominance::compare;
use super::{Rows, Work};
use crate::interrupt::checkpoint;

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    let mut window = Window {
        indices: Vec::new(),
        values: Vec::new(),
        dimensions: rows.dimensions(),
    };
    'rows: for (index, row) in rows.iter().enumerate() {
        checkpoint();
        let mut position = 0;
        while position < window.indices.len() {
            work.dominance_tests += 1;
            let comparison = compare(window.row(position), row);
            if comparison.first_dominates() {
                window.swap(position / 2, position);
                continue 'rows;
            } else if comparison.second_dominates() {
                window.swap_remove(position);
            } else {
                position += 1;
            }
        }
        window.push(index, row);
    }
    window.indices
}

/// Rows that do not dominate each other. Their values are copied, so that a scan reads in order.
struct Window {
    indices: Vec<usize>,
    /// Row after row, in the order of `indices`.
    values: Vec<f64>,
    dimensions: usize,
}

impl Window {
    #[inline(always)]
    fn row(&self, position: usize) -> &[f64] {
        &self.values[position * self.dimensions..][..self.dimensions]
    }

    #[inline]
    fn push(&mut self, index: usize, row: &[f64]) {
        self.indices.push(index);
        self.values.extend_from_slice(row);
    }

    #[inline]
    fn swap(&mut self, a: usize, b: usize) {
        if a == b {
            return;
        }
        self.indices.swap(a, b);
        let width = self.dimensions;
        for dimension in 0..width {
            self.values
                .swap(a * width + dimension, b * width + dimension);
        }
    }

    /// The last row takes its position.
    #[inline]
    fn swap_remove(&mut self, position: usize) {
        self.swap(position, self.indices.len() - 1);
        self.indices.pop();
        self.values.truncate(self.indices.len() * self.dimensions);
    }
}
