//! The one test that all the algorithms share.

use super::vector::compare_four;

/// The dimensions that fit in an [`at_least_mask`].
pub(super) const MAX_MASKED_DIMENSIONS: usize = u64::BITS as usize;

/// Whether `a` is nowhere larger than `b`, and somewhere smaller. Equal rows do not dominate each
/// other.
#[inline(always)]
pub fn dominates(a: &[f64], b: &[f64]) -> bool {
    compare(a, b).first_dominates()
}

/// Whether the first of two rows is larger in some dimension, and whether it is smaller in some.
#[derive(Clone, Copy)]
pub(super) struct Comparison {
    any_larger: bool,
    any_smaller: bool,
}

impl Comparison {
    #[inline(always)]
    pub fn first_dominates(self) -> bool {
        !self.any_larger & self.any_smaller
    }

    #[inline(always)]
    pub fn second_dominates(self) -> bool {
        self.any_larger & !self.any_smaller
    }
}

/// It has no early exit: a branch that cannot be predicted costs more than a dozen comparisons.
#[inline(always)]
pub(super) fn compare(a: &[f64], b: &[f64]) -> Comparison {
    let (a_fours, a_rest) = a.as_chunks::<4>();
    let (b_fours, b_rest) = b.as_chunks::<4>();
    let mut any_larger = false;
    let mut any_smaller = false;
    for (a, b) in a_fours.iter().zip(b_fours) {
        let bits = compare_four(a, b);
        any_larger |= bits.larger != 0;
        any_smaller |= bits.smaller != 0;
    }
    for (a, b) in a_rest.iter().zip(b_rest) {
        any_larger |= a > b;
        any_smaller |= a < b;
    }
    Comparison {
        any_larger,
        any_smaller,
    }
}

/// Bit i says whether `a` is at least `b` in dimension i, for the first 64.
#[inline(always)]
pub(super) fn at_least_mask(a: &[f64], b: &[f64]) -> u64 {
    let dimensions = a.len().min(MAX_MASKED_DIMENSIONS);
    let (a_fours, a_rest) = a[..dimensions].as_chunks::<4>();
    let (b_fours, b_rest) = b[..dimensions].as_chunks::<4>();
    let mut mask = 0;
    for (a, b) in a_rest.iter().zip(b_rest).rev() {
        mask = mask << 1 | u64::from(a >= b);
    }
    for (a, b) in a_fours.iter().zip(b_fours).rev() {
        let not_smaller = compare_four(a, b).smaller ^ 0b1111;
        mask = mask << 4 | u64::from(not_smaller);
    }
    mask
}
