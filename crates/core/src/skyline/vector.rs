//! Vector instructions, chosen at run time. Results never depend on the choice.

/// How many rows ahead to [`prefetch`], when they are scattered.
pub(super) const AHEAD: usize = 16;

/// Runs `kernel` compiled for AVX2 where the processor has it. That reaches only code that is
/// inlined into it, so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub(super) fn widest<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
    {
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: the processor has each of the features.
        return unsafe { with_avx2(kernel) };
    }
    kernel()
}

/// A bit for each place where `a` is larger than `b`, and one for each where it is smaller.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn compare_four(a: &[f64; 4], b: &[f64; 4]) -> (u32, u32) {
    use std::arch::x86_64::{
        _mm_castpd_ps, _mm_cmplt_pd, _mm_loadu_pd, _mm_movemask_ps, _mm_shuffle_ps,
    };
    // SAFETY: every x86-64 processor has SSE2, and each load reads two of an array's four values.
    unsafe {
        let (a_low, a_high) = (_mm_loadu_pd(a.as_ptr()), _mm_loadu_pd(a.as_ptr().add(2)));
        let (b_low, b_high) = (_mm_loadu_pd(b.as_ptr()), _mm_loadu_pd(b.as_ptr().add(2)));
        let bits = |low, high| {
            _mm_movemask_ps(_mm_shuffle_ps::<0b10_00_10_00>(
                _mm_castpd_ps(low),
                _mm_castpd_ps(high),
            ))
        };
        (
            bits(_mm_cmplt_pd(b_low, a_low), _mm_cmplt_pd(b_high, a_high)) as u32,
            bits(_mm_cmplt_pd(a_low, b_low), _mm_cmplt_pd(a_high, b_high)) as u32,
        )
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub(super) use {byte_bounds_plainly as byte_bounds, compare_four_plainly as compare_four};

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
pub(super) fn compare_four_plainly(a: &[f64; 4], b: &[f64; 4]) -> (u32, u32) {
    let smaller =
        |a: &[f64; 4], b: &[f64; 4]| (0..4).map(|at| u32::from(a[at] < b[at]) << at).sum();
    (smaller(b, a), smaller(a, b))
}

/// The least and the most byte in each place.
#[cfg(target_arch = "x86_64")]
pub(super) fn byte_bounds<'a>(rows: impl Iterator<Item = &'a [u8; 16]>) -> ([u8; 16], [u8; 16]) {
    use std::arch::x86_64::{__m128i, _mm_max_epu8, _mm_min_epu8};
    use std::mem::transmute;
    // SAFETY: every x86-64 processor has SSE2, and any 16 bytes are both a vector and an array.
    unsafe {
        let vector = |bytes| transmute::<[u8; 16], __m128i>(bytes);
        let (least, most) = rows.fold(
            (vector([u8::MAX; 16]), vector([0; 16])),
            |(least, most), row| {
                (
                    _mm_min_epu8(least, vector(*row)),
                    _mm_max_epu8(most, vector(*row)),
                )
            },
        );
        (
            transmute::<__m128i, [u8; 16]>(least),
            transmute::<__m128i, [u8; 16]>(most),
        )
    }
}

#[cfg(any(test, not(target_arch = "x86_64")))]
pub(super) fn byte_bounds_plainly<'a>(
    rows: impl Iterator<Item = &'a [u8; 16]>,
) -> ([u8; 16], [u8; 16]) {
    rows.fold(([u8::MAX; 16], [0; 16]), |(least, most), row| {
        (
            std::array::from_fn(|at| least[at].min(row[at])),
            std::array::from_fn(|at| most[at].max(row[at])),
        )
    })
}

/// Starts to fetch a row that will be read soon.
#[inline(always)]
pub(super) fn prefetch(row: &[f64]) {
    #[cfg(target_arch = "x86_64")]
    for value in [row.first(), row.last()].into_iter().flatten() {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has SSE, and a prefetch changes nothing that a program can see.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = row;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_bounds_equal_their_plain_twin() {
        let rows: Vec<[u8; 16]> = (0..5)
            .map(|row| std::array::from_fn(|at| (at * 37 + row * 101) as u8))
            .collect();
        assert_eq!(byte_bounds(rows.iter()), byte_bounds_plainly(rows.iter()));
    }

    #[test]
    fn the_vector_comparison_equals_its_plain_twin() {
        for case in 0..81 {
            let (a, b) = (
                [1, 3, 9, 27].map(|place| f64::from(case / place % 3 - 1)),
                [0.0, -0.0, 0.0, -0.0],
            );
            assert_eq!(
                widest(|| compare_four(&a, &b)),
                compare_four_plainly(&a, &b),
                "{a:?}"
            );
        }
    }
}
