//! One row against all, at about the speed of memory.
//!
//! The rows are read as one long run of values, 64 at a time, beside the pivot's values over and
//! over. That gives a word with a bit for each value, in which each row has a *field*. So the
//! vectors are full whatever the number of dimensions.

use std::ops::Range;

use prefetch_index::prefetch_index;

use crate::skyline::Rows;
use crate::skyline::index::ones;

const WORD_VALUES: usize = u64::BITS as usize;
/// The words that are compared before their rows are written down.
const BATCH_WORDS: usize = u64::BITS as usize;
/// The values in a cache line, and how far ahead they are fetched.
const LINE_VALUES: usize = 8;
const PREFETCH_VALUES: usize = 512;

type Values = [f64; WORD_VALUES];

#[repr(C, align(64))]
pub(super) struct Pivot {
    /// Its values, again and again.
    pattern: Values,
    dimensions: usize,
    rows_per_word: usize,
    /// The highest bit of each whole field, and the other bits of those.
    highest_bits: u64,
    lower_bits: u64,
}

/// A bit for each value that is below the pattern's, and one for each that is above.
struct Sides {
    below: u64,
    above: u64,
}

/// The upper half of a difference has its sign. It is 0 also for the very smallest ones above 0,
/// which only keeps a row that could have gone.
#[inline(always)]
fn side(value: f64, pivot: f64) -> i32 {
    ((value - pivot).to_bits() >> 32) as i32
}

impl Pivot {
    pub const MAX_DIMENSIONS: usize = WORD_VALUES;

    pub fn new(row: &[f64]) -> Self {
        let dimensions = row.len();
        let rows_per_word = WORD_VALUES / dimensions;
        let lowest_bits: u64 = (0..rows_per_word).map(|it| 1 << (it * dimensions)).sum();
        let highest_bits = lowest_bits << (dimensions - 1);
        let mut pattern = [0.0; WORD_VALUES];
        for (value, &own) in pattern.iter_mut().zip(row.iter().cycle()) {
            // -0 less 0 would have a sign. No zero less -0 has one.
            *value = if own == 0.0 { -0.0 } else { own };
        }
        Self {
            pattern,
            dimensions,
            rows_per_word,
            highest_bits,
            lower_bits: highest_bits - lowest_bits,
        }
    }

    /// Appends the `indices`, less those of rows that it dominates.
    pub fn keep_undominated(&self, rows: Rows, indices: Range<usize>, kept: &mut Vec<u32>) {
        #[cfg(target_arch = "x86_64")]
        if crate::simd::has_avx2() {
            // SAFETY: the processor has the features.
            return unsafe { avx::keep_undominated(self, rows, indices, kept) };
        }
        self.keep_one_by_one(rows, indices, kept);
    }

    #[inline]
    fn keep_one_by_one(&self, rows: Rows, indices: Range<usize>, kept: &mut Vec<u32>) {
        let stays = |&index: &usize| {
            let pairs = rows.row(index).iter().zip(&self.pattern);
            let sides = pairs.map(|(&value, &own)| side(value, own));
            // Negative if any is, and 0 if all are.
            sides.fold(0, |all, side| all | side) <= 0
        };
        kept.extend(indices.filter(stays).map(|index| index as u32));
    }

    #[inline(always)]
    fn keep_by_words(
        &self,
        rows: Rows,
        Range { mut start, end }: Range<usize>,
        kept: &mut Vec<u32>,
        compare: impl Fn(&Values, &Values) -> Sides,
    ) {
        let values = rows.values();
        let earlier = kept.len();
        // A word begins before this row, so that it ends within the values.
        let words_end =
            end.min((values.len() + self.dimensions).saturating_sub(WORD_VALUES) / self.dimensions);
        let mut batch = [0; BATCH_WORDS];
        while start < words_end {
            let first_row = start;
            // A bit for each word of the batch in which a row stays. Packing those words together
            // would make each load wait for the comparison before it.
            let mut filled = 0;
            let mut number = 0;
            while start < words_end
                && number < BATCH_WORDS
                && let Some(word) = values[start * self.dimensions..].first_chunk()
            {
                for line in (0..WORD_VALUES).step_by(LINE_VALUES) {
                    prefetch_index(values, start * self.dimensions + PREFETCH_VALUES + line);
                }
                // Left alone, the compiler copies the pattern to where it is not aligned.
                let Sides { below, above } = compare(word, std::hint::black_box(&self.pattern));
                let none_above = self.highest_bits & !self.fields_with_a_bit(above);
                batch[number] = self.fields_with_a_bit(below) | none_above;
                filled |= u64::from(batch[number] != 0) << number;
                number += 1;
                start += self.rows_per_word;
            }
            self.write_down(first_row, &batch[..number], filled, kept);
        }
        // The last word may reach past the end.
        let within = kept[earlier..].partition_point(|&index| (index as usize) < end);
        kept.truncate(earlier + within);
        self.keep_one_by_one(rows, start..end, kept);
    }

    /// Appends the rows that have a bit in the `words`, of which only the `filled` ones have any.
    #[inline(always)]
    fn write_down(&self, first_row: usize, words: &[u64], filled: u64, kept: &mut Vec<u32>) {
        /// So many are written at a time, needed or not. Most words then take one turn.
        const AT_ONCE: usize = 3;
        // A multiplication in place of a division. It is exact for bits below 64.
        let reciprocal = (1_u32 << 16).div_ceil(self.dimensions as u32);
        let staying: u32 = words.iter().map(|bits| bits.count_ones()).sum();
        let mut count = kept.len();
        kept.resize(count + staying as usize + AT_ONCE, 0);
        for number in ones(filled) {
            let (first_row, mut bits) = (first_row + number * self.rows_per_word, words[number]);
            let mut next = count;
            count += bits.count_ones() as usize;
            while bits != 0 {
                for index in &mut kept[next..next + AT_ONCE] {
                    *index =
                        (first_row as u32).wrapping_add((bits.trailing_zeros() * reciprocal) >> 16);
                    bits &= bits.wrapping_sub(1);
                }
                next += AT_ONCE;
            }
        }
        kept.truncate(count);
    }

    /// The highest bit of each field that is not 0. Adding ones to its lower bits carries into that.
    #[inline(always)]
    fn fields_with_a_bit(&self, word: u64) -> u64 {
        (((word & self.lower_bits) + self.lower_bits) | word) & self.highest_bits
    }
}

#[cfg(target_arch = "x86_64")]
mod avx {
    use std::arch::x86_64::{
        __m256i, _mm256_castpd_ps, _mm256_castps_si256, _mm256_cmpgt_epi8, _mm256_loadu_pd,
        _mm256_movemask_epi8, _mm256_packs_epi16, _mm256_packs_epi32, _mm256_permute4x64_epi64,
        _mm256_setr_epi8, _mm256_setzero_si256, _mm256_shuffle_epi8, _mm256_shuffle_ps,
        _mm256_sub_pd,
    };
    use std::ops::Range;

    use super::{Pivot, Rows, Sides, Values};

    #[target_feature(enable = "avx2,bmi1,popcnt")]
    pub fn keep_undominated(pivot: &Pivot, rows: Rows, indices: Range<usize>, kept: &mut Vec<u32>) {
        let compare = |values: &Values, pattern: &Values| {
            let mut sides = Sides { below: 0, above: 0 };
            let halves = values.as_chunks().0.iter().zip(pattern.as_chunks().0);
            for (half, (values, pattern)) in halves.enumerate() {
                let bytes = side_bytes(values, pattern);
                let positive = _mm256_cmpgt_epi8(bytes, _mm256_setzero_si256());
                sides.below |= u64::from(_mm256_movemask_epi8(bytes) as u32) << (32 * half);
                sides.above |= u64::from(_mm256_movemask_epi8(positive) as u32) << (32 * half);
            }
            sides
        };
        pivot.keep_by_words(rows, indices, kept, compare);
    }

    /// The [`side`](super::side) of each value, as a byte of the same sign.
    #[target_feature(enable = "avx2")]
    #[inline]
    fn side_bytes(values: &[f64; 32], pattern: &[f64; 32]) -> __m256i {
        const UPPER_HALVES: i32 = 0b11_01_11_01;
        let difference = |vector: usize| {
            // SAFETY: each slice has the four floats that are read.
            let load =
                |all: &[f64; 32]| unsafe { _mm256_loadu_pd(all[4 * vector..][..4].as_ptr()) };
            _mm256_castpd_ps(_mm256_sub_pd(load(values), load(pattern)))
        };
        // Each step halves the width of the results, within each half of a vector.
        let of_two = |it| {
            _mm256_castps_si256(_mm256_shuffle_ps::<UPPER_HALVES>(
                difference(it),
                difference(it + 1),
            ))
        };
        let of_four = |it| _mm256_packs_epi32(of_two(it), of_two(it + 2));
        let bytes = _mm256_packs_epi16(of_four(0), of_four(4));
        // So the low half has each vector's first two results, and the high half its last two.
        let halves_mixed = _mm256_permute4x64_epi64::<0b11_01_10_00>(bytes);
        #[rustfmt::skip]
        let pairs_in_turn = _mm256_setr_epi8(
            0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15,
            0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15,
        );
        _mm256_shuffle_epi8(halves_mixed, pairs_in_turn)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::skyline::dominates;
    use crate::testing::rng;

    #[test]
    fn both_twins_keep_the_rows_that_the_pivot_does_not_dominate() {
        const ROWS: usize = 2500;
        let mut rng = rng(0);
        for dimensions in 1..=Pivot::MAX_DIMENSIONS {
            // Most values are the pivot's, so that long rows are dominated or equal too.
            let mut value = || match rng.random_range(0..2 * dimensions + 2) {
                0 => [-5e-324, -f64::MAX][rng.random_range(0..2)],
                1 | 2 => [f64::MIN_POSITIVE, f64::MAX][rng.random_range(0..2)],
                _ => [0.0, -0.0][rng.random_range(0..2)],
            };
            let values = Vec::from_iter((0..ROWS * dimensions).map(|_| value()));
            let rows = Rows::trusted(&values, dimensions);
            for own in [&vec![0.0; dimensions], rows.row(0)] {
                let pivot = Pivot::new(own);
                for indices in [0..ROWS, 3..77, ROWS - 1..ROWS, 5..5] {
                    let stays = |index: &usize| !dominates(own, rows.row(*index));
                    // An index that is there already must not pass for one past the end.
                    let earlier = indices.end as u32;
                    let mut expected = vec![earlier];
                    expected.extend(indices.clone().filter(stays).map(|it| it as u32));
                    let [mut by_words, mut one_by_one] = [vec![earlier], vec![earlier]];
                    pivot.keep_undominated(rows, indices.clone(), &mut by_words);
                    pivot.keep_one_by_one(rows, indices, &mut one_by_one);
                    assert_eq!(by_words, one_by_one, "{dimensions}");
                    // Against such a pivot, 0 is above by too little to be seen.
                    if !own.contains(&-5e-324) {
                        assert_eq!(by_words, expected, "{dimensions}");
                    }
                    assert!(expected.iter().all(|it| by_words.contains(it)));
                }
            }
        }
    }
}
