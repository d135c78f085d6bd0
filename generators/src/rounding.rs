//! Every generated value is a whole number of millionths.
//!
//! That hides the last bits of `ln` and `exp`, which differ between platforms.

pub(crate) const STEPS_PER_UNIT: f64 = 1e6;

/// The nearest step to a value that is not negative.
#[inline]
pub(crate) fn rounded(value: f64) -> f64 {
    debug_assert!(value >= 0.0);
    (value * STEPS_PER_UNIT + 0.5) as i64 as f64 / STEPS_PER_UNIT
}
