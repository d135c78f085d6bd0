//! Rows in the order of a k-d tree's leaves. No row dominates a row of an earlier leaf.

use rayon::prelude::*;

use super::{BINS, Bins, Codes, LANES};
use crate::skyline::{Rows, vector};

/// The most rows in a leaf.
const LEAF: usize = 64;
/// Fewer rows than this are not worth another thread.
const SHARED: usize = 4096;
/// The `cut` of a row inside a leaf.
pub const NO_CUT: u8 = u8::MAX;

#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub codes: Codes,
    pub row: u32,
    /// The depth of the split between this row and the one before.
    pub cut: u8,
    /// Whether it is known to equal the row before.
    pub repeat: bool,
}

/// The `count` rows whose indices `row_at` gives.
pub fn arranged(
    rows: Rows,
    bins: &Bins,
    count: usize,
    row_at: impl Fn(usize) -> usize + Sync,
) -> Vec<Entry> {
    let blank = |at| Entry {
        codes: [0; LANES],
        row: row_at(at) as u32,
        cut: NO_CUT,
        repeat: false,
    };
    let mut entries: Vec<Entry> = (0..count)
        .into_par_iter()
        .with_min_len(SHARED)
        .map(blank)
        .collect();
    entries.par_chunks_mut(SHARED).for_each(|chunk| {
        vector::widest(
            #[inline(always)]
            || {
                for at in 0..chunk.len() {
                    vector::prefetch(
                        rows.row(chunk[(at + vector::AHEAD).min(chunk.len() - 1)].row as usize),
                    );
                    bins.encode(rows.row(chunk[at].row as usize), &mut chunk[at].codes);
                }
            },
        )
    });
    split(rows, &mut entries, 0);
    entries
}

fn split(rows: Rows, entries: &mut [Entry], depth: u8) {
    if entries.len() <= LEAF {
        return;
    }
    let (least, most) = code_bounds(entries);
    let lane = (0..LANES)
        .rev()
        .max_by_key(|&lane| most[lane] - least[lane])
        .unwrap_or(0);
    if least[lane] == most[lane] {
        return sort_by_values(rows, entries, depth);
    }
    let boundary = evenest_boundary(entries, lane, least[lane] + 1, most[lane]);
    let mut low_count = 0;
    for at in 0..entries.len() {
        let is_low = entries[at].codes[lane] < boundary;
        entries.swap(at, low_count);
        low_count += usize::from(is_low);
    }
    let (low, high) = entries.split_at_mut(low_count);
    let deeper = (depth + 1).min(NO_CUT - 1);
    if low.len().min(high.len()) < SHARED {
        split(rows, low, deeper);
        split(rows, high, deeper);
    } else {
        rayon::join(|| split(rows, low, deeper), || split(rows, high, deeper));
    }
    high[0].cut = depth;
}

/// The least and the most code in each lane.
pub(super) fn code_bounds(entries: &[Entry]) -> (Codes, Codes) {
    vector::byte_bounds(entries.iter().map(|entry| &entry.codes))
}

/// The code from `first` to `last` that has nearest to half of the rows below it.
fn evenest_boundary(entries: &[Entry], lane: usize, first: u8, last: u8) -> u8 {
    let mut counts = [0; BINS];
    entries
        .iter()
        .for_each(|entry| counts[usize::from(entry.codes[lane]) % BINS] += 1);
    let mut below = 0;
    let unevenness = |&code: &u8| {
        below += counts[usize::from(code - 1)];
        entries.len().abs_diff(2 * below)
    };
    (first..=last).min_by_key(unevenness).unwrap_or(last)
}

/// Codes cannot tell these rows apart, so each becomes a leaf, and equal ones become neighbours.
fn sort_by_values(rows: Rows, entries: &mut [Entry], depth: u8) {
    entries.sort_by(|a, b| rows.lexical_order(a.row as usize, b.row as usize));
    for at in 1..entries.len() {
        entries[at].repeat =
            rows.row(entries[at].row as usize) == rows.row(entries[at - 1].row as usize);
        entries[at].cut = depth;
    }
}
