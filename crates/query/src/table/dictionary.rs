//! Numbers the distinct words of a column, in order of first appearance.
//!
//! Only the first words go into a hash table. A later word is stored anew each time that it is met,
//! and its copies are merged at the end, by sorting in parallel.

use std::hash::Hasher;
use std::iter::repeat_n;

use rayon::prelude::*;
use rustc_hash::FxHasher;
use skywander_store::Growing;

use super::column::{NULL_CODE, Text};

/// A hash table of more words would miss the cache at every look-up.
const MAX_INDEXED: usize = 1 << 17;

/// A column of text that is being collected.
///
/// A word's code is its index in `ends` and `hashes`. The first `MAX_INDEXED` words are distinct.
#[derive(Default)]
pub struct Dictionary {
    /// The words lie end to end, so that a new word allocates nothing.
    letters: String,
    /// Where each word ends in `letters`.
    ends: Vec<usize>,
    hashes: Vec<u32>,
    /// The codes of the first words, by open addressing. At most a quarter of the slots are taken.
    slots: Vec<u32>,
    /// For each row, the code of its word.
    codes: Growing<u32>,
}

/// A word that was stored again.
struct Repeat {
    code: u32,
    first_code: u32,
}

impl Dictionary {
    pub fn of<S: AsRef<str>>(cells: impl Iterator<Item = Option<S>>) -> Self {
        let mut dictionary = Self::default();
        let code = |cell: Option<S>| match cell {
            Some(word) => dictionary.intern(word.as_ref(), hash(word.as_ref())),
            None => NULL_CODE,
        };
        dictionary.codes = cells.map(code).collect::<Vec<_>>().into();
        dictionary
    }

    pub fn push_nulls(&mut self, count: usize) {
        self.codes.extend(repeat_n(NULL_CODE, count));
    }

    /// Adds the rows of `other`.
    pub fn append(&mut self, other: Self) {
        // Keys and the like are seldom in the hash table, so looking for them is wasted.
        let are_keys =
            self.ends.len() > 2 * MAX_INDEXED && other.ends.len() * 2 > other.codes.len();
        let our_codes = if are_keys {
            self.store_words_of(&other)
        } else {
            self.intern_words_of(&other)
        };
        let codes = other.codes.finish();
        let rows = codes.iter().map(|&code| recode(code, &our_codes));
        self.codes.extend(rows);
    }

    pub fn finish(mut self) -> Text {
        let repeats = self.repeats();
        let mut codes = std::mem::take(&mut self.codes).finish();
        let distinct = if repeats.is_empty() {
            (0..self.ends.len() as u32).collect()
        } else {
            self.merge(&repeats, codes.to_mut())
        };
        let words = distinct
            .par_iter()
            .with_min_len(1 << 14)
            .map(|code| self.word(*code).to_owned())
            .collect();
        Text { words, codes }
    }

    /// Returns our code for each word of `other`.
    fn intern_words_of(&mut self, other: &Self) -> Vec<u32> {
        let hashes = other.hashes.iter().enumerate();
        hashes
            .map(|(code, hash)| self.intern(other.word(code as u32), *hash))
            .collect()
    }

    /// Returns a new code for each word of `other`, even for one that we have.
    fn store_words_of(&mut self, other: &Self) -> Vec<u32> {
        let first_code = self.ends.len() as u32;
        let offset = self.letters.len();
        self.ends.extend(other.ends.iter().map(|end| end + offset));
        self.letters += &other.letters;
        self.hashes.extend(&other.hashes);
        (first_code..self.ends.len() as u32).collect()
    }

    fn repeats(&self) -> Vec<Repeat> {
        if self.ends.len() <= MAX_INDEXED {
            return Vec::new();
        }
        // A key is a word's hash and then its code, in one integer, which sorts fastest.
        let hash_of = |key: &u64| key >> 32;
        let code_of = |key: &u64| *key as u32;
        let mut keys: Vec<u64> = (self.hashes.iter().zip(0..))
            .map(|(hash, code)| u64::from(*hash) << 32 | code)
            .collect();
        keys.par_sort_unstable();
        keys.par_chunk_by_mut(|a, b| hash_of(a) == hash_of(b))
            .filter(|same_hash| same_hash.len() > 1)
            .flat_map_iter(|same_hash| {
                // The sort is stable, so each word's first code stays first.
                same_hash.sort_by_key(|key| self.word(code_of(key)));
                let words =
                    same_hash.chunk_by(|a, b| self.word(code_of(a)) == self.word(code_of(b)));
                words.flat_map(|same_word| {
                    same_word[1..].iter().map(|key| Repeat {
                        code: code_of(key),
                        first_code: code_of(&same_word[0]),
                    })
                })
            })
            .collect()
    }

    /// Renumbers the rows as if no word had been stored again. Returns the old codes that remain.
    fn merge(&self, repeats: &[Repeat], codes: &mut [u32]) -> Vec<u32> {
        let mut new_codes: Vec<u32> = (0..self.ends.len() as u32).collect();
        for repeat in repeats {
            new_codes[repeat.code as usize] = repeat.first_code;
        }
        // Entries before `code` are final. The others still hold their word's first code.
        let mut distinct = Vec::new();
        for code in 0..new_codes.len() {
            let first_code = new_codes[code] as usize;
            debug_assert!(first_code <= code);
            if first_code == code {
                new_codes[code] = distinct.len() as u32;
                distinct.push(code as u32);
            } else {
                new_codes[code] = new_codes[first_code];
            }
        }
        codes
            .par_iter_mut()
            .for_each(|code| *code = recode(*code, &new_codes));
        distinct
    }

    #[inline(always)]
    fn word(&self, code: u32) -> &str {
        let code = code as usize;
        let start = if code == 0 { 0 } else { self.ends[code - 1] };
        &self.letters[start..self.ends[code]]
    }

    /// The word's code if the hash table has it, and otherwise a new one.
    #[inline(always)]
    fn intern(&mut self, word: &str, hash: u32) -> u32 {
        let new_code = self.ends.len();
        if new_code < MAX_INDEXED && new_code * 4 >= self.slots.len() {
            self.grow();
        }
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while self.slots[slot] != NULL_CODE {
            let code = self.slots[slot];
            if self.hashes[code as usize] == hash && self.word(code) == word {
                return code;
            }
            slot = (slot + 1) & mask;
        }
        if new_code < MAX_INDEXED {
            self.slots[slot] = new_code as u32;
        }
        self.letters.push_str(word);
        self.ends.push(self.letters.len());
        self.hashes.push(hash);
        new_code as u32
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![NULL_CODE; (self.slots.len() * 4).max(512)];
        debug_assert!(self.slots.len().is_power_of_two());
        let mask = self.slots.len() - 1;
        for (hash, code) in self.hashes.iter().zip(0..) {
            let mut slot = *hash as usize & mask;
            while self.slots[slot] != NULL_CODE {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = code;
        }
    }
}

/// NULL stays NULL.
#[inline]
fn recode(code: u32, new_codes: &[u32]) -> u32 {
    new_codes.get(code as usize).copied().unwrap_or(NULL_CODE)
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

    /// Of that many distinct cells, of which one is NULL.
    fn random_cells(distinct: u32) -> Vec<Option<String>> {
        let mut rng = crate::testing::rng(1);
        (0..(distinct * 3).min(400_000))
            .map(|_| rng.random_range(0..distinct).checked_sub(1))
            .map(|word| word.map(|word| word.to_string()))
            .collect()
    }

    #[test]
    fn words_are_numbered_in_order_of_first_appearance() {
        for (distinct, block_rows) in [(5, 100), (1000, 1000), (600_000, 1000)] {
            let cells = random_cells(distinct);
            let mut dictionary = Dictionary::default();
            for block in cells.chunks(block_rows) {
                dictionary.append(Dictionary::of(block.iter().map(Option::as_ref)));
            }
            let text = dictionary.finish();
            assert!(text.words.iter().eq(cells.iter().flatten().unique()));
            let rows = (0..text.codes.len()).map(|row| text.word(row));
            assert!(rows.eq(cells.iter().map(Option::as_deref)));
        }
    }
}
