//! Interactive exploration. An appended value costs one step of `hull`, and most other changes cost
//! one run of it.
//!
//! Section VI of Hung et al., but on `hull`, so that no loss matrix is stored. The paper's own
//! steps are in [`MatrixSession`](super::MatrixSession).

use std::ops::Range;

use super::hull::Sweep;
use super::{Distortion, Partitions, RangeSummary, Request, Sequence, Work};
use crate::skyline::{Point, Staircase};

/// A best partition that stays best as the question changes.
///
/// Appending values costs only their own steps. Fewer ranges cost nothing, and nor do points that
/// add no area. Any other change sweeps the values once more.
/// The reference point stays put, because moving it changes every loss.
///
/// ```
/// use skywander_core::ranges::Session;
/// use skywander_core::skyline::Staircase;
///
/// let value = |point| Staircase::from_iter([point]);
/// let mut session = Session::new(vec![value([1.0, 5.0]), value([1.0, 4.0])], [10.0, 10.0], 2);
/// session.extend([value([8.0, 8.0])]);
/// assert_eq!(session.sizes(), [2, 1]);
/// assert_eq!(session.losses(3), [59.0, 9.0, 0.0]);
/// ```
#[derive(Debug, Clone)]
pub struct Session {
    /// The skylines as they were given. `sequence` drops the points beyond the reference.
    unclipped: Vec<Staircase>,
    sequence: Sequence,
    request: Request,
    /// Between calls it has swept all of `sequence`, with enough levels for `request`.
    sweep: Sweep<Staircase>,
    work: Work,
}

impl Session {
    /// Cuts `skylines` into `ranges` ranges, or one per value while there are fewer values.
    pub fn new(skylines: Vec<Staircase>, reference: Point, ranges: usize) -> Self {
        let mut session = Self {
            unclipped: Vec::new(),
            sequence: Sequence::new(&[], reference),
            request: Request::new(ranges),
            sweep: Sweep::new(reference, 1, 1),
            work: Work::default(),
        };
        session.extend(skylines);
        session
    }

    /// The number of values in each range.
    pub fn sizes(&self) -> Vec<usize> {
        self.sweep.sizes(self.request.ranges_for(&self.sequence))
    }

    /// The ranges, in order.
    pub fn ranges(&self) -> Vec<RangeSummary> {
        RangeSummary::of_partition(&self.unclipped, &self.sequence, &self.sizes())
    }

    /// The ranges, the most interesting first.
    pub fn ranked(&self) -> Vec<RangeSummary> {
        let mut ranges = self.ranges();
        ranges.sort_by(|a, b| b.interestingness.total_cmp(&a.interestingness));
        ranges
    }

    /// The distortion of the present partition.
    pub fn distortion(&self) -> Distortion {
        self.sequence.distortion(&self.sizes())
    }

    /// The least loss for 1 range, for 2, and so on up to `max_ranges` or the number of values.
    /// Afterwards, changing to any of those numbers costs nothing.
    pub fn losses(&mut self, max_ranges: usize) -> Vec<f64> {
        let max_ranges = max_ranges.min(self.sequence.len());
        self.catch_up_with_levels(self.sequence.len(), max_ranges);
        self.sweep.losses(max_ranges)
    }

    /// All the work done so far.
    pub fn work(&self) -> Work {
        self.work
    }

    /// Changes the number of ranges.
    pub fn set_ranges(&mut self, ranges: usize) {
        self.request.ranges = ranges;
        self.catch_up(self.sequence.len());
    }

    /// Appends values.
    pub fn extend(&mut self, skylines: impl IntoIterator<Item = Staircase>) {
        let unchanged = self.sequence.len();
        for skyline in skylines {
            self.sequence.push(&skyline);
            self.unclipped.push(skyline);
        }
        self.catch_up(unchanged);
    }

    /// Puts values before the first.
    pub fn prepend(&mut self, skylines: Vec<Staircase>) {
        self.replace([&skylines[..], &self.unclipped].concat());
    }

    /// Adds outcomes to values that exist, given by position.
    ///
    /// # Panics
    /// If a position is past the last value.
    pub fn add_points(&mut self, points: impl IntoIterator<Item = (usize, Point)>) {
        let mut skylines = self.unclipped.clone();
        for (value, point) in points {
            skylines[value].insert(point);
        }
        self.replace(skylines);
    }

    /// Changes the values in any way. If they begin with the present ones, only the rest cost work.
    pub fn replace(&mut self, skylines: Vec<Staircase>) {
        let sequence = Sequence::new(&skylines, self.sequence.reference());
        let unchanged = if sequence.skylines.starts_with(&self.sequence.skylines) {
            self.sequence.len()
        } else {
            0
        };
        self.unclipped = skylines;
        self.sequence = sequence;
        self.catch_up(unchanged);
    }

    /// A session on some of the values, such as one range's, with the same reference point.
    ///
    /// # Panics
    /// If `values` reaches past the last value.
    pub fn drill_down(&self, values: Range<usize>, ranges: usize) -> Self {
        let skylines = self.unclipped[values].to_vec();
        Self::new(skylines, self.sequence.reference(), ranges)
    }

    /// Moves the reference point.
    pub fn set_reference(&mut self, reference: Point) {
        self.sequence = Sequence::new(&self.unclipped, reference);
        self.catch_up(0);
    }

    /// Brings the sweep up to date. `unchanged` is the number of values that it has swept, or 0 if
    /// any of those have changed.
    fn catch_up(&mut self, unchanged: usize) {
        self.catch_up_with_levels(unchanged, 0);
    }

    /// The same, and afterwards it answers for `min_levels` ranges too.
    fn catch_up_with_levels(&mut self, unchanged: usize, min_levels: usize) {
        let needed = min_levels.max(self.request.ranges_for(&self.sequence));
        let held = self.sweep.levels();
        if needed > held {
            // Growing by a share keeps a slider from sweeping at every notch.
            self.sweep_again(needed.max(held + held / 4));
        } else if unchanged == 0 {
            self.sweep_again(held);
        } else {
            self.sweep_from(unchanged);
        }
    }

    fn sweep_again(&mut self, levels: usize) {
        self.sweep = Sweep::new(self.sequence.reference(), levels, 1);
        self.sweep_from(0);
    }

    fn sweep_from(&mut self, first_value: usize) {
        for front in &self.sequence.skylines[first_value..] {
            self.sweep.push(front, 1, &mut self.work);
        }
    }
}
