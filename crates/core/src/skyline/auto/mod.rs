//! The fastest way that we know to an exact skyline.
//!
//! Filters throw out rows that a few strong ones dominate, for as long as a sample says that it
//! pays. What is left goes to a sweep in up to three dimensions, and to bitmaps in more. Coarse
//! values only ever spare tests: a row is dropped only when another is known to dominate it.

mod block;
mod filters;
mod sweep;
mod waves;

use super::candidates::Candidates;
use super::{Rows, Work};

/// Below this many rows, sort-filter has finished before an index is built.
const FEW_ROWS: usize = 128;

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    let mut candidates = Candidates::all(rows);
    candidates.thin_out(filters::by_pivot, work);
    match rows.dimensions() {
        1 => sweep::line(&candidates, work),
        2 => {
            candidates.thin_out(filters::by_steps, work);
            sweep::plane(&candidates, work)
        }
        dimensions => {
            candidates.thin_out(filters::by_block, work);
            if dimensions == 3 {
                sweep::space(&candidates, work)
            } else {
                unfiltered(&candidates, work)
            }
        }
    }
}

fn unfiltered(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    if candidates.len() < FEW_ROWS {
        super::sfs::among(candidates.rows, candidates.iter(), work)
    } else {
        waves::skyline(candidates, work)
    }
}
