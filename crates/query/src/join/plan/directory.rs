//! From a key to the number of its bucket. Keys that are not there get the last bucket, which is
//! empty.

use rustc_hash::FxHashMap;

/// Up to this many numbers in the range for each key, bits take less room than a hash table would.
const MAX_RANKED_WIDTH_PER_KEY: u64 = 64;
/// The bits for a range this wide are few, whatever the number of keys.
const ALWAYS_RANKED_WIDTH: u64 = 1 << 20;

#[derive(Debug, Clone)]
pub struct Directory {
    least: i64,
    /// How many buckets there are without the empty one, and so also the empty one's number.
    pub buckets: u32,
    layout: Layout,
}

#[derive(Debug, Clone)]
enum Layout {
    /// One bucket for each number from the least key to the greatest.
    Direct,
    /// One bit for each such number, set if it is a key. A key's bucket is the number of set bits
    /// before its own. The last word stays empty, for keys out of range.
    Ranked(Vec<RankedWord>),
    Hashed(FxHashMap<i64, u32>),
}

#[derive(Debug, Clone, Copy, Default)]
struct RankedWord {
    bits: u32,
    /// The set bits of all earlier words.
    rank: u32,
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
        }
    }

    /// One bucket for each distinct key. Keys that come sorted get their buckets in order.
    pub fn compact(keys: impl ExactSizeIterator<Item = i64>, range: KeyRange) -> Self {
        let max_ranked_width = keys.len() as u64 * MAX_RANKED_WIDTH_PER_KEY;
        if range.width() > max_ranked_width.max(ALWAYS_RANKED_WIDTH) {
            Self::hashed(keys, range)
        } else {
            Self::ranked(keys, range)
        }
    }

    fn hashed(keys: impl Iterator<Item = i64>, range: KeyRange) -> Self {
        let mut buckets = FxHashMap::default();
        for key in keys {
            let next = buckets.len() as u32;
            buckets.entry(key).or_insert(next);
        }
        Self {
            least: range.least,
            buckets: buckets.len() as u32,
            layout: Layout::Hashed(buckets),
        }
    }

    fn ranked(keys: impl Iterator<Item = i64>, range: KeyRange) -> Self {
        let mut words = vec![RankedWord::default(); range.width() as usize / 32 + 2];
        for key in keys {
            let offset = key.abs_diff(range.least);
            words[offset as usize / 32].bits |= 1 << (offset % 32);
        }
        let mut buckets = 0;
        for word in &mut words {
            word.rank = buckets;
            buckets += word.bits.count_ones();
        }
        Self {
            least: range.least,
            buckets,
            layout: Layout::Ranked(words),
        }
    }

    #[inline]
    pub fn bucket(&self, key: i64) -> u32 {
        match &self.layout {
            Layout::Direct => self.direct_bucket(key),
            Layout::Ranked(words) => self.ranked_bucket(words, key),
            Layout::Hashed(buckets) => buckets.get(&key).copied().unwrap_or(self.buckets),
        }
    }

    /// [`Self::bucket`] of each key, with the choice of layout outside the loop.
    pub fn buckets_of(&self, keys: impl Iterator<Item = i64>) -> Vec<u32> {
        match &self.layout {
            Layout::Direct => keys.map(|key| self.direct_bucket(key)).collect(),
            Layout::Ranked(words) => keys.map(|key| self.ranked_bucket(words, key)).collect(),
            Layout::Hashed(_) => keys.map(|key| self.bucket(key)).collect(),
        }
    }

    pub fn bytes(&self) -> usize {
        match &self.layout {
            Layout::Direct => 0,
            Layout::Ranked(words) => words.capacity() * size_of::<RankedWord>(),
            // Each entry has a control byte.
            Layout::Hashed(buckets) => buckets.capacity() * (size_of::<(i64, u32)>() + 1),
        }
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
    fn ranked_bucket(&self, words: &[RankedWord], key: i64) -> u32 {
        let offset = self.offset(key);
        let word = words[((offset / 32) as usize).min(words.len() - 1)];
        let bit = 1 << (offset % 32);
        let rank = word.rank + (word.bits & (bit - 1)).count_ones();
        std::hint::select_unpredictable(word.bits & bit != 0, rank, self.buckets)
    }
}
