//! The incremental steps of Hung et al. (section VI) on their loss matrix, as their Fig. 11 times them.

use super::levels::{Levels, exhaustive};
use super::matrix::amortised_rows;
use super::{LossMatrix, Partitions, Sequence, Work};
use crate::skyline::{Point, Staircase};

#[doc(hidden)]
pub struct MatrixSession {
    sequence: Sequence,
    matrix: LossMatrix,
    levels: Levels,
    pub work: Work,
}

impl MatrixSession {
    pub fn new(reference: Point, ranges: usize) -> Self {
        let sequence = Sequence::new(&[], reference);
        Self {
            sequence,
            matrix: LossMatrix::default(),
            levels: Levels::new(ranges, 1),
            work: Work::default(),
        }
    }

    /// Appends values, at O(n) merges each.
    pub fn extend(&mut self, skylines: &[Staircase]) {
        let (known, reference) = (self.sequence.len(), self.sequence.reference());
        self.sequence
            .skylines
            .extend(skylines.iter().map(|skyline| skyline.clipped(reference)));
        for row in amortised_rows(
            &self.sequence,
            known + 1..self.sequence.len() + 1,
            &mut self.work,
        ) {
            self.levels.push_value(&row, exhaustive, &mut self.work);
            self.matrix.rows.push(row);
        }
    }

    /// The best partition. Each range more than before costs one level, and no merge.
    pub fn sizes(&mut self, ranges: usize) -> Vec<usize> {
        while self.levels.count() < ranges {
            let row = |end, _: &mut Work| self.matrix.ending_at(end);
            self.levels
                .push_level(self.sequence.len(), exhaustive, &mut self.work, row);
        }
        self.levels.sizes(ranges)
    }
}
