//! Sort-filter skyline, in O(n log n + n s) for a skyline of s rows.
//!
//! Chomicki, Godfrey, Gryz and Liang, "Skyline with Presorting". Rows are sorted by their sums, so
//! none can dominate an earlier one. Rounding can give a row the same sum as one that dominates it,
//! so here ties are broken by the values.

use super::{Rows, Work};
use crate::interrupt::checkpoint;
use crate::keyed::Keyed;

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    skyline_of(rows, 0..rows.len(), work)
}

/// The skyline of some of the rows, by rising sum.
pub(super) fn skyline_of(
    rows: Rows,
    indices: impl Iterator<Item = usize>,
    work: &mut Work,
) -> Vec<usize> {
    let mut skyline = Vec::new();
    // The skyline's values, copied so that a scan reads in order.
    let mut window = Vec::new();
    for Keyed { index, .. } in sorted_by_sum(rows, indices) {
        checkpoint();
        let row = rows.row(index);
        let mut members = window.chunks_exact(row.len());
        if !members.any(|member| work.dominates(member, row)) {
            skyline.push(index);
            window.extend_from_slice(row);
        }
    }
    skyline
}

fn sorted_by_sum(rows: Rows, indices: impl Iterator<Item = usize>) -> Vec<Keyed> {
    // Starting from 0 keeps -0 out of the sums, which the sort would tell from 0.
    let sum = |index| rows.row(index).iter().fold(0.0, |sum, value| sum + value);
    let mut sorted: Vec<Keyed> = indices.map(|index| Keyed::new(sum(index), index)).collect();
    sorted.sort_unstable_by(|a, b| {
        a.by_key(b)
            .then_with(|| rows.lexical_order(a.index, b.index))
            .then(a.index.cmp(&b.index))
    });
    sorted
}
