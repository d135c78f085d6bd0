//! The definition, as it reads: each row against every other, in O(n²). The oracle for the rest.

use super::{Rows, Work};
use crate::interrupt::checkpoint;

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    let mut skyline = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        checkpoint();
        let is_dominated = rows.iter().any(|other| work.dominates(other, row));
        if !is_dominated {
            skyline.push(index);
        }
    }
    skyline
}
