//! Paths through the join, many at a time, and expressions on them.
//!
//! Each operation is one short loop over a batch. Its reads do not depend on each other, so the
//! processor waits for many cache misses at once.

mod filter;
mod packed;
mod values;

use std::ops::Range;

pub use filter::Filter;
pub use packed::Packed;
pub use values::argument_values;

/// Rows in a batch of a scan. A few columns of that many fit the first-level cache.
pub const SCAN_BATCH: usize = 1024;

#[derive(Debug, Default)]
pub struct Paths {
    pub len: usize,
    /// For each table, the row of each path. Empty for a table that is not reached, or no longer needed.
    pub rows: Vec<Vec<u32>>,
    /// How many rows of the join each path stands for. Empty means 1.
    pub weights: Vec<f64>,
    /// The walk or the stratum that each path belongs to, where that matters.
    pub tags: Vec<u32>,
}

impl Paths {
    /// `len` paths that have reached none of the query's `tables`.
    pub fn unstarted(tables: usize, len: usize) -> Self {
        Self {
            len,
            rows: vec![Vec::new(); tables],
            ..Self::default()
        }
    }

    /// One path for each of these rows of `table`.
    pub fn of_rows(tables: usize, table: usize, rows: Vec<u32>) -> Self {
        let mut paths = Self::unstarted(tables, rows.len());
        paths.rows[table] = rows;
        paths
    }

    /// The paths at `positions`, which may repeat.
    pub fn select(&self, positions: &[u32]) -> Self {
        fn column<T: Copy>(values: &[T], positions: &[u32]) -> Vec<T> {
            if values.is_empty() {
                Vec::new()
            } else {
                positions.iter().map(|&at| values[at as usize]).collect()
            }
        }
        Self {
            len: positions.len(),
            rows: self
                .rows
                .iter()
                .map(|rows| column(rows, positions))
                .collect(),
            weights: column(&self.weights, positions),
            tags: column(&self.tags, positions),
        }
    }

    /// Keeps the paths at `positions`, which must ascend.
    pub fn keep(&mut self, positions: &[u32]) {
        if positions.len() < self.len {
            *self = self.select(positions);
        }
    }

    pub fn filter(&mut self, filters: &[Filter]) {
        filters
            .iter()
            .for_each(|filter| self.keep(&filter.passing(self)));
    }

    pub fn scale(&mut self, factors: impl Iterator<Item = f64>) {
        if self.weights.is_empty() {
            self.weights.extend(factors);
        } else {
            self.weights
                .iter_mut()
                .zip(factors)
                .for_each(|(weight, factor)| *weight *= factor);
        }
    }

    /// Calls `evaluate` with the row numbers of each path, for what has no loop of its own.
    pub fn one_by_one<T>(
        &self,
        evaluate: impl Fn(&[u32]) -> T,
    ) -> impl ExactSizeIterator<Item = T> {
        let mut path = vec![0; self.rows.len()];
        (0..self.len).map(move |at| {
            path.iter_mut()
                .zip(&self.rows)
                .for_each(|(row, rows)| *row = rows.get(at).copied().unwrap_or(0));
            evaluate(&path)
        })
    }
}

/// Where `tests` is true. It does not branch on them, since they are often unpredictable.
pub fn positions(tests: impl ExactSizeIterator<Item = bool>) -> Vec<u32> {
    let (mut kept, mut count) = (vec![0; tests.len()], 0);
    for (at, passes) in tests.enumerate() {
        kept[count] = at as u32;
        count += usize::from(passes);
    }
    kept.truncate(count);
    kept
}

/// `values[row]` for each of `rows`. Scattered rows are asked for ahead of their turn, and neighbouring ones,
/// as a scan has them, a whole batch ahead.
#[inline]
pub fn gather<'a, T: Copy>(
    values: &'a [T],
    rows: &'a [u32],
) -> impl ExactSizeIterator<Item = T> + 'a {
    const AHEAD: usize = 32;
    let reach = rows
        .first()
        .zip(rows.last())
        .map(|(first, last)| last.wrapping_sub(*first) as usize);
    let (skip, beyond) = if reach < Some(2 * SCAN_BATCH) {
        (0, SCAN_BATCH)
    } else {
        (AHEAD, 0)
    };
    let last = rows.len().saturating_sub(1);
    rows.iter().enumerate().map(move |(at, &row)| {
        prefetch(values, rows[(at + skip).min(last)] as usize + beyond);
        values[row as usize]
    })
}

#[inline]
pub fn prefetch<T>(values: &[T], at: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint that never faults, whatever the address, and every x86-64 has SSE.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(values.as_ptr().wrapping_add(at).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (values, at);
}

/// `0..len` in pieces of `size`.
pub fn pieces(len: usize, size: usize) -> Vec<Range<u32>> {
    (0..len)
        .step_by(size)
        .map(|start| start as u32..(start + size).min(len) as u32)
        .collect()
}
