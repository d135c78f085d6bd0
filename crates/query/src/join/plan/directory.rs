//! From a key to the number of its bucket. Keys that are not there get the last bucket, which is
//! empty.

use serde::{Deserialize, Serialize};
use skywander_store::Array;

use super::hashed;

/// Up to this many numbers in the range for each key, bits take less room than a hash table would.
const MAX_RANKED_WIDTH_PER_KEY: u64 = 64;
/// The bits for a range this wide are few, whatever the number of keys.
const ALWAYS_RANKED_WIDTH: u64 = 1 << 20;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Directory {
    least: i64,
    /// How many buckets there are without the empty one, and so also the empty one's number.
    pub buckets: u32,
    layout: Layout,
    /// What the layout looks keys up in. A store keeps it as a part of its own.
    #[serde(skip)]
    pub(super) table: Array<u64>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
enum Layout {
    /// One bucket for each number from the least key to the greatest.
    Direct,
    /// One bit for each such number, set if it is a key. A key's bucket is the number of set bits
    /// before its own. A word has 32 of the bits in its low half, and in its high half the count of
    /// those in all earlier words. The last word stays empty, for keys out of range.
    Ranked,
    /// See [`hashed`].
    Hashed,
}

/// The least and the greatest of some keys.
#[derive(Clone, Copy)]
pub struct KeyRange {
    pub least: i64,
    pub greatest: i64,
}

impl KeyRange {
    pub const EMPTY: Self = Self {
        least: i64::MAX,
        greatest: i64::MIN,
    };

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
        }
    }

    /// 0 for a single key.
    pub fn width(self) -> u64 {
        debug_assert!(self.least <= self.greatest);
        self.greatest.abs_diff(self.least)
    }
}

impl Directory {
    /// One bucket for each number from `least` on.
    pub fn direct(least: i64, buckets: usize) -> Self {
        Self {
            least,
            buckets: buckets as u32,
            layout: Layout::Direct,
            table: Array::default(),
        }
    }

    /// For `count` keys in any order, none of them NULL.
    pub fn of_keys(keys: impl Iterator<Item = i64>, count: usize, range: KeyRange) -> Self {
        if range.width() < count as u64 {
            Self::direct(range.least, range.width() as usize + 1)
        } else {
            Self::compact(keys, count, range)
        }
    }

    /// One bucket for each distinct key. Keys that come sorted get their buckets in order.
    pub fn compact(keys: impl Iterator<Item = i64>, count: usize, range: KeyRange) -> Self {
        let max_ranked_width = count as u64 * MAX_RANKED_WIDTH_PER_KEY;
        let (layout, (table, buckets)) =
            if range.width() > max_ranked_width.max(ALWAYS_RANKED_WIDTH) {
                (Layout::Hashed, hashed::table_of(keys))
            } else {
                (Layout::Ranked, ranked_words(keys, range))
            };
        Self {
            least: range.least,
            buckets,
            layout,
            table: table.into(),
        }
    }

    #[inline]
    pub fn bucket(&self, key: i64) -> u32 {
        match self.layout {
            Layout::Direct => self.direct_bucket(key),
            Layout::Ranked => self.ranked_bucket(&self.table, key),
            Layout::Hashed => hashed::bucket(&self.table, key).min(self.buckets),
        }
    }

    /// [`Self::bucket`] of each key, with the choice of layout outside the loop.
    pub fn buckets_of(&self, keys: impl Iterator<Item = i64>) -> Vec<u32> {
        let table = &*self.table;
        match self.layout {
            Layout::Direct => keys.map(|key| self.direct_bucket(key)).collect(),
            Layout::Ranked => keys.map(|key| self.ranked_bucket(table, key)).collect(),
            Layout::Hashed => keys.map(|key| self.bucket(key)).collect(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes()
    }

    /// A key below the least wraps round to an offset beyond the greatest.
    #[inline]
    fn offset(&self, key: i64) -> u64 {
        key.wrapping_sub(self.least) as u64
    }

    #[inline]
    fn direct_bucket(&self, key: i64) -> u32 {
        self.offset(key).min(self.buckets.into()) as u32
    }

    #[inline]
    fn ranked_bucket(&self, words: &[u64], key: i64) -> u32 {
        let offset = self.offset(key);
        let word = words[((offset / 32) as usize).min(words.len() - 1)];
        let (bits, earlier) = (word as u32, (word >> 32) as u32);
        let bit = 1 << (offset % 32);
        let rank = earlier + (bits & (bit - 1)).count_ones();
        std::hint::select_unpredictable(bits & bit != 0, rank, self.buckets)
    }
}

/// Those of [`Layout::Ranked`], and the number of distinct keys.
fn ranked_words(keys: impl Iterator<Item = i64>, range: KeyRange) -> (Vec<u64>, u32) {
    let mut words = vec![0u64; range.width() as usize / 32 + 2];
    for key in keys {
        let offset = key.abs_diff(range.least);
        words[offset as usize / 32] |= 1 << (offset % 32);
    }
    let mut earlier = 0;
    for word in &mut words {
        let own = word.count_ones();
        *word |= u64::from(earlier) << 32;
        earlier += own;
    }
    (words, earlier)
}
