//! Interactive exploration (Hung et al., section VI), on `hull`.

use std::ops::Range;

use super::hull::Hull;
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
    /// Whole, while `sequence` drops the points beyond the reference.
    skylines: Vec<Staircase>,
    sequence: Sequence,
    request: Request,
    hull: Hull<Staircase>,
    work: Work,
}

impl Session {
    /// Cuts `skylines` into `ranges` ranges, or one per value while there are fewer values.
    pub fn new(skylines: Vec<Staircase>, reference: Point, ranges: usize) -> Self {
        let (sequence, hull) = (Sequence::new(&[], reference), Hull::new(reference, 1, 1));
        let mut session = Self {
            skylines: Vec::new(),
            sequence,
            request: Request::new(ranges),
            hull,
            work: Work::default(),
        };
        session.extend(skylines);
        session
    }

    /// The number of values in each range.
    pub fn sizes(&self) -> Vec<usize> {
        self.hull.sizes(self.request.ranges_for(&self.sequence))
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

    /// The distortion of the present partition.
    pub fn distortion(&self) -> Distortion {
        self.sequence.distortion(&self.sizes())
    }

    /// The least loss for 1 range, for 2, and so on up to `most` or the number of values.
    /// Afterwards, changing to any of those numbers costs nothing.
    pub fn losses(&mut self, most: usize) -> Vec<f64> {
        let most = most.min(self.sequence.len());
        self.catch_up(self.sequence.len(), most);
        self.hull.losses(most)
    }

    /// All the work done so far.
    pub fn work(&self) -> Work {
        self.work
    }

    /// Changes the number of ranges.
    pub fn set_ranges(&mut self, ranges: usize) {
        self.request.ranges = ranges;
        self.catch_up(self.sequence.len(), 0);
    }

    /// Appends values.
    pub fn extend(&mut self, skylines: impl IntoIterator<Item = Staircase>) {
        let known = self.skylines.len();
        for skyline in skylines {
            self.sequence
                .skylines
                .push(skyline.clipped(self.sequence.reference()));
            self.skylines.push(skyline);
        }
        self.catch_up(known, 0);
    }

    /// Puts values before the first.
    pub fn prepend(&mut self, skylines: Vec<Staircase>) {
        self.replace([&skylines[..], &self.skylines].concat());
    }

    /// Adds outcomes to values that exist, given by position.
    ///
    /// # Panics
    /// If a position is past the last value.
    pub fn add_points(&mut self, points: impl IntoIterator<Item = (usize, Point)>) {
        let mut skylines = self.skylines.clone();
        for (value, point) in points {
            skylines[value].insert(point);
        }
        self.replace(skylines);
    }

    /// Changes the values in any way. If they begin with the present ones, only the rest cost work.
    pub fn replace(&mut self, skylines: Vec<Staircase>) {
        let sequence = Sequence::new(&skylines, self.sequence.reference());
        let known = if sequence.skylines.starts_with(&self.sequence.skylines) {
            self.sequence.len()
        } else {
            0
        };
        (self.skylines, self.sequence) = (skylines, sequence);
        self.catch_up(known, 0);
    }

    /// A session on some of the values, such as one range's, with the same reference point.
    ///
    /// # Panics
    /// If `values` reaches past the last value.
    pub fn drill_down(&self, values: Range<usize>, ranges: usize) -> Self {
        Self::new(
            self.skylines[values].to_vec(),
            self.sequence.reference(),
            ranges,
        )
    }

    /// Moves the reference point.
    pub fn set_reference(&mut self, reference: Point) {
        self.sequence = Sequence::new(&self.skylines, reference);
        self.catch_up(0, 0);
    }

    /// Sweeps the values after the first `known`, or all if `levels` or the request need more levels.
    fn catch_up(&mut self, mut known: usize, levels: usize) {
        let (held, needed) = (
            self.hull.levels(),
            levels.max(self.request.ranges_for(&self.sequence)),
        );
        if known == 0 || needed > held {
            // Growing by a share keeps a slider from sweeping at every notch.
            let levels = if needed > held {
                needed.max(held + held / 4)
            } else {
                held
            };
            (self.hull, known) = (Hull::new(self.sequence.reference(), levels, 1), 0);
        }
        self.sequence.skylines[known..]
            .iter()
            .for_each(|front| self.hull.push(front, 1, &mut self.work));
    }
}
