//! Sets of rows as bits: a [`Mask`] holds up to 256, and a [`Bitmap`] any number.

use std::ops::{BitAndAssign, BitOrAssign};

const WORDS: usize = 4;

/// A set of positions below 256, the size of one vector register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(align(32))]
pub struct Mask([u64; WORDS]);

impl Mask {
    pub const BITS: usize = 64 * WORDS;
    pub const EMPTY: Self = Self([0; _]);
    pub const FULL: Self = Self([u64::MAX; _]);

    /// A bitmap of all positions below `count`.
    pub fn all_below(count: usize) -> Vec<Self> {
        let mut masks = vec![Self::FULL; count / Self::BITS];
        if !count.is_multiple_of(Self::BITS) {
            let mut last = Self::EMPTY;
            for position in 0..count % Self::BITS {
                last.insert(position);
            }
            masks.push(last);
        }
        masks
    }

    #[inline(always)]
    pub fn insert(&mut self, position: usize) {
        self.0[position / 64] |= 1 << (position % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, position: usize) {
        self.0[position / 64] &= !(1 << (position % 64));
    }

    #[inline(always)]
    fn contains(&self, position: usize) -> bool {
        (self.0[position / 64] >> (position % 64)) & 1 == 1
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        let [a, b, c, d] = self.0;
        a | b | c | d == 0
    }
}

impl BitAndAssign for Mask {
    #[inline(always)]
    fn bitand_assign(&mut self, Self(b): Self) {
        let a = self.0;
        self.0 = [a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]];
    }
}

impl BitOrAssign for Mask {
    #[inline(always)]
    fn bitor_assign(&mut self, Self(b): Self) {
        let a = self.0;
        self.0 = [a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]];
    }
}

/// Masks that are read as one long set of positions.
pub trait Bitmap {
    fn has_bit(&self, position: usize) -> bool;

    fn set_bit(&mut self, position: usize);

    fn clear_bit(&mut self, position: usize);

    /// Its bits, 64 at a time.
    fn words(&self) -> impl Iterator<Item = u64>;

    #[inline(always)]
    fn count_bits(&self) -> usize {
        self.words().map(|word| word.count_ones() as usize).sum()
    }
}

impl Bitmap for [Mask] {
    #[inline(always)]
    fn has_bit(&self, position: usize) -> bool {
        self[position / Mask::BITS].contains(position % Mask::BITS)
    }

    #[inline(always)]
    fn set_bit(&mut self, position: usize) {
        self[position / Mask::BITS].insert(position % Mask::BITS);
    }

    #[inline(always)]
    fn clear_bit(&mut self, position: usize) {
        self[position / Mask::BITS].remove(position % Mask::BITS);
    }

    #[inline(always)]
    fn words(&self) -> impl Iterator<Item = u64> {
        (0..self.len() * WORDS).map(|word| self[word / WORDS].0[word % WORDS])
    }
}

/// The positions of the bits that are set in one word, ascending.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

/// The positions of the bits that are set in a run of words, ascending. A hot loop is faster as two
/// loops, over the words and over their [`ones`].
#[inline(always)]
pub fn set_bits(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    let in_word = |(index, word): (usize, u64)| ones(word).map(move |bit| 64 * index + bit);
    words.enumerate().flat_map(in_word)
}
