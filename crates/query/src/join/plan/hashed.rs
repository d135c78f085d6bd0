//! A hash table from keys to buckets in one flat array, so that it can lie in a file.
//!
//! An entry is a key and its bucket. It is at its key's hash, or the next free place after that.

use crate::table::NULL_INTEGER;

/// NULL is never a key.
const FREE: [u64; 2] = [NULL_INTEGER as u64, u64::MAX];

/// Numbers the distinct keys as they come, and gives their count too.
pub fn table_of(keys: impl Iterator<Item = i64>) -> (Vec<u64>, u32) {
    let mut entries = vec![FREE; 16];
    let mut count = 0;
    for key in keys {
        let at = place(&entries, key as u64);
        if entries[at] == FREE {
            entries[at] = [key as u64, count];
            count += 1;
            if 2 * count as usize > entries.len() {
                entries = doubled(&entries);
            }
        }
    }
    (entries.into_flattened(), count as u32)
}

/// `u32::MAX` for a key that is not there.
#[inline]
pub fn bucket(table: &[u64], key: i64) -> u32 {
    let (entries, _) = table.as_chunks();
    entries[place(entries, key as u64)][1] as u32
}

fn doubled(entries: &[[u64; 2]]) -> Vec<[u64; 2]> {
    let mut larger = vec![FREE; 2 * entries.len()];
    for &entry in entries.iter().filter(|&&entry| entry != FREE) {
        let at = place(&larger, entry[0]);
        larger[at] = entry;
    }
    larger
}

/// That of the key, or the free one that it would get. The length is a power of 2.
#[inline]
fn place(entries: &[[u64; 2]], key: u64) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    // The bits of a float differ only in their high half.
    let hash = (key ^ key >> 32).wrapping_mul(GOLDEN_RATIO);
    let mut at = (hash >> (u64::BITS - entries.len().ilog2())) as usize;
    while entries[at][0] != key && entries[at][0] != FREE[0] {
        at = (at + 1) & (entries.len() - 1);
    }
    at
}
