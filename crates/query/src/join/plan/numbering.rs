//! Dense numbers for arbitrary keys.

use rustc_hash::FxHashMap;

/// Keys below this are looked up in an array.
const SMALL_KEYS: u64 = 1 << 16;

/// Numbers keys from 0, in the order in which they are first seen.
#[derive(Debug, Clone, Default)]
pub struct Numbering {
    /// For each small key, 1 more than its number, or 0 if it has not been seen.
    small: Vec<u32>,
    large: FxHashMap<u64, u32>,
    count: u32,
}

impl Numbering {
    /// A new key gets the count of the keys before it.
    #[inline]
    pub fn number(&mut self, key: u64) -> usize {
        match self.small.get(key as usize) {
            Some(&known @ 1..) => known as usize - 1,
            _ => self.number_new_or_large(key) as usize,
        }
    }

    fn number_new_or_large(&mut self, key: u64) -> u32 {
        let number = if key < SMALL_KEYS {
            self.small.resize(self.small.len().max(key as usize + 1), 0);
            self.small[key as usize] = self.count + 1;
            self.count
        } else {
            *self.large.entry(key).or_insert(self.count)
        };
        self.count += u32::from(number == self.count);
        number
    }
}
