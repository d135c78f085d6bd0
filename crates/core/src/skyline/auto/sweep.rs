//! Skylines in up to three dimensions, in O(n log n) (Kung, Luccio and Preparata).
//!
//! In sorted order a row meets only rows that are no larger in the first dimension, and equal rows
//! are neighbours, which share one verdict.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Candidates;
use crate::skyline::Work;

pub fn line(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    let value = |index| candidates.rows.row(index)[0];
    let least = candidates.iter().map(value).fold(f64::INFINITY, f64::min);
    work.dominance_tests += candidates.len() as u64;
    candidates
        .iter()
        .filter(|&index| value(index) == least)
        .collect()
}

pub fn plane(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    let mut lowest = i64::MAX;
    sweep(candidates, work, |[_, y]| {
        let stays = y < lowest;
        lowest = lowest.min(y);
        stays
    })
}

pub fn space(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    // The skyline so far without its first dimension: z falls as y rises.
    let mut stairs = BTreeMap::new();
    sweep(candidates, work, |[_, y, z]| {
        if stairs
            .range(..=y)
            .next_back()
            .is_some_and(|(_, &lowest)| lowest <= z)
        {
            return false;
        }
        while let Some((&covered, _)) = stairs.range(y..).next().filter(|(_, height)| **height >= z)
        {
            stairs.remove(&covered);
        }
        stairs.insert(y, z);
        true
    })
}

fn sweep<const WIDTH: usize>(
    candidates: &Candidates,
    work: &mut Work,
    mut stays: impl FnMut([i64; WIDTH]) -> bool,
) -> Vec<usize> {
    let keyed = |index| {
        (
            std::array::from_fn(|at| key(candidates.rows.row(index)[at])),
            index,
        )
    };
    let mut sorted: Vec<([i64; WIDTH], usize)> = candidates.iter().map(keyed).collect();
    sorted.par_sort_unstable_by_key(|&(keys, _)| keys);
    work.dominance_tests += sorted.len() as u64;
    sorted
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|equal| stays(equal[0].0))
        .flatten()
        .map(|&(_, index)| index)
        .collect()
}

/// A whole number in the order of the values, the same for 0 and -0.
fn key(value: f64) -> i64 {
    let magnitude = value.abs().to_bits() as i64;
    if value < 0.0 { -magnitude } else { magnitude }
}
