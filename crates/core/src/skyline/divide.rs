//! Divide and conquer (Kung, Luccio and Preparata, "On Finding the Maxima of a Set of Vectors"), in
//! O(n logᵈ n) at worst.
//!
//! The rows are halved on the first dimension. The better half's skyline then thins out the other's,
//! by halving both on the next dimension. The paper assumes distinct values: here rows that tie with
//! a median move on to the next dimension, and small sets are compared pair by pair.

use itertools::Itertools;

use super::{Rows, Work};

/// Up to this many pairs, testing them all costs less than halving again.
const FEW_PAIRS: usize = 256;

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    let mut sorted: Vec<(f64, usize)> = rows.iter().map(|row| row[0] + 0.0).zip(0..).collect();
    sorted.sort_by(|a, b| {
        a.0.total_cmp(&b.0)
            .then_with(|| rows.lexical_order(a.1, b.1))
    });
    halves(rows, &sorted, work)
}

fn halves(rows: Rows, sorted: &[(f64, usize)], work: &mut Work) -> Vec<usize> {
    if sorted.len() <= 1 {
        return sorted.iter().map(|&(_, index)| index).collect();
    }
    let (better, worse) = sorted.split_at(sorted.len() / 2);
    let (mut better, worse) = (halves(rows, better, work), halves(rows, worse, work));
    better.extend(undominated(rows, &better, worse, 1, work));
    better
}

/// The `worse` rows that no `better` one dominates. Before `dimension`, no better row is larger than a worse one.
fn undominated(
    rows: Rows,
    better: &[usize],
    mut worse: Vec<usize>,
    dimension: usize,
    work: &mut Work,
) -> Vec<usize> {
    if dimension == rows.dimensions()
        || better.len().min(worse.len()) <= 2
        || better.len() * worse.len() <= FEW_PAIRS
    {
        worse.retain(|&row| {
            !better
                .iter()
                .any(|&other| work.dominates(rows.row(other), rows.row(row)))
        });
        return worse;
    }
    let value = |index: usize| rows.row(index)[dimension];
    let mut values = worse.iter().map(|&index| value(index)).collect_vec();
    let median = *values
        .select_nth_unstable_by(worse.len() / 2, f64::total_cmp)
        .1;
    let (better_low, better_high): (Vec<_>, Vec<_>) =
        better.iter().partition(|&&index| value(index) <= median);
    let (low, rest): (Vec<_>, Vec<_>) = worse.iter().partition(|&&index| value(index) < median);
    let rest = undominated(rows, &better_low, rest, dimension + 1, work);
    let (mut kept, high): (Vec<_>, Vec<_>) =
        rest.iter().partition(|&&index| value(index) == median);
    kept.extend(undominated(rows, &better_low, low, dimension, work));
    kept.extend(undominated(rows, &better_high, high, dimension, work));
    kept
}
