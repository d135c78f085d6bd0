//! Skylines in up to three dimensions, in O(n log n).
//!
//! Kung, Luccio and Preparata, "On Finding the Maxima of a Set of Vectors". In lexical order only
//! earlier rows can dominate a row, and none of them is larger in the first dimension, so the
//! others decide. The paper assumes distinct values. Here equal rows, which are neighbours in that
//! order, stay or go together.

use rayon::prelude::*;

use crate::keyed::{sort_key, value_of_key};
use crate::skyline::candidates::Candidates;
use crate::skyline::{CrossSection, Work};

pub(super) fn one_dimension(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    let value = |index| candidates.rows.row(index)[0];
    let values = candidates.indices().map(value);
    let min = values.fold(f64::INFINITY, f64::min);
    work.dominance_tests += candidates.len() as u64;
    candidates
        .indices()
        .filter(|&index| value(index) == min)
        .collect()
}

pub(super) fn two_dimensions(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    let mut min_y = i64::MAX;
    sweep(candidates, work, |[_, y]| {
        let stays = y < min_y;
        min_y = min_y.min(y);
        stays
    })
}

pub(super) fn three_dimensions(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    let mut section = CrossSection::default();
    sweep(candidates, work, |[_, y, z]| {
        section.insert([y, z].map(value_of_key))
    })
}

/// A row with its values as [`sort_key`]s.
struct SortedRow<const DIMENSIONS: usize> {
    keys: [i64; DIMENSIONS],
    index: usize,
}

/// Asks `stays` about each distinct row in lexical order, and returns the rows that stay.
fn sweep<const DIMENSIONS: usize>(
    candidates: &Candidates,
    work: &mut Work,
    mut stays: impl FnMut([i64; DIMENSIONS]) -> bool,
) -> Vec<usize> {
    debug_assert_eq!(candidates.rows.dimensions(), DIMENSIONS);
    let with_keys = |index| {
        let row = candidates.rows.row(index);
        let keys = std::array::from_fn(|dimension| sort_key(row[dimension]));
        SortedRow { keys, index }
    };
    let mut sorted: Vec<SortedRow<DIMENSIONS>> = candidates.indices().map(with_keys).collect();
    sorted.par_sort_unstable_by_key(|row| row.keys);
    work.dominance_tests += sorted.len() as u64;

    let mut skyline = Vec::new();
    for equal in sorted.chunk_by(|a, b| a.keys == b.keys) {
        if stays(equal[0].keys) {
            skyline.extend(equal.iter().map(|row| row.index));
        }
    }
    skyline
}
