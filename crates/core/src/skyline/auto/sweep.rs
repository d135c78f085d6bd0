//! Skylines in up to three dimensions, in O(n log n).
//!
//! Kung, Luccio and Preparata, "On Finding the Maxima of a Set of Vectors". In lexical order only
//! earlier rows can dominate a row, and none of them is larger in the first dimension, so the
//! others decide. The paper assumes distinct values. Here equal rows, which are neighbours in that
//! order, stay or go together.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::skyline::Work;
use crate::skyline::candidates::Candidates;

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
    let mut staircase = TreeStaircase::default();
    sweep(candidates, work, |[_, y, z]| staircase.insert(y, z))
}

/// The skyline so far without its first dimension: z falls as y rises. It can be long, so unlike a
/// [`Staircase`](crate::skyline::Staircase) it is a tree.
#[derive(Default)]
struct TreeStaircase {
    z_by_y: BTreeMap<i64, i64>,
}

impl TreeStaircase {
    /// Adds a point unless it is covered already, and says whether it was added.
    #[inline]
    fn insert(&mut self, y: i64, z: i64) -> bool {
        if let Some((_, &step_z)) = self.z_by_y.range(..=y).next_back()
            && step_z <= z
        {
            return false;
        }
        while let Some((&step_y, &step_z)) = self.z_by_y.range(y..).next()
            && step_z >= z
        {
            self.z_by_y.remove(&step_y);
        }
        self.z_by_y.insert(y, z);
        true
    }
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

/// A whole number in the order of the values, the same for 0 and -0.
#[inline]
fn sort_key(value: f64) -> i64 {
    let magnitude = value.abs().to_bits() as i64;
    if value < 0.0 { -magnitude } else { magnitude }
}
