//! Divide and conquer, in O(n logᵈ n) at worst.
//!
//! Kung, Luccio and Preparata, "On Finding the Maxima of a Set of Vectors". The rows are halved on
//! the first dimension. The better half's skyline then thins out the other's, by halving both on
//! the next dimension. The paper assumes distinct values: here rows that tie with a median move on
//! to the next dimension, and small sets are compared pair by pair.

use itertools::Itertools;

use super::{Rows, Work};
use crate::interrupt::checkpoint;
use crate::keyed::Keyed;

/// Up to this many pairs, testing them all costs less than halving again.
const MAX_DIRECT_PAIRS: usize = 256;

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    // Adding 0 turns -0 into 0, which the sort would tell apart.
    let by_first_value = |(index, row): (usize, &[f64])| Keyed::new(row[0] + 0.0, index);
    let mut sorted = rows.iter().enumerate().map(by_first_value).collect_vec();
    sorted.sort_by(|a, b| {
        a.by_key(b)
            .then_with(|| rows.lexical_order(a.index, b.index))
    });
    skyline_of_sorted(rows, &sorted, work)
}

/// `sorted` is in lexical order, so its second half cannot dominate a row of its first.
fn skyline_of_sorted(rows: Rows, sorted: &[Keyed], work: &mut Work) -> Vec<usize> {
    if sorted.len() <= 1 {
        return sorted.iter().map(|row| row.index).collect();
    }
    let (better, worse) = sorted.split_at(sorted.len() / 2);
    let mut better = skyline_of_sorted(rows, better, work);
    let worse = skyline_of_sorted(rows, worse, work);
    better.extend(undominated(rows, &better, worse, 1, work));
    better
}

/// The `worse` rows that no `better` one dominates. In the dimensions before `dimension`, no better
/// row is larger than a worse one.
fn undominated(
    rows: Rows,
    better: &[usize],
    worse: Vec<usize>,
    dimension: usize,
    work: &mut Work,
) -> Vec<usize> {
    checkpoint();
    let are_few =
        better.len().min(worse.len()) <= 2 || better.len() * worse.len() <= MAX_DIRECT_PAIRS;
    if are_few || dimension == rows.dimensions() {
        return undominated_by_pairs(rows, better, worse, work);
    }
    let value = |index: usize| rows.row(index)[dimension];
    let median = upper_median(worse.iter().map(|&index| value(index)).collect());
    let (better_up_to, better_above) = split(better, |index| value(index) <= median);
    let (worse_below, worse_from) = split(&worse, |index| value(index) < median);

    // Across the median, this dimension is settled.
    let worse_from = undominated(rows, &better_up_to, worse_from, dimension + 1, work);
    // On each side it is not. A better row above the median cannot dominate one that is on it.
    let (mut kept, worse_above) = split(&worse_from, |index| value(index) == median);
    kept.extend(undominated(
        rows,
        &better_up_to,
        worse_below,
        dimension,
        work,
    ));
    kept.extend(undominated(
        rows,
        &better_above,
        worse_above,
        dimension,
        work,
    ));
    kept
}

#[inline]
fn undominated_by_pairs(
    rows: Rows,
    better: &[usize],
    mut worse: Vec<usize>,
    work: &mut Work,
) -> Vec<usize> {
    worse.retain(|&index| {
        let dominates_it = |&other: &usize| work.dominates(rows.row(other), rows.row(index));
        !better.iter().any(dominates_it)
    });
    worse
}

/// The middle value, or the larger of the middle two. It is one of the values, so each side of it
/// has at most half of them.
#[inline]
fn upper_median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// The indices that pass `test`, and the others.
#[inline]
fn split(indices: &[usize], test: impl Fn(usize) -> bool) -> (Vec<usize>, Vec<usize>) {
    indices.iter().partition(|&&index| test(index))
}
