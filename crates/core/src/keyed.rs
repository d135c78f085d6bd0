//! Indices that are sorted or selected by a float.

use std::cmp::Ordering;

/// An index, with the number that it is ordered by.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Keyed {
    pub key: f64,
    pub index: usize,
}

impl Keyed {
    #[inline]
    pub fn new(key: f64, index: usize) -> Self {
        Self { key, index }
    }

    /// By key alone. -0 comes before 0.
    #[inline]
    pub fn by_key(&self, other: &Self) -> Ordering {
        self.key.total_cmp(&other.key)
    }

    /// Leaves no ties, so that even an unstable sort has only one result.
    #[inline]
    pub fn by_key_then_index(&self, other: &Self) -> Ordering {
        self.by_key(other).then(self.index.cmp(&other.index))
    }
}

/// Keeps the `count` smallest items, in no order. Of equal keys, the earlier index stays.
pub(crate) fn keep_smallest(items: &mut Vec<Keyed>, count: usize) {
    if count < items.len() {
        items.select_nth_unstable_by(count, Keyed::by_key_then_index);
        items.truncate(count);
    }
}

/// A whole number in the order of the values, the same for 0 and -0.
#[inline]
pub(crate) fn sort_key(value: f64) -> i64 {
    let magnitude = value.abs().to_bits() as i64;
    if value < 0.0 { -magnitude } else { magnitude }
}

/// The value that has this [`sort_key`].
#[inline]
pub(crate) fn value_of_key(key: i64) -> f64 {
    let magnitude = f64::from_bits(key.unsigned_abs());
    if key < 0 { -magnitude } else { magnitude }
}
