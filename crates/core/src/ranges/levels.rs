//! The table that the paper's dynamic programs fill (Q and V in Algorithm 2), and the search for
//! one of its entries (Eq. 7).

use std::ops::Range;

use super::{Partitions, Work};
use crate::interrupt::checkpoint;

/// One entry of the table, still to be found: where should the last range of a prefix start?
pub(super) struct Subproblem<'a> {
    /// The number of ranges, the last one included (k). It is at least 2.
    pub ranges: usize,
    /// By start: the least loss of the values before it, in one range fewer.
    pub losses_before: &'a [f64],
    /// By start: the loss of the last range. Starts that would leave it too short are left out.
    pub last_losses: &'a [f64],
}

/// A start of the last range, and the loss of all ranges with it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Choice {
    pub start: usize,
    pub total: f64,
}

impl Choice {
    /// For a prefix that cannot be cut into so many ranges.
    const IMPOSSIBLE: Self = Self {
        start: 0,
        total: f64::INFINITY,
    };
}

/// A way to find an entry.
pub(super) type Search = fn(&Subproblem, &mut Work) -> Choice;

impl Subproblem<'_> {
    /// The starts that leave a value for each earlier range.
    #[inline]
    pub fn starts(&self) -> Range<usize> {
        self.ranges - 1..self.last_losses.len()
    }
}

/// The best partitions into one number of ranges, by the length of the prefix, from 0.
#[derive(Debug, Clone)]
struct Level {
    losses: Vec<f64>,
    last_starts: Vec<u32>,
}

impl Level {
    /// With just the empty prefix, which fills no range.
    fn new() -> Self {
        Self {
            losses: vec![f64::INFINITY],
            last_starts: vec![0],
        }
    }
}

/// The best partition of each prefix into each number of ranges.
///
/// The level for k ranges is at index k − 1. Between calls, all levels hold the same prefixes.
#[derive(Debug, Clone)]
pub(super) struct Levels {
    levels: Vec<Level>,
    min_values: usize,
}

impl Levels {
    /// `ranges` levels, and no values yet.
    pub fn new(ranges: usize, min_values: usize) -> Self {
        Self {
            levels: vec![Level::new(); ranges],
            min_values,
        }
    }

    /// The most ranges that it answers for.
    #[inline]
    pub fn count(&self) -> usize {
        self.levels.len()
    }

    /// Adds a level for one range more, over all `values`. `loss_row` gives the losses of the
    /// ranges that stop before an end, by their start.
    pub fn push_level<R: AsRef<[f64]>>(
        &mut self,
        values: usize,
        search: Search,
        work: &mut Work,
        mut loss_row: impl FnMut(usize, &mut Work) -> R,
    ) {
        debug_assert!(self.levels.iter().all(|it| it.losses.len() == values + 1));
        self.levels.push(Level::new());
        let ranges = self.count();
        for end in 1..=values {
            checkpoint();
            if end < ranges {
                // With fewer values than ranges there is no partition, and no row to pay for.
                self.record(ranges, Choice::IMPOSSIBLE);
            } else {
                let row = loss_row(end, work);
                let choice = self.choose(ranges, row.as_ref(), search, work);
                self.record(ranges, choice);
            }
        }
    }

    /// Adds a value to every level, given the losses of the ranges that end with it, by start.
    pub fn push_value(&mut self, last_losses: &[f64], search: Search, work: &mut Work) {
        checkpoint();
        for ranges in 1..=self.count() {
            let choice = self.choose(ranges, last_losses, search, work);
            self.record(ranges, choice);
        }
    }

    /// The next entry of the level for `ranges` ranges.
    #[inline]
    fn choose(&self, ranges: usize, row: &[f64], search: Search, work: &mut Work) -> Choice {
        debug_assert_eq!(row.len(), self.levels[ranges - 1].losses.len());
        let long_enough = (row.len() + 1).saturating_sub(self.min_values);
        let last_losses = &row[..long_enough];
        if last_losses.len() < ranges {
            return Choice::IMPOSSIBLE;
        }
        if ranges == 1 {
            return Choice {
                start: 0,
                total: last_losses[0],
            };
        }
        let subproblem = Subproblem {
            ranges,
            losses_before: &self.levels[ranges - 2].losses,
            last_losses,
        };
        search(&subproblem, work)
    }

    #[inline]
    fn record(&mut self, ranges: usize, choice: Choice) {
        let level = &mut self.levels[ranges - 1];
        level.losses.push(choice.total);
        level.last_starts.push(choice.start as u32);
    }

    fn values(&self) -> usize {
        self.levels.first().map_or(0, |it| it.losses.len() - 1)
    }
}

impl Partitions for Levels {
    fn loss(&self, ranges: usize) -> f64 {
        self.levels[ranges - 1].losses[self.values()]
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        let mut sizes = vec![0; ranges];
        let mut end = self.values();
        for (size, level) in sizes.iter_mut().zip(&self.levels).rev() {
            let start = level.last_starts[end] as usize;
            *size = end - start;
            end = start;
        }
        sizes
    }
}
