//! Numbers the distinct words of a column, in order of first appearance.

use std::hash::Hasher;

use rayon::prelude::*;
use rustc_hash::FxHasher;

use super::column::{NULL_CODE, Text};

/// A table of more words would miss the cache at every look-up. Later words are sorted out at the end, in parallel.
const MOST_INDEXED: usize = 1 << 17;

/// The words lie end to end in one string, so that a new word allocates nothing.
#[derive(Default)]
pub struct Dictionary {
    letters: String,
    /// Where each word ends in `letters`.
    ends: Vec<usize>,
    hashes: Vec<u32>,
    /// The codes of the first words, by open addressing.
    slots: Vec<u32>,
    codes: Vec<u32>,
}

impl Dictionary {
    pub fn of<S: AsRef<str>>(cells: impl Iterator<Item = Option<S>>) -> Self {
        let mut dictionary = Self::default();
        let code = |cell: Option<S>| {
            cell.map_or(NULL_CODE, |word| {
                dictionary.code(word.as_ref(), hash(word.as_ref()))
            })
        };
        dictionary.codes = cells.map(code).collect();
        dictionary
    }

    pub fn push_nulls(&mut self, count: usize) {
        self.codes.resize(self.codes.len() + count, NULL_CODE);
    }

    pub fn append(&mut self, other: &Self) {
        let first = self.ends.len() as u32;
        let ours: Vec<u32> =
            if self.ends.len() > 2 * MOST_INDEXED && other.ends.len() * 2 > other.codes.len() {
                // These are keys or the like, which the table will seldom know.
                self.ends
                    .extend(other.ends.iter().map(|end| end + self.letters.len()));
                self.letters += &other.letters;
                self.hashes.extend(&other.hashes);
                (first..self.ends.len() as u32).collect()
            } else {
                other
                    .hashes
                    .iter()
                    .enumerate()
                    .map(|(code, hash)| self.code(other.word(code as u32), *hash))
                    .collect()
            };
        self.codes.extend(
            other
                .codes
                .iter()
                .map(|&code| ours.get(code as usize).copied().unwrap_or(NULL_CODE)),
        );
    }

    pub fn finish(mut self) -> Text {
        let mut kept: Vec<u32> = (0..self.ends.len() as u32).collect();
        let repeats = if self.ends.len() > MOST_INDEXED {
            self.repeats()
        } else {
            Vec::new()
        };
        if !repeats.is_empty() {
            let mut renumbered = std::mem::take(&mut kept);
            repeats
                .into_iter()
                .for_each(|(code, first)| renumbered[code as usize] = first);
            for code in 0..renumbered.len() {
                let first = renumbered[code] as usize;
                renumbered[code] = if first == code {
                    kept.len() as u32
                } else {
                    renumbered[first]
                };
                kept.extend((first == code).then_some(code as u32));
            }
            self.codes
                .par_iter_mut()
                .for_each(|code| *code = *renumbered.get(*code as usize).unwrap_or(&NULL_CODE));
        }
        let words = kept
            .par_iter()
            .with_min_len(1 << 14)
            .map(|code| self.word(*code).to_owned())
            .collect();
        Text {
            words,
            codes: self.codes,
        }
    }

    /// Each word that was stored again, with its first code.
    fn repeats(&self) -> Vec<(u32, u32)> {
        let mut keys: Vec<u64> = self
            .hashes
            .iter()
            .zip(0..)
            .map(|(hash, code)| u64::from(*hash) << 32 | code)
            .collect();
        keys.par_sort_unstable();
        let alike = keys
            .par_chunk_by_mut(|a, b| a >> 32 == b >> 32)
            .filter(|keys| keys.len() > 1);
        alike
            .flat_map_iter(|keys| {
                keys.sort_by_key(|key| self.word(*key as u32));
                let equal = keys.chunk_by(|a, b| self.word(*a as u32) == self.word(*b as u32));
                equal.flat_map(|keys| keys[1..].iter().map(|key| (*key as u32, keys[0] as u32)))
            })
            .collect()
    }

    #[inline(always)]
    fn word(&self, code: u32) -> &str {
        let start = code
            .checked_sub(1)
            .map_or(0, |before| self.ends[before as usize]);
        &self.letters[start..self.ends[code as usize]]
    }

    #[inline(always)]
    fn code(&mut self, word: &str, hash: u32) -> u32 {
        let next = self.ends.len();
        if next < MOST_INDEXED && next * 4 >= self.slots.len() {
            self.grow();
        }
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        while self.slots[at] != NULL_CODE {
            let code = self.slots[at];
            if self.hashes[code as usize] == hash && self.word(code) == word {
                return code;
            }
            at = (at + 1) & mask;
        }
        if next < MOST_INDEXED {
            self.slots[at] = next as u32;
        }
        self.letters.push_str(word);
        self.ends.push(self.letters.len());
        self.hashes.push(hash);
        next as u32
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![NULL_CODE; (self.slots.len() * 4).max(512)];
        let mask = self.slots.len() - 1;
        for (hash, code) in self.hashes.iter().zip(0..) {
            let mut at = *hash as usize & mask;
            while self.slots[at] != NULL_CODE {
                at = (at + 1) & mask;
            }
            self.slots[at] = code;
        }
    }
}

#[inline]
fn hash(word: &str) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(word.as_bytes());
    hasher.finish() as u32
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::RngExt;

    use super::*;

    #[test]
    fn words_are_numbered_in_order_of_first_appearance() {
        for (distinct, block) in [(5u32, 100), (1000, 1000), (600_000, 1000)] {
            let rng = &mut crate::testing::rng(1);
            let draw = |_| {
                rng.random_range(0..distinct)
                    .checked_sub(1)
                    .map(|word| word.to_string())
            };
            let cells: Vec<Option<String>> = (0..(distinct * 3).min(400_000)).map(draw).collect();
            let mut dictionary = Dictionary::default();
            cells.chunks(block).for_each(|cells| {
                dictionary.append(&Dictionary::of(cells.iter().map(Option::as_ref)))
            });
            let text = dictionary.finish();
            assert!(text.words.iter().eq(cells.iter().flatten().unique()));
            assert!(
                text.codes
                    .iter()
                    .map(|code| text.words.get(*code as usize))
                    .eq(cells.iter().map(Option::as_ref))
            );
        }
    }
}
