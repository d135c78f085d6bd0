//! Up to 256 rows, as a table that names those that may dominate any other row, by one AND per
//! dimension.

use crate::skyline::index::{BINS, Bitmap, CODED_DIMENSIONS, Codes, Mask, ones};
use crate::skyline::{Rows, Work};

/// From 1 to 256 rows, its *members*. Bit i of a mask stands for the i-th of them.
pub(super) struct Block {
    /// By dimension and code: the members with that code or a lower one. The dimensions are filled
    /// up to a multiple of four, with ones in which every code is 0.
    at_most: Vec<[Mask; BINS]>,
    /// The members' values, one row after another.
    values: Vec<f64>,
    /// The members' smallest value in each dimension. What a member dominates, this does too.
    corner_values: Vec<f64>,
    pub corner_codes: Codes,
}

/// A row for a block.
pub(super) struct Member {
    pub index: usize,
    pub codes: Codes,
}

impl Block {
    pub fn new(rows: Rows, members: impl Iterator<Item = Member>) -> Self {
        let table_dimensions = rows.dimensions().min(CODED_DIMENSIONS).next_multiple_of(4);
        let mut at_most = vec![[Mask::EMPTY; BINS]; table_dimensions];
        let mut indices = Vec::with_capacity(Mask::BITS);
        let mut corner_codes = [u8::MAX; CODED_DIMENSIONS];
        for (bit, Member { index, codes }) in members.enumerate() {
            for (by_code, code) in at_most.iter_mut().zip(codes) {
                by_code[usize::from(code)].insert(bit);
            }
            corner_codes = std::array::from_fn(|it| corner_codes[it].min(codes[it]));
            rows.prefetch(index);
            indices.push(index);
        }
        debug_assert!(!indices.is_empty());
        // So far each member is only under its own code.
        for by_code in &mut at_most {
            for code in 1..BINS {
                let lower = by_code[code - 1];
                by_code[code] |= lower;
            }
        }
        Self {
            at_most,
            values: rows.gather(indices.iter().copied()),
            corner_values: rows.bounds(indices).iter().map(|it| it.min).collect(),
            corner_codes,
        }
    }

    /// 4, 8, 12 or 16.
    #[inline(always)]
    pub fn table_dimensions(&self) -> usize {
        self.at_most.len()
    }

    /// The members with no code above `codes` in the first `dimensions`. No other member can
    /// dominate a row with those codes. A constant for `dimensions` unrolls the loop.
    #[inline(always)]
    pub fn possible_dominators(&self, codes: &Codes, dimensions: usize) -> Mask {
        let mut members = Mask::FULL;
        for (by_code, &code) in self.at_most[..dimensions].iter().zip(codes) {
            // The remainder changes nothing, but spares the bounds check.
            members &= by_code[usize::from(code) % BINS];
        }
        members
    }

    /// The exact test: whether one of `members` dominates `row`.
    #[inline(always)]
    pub fn any_dominates(&self, members: Mask, row: &[f64], work: &mut Work) -> bool {
        /// Rows that share their codes are all possible dominators of each other. So after this
        /// many misses the corner is tried, which may clear them all.
        const MISSES_BEFORE_CORNER: usize = 4;
        let mut misses = 0;
        for (word_index, word) in [members].words().enumerate() {
            for bit in ones(word) {
                let member = 64 * word_index + bit;
                if work.dominates(&self.values[member * row.len()..][..row.len()], row) {
                    return true;
                }
                misses += 1;
                if misses == MISSES_BEFORE_CORNER && !work.dominates(&self.corner_values, row) {
                    return false;
                }
            }
        }
        false
    }

    /// Whether any member dominates `row`, which has these `codes`.
    #[inline(always)]
    pub fn dominates(&self, row: &[f64], codes: &Codes, work: &mut Work) -> bool {
        work.mask_tests += 1;
        let members = self.possible_dominators(codes, row.len().min(CODED_DIMENSIONS));
        self.any_dominates(members, row, work)
    }
}
