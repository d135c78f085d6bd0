//! Eight rows side by side, so that any other row meets them all in a few vector instructions.

use crate::skyline::Rows;

pub(super) const SQUAD_ROWS: usize = 8;

/// Up to [`SQUAD_ROWS`] rows, its *members*.
pub(super) struct Squad {
    /// By dimension, and then by member. A place with no member holds ∞, which dominates nothing.
    columns: Vec<[f64; SQUAD_ROWS]>,
}

impl Squad {
    pub fn new(rows: Rows, members: &[usize]) -> Self {
        let value = |dimension: usize, member| {
            let index = members.get(member);
            index.map_or(f64::INFINITY, |&it| rows.row(it)[dimension])
        };
        let column = |dimension| std::array::from_fn(|member| value(dimension, member));
        Self {
            columns: (0..rows.dimensions()).map(column).collect(),
        }
    }

    /// A bit for each member that dominates `row`.
    #[inline(always)]
    pub fn dominators(&self, row: &[f64]) -> u8 {
        let columns = &self.columns[..row.len()];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx") {
            // SAFETY: the processor has AVX.
            return unsafe { avx::dominators(columns, row) };
        }
        plain_dominators(columns, row)
    }
}

fn plain_dominators(columns: &[[f64; SQUAD_ROWS]], row: &[f64]) -> u8 {
    let dominates = |member: usize| {
        let pairs = || columns.iter().map(|column| column[member]).zip(row);
        pairs().all(|(own, other)| own <= *other) && pairs().any(|(own, other)| own < *other)
    };
    (0..SQUAD_ROWS)
        .map(|it| u8::from(dominates(it)) << it)
        .sum()
}

#[cfg(target_arch = "x86_64")]
mod avx {
    use std::arch::x86_64::{
        __m256d, _CMP_GT_OQ, _CMP_LT_OQ, _mm256_andnot_pd, _mm256_cmp_pd, _mm256_movemask_pd,
        _mm256_or_pd, _mm256_set1_pd, _mm256_setzero_pd,
    };

    use super::SQUAD_ROWS;

    #[target_feature(enable = "avx")]
    #[inline]
    pub fn dominators(columns: &[[f64; SQUAD_ROWS]], row: &[f64]) -> u8 {
        let mut any_larger = [_mm256_setzero_pd(); 2];
        let mut any_smaller = any_larger;
        for (&column, &value) in columns.iter().zip(row) {
            let value = _mm256_set1_pd(value);
            // SAFETY: any eight floats are two vectors.
            let halves = unsafe { std::mem::transmute::<[f64; SQUAD_ROWS], [__m256d; 2]>(column) };
            for (it, own) in halves.into_iter().enumerate() {
                any_larger[it] =
                    _mm256_or_pd(any_larger[it], _mm256_cmp_pd::<_CMP_GT_OQ>(own, value));
                any_smaller[it] =
                    _mm256_or_pd(any_smaller[it], _mm256_cmp_pd::<_CMP_LT_OQ>(own, value));
            }
        }
        let bits =
            |it: usize| _mm256_movemask_pd(_mm256_andnot_pd(any_larger[it], any_smaller[it]));
        (bits(0) | bits(1) << 4) as u8
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::skyline::dominates;
    use crate::testing::rng;

    #[test]
    fn both_twins_name_the_members_that_dominate_a_row() {
        let mut rng = rng(0);
        for (dimensions, members) in itertools::iproduct!(1..7, 0..=SQUAD_ROWS) {
            let value = |_| [-f64::MAX, -0.0, 0.0, 1.0][rng.random_range(0..4)];
            let values = Vec::from_iter((0..60 * dimensions).map(value));
            let rows = Rows::trusted(&values, dimensions);
            let squad = Squad::new(rows, &Vec::from_iter(0..members));
            for row in rows.iter() {
                let expected: u8 = (0..members)
                    .map(|it| u8::from(dominates(rows.row(it), row)) << it)
                    .sum();
                assert_eq!(squad.dominators(row), expected);
                assert_eq!(plain_dominators(&squad.columns, row), expected);
            }
        }
    }
}
