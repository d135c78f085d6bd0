//! Sort-filter skyline (Chomicki, Godfrey, Gryz and Liang, "Skyline with Presorting"), in
//! O(n log n + n s) for a skyline of s rows.
//!
//! Rows are sorted by their sums, so none can dominate an earlier one. Rounding can give a row the
//! same sum as one that dominates it, so ties are broken by the values.

use super::{Rows, Work};

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    among(rows, 0..rows.len(), work)
}

/// The skyline of some of the rows, by rising sum.
pub(super) fn among(
    rows: Rows,
    indices: impl IntoIterator<Item = usize>,
    work: &mut Work,
) -> Vec<usize> {
    // Starting from 0 keeps -0 out of the sums, which `total_cmp` would tell from 0.
    let sum = |index| rows.row(index).iter().fold(0.0, |sum, value| sum + value);
    let mut sorted: Vec<(f64, usize)> = indices
        .into_iter()
        .map(|index| (sum(index), index))
        .collect();
    sorted.sort_unstable_by(|a, b| {
        a.0.total_cmp(&b.0)
            .then_with(|| rows.lexical_order(a.1, b.1))
            .then(a.1.cmp(&b.1))
    });
    let (mut members, mut window) = (Vec::new(), Vec::new());
    for (_, index) in sorted {
        let row = rows.row(index);
        if !window
            .chunks_exact(row.len())
            .any(|member| work.dominates(member, row))
        {
            members.push(index);
            window.extend_from_slice(row);
        }
    }
    members
}
