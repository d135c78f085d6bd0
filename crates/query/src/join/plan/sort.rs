//! A stable counting sort of positions by bucket, with the same result on any number of threads.
//!
//! Writing each position straight to its place misses the cache every time. So each segment of the input is
//! first split by the bucket's high bits, and then each part is gathered from all segments and sorted by the
//! low bits. Both passes write within the second-level cache.

use rayon::prelude::*;

/// A position within a segment and the low bits of a bucket take 16 bits each.
const SEGMENT: usize = 1 << 16;
const USUAL_PART_BITS: u32 = 7;

pub struct Sorted {
    /// Where each bucket starts in `order`, and then the end twice, which makes one more, empty bucket.
    pub starts: Vec<u32>,
    pub order: Vec<u32>,
}

struct Segment {
    /// Where each part starts in `entries`, and then the end.
    starts: Vec<u32>,
    /// The low bits of the bucket, and the position.
    entries: Vec<[u16; 2]>,
}

/// `buckets_of` gives the bucket of each of some items.
pub fn by_bucket<T: Sync>(
    items: &[T],
    buckets: usize,
    buckets_of: impl Fn(&[T]) -> Vec<u32> + Sync,
) -> Sorted {
    let low_bits = buckets
        .next_power_of_two()
        .ilog2()
        .saturating_sub(USUAL_PART_BITS)
        .min(16);
    let parts = buckets.div_ceil(1 << low_bits);
    let split = |items: &[T]| Segment::new(&buckets_of(items), parts, low_bits);
    let segments: Vec<Segment> = items.par_chunks(SEGMENT).map(split).collect();

    let (mut starts, mut order) = (vec![0; buckets + 2], vec![0; items.len()]);
    let (mut rest, mut tasks) = (&mut order[..], Vec::new());
    for (part, starts) in starts[..buckets].chunks_mut(1 << low_bits).enumerate() {
        let (first, size) = (
            items.len() - rest.len(),
            segments
                .iter()
                .map(|segment| segment.part(part).len())
                .sum(),
        );
        let (own, others) = rest.split_at_mut(size);
        tasks.push((part, first as u32, starts, own));
        rest = others;
    }
    tasks
        .into_par_iter()
        .for_each(|(part, first, starts, order)| {
            let mut cursors = vec![0; starts.len()];
            for segment in &segments {
                segment
                    .part(part)
                    .iter()
                    .for_each(|&[low, _]| cursors[usize::from(low)] += 1);
            }
            to_starts(&mut cursors);
            starts
                .iter_mut()
                .zip(&cursors)
                .for_each(|(start, cursor)| *start = first + cursor);
            for (segment, offset) in segments.iter().zip((0..).step_by(SEGMENT)) {
                for &[low, position] in segment.part(part) {
                    let cursor = &mut cursors[usize::from(low)];
                    order[*cursor as usize] = offset + u32::from(position);
                    *cursor += 1;
                }
            }
        });
    starts[buckets..].fill(items.len() as u32);
    Sorted { starts, order }
}

impl Segment {
    fn new(buckets: &[u32], parts: usize, low_bits: u32) -> Self {
        let mut starts = vec![0; parts + 1];
        buckets
            .iter()
            .for_each(|bucket| starts[(bucket >> low_bits) as usize] += 1);
        to_starts(&mut starts);
        let (mut cursors, mut entries) = (starts.clone(), vec![[0; 2]; buckets.len()]);
        for (position, bucket) in buckets.iter().enumerate() {
            let cursor = &mut cursors[(bucket >> low_bits) as usize];
            entries[*cursor as usize] = [(bucket & ((1 << low_bits) - 1)) as u16, position as u16];
            *cursor += 1;
        }
        Self { starts, entries }
    }

    fn part(&self, part: usize) -> &[[u16; 2]] {
        &self.entries[self.starts[part] as usize..self.starts[part + 1] as usize]
    }
}

/// Replaces each count by the sum of those before it.
fn to_starts(counts: &mut [u32]) {
    let mut total = 0;
    counts
        .iter_mut()
        .for_each(|count| total += std::mem::replace(count, total));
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
