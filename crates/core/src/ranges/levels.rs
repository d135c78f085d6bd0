//! The table that every dynamic program fills (Q and V in Algorithm 2), and its inner search.

use std::ops::Range;

use super::{Partitions, Work};

/// A start of the last range, and the total loss with it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Split {
    pub start: usize,
    pub loss: f64,
}

/// One entry of the table, still to be found.
pub(super) struct Step<'a> {
    /// The number of ranges, the last one included (k).
    pub ranges: usize,
    /// The least loss of the values before each start, in one range fewer.
    pub before: &'a [f64],
    /// The loss of the last range, by its start.
    pub last: &'a [f64],
}

/// A way to find an entry.
pub(super) type Search = fn(&Step, &mut Work) -> Split;

impl Step<'_> {
    /// The starts that leave a value for each earlier range.
    pub fn starts(&self) -> Range<usize> {
        self.ranges - 1..self.last.len()
    }

    /// The best of `starts`, and the latest among equals, as in the paper.
    pub fn best_of(&self, starts: Range<usize>, work: &mut Work) -> Split {
        const CHUNK: usize = 64;
        work.splits += starts.len() as u64;
        let chunks = self.before[starts.clone()]
            .chunks(CHUNK)
            .zip(self.last[starts.clone()].chunks(CHUNK));
        let (mut loss, mut best_chunk) = (f64::INFINITY, 0);
        for (index, (before, last)) in chunks.enumerate() {
            let least = least_sum(before, last);
            if least <= loss {
                (loss, best_chunk) = (least, index);
            }
        }
        let first = starts.start + best_chunk * CHUNK;
        let start = (first..starts.end.min(first + CHUNK))
            .rfind(|&start| self.before[start] + self.last[start] == loss);
        Split {
            start: start.unwrap_or(first),
            loss,
        }
    }
}

/// Independent lanes let the compiler use vector instructions.
fn least_sum(a: &[f64], b: &[f64]) -> f64 {
    let lesser = |a: f64, b: f64| if a < b { a } else { b };
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut lanes = [f64::INFINITY; 8];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            lanes[lane] = lesser(lanes[lane], a[lane] + b[lane]);
        }
    }
    a_rest
        .iter()
        .zip(b_rest)
        .map(|(a, b)| a + b)
        .chain(lanes)
        .fold(f64::INFINITY, lesser)
}

/// Tries every start.
pub(super) fn exhaustive(step: &Step, work: &mut Work) -> Split {
    step.best_of(step.starts(), work)
}

/// The best partitions into one number of ranges, by the number of values that they cover.
#[derive(Debug, Clone)]
struct Level {
    loss: Vec<f64>,
    start: Vec<u32>,
}

/// The best partition of each prefix into each number of ranges.
#[derive(Debug, Clone)]
pub(super) struct Levels {
    levels: Vec<Level>,
    min_values: usize,
}

impl Levels {
    /// Room for `ranges` levels, to be filled by [`push_value`](Self::push_value).
    pub fn new(ranges: usize, min_values: usize) -> Self {
        let mut table = Self {
            levels: Vec::new(),
            min_values,
        };
        (0..ranges).for_each(|_| table.open_level());
        table
    }

    pub fn count(&self) -> usize {
        self.levels.len()
    }

    /// Adds a level for one range more. `row` gives the losses of the ranges that stop before an end.
    pub fn push_level<R: AsRef<[f64]>>(
        &mut self,
        values: usize,
        search: Search,
        work: &mut Work,
        mut row: impl FnMut(usize, &mut Work) -> R,
    ) {
        self.open_level();
        let ranges = self.count();
        for end in 1..=values {
            // With fewer values than ranges there is no partition, and no row to pay for.
            let last = (end >= ranges).then(|| row(end, work));
            self.fill(ranges, last.as_ref().map_or(&[], R::as_ref), search, work);
        }
    }

    /// Adds a value to every level, given the losses of the ranges that end with it.
    pub fn push_value(&mut self, last: &[f64], search: Search, work: &mut Work) {
        (1..=self.count()).for_each(|ranges| self.fill(ranges, last, search, work));
    }

    fn open_level(&mut self) {
        self.levels.push(Level {
            loss: vec![f64::INFINITY],
            start: vec![0],
        });
    }

    fn fill(&mut self, ranges: usize, last: &[f64], search: Search, work: &mut Work) {
        let last = &last[..(last.len() + 1).saturating_sub(self.min_values)];
        let split = if last.len() < ranges {
            Split {
                start: 0,
                loss: f64::INFINITY,
            }
        } else if ranges == 1 {
            // Algorithm 2 leaves this level unset.
            Split {
                start: 0,
                loss: last[0],
            }
        } else {
            search(
                &Step {
                    ranges,
                    before: &self.levels[ranges - 2].loss,
                    last,
                },
                work,
            )
        };
        let level = &mut self.levels[ranges - 1];
        level.loss.push(split.loss);
        level.start.push(split.start as u32);
    }
}

impl Partitions for Levels {
    fn loss(&self, ranges: usize) -> f64 {
        self.levels[ranges - 1]
            .loss
            .last()
            .copied()
            .unwrap_or(f64::INFINITY)
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        let mut end = self.levels.first().map_or(0, |level| level.start.len() - 1);
        let mut sizes = vec![0; ranges];
        for (size, level) in sizes.iter_mut().zip(&self.levels).rev() {
            let start = level.start[end] as usize;
            (*size, end) = (end - start, start);
        }
        sizes
    }
}
