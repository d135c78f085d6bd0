//! The distinct rows in lexical order, in which a row comes after all that dominate it.

use rayon::prelude::*;

use crate::keyed::sort_key;
use crate::skyline::Rows;
use crate::skyline::rows::PREFETCH_DISTANCE;

pub(super) struct DistinctRows {
    /// Row after row, by *position*.
    pub values: Vec<f64>,
    /// By index in the input: the position of the row that equals it.
    pub positions: Vec<u32>,
}

/// A row, with its value in the dimension that it is being sorted by.
struct Entry {
    key: i64,
    index: u32,
}

impl DistinctRows {
    pub fn of(rows: Rows) -> Self {
        let unkeyed = |index| Entry { key: 0, index };
        let mut entries: Vec<Entry> = (0..rows.len() as u32).map(unkeyed).collect();
        sort(rows, &mut entries);

        let mut values = Vec::with_capacity(rows.values().len());
        let mut positions = vec![0; rows.len()];
        let mut count = 0;
        for (place, entry) in entries.iter().enumerate() {
            if let Some(ahead) = entries.get(place + PREFETCH_DISTANCE) {
                rows.prefetch(ahead.index as usize);
            }
            let row = rows.row(entry.index as usize);
            if !values.ends_with(row) {
                values.extend_from_slice(row);
                count += 1;
            }
            positions[entry.index as usize] = count - 1;
        }
        Self { values, positions }
    }
}

/// Sorts by the first dimension, then each run of ties by the second, and so on.
fn sort(rows: Rows, entries: &mut [Entry]) {
    let mut runs = vec![(entries, 0)];
    while let Some((run, dimension)) = runs.pop() {
        for entry in &mut *run {
            entry.key = sort_key(rows.row(entry.index as usize)[dimension]);
        }
        run.par_sort_unstable_by_key(|entry| entry.key);
        if dimension + 1 < rows.dimensions() {
            let ties = run.chunk_by_mut(|a, b| a.key == b.key);
            runs.extend(ties.filter(|it| it.len() > 1).map(|it| (it, dimension + 1)));
        }
    }
}
