//! Minimal decisive subspaces, in O(d s + d 2ᵈ / 64) for a row of a skyline of s rows.
//!
//! A subspace is decisive for a row when the row is in the skyline there, and in every larger
//! subspace (Zhao et al., "SkyLens"). That fails exactly when some other skyline row is at least as
//! good on all of it. So no subspace skyline is needed: each rival rules out one set of attributes
//! and its subsets, in a table with a bit for each subspace.

use super::index::ones;
use super::{Rows, vector};

/// Past this many attributes the table, and the answer, are too large.
#[doc(hidden)]
pub const MOST_DECISIVE_ATTRIBUTES: usize = 20;

/// Rivals that are compared at a time.
const BATCH: usize = 32;
/// For each of the first six attributes, the bits of a word whose subspaces lack it.
const LACKING: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

/// A set of attributes, with a bit for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[doc(hidden)]
pub struct Subspace(pub u32);

impl Subspace {
    pub fn attributes(self) -> impl Iterator<Item = usize> {
        ones(self.0.into())
    }
}

/// A skyline, with its values replaced by ranks, of which twice as many fit in a vector.
#[doc(hidden)]
pub struct Rivals {
    /// For each batch of rows, the ranks in each attribute. The last is filled with ranks that beat nobody.
    ranks: Vec<[i32; BATCH]>,
    attributes: usize,
}

impl Rivals {
    /// Panics past [`MOST_DECISIVE_ATTRIBUTES`].
    pub fn new(skyline: Rows) -> Self {
        let attributes = skyline.dimensions();
        assert!(attributes <= MOST_DECISIVE_ATTRIBUTES);
        let mut ranks = vec![[i32::MAX; BATCH]; skyline.len().div_ceil(BATCH) * attributes];
        for attribute in 0..attributes {
            for (place, rank) in skyline.ranks(attribute).into_iter().enumerate() {
                ranks[place / BATCH * attributes + attribute][place % BATCH] =
                    i32::MIN.wrapping_add(rank as i32 - 1);
            }
        }
        Self { ranks, attributes }
    }

    /// The minimal decisive subspaces of the skyline's row at `place`: smallest first, then by their attributes.
    pub fn decisive(&self, place: usize) -> Vec<Subspace> {
        let mut subspaces = vector::widest(
            #[inline(always)]
            || self.minimal_outside(&self.ruled_out(place)),
        );
        subspaces
            .sort_unstable_by_key(|subspace| (subspace.0.count_ones(), !subspace.0.reverse_bits()));
        subspaces
    }

    #[inline(always)]
    fn ruled_out(&self, place: usize) -> Vec<u64> {
        let own: Vec<i32> = self.ranks[place / BATCH * self.attributes..][..self.attributes]
            .iter()
            .map(|ranks| ranks[place % BATCH])
            .collect();
        let everything = (1_usize << self.attributes) - 1;
        let mut table = vec![0_u64; everything / 64 + 1];
        for batch in self.ranks.chunks_exact(self.attributes) {
            let mut worse = [0_u32; BATCH];
            for (ranks, &own) in batch.iter().zip(&own).rev() {
                for (worse, &rank) in worse.iter_mut().zip(ranks) {
                    *worse = *worse << 1 | u32::from(rank > own);
                }
            }
            for worse in worse {
                let as_good = everything & !worse as usize;
                table[as_good / 64] |= 1 << (as_good % 64);
            }
        }
        // Only the row and its equals are as good on everything, and they are no rivals.
        table[everything / 64] &= !(1 << (everything % 64));
        table[0] |= 1;
        for (attribute, lacking) in LACKING.into_iter().enumerate().take(self.attributes) {
            table
                .iter_mut()
                .for_each(|word| *word |= *word >> (1 << attribute) & lacking);
        }
        for half in self.word_strides() {
            for pair in table.chunks_exact_mut(2 * half) {
                let (without, with) = pair.split_at_mut(half);
                without
                    .iter_mut()
                    .zip(with)
                    .for_each(|(without, with)| *without |= *with);
            }
        }
        table
    }

    /// The subspaces that are not ruled out, and are once any attribute is taken from them.
    #[inline(always)]
    fn minimal_outside(&self, ruled_out: &[u64]) -> Vec<Subspace> {
        let used = u64::MAX >> (64 - (1 << self.attributes.min(6)));
        let mut minimal: Vec<u64> = ruled_out.iter().map(|word| !word & used).collect();
        for (attribute, lacking) in LACKING.into_iter().enumerate().take(self.attributes) {
            minimal
                .iter_mut()
                .zip(ruled_out)
                .for_each(|(word, out)| *word &= lacking | out << (1 << attribute));
        }
        for half in self.word_strides() {
            for (pair, out) in minimal
                .chunks_exact_mut(2 * half)
                .zip(ruled_out.chunks_exact(2 * half))
            {
                pair[half..]
                    .iter_mut()
                    .zip(out)
                    .for_each(|(with, without)| *with &= without);
            }
        }
        minimal
            .iter()
            .enumerate()
            .flat_map(|(at, &word)| ones(word).map(move |bit| Subspace((at * 64 + bit) as u32)))
            .collect()
    }

    /// For each attribute past the sixth, how many words lie between a subspace without it and with it.
    fn word_strides(&self) -> impl Iterator<Item = usize> {
        (6..self.attributes).map(|attribute| 1 << (attribute - 6))
    }
}
