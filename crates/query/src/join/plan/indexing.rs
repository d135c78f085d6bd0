//! Builds an [`Index`], in the smallest layout that its keys allow.

use rayon::prelude::*;

use super::directory::{Directory, KeyRange};
use super::index::Index;
use super::sort::{Sorted, by_bucket};
use crate::join::batch::{gather, positions};
use crate::table::NULL_INTEGER;

/// Keys that one thread reads at a time.
const KEYS_PER_TASK: usize = 1 << 16;

/// The rows of a table that are to be indexed. The default is all, without join counts.
#[derive(Debug, Default)]
pub struct Selection {
    /// In ascending order. `None` is all of them.
    pub rows: Option<Vec<u32>>,
    /// One for each selected row. Empty means 1.
    pub join_counts: Vec<f64>,
}

impl Selection {
    /// How many it selects out of `all_rows`.
    pub fn len(&self, all_rows: usize) -> usize {
        self.rows.as_ref().map_or(all_rows, Vec::len)
    }

    /// The selected rows' entries in a whole column, unless that is all of them.
    fn pick<T: Copy>(&self, column: &[T]) -> Option<Vec<T>> {
        let rows = self.rows.as_ref()?;
        Some(gather(column, rows).collect())
    }

    /// `keys` has one entry for each selected row.
    fn without_nulls(self, keys: &[i64]) -> Self {
        let kept = positions(keys.iter().map(|&key| key != NULL_INTEGER));
        let join_counts = if self.join_counts.is_empty() {
            Vec::new()
        } else {
            gather(&self.join_counts, &kept).collect()
        };
        let rows = match self.rows {
            Some(rows) => gather(&rows, &kept).collect(),
            None => kept,
        };
        Self {
            rows: Some(rows),
            join_counts,
        }
    }
}

impl Index {
    /// `all_keys` has one for each row of the table. Rows whose key is NULL are left out.
    pub fn by_key(all_keys: &[i64], selection: Selection) -> Self {
        let picked = selection.pick(all_keys);
        let keys = picked.as_deref().unwrap_or(all_keys);
        if keys.is_empty() {
            return Self::by_code(&[], 0, selection);
        }
        let is_sorted = is_sorted(keys);
        let range = if is_sorted {
            KeyRange {
                least: keys[0],
                greatest: keys[keys.len() - 1],
            }
        } else {
            key_range(keys, |_| true)
        };
        // NULL is the least integer, so it costs no pass of its own to look for it.
        if range.least == NULL_INTEGER {
            Self::by_key(all_keys, selection.without_nulls(keys))
        } else if is_sorted {
            Self::of_sorted_keys(keys, range, selection)
        } else {
            Self::of_unsorted_keys(keys, range, selection)
        }
    }

    /// One bucket for each of the `count` values of `all_codes`.
    pub fn by_code(all_codes: &[u32], count: usize, selection: Selection) -> Self {
        let picked = selection.pick(all_codes);
        let codes = picked.as_deref().unwrap_or(all_codes);
        let sorted = by_bucket(codes, count, <[u32]>::to_vec);
        Self::new(Directory::direct(0, count), sorted, codes.len(), selection)
    }

    /// One bucket for a table of `rows`.
    pub fn whole(rows: usize, selection: Selection) -> Self {
        let slots = selection.len(rows);
        let sorted = Sorted {
            starts: vec![0, slots as u32, slots as u32],
            order: Vec::new(),
        };
        Self::new(Directory::direct(0, 1), sorted, slots, selection)
    }

    /// Each run of equal keys is a bucket as it lies.
    fn of_sorted_keys(keys: &[i64], range: KeyRange, selection: Selection) -> Self {
        let starts = run_starts(keys);
        let runs = if starts.is_empty() {
            keys.len()
        } else {
            starts.len() - 2
        };
        let has_no_gaps = range.width() + 1 == runs as u64;
        let directory = if has_no_gaps {
            Directory::direct(range.least, runs)
        } else {
            let key = |run: usize| keys[starts.get(run).map_or(run, |&start| start as usize)];
            Directory::compact((0..runs).map(key), runs, range)
        };
        let order = Vec::new();
        Self::new(directory, Sorted { starts, order }, keys.len(), selection)
    }

    fn of_unsorted_keys(keys: &[i64], range: KeyRange, selection: Selection) -> Self {
        let directory = Directory::of_keys(keys.iter().copied(), keys.len(), range);
        let buckets_of = |keys: &[i64]| directory.buckets_of(keys.iter().copied());
        let sorted = by_bucket(keys, directory.buckets as usize, buckets_of);
        Self::new(directory, sorted, keys.len(), selection)
    }

    /// `sorted` orders the selected rows. Its `order` is empty if they are in order already, and
    /// its `starts` if each is a bucket.
    fn new(directory: Directory, sorted: Sorted, slots: usize, selection: Selection) -> Self {
        let Sorted { starts, order } = sorted;
        debug_assert!(starts.is_empty() || starts.len() == directory.buckets as usize + 2);
        debug_assert!(order.is_empty() || order.len() == slots);
        debug_assert!([0, slots].contains(&selection.join_counts.len()));

        let mut cumulative_counts = reordered(selection.join_counts, &order);
        if !cumulative_counts.is_empty() {
            for ends in starts.windows(2) {
                for slot in ends[0] as usize + 1..ends[1] as usize {
                    cumulative_counts[slot] += cumulative_counts[slot - 1];
                }
            }
        }
        let is_partial = selection.rows.is_some();
        let rows = match selection.rows {
            Some(rows) => reordered(rows, &order),
            None => order,
        };
        let bucket_lens = starts.windows(2).map(|ends| ends[1] - ends[0]);
        let max_bucket_len = bucket_lens.max().unwrap_or(1);
        Self {
            directory,
            starts: starts.into(),
            rows: rows.into(),
            cumulative_counts: cumulative_counts.into(),
            has_dead_rows: false,
            is_pruned: false,
            slots,
            is_partial,
            max_bucket_len,
        }
    }
}

/// `values[order[0]]`, `values[order[1]]`, and so on. If either is empty, `values` as they are.
fn reordered<T: Copy + Default + Send + Sync>(values: Vec<T>, order: &[u32]) -> Vec<T> {
    const PER_TASK: usize = 1 << 14;
    if values.is_empty() || order.is_empty() {
        return values;
    }
    let mut moved = vec![T::default(); order.len()];
    let tasks = moved
        .par_chunks_mut(PER_TASK)
        .zip(order.par_chunks(PER_TASK));
    tasks.for_each(|(moved, order)| {
        for (place, value) in moved.iter_mut().zip(gather(&values, order)) {
            *place = value;
        }
    });
    moved
}

pub fn is_sorted(keys: &[i64]) -> bool {
    keys.par_chunks(KEYS_PER_TASK).all(<[i64]>::is_sorted)
        && keys
            .chunks(KEYS_PER_TASK)
            .is_sorted_by(|before, after| before.last() <= after.first())
}

/// Of the keys that `count`.
pub fn key_range(keys: &[i64], count: impl Fn(i64) -> bool + Sync) -> KeyRange {
    let of_some = |keys: &[i64]| {
        let each = keys.iter().filter(|&&key| count(key)).map(|&key| KeyRange {
            least: key,
            greatest: key,
        });
        each.fold(KeyRange::EMPTY, KeyRange::union)
    };
    keys.par_chunks(KEYS_PER_TASK)
        .map(of_some)
        .reduce(|| KeyRange::EMPTY, KeyRange::union)
}

/// Where each run of equal keys starts, and then the end twice. Empty if no key repeats.
fn run_starts(sorted_keys: &[i64]) -> Vec<u32> {
    const PIECE: usize = 1 << 12;
    if sorted_keys.windows(2).all(|pair| pair[0] != pair[1]) {
        return Vec::new();
    }
    let mut starts = vec![0];
    for (piece, first) in sorted_keys[1..].chunks(PIECE).zip((1..).step_by(PIECE)) {
        let with_previous = piece.iter().zip(&sorted_keys[first - 1..]);
        let changes = positions(with_previous.map(|(key, previous)| key != previous));
        starts.extend(changes.iter().map(|offset| offset + first as u32));
    }
    starts.extend([sorted_keys.len() as u32; 2]);
    starts.shrink_to_fit();
    starts
}
