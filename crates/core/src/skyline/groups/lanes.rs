//! One row against up to 256 that lie in columns. The compiler does not turn this into vector
//! instructions by itself, so they are spelt out for AVX. Other processors get the plain twin.

pub(super) const LANES: usize = 16;
pub(super) const MAX_ROWS: usize = 256;
const CHUNKS_PER_WORD: usize = 64 / LANES;

/// One dimension of a *chunk* of rows.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub [f64; LANES]);

/// A bit for each row.
pub(super) type RowSet = [u64; MAX_ROWS / 64];

/// The rows that `row` dominates. `columns` go by chunk, and then by dimension.
#[inline]
pub(super) fn dominated_by(row: &[f64], columns: &[Lanes]) -> RowSet {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx") {
        // SAFETY: the processor has AVX.
        return unsafe { avx::dominated_by(row, columns) };
    }
    by_chunk(row, columns, plain_chunk)
}

#[inline(always)]
fn by_chunk(
    row: &[f64],
    mut columns: &[Lanes],
    bits_of: impl Fn(&[f64], &[Lanes]) -> u64,
) -> RowSet {
    let mut set = RowSet::default();
    let mut number = 0;
    while let Some((chunk, rest)) = columns.split_at_checked(row.len()) {
        let shift = LANES * (number % CHUNKS_PER_WORD);
        set[number / CHUNKS_PER_WORD] |= bits_of(row, chunk) << shift;
        columns = rest;
        number += 1;
    }
    set
}

fn plain_chunk(row: &[f64], chunk: &[Lanes]) -> u64 {
    let is_dominated = |lane: usize| {
        let mut pairs = row
            .iter()
            .zip(chunk)
            .map(|(own, other)| (*own, other.0[lane]));
        pairs.clone().all(|(own, other)| own <= other) && pairs.any(|(own, other)| own < other)
    };
    (0..LANES)
        .map(|lane| u64::from(is_dominated(lane)) << lane)
        .sum()
}

#[cfg(target_arch = "x86_64")]
mod avx {
    use std::arch::x86_64::{
        __m256d, _CMP_GT_OQ, _CMP_LT_OQ, _mm256_andnot_pd, _mm256_cmp_pd, _mm256_movemask_pd,
        _mm256_or_pd, _mm256_set1_pd, _mm256_setzero_pd,
    };

    use super::{LANES, Lanes, RowSet, by_chunk};

    const VECTORS: usize = LANES / 4;

    #[target_feature(enable = "avx")]
    pub fn dominated_by(row: &[f64], columns: &[Lanes]) -> RowSet {
        by_chunk(row, columns, |row, columns| chunk(row, columns))
    }

    #[target_feature(enable = "avx")]
    #[inline]
    fn chunk(row: &[f64], chunk: &[Lanes]) -> u64 {
        let mut any_larger = [_mm256_setzero_pd(); VECTORS];
        let mut any_smaller = any_larger;
        for (&own, lanes) in row.iter().zip(chunk) {
            let own = _mm256_set1_pd(own);
            // SAFETY: any sixteen floats are four vectors.
            let others =
                unsafe { std::mem::transmute::<[f64; LANES], [__m256d; VECTORS]>(lanes.0) };
            for (it, other) in others.into_iter().enumerate() {
                any_larger[it] =
                    _mm256_or_pd(any_larger[it], _mm256_cmp_pd::<_CMP_GT_OQ>(own, other));
                any_smaller[it] =
                    _mm256_or_pd(any_smaller[it], _mm256_cmp_pd::<_CMP_LT_OQ>(own, other));
            }
        }
        let mut bits = 0;
        for it in 0..VECTORS {
            let dominated = _mm256_andnot_pd(any_larger[it], any_smaller[it]);
            bits |= (_mm256_movemask_pd(dominated) as u64) << (4 * it);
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
        let mut value = || [-1.0, -0.0, 0.0, 1.0][rng.random_range(0..4)];
        for (dimensions, chunks) in itertools::iproduct!(1..6, [0, 1, 5, MAX_ROWS / LANES]) {
            let row: Vec<f64> = (0..dimensions).map(|_| value()).collect();
            let lanes = |_| Lanes(std::array::from_fn(|_| value()));
            let columns: Vec<Lanes> = (0..chunks * dimensions).map(lanes).collect();
            assert_eq!(
                dominated_by(&row, &columns),
                by_chunk(&row, &columns, plain_chunk)
            );
        }
    }
}
