//! One row against up to 256 that lie in columns of short floats. The compiler does not turn this
//! into vector instructions by itself, so they are spelt out for AVX. Other processors get the plain twin.

pub(super) const LANES: usize = 32;
pub const MAX_ROWS: usize = 256;

/// One dimension of a *chunk* of rows.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub [f32; LANES]);

/// A bit for each row.
pub(super) type RowSet = [u64; MAX_ROWS / 64];

/// The rows that lie behind one.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Behind<Set = RowSet> {
    /// They are larger in every dimension.
    pub strictly: Set,
    /// They are smaller in none.
    pub or_level: Set,
}

/// Of the row in one `lane` of the chunk `own`. `columns` go by chunk, and then by dimension.
#[inline]
pub(super) fn behind(own: &[Lanes], lane: usize, columns: &[Lanes]) -> Behind {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx") {
        // SAFETY: the processor has AVX.
        return unsafe { avx::behind(own, lane, columns) };
    }
    by_chunk(own.len(), columns, |chunk| plain_chunk(own, lane, chunk))
}

#[inline(always)]
fn by_chunk(
    dimensions: usize,
    mut columns: &[Lanes],
    of_chunk: impl Fn(&[Lanes]) -> Behind<u32>,
) -> Behind {
    let mut all: Behind = Behind::default();
    let mut first_row = 0;
    while let Some((chunk, rest)) = columns.split_at_checked(dimensions) {
        let found = of_chunk(chunk);
        all.strictly[first_row / 64] |= u64::from(found.strictly) << (first_row % 64);
        all.or_level[first_row / 64] |= u64::from(found.or_level) << (first_row % 64);
        columns = rest;
        first_row += LANES;
    }
    all
}

fn plain_chunk(own: &[Lanes], own_lane: usize, chunk: &[Lanes]) -> Behind<u32> {
    let lanes_where = |holds: fn(&f32, &f32) -> bool| {
        let in_all = |lane: usize| {
            (own.iter().zip(chunk)).all(|(own, other)| holds(&own.0[own_lane], &other.0[lane]))
        };
        (0..LANES).map(|lane| u32::from(in_all(lane)) << lane).sum()
    };
    Behind {
        strictly: lanes_where(f32::lt),
        or_level: lanes_where(f32::le),
    }
}

#[cfg(target_arch = "x86_64")]
mod avx {
    use std::arch::x86_64::{
        __m256, _CMP_LE_OQ, _CMP_LT_OQ, _mm256_and_ps, _mm256_cmp_ps, _mm256_movemask_ps,
        _mm256_set1_ps,
    };

    use super::{Behind, LANES, Lanes, by_chunk};

    const VECTORS: usize = LANES / 8;

    #[target_feature(enable = "avx")]
    pub fn behind(own: &[Lanes], lane: usize, columns: &[Lanes]) -> Behind {
        by_chunk(own.len(), columns, |it| chunk(own, lane % LANES, it))
    }

    #[target_feature(enable = "avx")]
    #[inline]
    fn chunk(own: &[Lanes], lane: usize, chunk: &[Lanes]) -> Behind<u32> {
        let mut strictly = [_mm256_set1_ps(f32::from_bits(u32::MAX)); VECTORS];
        let mut or_level = strictly;
        for (own, lanes) in own.iter().zip(chunk) {
            let own = _mm256_set1_ps(own.0[lane]);
            // SAFETY: any 32 floats are four vectors.
            let others = unsafe { std::mem::transmute::<[f32; LANES], [__m256; VECTORS]>(lanes.0) };
            for (it, other) in others.into_iter().enumerate() {
                strictly[it] = _mm256_and_ps(strictly[it], _mm256_cmp_ps::<_CMP_LT_OQ>(own, other));
                or_level[it] = _mm256_and_ps(or_level[it], _mm256_cmp_ps::<_CMP_LE_OQ>(own, other));
            }
        }
        let mut bits = Behind::default();
        for it in 0..VECTORS {
            bits.strictly |= (_mm256_movemask_ps(strictly[it]) as u32) << (8 * it);
            bits.or_level |= (_mm256_movemask_ps(or_level[it]) as u32) << (8 * it);
        }
        bits
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::rng;

    #[test]
    fn the_vector_comparison_equals_its_plain_twin() {
        let mut rng = rng(0);
        let mut value = || [-1.0, -0.0, 0.0, 1.0, f32::INFINITY][rng.random_range(0..5)];
        for (dimensions, chunks) in itertools::iproduct!(1..6, [1, 5, MAX_ROWS / LANES]) {
            let lanes = |_| Lanes(std::array::from_fn(|_| value()));
            let columns: Vec<Lanes> = (0..chunks * dimensions).map(lanes).collect();
            let own = &columns[..dimensions];
            for lane in 0..LANES {
                let plain = by_chunk(dimensions, &columns, |it| plain_chunk(own, lane, it));
                assert_eq!(behind(own, lane, &columns), plain);
            }
        }
    }
}
