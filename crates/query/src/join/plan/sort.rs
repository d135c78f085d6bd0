//! A stable counting sort of positions by bucket, with the same result on any number of threads.
//!
//! Writing each position straight to its place misses the cache every time. So each *segment* of
//! the input is first split by the bucket's high bits into *parts*, and then each part is gathered
//! from all segments and sorted by the low bits. Both passes write within the second-level cache.

use rayon::prelude::*;

/// So that a position within a segment takes 16 bits.
const SEGMENT: usize = 1 << 16;
/// So do the low bits of a bucket, at most.
const MAX_LOW_BITS: u32 = 16;
/// The high bits, unless there are too many buckets for that.
const USUAL_PART_BITS: u32 = 7;

pub struct Sorted {
    /// Where each bucket starts in `order`, and then the end twice, which makes one more, empty
    /// bucket.
    pub starts: Vec<u32>,
    /// The items' positions, by bucket.
    pub order: Vec<u32>,
}

/// Some neighbouring items, sorted by part.
struct Segment {
    /// Where each part starts in `entries`, and then the end.
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

/// The low bits of an item's bucket, and its position in its segment. An array, because a vector
/// of those can be had zeroed from the allocator, without a pass to fill it.
type Entry = [u16; 2];

/// One part's share of the result.
struct Part<'a> {
    number: usize,
    /// Where its `order` starts in the whole.
    offset: u32,
    starts: &'a mut [u32],
    order: &'a mut [u32],
}

/// `buckets_of` gives the bucket of each of some items, below `buckets`.
pub fn by_bucket<T: Sync>(
    items: &[T],
    buckets: usize,
    buckets_of: impl Fn(&[T]) -> Vec<u32> + Sync,
) -> Sorted {
    let bucket_bits = buckets.next_power_of_two().ilog2();
    let low_bits = bucket_bits
        .saturating_sub(USUAL_PART_BITS)
        .min(MAX_LOW_BITS);
    let buckets_per_part = 1 << low_bits;
    let part_count = buckets.div_ceil(buckets_per_part);
    let split = |items: &[T]| Segment::new(&buckets_of(items), part_count, low_bits);
    let segments: Vec<Segment> = items.par_chunks(SEGMENT).map(split).collect();

    let mut starts = vec![0; buckets + 2];
    let mut order = vec![0; items.len()];
    let mut parts = Vec::new();
    let mut rest = &mut order[..];
    for (number, starts) in starts[..buckets].chunks_mut(buckets_per_part).enumerate() {
        let offset = (items.len() - rest.len()) as u32;
        let len = segments
            .iter()
            .map(|segment| segment.part(number).len())
            .sum();
        let (order, others) = rest.split_at_mut(len);
        parts.push(Part {
            number,
            offset,
            starts,
            order,
        });
        rest = others;
    }
    debug_assert!(rest.is_empty(), "every item is in a part");
    parts.into_par_iter().for_each(|part| part.fill(&segments));
    starts[buckets..].fill(items.len() as u32);
    Sorted { starts, order }
}

impl Segment {
    /// The first pass.
    fn new(buckets: &[u32], parts: usize, low_bits: u32) -> Self {
        let mut starts = vec![0; parts + 1];
        for bucket in buckets {
            starts[(bucket >> low_bits) as usize] += 1;
        }
        counts_to_starts(&mut starts);
        let mut cursors = starts.clone();
        let mut entries = vec![[0; 2]; buckets.len()];
        for (position, bucket) in buckets.iter().enumerate() {
            let cursor = &mut cursors[(bucket >> low_bits) as usize];
            let low = bucket & ((1 << low_bits) - 1);
            entries[*cursor as usize] = [low as u16, position as u16];
            *cursor += 1;
        }
        Self { starts, entries }
    }

    fn part(&self, number: usize) -> &[Entry] {
        &self.entries[self.starts[number] as usize..self.starts[number + 1] as usize]
    }
}

impl Part<'_> {
    /// The second pass.
    fn fill(self, segments: &[Segment]) {
        let mut cursors = vec![0; self.starts.len()];
        for segment in segments {
            for &[low, _] in segment.part(self.number) {
                cursors[usize::from(low)] += 1;
            }
        }
        counts_to_starts(&mut cursors);
        for (start, cursor) in self.starts.iter_mut().zip(&cursors) {
            *start = self.offset + cursor;
        }
        for (segment, segment_start) in segments.iter().zip((0..).step_by(SEGMENT)) {
            for &[low, position] in segment.part(self.number) {
                let cursor = &mut cursors[usize::from(low)];
                self.order[*cursor as usize] = segment_start + u32::from(position);
                *cursor += 1;
            }
        }
    }
}

/// Replaces each count by the sum of those before it.
pub fn counts_to_starts(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total);
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn it_equals_a_stable_sort() {
        let mut rng = crate::testing::rng(1);
        for (len, buckets) in [
            (0, 0),
            (10, 1),
            (1000, 129),
            (150_000, 3),
            (150_000, 70_001),
        ] {
            let items: Vec<u32> = (0..len).map(|_| rng.random_range(0..buckets)).collect();
            let mut order: Vec<u32> = (0..len).collect();
            order.sort_by_key(|&at| items[at as usize]);
            let start = |bucket| order.partition_point(|&at| items[at as usize] < bucket) as u32;
            let sorted = by_bucket(&items, buckets as usize, <[u32]>::to_vec);
            assert!(
                sorted.starts == (0..buckets + 2).map(start).collect::<Vec<_>>()
                    && sorted.order == order
            );
        }
    }
}
