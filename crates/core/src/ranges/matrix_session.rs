//! The paper's incremental steps: a value more in O(n) merges and O(b n), a range more in O(n²).
//!
//! Section VI of Hung et al., on their loss matrix, as their Fig. 11 times it. The steps hold only
//! while the reference point stays put, so it is fixed here.

use super::levels::{Levels, exhaustive};
use super::matrix::amortised_rows;
use super::{LossMatrix, Partitions, Sequence, Work};
use crate::skyline::{Point, Staircase};

/// A sequence with its loss matrix and its table, which always cover the same values.
pub struct MatrixSession {
    sequence: Sequence,
    matrix: LossMatrix,
    levels: Levels,
    /// All the work done so far.
    pub work: Work,
}

impl MatrixSession {
    /// No values yet, and a table for up to `ranges` ranges.
    pub fn new(reference: Point, ranges: usize) -> Self {
        Self {
            sequence: Sequence::new(&[], reference),
            matrix: LossMatrix::default(),
            levels: Levels::new(ranges, 1),
            work: Work::default(),
        }
    }

    /// Appends values, at O(n) merges each.
    pub fn extend(&mut self, skylines: &[Staircase]) {
        let first_end = self.sequence.len() + 1;
        for skyline in skylines {
            self.sequence.push(skyline);
        }
        let ends = first_end..self.sequence.len() + 1;
        for row in amortised_rows(&self.sequence, ends, &mut self.work) {
            self.levels.push_value(&row, exhaustive, &mut self.work);
            self.matrix.rows.push(row);
        }
    }

    /// The best partition. Each range more than before costs one level, and no merge.
    pub fn sizes(&mut self, ranges: usize) -> Vec<usize> {
        while self.levels.count() < ranges {
            let loss_row = |end, _: &mut Work| self.matrix.row(end);
            self.levels
                .push_level(self.sequence.len(), exhaustive, &mut self.work, loss_row);
        }
        self.levels.sizes(ranges)
    }
}
