//! Numbers the distinct words of a column, in order of first appearance.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::column::{NULL_CODE, Text};

/// The words lie end to end in one string, so that a new word allocates nothing.
#[derive(Default)]
pub struct Dictionary {
    letters: String,
    /// Where each word starts and ends in `letters`.
    bounds: Vec<(usize, usize)>,
    /// Open addressing over (hash, code).
    slots: Vec<(u32, u32)>,
    codes: Vec<u32>,
}

impl Dictionary {
    pub fn of<S: AsRef<str>>(cells: impl Iterator<Item = Option<S>>) -> Self {
        let mut dictionary = Self::default();
        let code = |cell: Option<S>| cell.map_or(NULL_CODE, |word| dictionary.code(word.as_ref(), hash(word.as_ref())));
        dictionary.codes = cells.map(code).collect();
        dictionary
    }

    pub fn push_nulls(&mut self, count: usize) {
        self.codes.resize(self.codes.len() + count, NULL_CODE);
    }

    pub fn append(&mut self, other: &Self) {
        let hashes: Vec<u32> = other.words().map(hash).collect();
        let mut ours = Vec::with_capacity(hashes.len());
        for batch in hashes.chunks(64) {
            // Touching a batch of slots first lets their cache misses overlap.
            let mask = self.slots.len().wrapping_sub(1);
            let touched = batch.iter().filter_map(|hash| self.slots.get(*hash as usize & mask));
            std::hint::black_box(touched.fold(0, |sum, slot| sum ^ slot.0));
            for &hash in batch {
                ours.push(self.code(other.word(ours.len()), hash));
            }
        }
        self.codes.extend(other.codes.iter().map(|&code| ours.get(code as usize).copied().unwrap_or(NULL_CODE)));
    }

    pub fn finish(mut self) -> Text {
        self.slots = Vec::new();
        Text { words: self.words().map(str::to_owned).collect(), codes: self.codes }
    }

    fn word(&self, code: usize) -> &str {
        let (start, end) = self.bounds[code];
        &self.letters[start..end]
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        (0..self.bounds.len()).map(|code| self.word(code))
    }

    #[inline(always)]
    fn code(&mut self, word: &str, hash: u32) -> u32 {
        if self.bounds.len() * 2 >= self.slots.len() {
            self.grow();
        }
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        loop {
            let (known, code) = self.slots[at];
            match self.bounds.len() as u32 {
                next if code == NULL_CODE => {
                    self.slots[at] = (hash, next);
                    self.bounds.push((self.letters.len(), self.letters.len() + word.len()));
                    self.letters.push_str(word);
                    return next;
                }
                _ if known == hash && self.word(code as usize) == word => return code,
                _ => at = (at + 1) & mask,
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        let mut slots = vec![(0, NULL_CODE); (self.slots.len() * 2).max(1024)];
        let mask = slots.len() - 1;
        for &slot in self.slots.iter().filter(|slot| slot.1 != NULL_CODE) {
            let mut at = slot.0 as usize & mask;
            while slots[at].1 != NULL_CODE {
                at = (at + 1) & mask;
            }
            slots[at] = slot;
        }
        self.slots = slots;
    }
}

#[inline]
fn hash(word: &str) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(word.as_bytes());
    hasher.finish() as u32
}
