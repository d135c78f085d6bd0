//! The one test that all the algorithms share.

/// Whether `a` is nowhere larger than `b`, and somewhere smaller. Equal rows do not dominate each other.
#[inline(always)]
pub fn dominates(a: &[f64], b: &[f64]) -> bool {
    let (larger, smaller) = differences(a, b);
    !larger & smaller
}

/// Whether `a` is somewhere larger than `b`, and whether it is somewhere smaller.
///
/// It has no early exit: a branch that cannot be predicted costs more than a dozen comparisons.
#[inline(always)]
pub(super) fn differences(a: &[f64], b: &[f64]) -> (bool, bool) {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let (mut larger, mut smaller) = (false, false);
    for (a, b) in a_fours.iter().zip(b_fours) {
        let (above, below) = super::vector::compare_four(a, b);
        (larger, smaller) = (larger | (above != 0), smaller | (below != 0));
    }
    for (a, b) in a_rest.iter().zip(b_rest) {
        (larger, smaller) = (larger | (a > b), smaller | (a < b));
    }
    (larger, smaller)
}

/// A bit for each of the first 64 dimensions in which `a` is at least `b`.
#[inline(always)]
pub(super) fn at_least_mask(a: &[f64], b: &[f64]) -> u64 {
    let width = a.len().min(64);
    let ((a_fours, a_rest), (b_fours, b_rest)) =
        (a[..width].as_chunks::<4>(), b[..width].as_chunks::<4>());
    let mut mask = a_rest
        .iter()
        .zip(b_rest)
        .rev()
        .fold(0, |mask, (a, b)| mask << 1 | u64::from(a >= b));
    for (a, b) in a_fours.iter().zip(b_fours).rev() {
        mask = mask << 4 | u64::from(super::vector::compare_four(a, b).1 ^ 0b1111);
    }
    mask
}
