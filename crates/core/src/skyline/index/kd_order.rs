//! Rows in the order of a k-d tree's leaves, in O(n log n) as a rule.
//!
//! Each *split* puts the rows with the lower codes in one dimension before the others. Those others
//! are larger in that dimension, so **no row dominates a row of an earlier leaf**. Rows that are
//! near in this order also have near codes.

use rayon::prelude::*;

use super::{BINS, Bins, CODED_DIMENSIONS, Codes};
use crate::simd;
use crate::skyline::candidates::Candidates;
use crate::skyline::rows::PREFETCH_DISTANCE;
use crate::skyline::vector::byte_bounds;
use crate::skyline::{Bounds, Rows};

pub const MAX_LEAF_ROWS: usize = 64;
/// The `split_depth` of a row that is in the same leaf as the one before.
pub const NO_SPLIT: u8 = u8::MAX;
/// Fewer rows are not worth another thread.
const MIN_ROWS_PER_JOB: usize = 4096;

/// A row in k-d order.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub codes: Codes,
    index: u32,
    /// The depth of the split between this row and the one before. The root's is 0.
    pub split_depth: u8,
    /// Whether it is known to equal the row before. Such a row is alone in its leaf.
    pub is_duplicate: bool,
}

impl Entry {
    /// Its index among all rows.
    #[inline(always)]
    pub fn index(&self) -> usize {
        self.index as usize
    }
}

/// The candidates, in leaves of up to `max_leaf_rows`.
pub fn kd_order(candidates: &Candidates, bins: &Bins, max_leaf_rows: usize) -> Vec<Entry> {
    let rows = candidates.rows;
    let uncoded = |position| Entry {
        codes: [0; _],
        index: candidates.index_at(position) as u32,
        split_depth: NO_SPLIT,
        is_duplicate: false,
    };
    let mut entries: Vec<Entry> = (0..candidates.len())
        .into_par_iter()
        .with_min_len(MIN_ROWS_PER_JOB)
        .map(uncoded)
        .collect();
    entries.par_chunks_mut(MIN_ROWS_PER_JOB).for_each(|chunk| {
        simd::dispatch(
            #[inline(always)]
            || write_codes(rows, bins, chunk),
        );
    });
    arrange(rows, &mut entries, max_leaf_rows, 0);
    entries
}

#[inline(always)]
fn write_codes(rows: Rows, bins: &Bins, entries: &mut [Entry]) {
    for position in 0..entries.len() {
        let ahead = (position + PREFETCH_DISTANCE).min(entries.len() - 1);
        rows.prefetch(entries[ahead].index());
        let entry = &mut entries[position];
        bins.write_codes(rows.row(entry.index()), &mut entry.codes);
    }
}

/// Puts the rows of a node at `depth` in order. The caller sets the first one's `split_depth`.
fn arrange(rows: Rows, entries: &mut [Entry], max_leaf_rows: usize, depth: u8) {
    if entries.len() <= max_leaf_rows {
        return;
    }
    let Bounds { min, max } = code_bounds(entries);
    // The first of the dimensions in which the codes are spread most.
    let dimension = (0..CODED_DIMENSIONS)
        .rev()
        .max_by_key(|&dimension| max[dimension] - min[dimension])
        .unwrap_or(0);
    if min[dimension] == max[dimension] {
        arrange_by_values(rows, entries, depth);
        return;
    }
    let first_high_code = evenest_split(entries, dimension, min[dimension], max[dimension]);
    let (low, high) = partition(entries, dimension, first_high_code);
    debug_assert!(!low.is_empty() && !high.is_empty());

    let deeper = (depth + 1).min(NO_SPLIT - 1);
    let arrange_half = |half: &mut [Entry]| arrange(rows, half, max_leaf_rows, deeper);
    if low.len().min(high.len()) < MIN_ROWS_PER_JOB {
        arrange_half(low);
        arrange_half(high);
    } else {
        rayon::join(|| arrange_half(low), || arrange_half(high));
    }
    high[0].split_depth = depth;
}

/// The smallest and the largest code in each dimension.
#[inline]
pub(super) fn code_bounds(entries: &[Entry]) -> Bounds<Codes> {
    byte_bounds(entries.iter().map(|entry| &entry.codes))
}

/// The code above `min`, and up to `max`, that has nearest to half of the rows below it.
#[inline]
fn evenest_split(entries: &[Entry], dimension: usize, min: u8, max: u8) -> u8 {
    let mut counts = [0; BINS];
    for entry in entries {
        // The remainder changes nothing, but spares the bounds check.
        counts[usize::from(entry.codes[dimension]) % BINS] += 1;
    }
    let mut rows_below = 0;
    let unevenness = |&code: &u8| {
        rows_below += counts[usize::from(code - 1)];
        entries.len().abs_diff(2 * rows_below)
    };
    (min + 1..=max).min_by_key(unevenness).unwrap_or(max)
}

/// Moves the rows with a code below `first_high_code` to the front, and returns both parts. Every
/// row is swapped, so that there is no branch to guess.
#[inline]
fn partition(
    entries: &mut [Entry],
    dimension: usize,
    first_high_code: u8,
) -> (&mut [Entry], &mut [Entry]) {
    let mut low_rows = 0;
    for position in 0..entries.len() {
        let is_low = entries[position].codes[dimension] < first_high_code;
        entries.swap(position, low_rows);
        low_rows += usize::from(is_low);
    }
    entries.split_at_mut(low_rows)
}

/// For rows that codes cannot tell apart. In lexical order none dominates an earlier one, so each
/// becomes a leaf, and equal ones become neighbours.
fn arrange_by_values(rows: Rows, entries: &mut [Entry], depth: u8) {
    entries.sort_by(|a, b| rows.lexical_order(a.index(), b.index()));
    for position in 1..entries.len() {
        let previous = rows.row(entries[position - 1].index());
        let entry = &mut entries[position];
        entry.is_duplicate = rows.row(entry.index()) == previous;
        entry.split_depth = depth;
    }
}
