//! The rows of a table by key, in flat arrays: bucket b has the slots from `starts[b]` to `starts[b + 1]`.

use rayon::prelude::*;

use super::directory::Directory;
use super::sort::{Sorted, by_bucket};
use super::span::Span;
use crate::join::batch::{gather, positions, prefetch};
use crate::table::NULL_INTEGER;

/// Set in the last slot of a bucket that has lost rows. The other 31 bits then count those that are left.
const PRUNED: u32 = 1 << 31;

#[derive(Debug, Clone)]
pub struct Index {
    pub directory: Directory,
    /// Empty if every bucket has one slot.
    starts: Vec<u32>,
    /// The row in each slot. Empty if that is the slot's own number.
    rows: Vec<u32>,
    /// Within each bucket, the running total of the join rows that its rows lead to. Empty if each leads to 1.
    pub(super) cumulative_counts: Vec<f64>,
    pruned: bool,
    pub slots: usize,
    /// Whether some rows of the table are left out.
    pub is_partial: bool,
    /// The most slots in a bucket.
    pub max_bucket_len: u32,
}

/// The rows of a table that are to be indexed.
#[derive(Debug, Default)]
pub struct Selection {
    /// `None` is all of them.
    pub rows: Option<Vec<u32>>,
    /// The join rows that each leads to. Empty means 1.
    pub counts: Vec<f64>,
}

impl Index {
    pub fn by_key(all_keys: &[i64], selection: Selection) -> Self {
        let selected: Option<Vec<i64>> = selection
            .rows
            .as_ref()
            .map(|rows| gather(all_keys, rows).collect());
        let keys = selected.as_deref().unwrap_or(all_keys);
        let Some(&first) = keys.first() else {
            return Self::by_code(&[], 0, selection);
        };
        let is_sorted = keys.par_chunks(1 << 16).all(<[i64]>::is_sorted)
            && keys.chunks(1 << 16).is_sorted_by(in_order);
        let (least, greatest) = if is_sorted {
            (first, keys[keys.len() - 1])
        } else {
            extremes(keys)
        };
        if least == NULL_INTEGER {
            return Self::by_key(all_keys, selection.without_nulls(keys));
        }
        let span = greatest.abs_diff(least);
        if is_sorted {
            let starts = run_starts(keys);
            let distinct = if starts.is_empty() {
                keys.len()
            } else {
                starts.len() - 2
            };
            let directory = if span + 1 == distinct as u64 {
                Directory::direct(least, distinct)
            } else {
                let key = |run: usize| keys[starts.get(run).map_or(run, |&start| start as usize)];
                Directory::compact((0..distinct).map(key), least, greatest)
            };
            return Self::new(
                directory,
                Sorted {
                    starts,
                    order: Vec::new(),
                },
                keys.len(),
                selection,
            );
        }
        let directory = if span < keys.len() as u64 {
            Directory::direct(least, span as usize + 1)
        } else {
            Directory::compact(keys.iter().copied(), least, greatest)
        };
        let sorted = by_bucket(keys, directory.buckets as usize, |keys| {
            directory.buckets_of(keys.iter().copied())
        });
        Self::new(directory, sorted, keys.len(), selection)
    }

    /// Buckets for the `count` values of `codes`.
    pub fn by_code(codes: &[u32], count: usize, selection: Selection) -> Self {
        let selected: Option<Vec<u32>> = selection
            .rows
            .as_ref()
            .map(|rows| gather(codes, rows).collect());
        let codes = selected.as_deref().unwrap_or(codes);
        Self::new(
            Directory::direct(0, count),
            by_bucket(codes, count, <[u32]>::to_vec),
            codes.len(),
            selection,
        )
    }

    /// One bucket for a table of `rows`.
    pub fn whole(rows: usize, selection: Selection) -> Self {
        let slots = selection.rows.as_ref().map_or(rows, Vec::len);
        let sorted = Sorted {
            starts: vec![0, slots as u32, slots as u32],
            order: Vec::new(),
        };
        Self::new(Directory::direct(0, 1), sorted, slots, selection)
    }

    fn new(
        directory: Directory,
        Sorted { starts, order }: Sorted,
        slots: usize,
        selection: Selection,
    ) -> Self {
        fn reordered<T: Copy + Default + Send + Sync>(values: Vec<T>, order: &[u32]) -> Vec<T> {
            if values.is_empty() || order.is_empty() {
                return values;
            }
            let mut moved = vec![T::default(); order.len()];
            moved
                .par_chunks_mut(1 << 14)
                .zip(order.par_chunks(1 << 14))
                .for_each(|(moved, order)| {
                    moved
                        .iter_mut()
                        .zip(gather(&values, order))
                        .for_each(|(place, value)| *place = value);
                });
            moved
        }
        let mut cumulative_counts = reordered(selection.counts, &order);
        for bucket in starts.windows(2).take(if cumulative_counts.is_empty() {
            0
        } else {
            usize::MAX
        }) {
            (bucket[0] as usize + 1..bucket[1] as usize)
                .for_each(|slot| cumulative_counts[slot] += cumulative_counts[slot - 1]);
        }
        let is_partial = selection.rows.is_some();
        let rows = match selection.rows {
            Some(rows) => reordered(rows, &order),
            None => order,
        };
        let max_bucket_len = starts
            .windows(2)
            .map(|bucket| bucket[1] - bucket[0])
            .max()
            .unwrap_or(1);
        Self {
            directory,
            starts,
            rows,
            cumulative_counts,
            pruned: false,
            slots,
            is_partial,
            max_bucket_len,
        }
    }

    #[inline]
    pub fn span(&self, bucket: u32) -> Span {
        let span = self.whole_span(bucket);
        match self.pruned && span.len > 0 {
            true if let last @ PRUNED.. = self.rows[(span.start + span.len - 1) as usize] => Span {
                len: last - PRUNED,
                ..span
            },
            _ => span,
        }
    }

    #[inline]
    fn whole_span(&self, bucket: u32) -> Span {
        match self.starts.get(bucket as usize..bucket as usize + 2) {
            Some(ends) => Span {
                start: ends[0],
                len: ends[1] - ends[0],
            },
            None => Span {
                start: bucket,
                len: u32::from(bucket < self.directory.buckets),
            },
        }
    }

    pub fn spans(&self, buckets: &[u32]) -> Vec<Span> {
        if self.starts.is_empty() && !self.pruned {
            return buckets
                .iter()
                .map(|&start| Span {
                    start,
                    len: u32::from(start < self.directory.buckets),
                })
                .collect();
        }
        buckets.iter().map(|&bucket| self.span(bucket)).collect()
    }

    /// The rows in some runs of slots, one run after the other.
    pub fn rows_along(&self, runs: &[Span]) -> Vec<u32> {
        let mut rows = Vec::with_capacity(runs.iter().map(|run| run.len as usize).sum());
        if self.rows.is_empty() {
            runs.iter()
                .for_each(|run| rows.extend(run.start..run.start + run.len));
            return rows;
        }
        for run in runs {
            [0, run.len / 2, run.len]
                .iter()
                .for_each(|at| prefetch(&self.rows, (run.start + at) as usize));
        }
        runs.iter().for_each(|run| {
            rows.extend_from_slice(&self.rows[run.start as usize..][..run.len as usize])
        });
        rows
    }

    pub fn rows_in(&self, slots: Vec<u32>) -> Vec<u32> {
        if self.rows.is_empty() {
            slots
        } else {
            gather(&self.rows, &slots).collect()
        }
    }

    /// The mean number of slots in a bucket, and at least 1.
    pub fn mean_bucket_len(&self) -> f64 {
        (self.slots as f64 / f64::from(self.directory.buckets.max(1))).max(1.0)
    }

    pub fn has_join_counts(&self) -> bool {
        !self.cumulative_counts.is_empty()
    }

    /// The join rows that a bucket leads to, as far as they are known.
    #[inline]
    pub fn join_rows(&self, span: Span) -> f64 {
        if self.has_join_counts() && span.len > 0 {
            self.cumulative_counts[(span.start + span.len - 1) as usize]
        } else {
            span.len.into()
        }
    }

    /// Drops a row for good, and says whether its bucket is now empty. Later slots of the bucket may move.
    pub fn prune(&mut self, bucket: u32, slot: u32) -> bool {
        self.list_rows();
        let (whole, live) = (self.whole_span(bucket), self.span(bucket));
        self.rows[slot as usize] = self.rows[(live.start + live.len - 1) as usize];
        self.rows[(whole.start + whole.len - 1) as usize] = PRUNED | (live.len - 1);
        self.pruned = true;
        live.len == 1
    }

    pub fn list_rows(&mut self) {
        if self.rows.is_empty() {
            self.rows = (0..self.slots as u32).collect();
        }
    }

    /// The rows of a bucket, after `list_rows`.
    pub fn listed(&self, bucket: u32) -> &[u32] {
        let span = self.span(bucket);
        &self.rows[span.start as usize..][..span.len as usize]
    }

    /// Bytes for row numbers and weights, and bytes for finding a key's bucket.
    pub fn bytes(&self) -> (usize, usize) {
        (
            4 * self.rows.capacity() + 8 * self.cumulative_counts.capacity(),
            4 * self.starts.capacity() + self.directory.bytes(),
        )
    }
}

impl Selection {
    fn without_nulls(self, keys: &[i64]) -> Self {
        let kept = positions(keys.iter().map(|&key| key != NULL_INTEGER));
        let counts = if self.counts.is_empty() {
            Vec::new()
        } else {
            gather(&self.counts, &kept).collect()
        };
        Self {
            rows: Some(
                self.rows
                    .map(|rows| gather(&rows, &kept).collect())
                    .unwrap_or(kept),
            ),
            counts,
        }
    }
}

fn in_order(before: &&[i64], after: &&[i64]) -> bool {
    before.last() <= after.first()
}

fn extremes(keys: &[i64]) -> (i64, i64) {
    let (none, widen) = ((i64::MAX, i64::MIN), |a: (i64, i64), b: (i64, i64)| {
        (a.0.min(b.0), a.1.max(b.1))
    });
    keys.par_chunks(1 << 16)
        .map(|keys| keys.iter().map(|&key| (key, key)).fold(none, widen))
        .reduce(|| none, widen)
}

/// The `starts` of sorted keys.
fn run_starts(keys: &[i64]) -> Vec<u32> {
    if keys.windows(2).all(|pair| pair[0] != pair[1]) {
        return Vec::new();
    }
    let mut starts = vec![0];
    for (piece, first) in keys[1..].chunks(1 << 12).zip((1..).step_by(1 << 12)) {
        let changes = positions(
            piece
                .iter()
                .zip(&keys[first - 1..])
                .map(|(key, before)| key != before),
        );
        starts.extend(changes.iter().map(|at| at + first as u32));
    }
    starts.extend([keys.len() as u32; 2]);
    starts.shrink_to_fit();
    starts
}
