//! Vector instructions, chosen at run time.
//!
//! Both builds of a kernel run the same operations in the same order, so they agree to the bit.

/// Runs `kernel` compiled for AVX2 where the processor has it. That reaches only code that is
/// inlined into it, so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub(crate) fn dispatch<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if has_avx2() {
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: the processor has each of the features.
        return unsafe { with_avx2(kernel) };
    }
    kernel()
}

/// With the bit instructions that came in the same processors.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
}

/// The smaller of two, or `b` if either is NaN. Unlike `f64::min`, this is one instruction.
#[inline(always)]
pub(crate) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The larger of two, or `b` if either is NaN. Unlike `f64::max`, this is one instruction.
#[inline(always)]
pub(crate) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
