//! A batch of paths, stored by column.

use super::Filter;

/// Each list has `len` entries, one for each path, or is empty.
#[derive(Debug, Default)]
pub struct Paths {
    pub len: usize,
    /// For each table of FROM, the row of each path. Empty for a table that is not reached, or that
    /// nothing later needs.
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
        Self {
            len: positions.len(),
            rows: self
                .rows
                .iter()
                .map(|rows| self.select_from(rows, positions))
                .collect(),
            weights: self.select_from(&self.weights, positions),
            tags: self.select_from(&self.tags, positions),
        }
    }

    fn select_from<T: Copy>(&self, list: &[T], positions: &[u32]) -> Vec<T> {
        if list.is_empty() {
            return Vec::new();
        }
        debug_assert_eq!(list.len(), self.len);
        positions.iter().map(|&path| list[path as usize]).collect()
    }

    /// Keeps the paths at `positions`, which must ascend.
    pub fn keep(&mut self, positions: &[u32]) {
        debug_assert!(positions.is_sorted_by(|a, b| a < b));
        if positions.len() < self.len {
            *self = self.select(positions);
        }
    }

    /// Keeps the paths that pass all of `filters`.
    pub fn filter(&mut self, filters: &[Filter]) {
        for filter in filters {
            self.keep(&filter.passing(self));
        }
    }

    /// Multiplies each path's weight by its factor.
    pub fn scale(&mut self, factors: impl Iterator<Item = f64>) {
        if self.weights.is_empty() {
            self.weights.extend(factors);
        } else {
            for (weight, factor) in self.weights.iter_mut().zip(factors) {
                *weight *= factor;
            }
        }
        debug_assert_eq!(self.weights.len(), self.len);
    }

    /// Calls `evaluate` with the row numbers of each path, for what has no loop of its own. It must
    /// read only tables whose rows are there.
    pub fn one_by_one<T>(
        &self,
        evaluate: impl Fn(&[u32]) -> T,
    ) -> impl ExactSizeIterator<Item = T> {
        let mut path = vec![0; self.rows.len()];
        (0..self.len).map(move |position| {
            for (row, rows) in path.iter_mut().zip(&self.rows) {
                *row = rows.get(position).copied().unwrap_or(0);
            }
            evaluate(&path)
        })
    }
}
