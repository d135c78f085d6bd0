//! Interactive exploration (Hung et al., section VI): each change redoes only what it touches.

use std::ops::Range;

use super::levels::Levels;
use super::matrix::{GrowingRange, amortised_rows};
use super::{LossMatrix, Sequence, Work, bound, spans};
use crate::skyline::{Point, Staircase};

/// A best partition that stays best as the question changes. It holds the loss matrix: 4 n² bytes.
///
/// The reference point stays put, because moving it changes every loss.
#[derive(Debug, Clone)]
pub struct Session {
    /// Whole, while `sequence` drops the points beyond the reference.
    skylines: Vec<Staircase>,
    sequence: Sequence,
    matrix: LossMatrix,
    levels: Levels,
    ranges: usize,
    work: Work,
}

/// One range of a partition.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct RangeSummary {
    /// The positions of its values.
    pub values: Range<usize>,
    /// The merged skyline of its values.
    pub skyline: Staircase,
    /// What its values lose by being shown as that skyline.
    pub loss: f64,
    /// The area that the skyline covers (Eq. 8).
    pub interestingness: f64,
}

impl RangeSummary {
    /// `skylines` are the unclipped skylines of `sequence`.
    pub(crate) fn of_partition(skylines: &[Staircase], sequence: &Sequence, sizes: &[usize]) -> Vec<Self> {
        let summary = |values: Range<usize>| {
            let skyline = Staircase::merge_all(&skylines[values.clone()]);
            let (loss, interestingness) = (sequence.range_loss(values.clone()), skyline.area(sequence.reference()));
            Self { values, skyline, loss, interestingness }
        };
        spans(sizes).map(summary).collect()
    }
}

impl Session {
    /// Cuts `skylines` into `ranges` ranges, or one per value while there are fewer values.
    pub fn new(skylines: Vec<Staircase>, reference: Point, ranges: usize) -> Self {
        Self::resume(skylines, reference, LossMatrix::default(), ranges)
    }

    /// The number of values in each range.
    pub fn sizes(&self) -> Vec<usize> {
        self.levels.sizes(self.usable_ranges())
    }

    /// The ranges, in order.
    pub fn ranges(&self) -> Vec<RangeSummary> {
        RangeSummary::of_partition(&self.skylines, &self.sequence, &self.sizes())
    }

    /// The ranges, the most interesting first.
    pub fn ranked(&self) -> Vec<RangeSummary> {
        let mut ranges = self.ranges();
        ranges.sort_by(|a, b| b.interestingness.total_cmp(&a.interestingness));
        ranges
    }

    /// All the work done so far.
    pub fn work(&self) -> Work {
        self.work
    }

    /// Changes the number of ranges. Fewer cost nothing, and each new one costs one level.
    pub fn set_ranges(&mut self, ranges: usize) {
        self.ranges = ranges;
        while self.levels.count() < self.usable_ranges() {
            let row = |end, _: &mut Work| self.matrix.ending_at(end);
            self.levels.push_level(self.sequence.len(), bound::prune, &mut self.work, row);
        }
    }

    /// Appends values, at O(n) merges each.
    pub fn extend(&mut self, skylines: impl IntoIterator<Item = Staircase>) {
        let known = self.skylines.len();
        for skyline in skylines {
            self.sequence.skylines.push(skyline.clipped(self.sequence.reference()));
            self.skylines.push(skyline);
        }
        self.solve_from(known);
    }

    /// Puts values before the first, at O(n) merges each. The search is redone.
    pub fn prepend(&mut self, skylines: Vec<Staircase>) {
        let reference = self.sequence.reference();
        let added = Sequence::new(&skylines, reference);
        let mut merged = Staircase::default();
        for (row, newest) in self.matrix.rows.iter_mut().zip(&self.sequence.skylines) {
            merged = merged.merge(newest);
            let mut range = GrowingRange { merged: merged.clone(), members: row.len(), loss: row[0] };
            let longer: Vec<f64> = added.skylines.iter().rev().map(|member| range.add(member, reference)).collect();
            row.splice(..0, longer.into_iter().rev());
            self.work.merges += added.len() as u64 + 1;
        }
        self.matrix.rows.splice(..0, amortised_rows(&added, 1..added.len() + 1, &mut self.work));
        self.sequence.skylines.splice(..0, added.skylines);
        self.skylines.splice(..0, skylines);
        self.solve_from(0);
    }

    /// Adds outcomes to values that exist, given by position. Points that add no area cost no merge.
    /// Otherwise the work is redone from the first value that changed.
    ///
    /// # Panics
    /// If a position is past the last value.
    pub fn add_points(&mut self, points: impl IntoIterator<Item = (usize, Point)>) {
        let reference = self.sequence.reference();
        let mut unchanged = self.skylines.len();
        for (value, point) in points {
            if self.skylines[value].insert(point) && point[0] < reference[0] && point[1] < reference[1] {
                self.sequence.skylines[value].insert(point);
                unchanged = unchanged.min(value);
            }
        }
        self.matrix.rows.truncate(unchanged);
        self.solve_from(unchanged);
    }

    /// A session on some of the values, such as one range's. It reuses their losses.
    ///
    /// # Panics
    /// If `values` reaches past the last value.
    pub fn drill_down(&self, values: Range<usize>, ranges: usize) -> Self {
        Self::resume(
            self.skylines[values.clone()].to_vec(),
            self.sequence.reference(),
            self.matrix.part(values),
            ranges,
        )
    }

    /// Moves the reference point, and computes everything again.
    pub fn set_reference(&mut self, reference: Point) {
        self.sequence = Sequence::new(&self.skylines, reference);
        self.matrix.rows.clear();
        self.solve_from(0);
    }

    /// Searches again with nothing but the matrix: the baseline of the paper's Fig. 11b.
    pub(crate) fn search_afresh(&mut self, ranges: usize) {
        self.levels = Levels::default();
        self.set_ranges(ranges);
    }

    fn resume(skylines: Vec<Staircase>, reference: Point, matrix: LossMatrix, ranges: usize) -> Self {
        let sequence = Sequence::new(&skylines, reference);
        let mut session = Self { skylines, sequence, matrix, levels: Levels::default(), ranges, work: Work::default() };
        session.solve_from(0);
        session
    }

    fn usable_ranges(&self) -> usize {
        self.ranges.max(1).min(self.sequence.len())
    }

    /// Computes the rows that the matrix lacks, and the search for all but the first `kept` values.
    fn solve_from(&mut self, kept: usize) {
        let missing = self.matrix.rows.len() + 1..self.sequence.len() + 1;
        self.matrix.rows.extend(amortised_rows(&self.sequence, missing, &mut self.work));
        self.levels.truncate(kept);
        for row in &self.matrix.rows[kept..] {
            self.levels.push_value(row, bound::prune, &mut self.work);
        }
        self.set_ranges(self.ranges);
    }
}
