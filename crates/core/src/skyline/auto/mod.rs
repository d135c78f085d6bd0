//! `auto`, our own algorithm, and the fastest way that we know to an exact skyline. It takes
//! O(n log n) in up to three dimensions, and O(n²) at worst in more.
//!
//! A [`sieve`], and then [`filters`], throw out the rows that a few strong ones dominate, for as
//! long as that pays. What is left goes to a [`sweep`] in up to three dimensions, and to the bitmaps
//! of [`waves`] in more, unless it is [`small`]. Samples and coarse values only ever spare tests: a
//! row is dropped only when another is known to dominate it.

mod block;
mod champions;
mod filters;
mod pivot;
mod sieve;
mod strength;
mod sweep;
mod team;
mod waves;

pub(super) use self::sieve::by_sieve;
use super::candidates::Candidates;
use super::small::{self, SmallGroup};
use super::{Rows, Work};

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    let mut candidates = Candidates::all(rows);
    candidates.filter_once(by_sieve, work);
    match rows.dimensions() {
        1 => sweep::one_dimension(&candidates, work),
        2 => {
            candidates.thin_out(filters::by_staircase, work);
            sweep::two_dimensions(&candidates, work)
        }
        3 => {
            candidates.thin_out(filters::by_block, work);
            sweep::three_dimensions(&candidates, work)
        }
        _ => {
            candidates.thin_out(filters::by_block, work);
            any_dimensions(&candidates, work)
        }
    }
}

/// The skyline of the candidates, with no further filter.
fn any_dimensions(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    if candidates.len() > small::MAX_ROWS {
        return waves::skyline(candidates, work);
    }
    let indices = Vec::from_iter(candidates.indices().map(|index| index as u32));
    let places = SmallGroup::default().skyline(candidates.rows, &indices, &[], work);
    places
        .into_iter()
        .map(|place| indices[place] as usize)
        .collect()
}
