//! The definition, as it reads: each row against every other, in O(n²). The oracle for the rest.

use super::{Rows, Work};

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    (0..rows.len())
        .filter(|&row| {
            !rows
                .iter()
                .any(|other| work.dominates(other, rows.row(row)))
        })
        .collect()
}
