//! A stable counting sort of positions by bucket, with the same result on any number of threads.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use crate::join::batch::prefetch;

pub struct Sorted {
    /// Where each bucket starts in `order`, and then the end twice, which makes one more, empty bucket.
    pub starts: Vec<u32>,
    pub order: Vec<u32>,
}

pub fn by_bucket<T: Copy + Sync>(items: &[T], buckets: usize, bucket: impl Fn(T) -> u32 + Sync) -> Sorted {
    const AHEAD: usize = 24;
    // Every thread counts in a table of its own, so together those must stay smaller than the input.
    let threads = rayon::current_num_threads().min(items.len() / buckets.max(1 << 16)).max(1);
    let share = items.len().div_ceil(threads).max(1);
    let count = |items: &[T]| {
        let mut counts = vec![0u32; buckets];
        items.iter().for_each(|&item| counts[bucket(item) as usize] += 1);
        counts
    };
    let mut cursors: Vec<Vec<u32>> = items.par_chunks(share).map(count).collect();
    let (mut starts, mut next) = (Vec::with_capacity(buckets + 2), 0);
    for bucket in 0..buckets {
        starts.push(next);
        for cursors in &mut cursors {
            let count = std::mem::replace(&mut cursors[bucket], next);
            next += count;
        }
    }
    starts.extend([next; 2]);

    let order: Vec<AtomicU32> = (0..items.len()).into_par_iter().with_min_len(share).map(|_| 0.into()).collect();
    items.par_chunks(share).zip(cursors).enumerate().for_each(|(thread, (items, mut cursors))| {
        for (at, &item) in items.iter().enumerate() {
            if let Some(&later) = items.get(at + AHEAD) {
                prefetch(&order, cursors[bucket(later) as usize] as usize);
            }
            let cursor = &mut cursors[bucket(item) as usize];
            order[*cursor as usize].store((thread * share + at) as u32, Relaxed);
            *cursor += 1;
        }
    });
    Sorted { starts, order: order.into_iter().map(AtomicU32::into_inner).collect() }
}
