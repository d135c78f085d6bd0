//! Minimal decisive subspaces, in O(d s + d 2ᵈ / 64) for a row of a skyline of s rows.
//!
//! A subspace is decisive for a row when the row is in the skyline there, and in every larger
//! subspace (Zhao et al., "SkyLens"). That fails exactly when some other skyline row is at least as
//! good on all of it. So we compute no subspace skyline: each other row rules out one set of
//! attributes and its subsets, in a table with a bit for each subspace.

use super::Rows;
use super::index::{ones, set_bits};
use crate::interrupt::checkpoint;
use crate::simd;

/// Past this many attributes the table, and the answer, are too large.
pub const MAX_DECISIVE_ATTRIBUTES: usize = 20;

/// The rows that are compared at a time.
const BATCH_ROWS: usize = 32;

/// A set of attributes, with a bit for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Subspace(pub(super) u32);

impl Subspace {
    /// Its attributes, ascending.
    #[inline]
    pub fn attributes(self) -> impl Iterator<Item = usize> {
        ones(self.0.into())
    }

    /// Orders subspaces by their size, and then by their lists of attributes.
    fn sort_key(self) -> impl Ord {
        (self.0.count_ones(), !self.0.reverse_bits())
    }
}

/// A skyline with ranks in place of its values, since twice as many of those fit in a vector.
pub struct RankedSkyline {
    /// By batch of rows, and then by attribute. Ranks count from `i32::MIN`, because vectors
    /// compare with a sign. The last batch is filled up with `i32::MAX`, which rules nothing out.
    ranks: Vec<[i32; BATCH_ROWS]>,
    attributes: usize,
}

impl RankedSkyline {
    /// No row of `skyline` may dominate another. Panics past [`MAX_DECISIVE_ATTRIBUTES`].
    pub fn new(skyline: Rows) -> Self {
        let attributes = skyline.dimensions();
        assert!(attributes <= MAX_DECISIVE_ATTRIBUTES);
        let batches = skyline.len().div_ceil(BATCH_ROWS);
        let mut ranks = vec![[i32::MAX; BATCH_ROWS]; batches * attributes];
        for attribute in 0..attributes {
            for (index, rank) in skyline.ranks(attribute).into_iter().enumerate() {
                let batch = &mut ranks[index / BATCH_ROWS * attributes + attribute];
                batch[index % BATCH_ROWS] = i32::MIN.wrapping_add(rank as i32 - 1);
            }
        }
        Self { ranks, attributes }
    }

    /// The minimal decisive subspaces of the skyline's row at `index`: smallest first, and then by
    /// their attributes.
    pub fn decisive(&self, index: usize) -> Vec<Subspace> {
        let mut subspaces = simd::dispatch(
            #[inline(always)]
            || self.ruled_out(index).minimal_outside(),
        );
        subspaces.sort_unstable_by_key(|subspace| subspace.sort_key());
        subspaces
    }

    /// The subspaces that are not decisive for the row at `index`.
    #[inline(always)]
    fn ruled_out(&self, index: usize) -> SubspaceSet {
        checkpoint();
        let own_ranks = self.ranks_of(index);
        let all_attributes = (1_usize << self.attributes) - 1;
        let mut ruled_out = SubspaceSet::new(self.attributes);
        for batch in self.ranks.chunks_exact(self.attributes) {
            for worse_on in worse_attributes(batch, &own_ranks) {
                ruled_out.insert(all_attributes & !worse_on as usize);
            }
        }
        // Only the row and its equals are as good on everything, and they rule nothing out.
        ruled_out.remove(all_attributes);
        // The empty subspace never counts.
        ruled_out.insert(0);
        ruled_out.insert_all_subsets();
        ruled_out
    }

    #[inline(always)]
    fn ranks_of(&self, index: usize) -> Vec<i32> {
        let batch = &self.ranks[index / BATCH_ROWS * self.attributes..][..self.attributes];
        batch.iter().map(|it| it[index % BATCH_ROWS]).collect()
    }
}

/// For each row of a batch, a bit for each attribute on which it is worse than `own_ranks`.
#[inline(always)]
fn worse_attributes(batch: &[[i32; BATCH_ROWS]], own_ranks: &[i32]) -> [u32; BATCH_ROWS] {
    let mut worse_on = [0; BATCH_ROWS];
    for (ranks, &own_rank) in batch.iter().zip(own_ranks).rev() {
        for (bits, &rank) in worse_on.iter_mut().zip(ranks) {
            *bits = *bits << 1 | u32::from(rank > own_rank);
        }
    }
    worse_on
}

/// A bit for each subspace, at the position that the subspace's own bits spell.
///
/// So a subspace with attribute a lies 2ᵃ bits after the same one without it: in the same word for
/// the first six attributes, and in a later word for the others.
struct SubspaceSet {
    words: Vec<u64>,
    attributes: usize,
}

impl SubspaceSet {
    /// For each of the first six attributes, the bits of a word whose subspaces lack it.
    const LACKING: [u64; 6] = [
        0x5555_5555_5555_5555,
        0x3333_3333_3333_3333,
        0x0f0f_0f0f_0f0f_0f0f,
        0x00ff_00ff_00ff_00ff,
        0x0000_ffff_0000_ffff,
        0x0000_0000_ffff_ffff,
    ];

    #[inline(always)]
    fn new(attributes: usize) -> Self {
        Self {
            words: vec![0; (1_usize << attributes).div_ceil(64)],
            attributes,
        }
    }

    #[inline(always)]
    fn insert(&mut self, subspace: usize) {
        self.words[subspace / 64] |= 1 << (subspace % 64);
    }

    #[inline(always)]
    fn remove(&mut self, subspace: usize) {
        self.words[subspace / 64] &= !(1 << (subspace % 64));
    }

    /// For each attribute in turn, adds each member without that attribute.
    #[inline(always)]
    fn insert_all_subsets(&mut self) {
        for (attribute, lacking) in Self::LACKING.into_iter().enumerate().take(self.attributes) {
            for word in &mut self.words {
                *word |= (*word >> (1 << attribute)) & lacking;
            }
        }
        for stride in word_strides(self.attributes) {
            for pair in self.words.chunks_exact_mut(2 * stride) {
                let (without, with) = pair.split_at_mut(stride);
                for (without, with) in without.iter_mut().zip(with) {
                    *without |= *with;
                }
            }
        }
    }

    /// The subspaces that are not members, but become one when any attribute is taken from them.
    #[inline(always)]
    fn minimal_outside(&self) -> Vec<Subspace> {
        let bits_in_use = u64::MAX >> (64 - (1 << self.attributes.min(Self::LACKING.len())));
        let mut minimal: Vec<u64> = self.words.iter().map(|word| !word & bits_in_use).collect();
        for (attribute, lacking) in Self::LACKING.into_iter().enumerate().take(self.attributes) {
            for (minimal, members) in minimal.iter_mut().zip(&self.words) {
                *minimal &= lacking | (members << (1 << attribute));
            }
        }
        for stride in word_strides(self.attributes) {
            let member_pairs = self.words.chunks_exact(2 * stride);
            for (pair, members) in minimal.chunks_exact_mut(2 * stride).zip(member_pairs) {
                for (with, members_without) in pair[stride..].iter_mut().zip(members) {
                    *with &= members_without;
                }
            }
        }
        let subspaces = set_bits(minimal.iter().copied());
        subspaces.map(|bits| Subspace(bits as u32)).collect()
    }
}

/// For each attribute past the sixth, the words from a subspace without it to the one with it.
#[inline(always)]
fn word_strides(attributes: usize) -> impl Iterator<Item = usize> {
    let in_one_word = SubspaceSet::LACKING.len();
    (in_one_word..attributes).map(move |attribute| 1 << (attribute - in_one_word))
}
