//! A few rows that together dominate many.
//!
//! The problem is that of Lin et al., "Selecting Stars: The k Most Representative Skyline Operator".
//! Each pick is the row that dominates most of the rows that no earlier pick does. Like any greedy
//! cover, that reaches at least 63% of what the best choice would.
//!
//! A row's gain only falls from one pick to the next. So an earlier count is a bound, and only the
//! rows with the highest bounds are counted again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::scores::dominated_counts;
use super::{Rows, dominates};
use crate::interrupt::checkpoint;

/// A batch this small costs little more to count than one row does.
const FIRST_BATCH_ROWS: usize = 256;

/// One row of a shortlist.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pick {
    /// Among all rows.
    pub index: usize,
    /// How many rows it dominates that no earlier pick does.
    pub gain: usize,
}

/// The greatest is the next to be picked, or to be counted again.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    max_gain: usize,
    index: Reverse<usize>,
    /// How many picks had been made when it was last counted.
    counted_after: Option<usize>,
}

/// Up to `count` of the rows at `candidates`, in the order in which they are picked. Of equal gains,
/// the earliest row wins. The rows at `earlier` count as picked already.
pub fn shortlist(
    rows: Rows<'_>,
    earlier: &[usize],
    candidates: &[usize],
    count: usize,
) -> Vec<Pick> {
    let uncounted = |&index: &usize| Candidate {
        max_gain: usize::MAX,
        index: Reverse(index),
        counted_after: None,
    };
    let mut queue: BinaryHeap<Candidate> = candidates.iter().map(uncounted).collect();
    let mut uncovered = rows.values().to_vec();
    for &index in earlier {
        drop_dominated(&mut uncovered, rows.row(index));
    }
    let mut picks = Vec::new();
    let mut batch_rows = candidates.len();
    while picks.len() < count
        && let Some(best) = queue.peek()
    {
        checkpoint();
        let left = Rows::trusted(&uncovered, rows.dimensions());
        if best.max_gain > 0 && best.counted_after != Some(picks.len()) {
            let batch = std::iter::from_fn(|| queue.pop()).take(batch_rows);
            let batch: Vec<usize> = batch.map(|candidate| candidate.index.0).collect();
            queue.extend(counted(rows, batch, left, picks.len()));
            batch_rows *= 2;
            continue;
        }
        let pick = Pick {
            index: best.index.0,
            gain: best.max_gain,
        };
        if pick.gain > 0 {
            drop_dominated(&mut uncovered, rows.row(pick.index));
        }
        queue.pop();
        picks.push(pick);
        batch_rows = FIRST_BATCH_ROWS;
    }
    picks
}

fn drop_dominated(values: &mut Vec<f64>, pick: &[f64]) {
    let rows = values.chunks_exact(pick.len());
    let left = rows.filter(|row| !dominates(pick, row));
    *values = left.flatten().copied().collect();
}

fn counted(
    rows: Rows,
    indices: Vec<usize>,
    uncovered: Rows,
    picks: usize,
) -> impl Iterator<Item = Candidate> + use<> {
    let values = rows.gather(indices.iter().copied());
    let gains = dominated_counts(uncovered, Rows::trusted(&values, rows.dimensions()));
    let candidate = move |(index, max_gain)| Candidate {
        max_gain,
        index: Reverse(index),
        counted_after: Some(picks),
    };
    indices.into_iter().zip(gains).map(candidate)
}
