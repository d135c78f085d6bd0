//! The rows of a table by key, in flat arrays.
//!
//! A [`Directory`] gives a key's bucket b, which has the slots from `starts[b]` to `starts[b + 1]`.
//! One more bucket, always empty, takes the keys that are not there. For the keys 7, 5, 7, 6, 7:
//!
//! ```text
//! key        5     6     7          any other
//! bucket     0     1     2          3
//! starts     0     1     2          5          5
//! rows       1     3     0  2  4
//! ```

use prefetch_index::prefetch_index;
use skywander_store::Array;

use super::Memory;
use super::directory::Directory;
use super::span::Span;
use crate::join::batch::gather;

/// Set in the last slot of a bucket that has lost rows. The other 31 bits then count those that are
/// left, which fill the bucket's first slots. No row number has this bit.
const PRUNED: u32 = 1 << 31;

/// An array that would say nothing is left empty, so an index on a sorted, unique, dense key takes
/// no room at all.
#[derive(Debug, Clone)]
pub struct Index {
    pub directory: Directory,
    /// Empty if every bucket has one slot, whose number is the bucket's.
    pub(super) starts: Array<u32>,
    /// The row in each slot. Empty if that is the slot's own number.
    pub(super) rows: Array<u32>,
    /// For each slot, the total of the join counts in its bucket up to and including its own. Empty
    /// if all are 1, or were not counted.
    pub(super) cumulative_counts: Array<f64>,
    /// Whether some join counts are 0. A stored index keeps such rows, as other joins need them.
    pub has_dead_rows: bool,
    /// Whether some bucket is marked as [`PRUNED`].
    pub(super) is_pruned: bool,
    /// How many rows were indexed.
    pub slots: usize,
    /// Whether some rows of the table were left out.
    pub is_partial: bool,
    /// The most slots in a bucket, before any pruning.
    pub max_bucket_len: u32,
}

impl Index {
    /// The slots of the rows that a bucket has left. One whose rows all lead nowhere has none.
    #[inline]
    pub fn span(&self, bucket: u32) -> Span {
        let span = self.unpruned_span(bucket);
        if self.has_dead_rows && self.join_rows(span) == 0.0 {
            return Span { len: 0, ..span };
        }
        if self.is_pruned
            && span.len > 0
            && let mark @ PRUNED.. = self.rows[span.last_slot()]
        {
            return Span {
                len: mark - PRUNED,
                ..span
            };
        }
        span
    }

    pub fn spans(&self, buckets: &[u32]) -> Vec<Span> {
        let buckets = buckets.iter();
        match &*self.starts {
            _ if self.is_pruned || self.has_dead_rows => buckets.map(|&it| self.span(it)).collect(),
            [] => buckets.map(|&it| self.single_slot(it)).collect(),
            starts => buckets.map(|&it| self.span_among(starts, it)).collect(),
        }
    }

    #[inline]
    pub(super) fn unpruned_span(&self, bucket: u32) -> Span {
        self.span_among(&self.starts, bucket)
    }

    #[inline]
    fn span_among(&self, starts: &[u32], bucket: u32) -> Span {
        match starts.get(bucket as usize..bucket as usize + 2) {
            Some(ends) => Span {
                start: ends[0],
                len: ends[1] - ends[0],
            },
            None => self.single_slot(bucket),
        }
    }

    /// A bucket's span, in an index without `starts`.
    #[inline]
    fn single_slot(&self, bucket: u32) -> Span {
        Span {
            start: bucket,
            len: u32::from(bucket < self.directory.buckets),
        }
    }

    /// The row in each of `slots`.
    pub fn rows_in(&self, slots: Vec<u32>) -> Vec<u32> {
        if self.rows.is_empty() {
            slots
        } else {
            gather(&self.rows, &slots).collect()
        }
    }

    /// The rows in some runs of slots, one run after the other.
    pub fn rows_along(&self, runs: &[Span]) -> Vec<u32> {
        let mut rows = Vec::with_capacity(runs.iter().map(|run| run.len as usize).sum());
        if self.rows.is_empty() {
            for run in runs {
                rows.extend(run.slots());
            }
            return rows;
        }
        for run in runs {
            for offset in [0, run.len / 2, run.len] {
                prefetch_index(&*self.rows, (run.start + offset) as usize);
            }
        }
        for run in runs {
            rows.extend_from_slice(run.of(&self.rows));
        }
        rows
    }

    /// The mean number of slots in a bucket, and at least 1.
    pub fn mean_bucket_len(&self) -> f64 {
        (self.slots as f64 / f64::from(self.directory.buckets.max(1))).max(1.0)
    }

    /// Whether it keeps a join count for each row. Otherwise each row counts as 1.
    pub fn has_join_counts(&self) -> bool {
        !self.cumulative_counts.is_empty()
    }

    /// The total of the join counts of a whole bucket.
    #[inline]
    pub fn join_rows(&self, bucket: Span) -> f64 {
        if self.has_join_counts() && bucket.len > 0 {
            self.cumulative_counts[bucket.last_slot()]
        } else {
            bucket.len.into()
        }
    }

    /// Drops the row in `slot` for good, and says whether that leaves its bucket empty. The
    /// bucket's last row takes its place.
    pub fn prune(&mut self, bucket: u32, slot: u32) -> bool {
        debug_assert!(!self.has_join_counts(), "the counts would be out of date");
        self.list_rows();
        let live = self.span(bucket);
        debug_assert!(live.slots().contains(&slot));
        let mark_slot = self.unpruned_span(bucket).last_slot();
        let rows = self.rows.to_mut();
        rows[slot as usize] = rows[live.last_slot()];
        rows[mark_slot] = PRUNED | (live.len - 1);
        self.is_pruned = true;
        live.len == 1
    }

    /// Writes out the row of each slot, even if that is the slot's own number.
    pub fn list_rows(&mut self) {
        if self.rows.is_empty() {
            self.rows = (0..self.slots as u32).collect();
        }
    }

    /// The rows of a bucket, after [`Self::list_rows`].
    pub fn listed_rows(&self, bucket: u32) -> &[u32] {
        debug_assert_eq!(self.rows.len(), self.slots);
        self.span(bucket).of(&self.rows)
    }

    pub fn memory(&self) -> Memory {
        Memory {
            rows: self.rows.bytes() + self.cumulative_counts.bytes(),
            lookup: self.starts.bytes() + self.directory.bytes(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::join::plan::indexing::Selection;

    #[test]
    fn the_example_is_laid_out_as_drawn_and_can_be_pruned() {
        let mut index = Index::by_key(&[7, 5, 7, 6, 7], Selection::default());
        assert_eq!(*index.starts, [0, 1, 2, 5, 5]);
        assert_eq!(*index.rows, [1, 3, 0, 2, 4]);
        assert_eq!(
            [5, 7, 4, 9].map(|key| index.directory.bucket(key)),
            [0, 2, 3, 3]
        );

        assert!(!index.prune(2, 2));
        assert_eq!(index.listed_rows(2), [4, 2]);
        assert!(index.prune(0, 0));
        assert!(index.listed_rows(0).is_empty());
    }
}
