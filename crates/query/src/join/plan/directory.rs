//! From a key to the number of its bucket. Keys that are not there get the last bucket, which is empty.

use rustc_hash::FxHashMap;

#[derive(Debug, Clone)]
pub struct Directory {
    least: i64,
    /// Without the empty one.
    pub buckets: u32,
    layout: Layout,
}

#[derive(Debug, Clone)]
enum Layout {
    /// One bucket for each number from the least key to the greatest.
    Direct,
    /// One bit for each such number. A key's bucket is the number of bits before its own.
    Ranked(Vec<Word>),
    Hashed(FxHashMap<i64, u32>),
}

#[derive(Debug, Clone, Copy, Default)]
struct Word {
    bits: u32,
    before: u32,
}

impl Directory {
    pub fn direct(least: i64, buckets: usize) -> Self {
        Self {
            least,
            buckets: buckets as u32,
            layout: Layout::Direct,
        }
    }

    /// One bucket for each distinct key. Keys that come sorted get their buckets in order.
    pub fn compact(keys: impl ExactSizeIterator<Item = i64>, least: i64, greatest: i64) -> Self {
        /// Up to here the bits take less room than a hash table would.
        const SPARSEST: u64 = 64;
        let span = greatest.abs_diff(least);
        if span > (keys.len() as u64 * SPARSEST).max(1 << 20) {
            let mut buckets = FxHashMap::default();
            for key in keys {
                let next = buckets.len() as u32;
                buckets.entry(key).or_insert(next);
            }
            return Self {
                least,
                buckets: buckets.len() as u32,
                layout: Layout::Hashed(buckets),
            };
        }
        // The last word stays empty, for keys out of range.
        let mut words = vec![Word::default(); span as usize / 32 + 2];
        keys.map(|key| key.abs_diff(least))
            .for_each(|offset| words[offset as usize / 32].bits |= 1 << (offset % 32));
        let mut buckets = 0;
        for word in &mut words {
            word.before = buckets;
            buckets += word.bits.count_ones();
        }
        Self {
            least,
            buckets,
            layout: Layout::Ranked(words),
        }
    }

    #[inline]
    pub fn bucket(&self, key: i64) -> u32 {
        match &self.layout {
            Layout::Direct => self.directly(key),
            Layout::Ranked(words) => self.by_rank(words, key),
            Layout::Hashed(buckets) => buckets.get(&key).copied().unwrap_or(self.buckets),
        }
    }

    pub fn buckets_of(&self, keys: impl Iterator<Item = i64>) -> Vec<u32> {
        match &self.layout {
            Layout::Direct => keys.map(|key| self.directly(key)).collect(),
            Layout::Ranked(words) => keys.map(|key| self.by_rank(words, key)).collect(),
            Layout::Hashed(_) => keys.map(|key| self.bucket(key)).collect(),
        }
    }

    pub fn bytes(&self) -> usize {
        match &self.layout {
            Layout::Direct => 0,
            Layout::Ranked(words) => words.capacity() * size_of::<Word>(),
            Layout::Hashed(buckets) => buckets.capacity() * (size_of::<(i64, u32)>() + 1),
        }
    }

    #[inline]
    fn directly(&self, key: i64) -> u32 {
        (key.wrapping_sub(self.least) as u64).min(self.buckets.into()) as u32
    }

    #[inline]
    fn by_rank(&self, words: &[Word], key: i64) -> u32 {
        let offset = key.wrapping_sub(self.least) as u64;
        let (word, bit) = (
            words[((offset / 32) as usize).min(words.len() - 1)],
            1 << (offset % 32),
        );
        let rank = word.before + (word.bits & (bit - 1)).count_ones();
        std::hint::select_unpredictable(word.bits & bit != 0, rank, self.buckets)
    }
}
