//! Two steps that the compiler does not turn into vector instructions by itself.
//!
//! They use only SSE2, which every x86-64 processor has. Other processors get their plain twins.

#[cfg(not(target_arch = "x86_64"))]
pub(super) use plain::{byte_bounds, compare_four};
#[cfg(target_arch = "x86_64")]
pub(super) use sse2::{byte_bounds, compare_four};

use super::Bounds;

/// A bit for each position at which the first of two arrays is larger, and one for smaller.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct ComparisonBits {
    pub larger: u32,
    pub smaller: u32,
}

type Bytes = [u8; 16];

#[cfg(any(test, not(target_arch = "x86_64")))]
mod plain {
    use super::{Bounds, Bytes, ComparisonBits};

    #[inline(always)]
    pub fn compare_four(a: &[f64; 4], b: &[f64; 4]) -> ComparisonBits {
        ComparisonBits {
            larger: (0..4).map(|bit| u32::from(a[bit] > b[bit]) << bit).sum(),
            smaller: (0..4).map(|bit| u32::from(a[bit] < b[bit]) << bit).sum(),
        }
    }

    /// The smallest and the largest byte at each position.
    #[inline]
    pub fn byte_bounds<'a>(rows: impl Iterator<Item = &'a Bytes>) -> Bounds<Bytes> {
        let mut min = [u8::MAX; 16];
        let mut max = [0; 16];
        for row in rows {
            min = std::array::from_fn(|position| min[position].min(row[position]));
            max = std::array::from_fn(|position| max[position].max(row[position]));
        }
        Bounds { min, max }
    }
}

#[cfg(target_arch = "x86_64")]
mod sse2 {
    use std::arch::x86_64::{
        __m128i, _mm_castpd_ps, _mm_cmplt_pd, _mm_loadu_pd, _mm_max_epu8, _mm_min_epu8,
        _mm_movemask_ps, _mm_shuffle_ps,
    };
    use std::mem::transmute;

    use super::{Bounds, Bytes, ComparisonBits};

    #[inline(always)]
    pub fn compare_four(a: &[f64; 4], b: &[f64; 4]) -> ComparisonBits {
        ComparisonBits {
            larger: smaller_bits(b, a),
            smaller: smaller_bits(a, b),
        }
    }

    /// A bit for each position at which `a` is smaller than `b`.
    #[inline(always)]
    fn smaller_bits(a: &[f64; 4], b: &[f64; 4]) -> u32 {
        /// Picks one 32-bit half of each 64-bit result, so that all four fit in one vector.
        const EVEN_HALVES: i32 = 0b10_00_10_00;
        let a = a.as_ptr();
        let b = b.as_ptr();
        // SAFETY: the processor has SSE2, and each load reads two of an array's four values.
        unsafe {
            let low = _mm_cmplt_pd(_mm_loadu_pd(a), _mm_loadu_pd(b));
            let high = _mm_cmplt_pd(_mm_loadu_pd(a.add(2)), _mm_loadu_pd(b.add(2)));
            let all = _mm_shuffle_ps::<EVEN_HALVES>(_mm_castpd_ps(low), _mm_castpd_ps(high));
            _mm_movemask_ps(all) as u32
        }
    }

    /// The smallest and the largest byte at each position.
    #[inline]
    pub fn byte_bounds<'a>(rows: impl Iterator<Item = &'a Bytes>) -> Bounds<Bytes> {
        // SAFETY: the processor has SSE2, and any 16 bytes are both a vector and an array.
        unsafe {
            let mut min = transmute::<Bytes, __m128i>([u8::MAX; 16]);
            let mut max = transmute::<Bytes, __m128i>([0; 16]);
            for row in rows {
                let row = transmute::<Bytes, __m128i>(*row);
                min = _mm_min_epu8(min, row);
                max = _mm_max_epu8(max, row);
            }
            Bounds {
                min: transmute::<__m128i, Bytes>(min),
                max: transmute::<__m128i, Bytes>(max),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd;

    #[test]
    fn the_vector_bounds_equal_their_plain_twin() {
        let rows: Vec<Bytes> = (0..5)
            .map(|row| std::array::from_fn(|position| (position * 37 + row * 101) as u8))
            .collect();
        assert_eq!(byte_bounds(rows.iter()), plain::byte_bounds(rows.iter()));
    }

    #[test]
    fn the_vector_comparison_equals_its_plain_twin() {
        let zeros = [0.0, -0.0, 0.0, -0.0];
        // Each case is a number in base 3, whose digits stand for -1, 0 and 1.
        for case in 0..81 {
            let values = [1, 3, 9, 27].map(|unit| f64::from(case / unit % 3 - 1));
            assert_eq!(
                simd::dispatch(|| compare_four(&values, &zeros)),
                plain::compare_four(&values, &zeros),
                "{values:?}"
            );
        }
    }
}
