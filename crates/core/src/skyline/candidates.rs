//! The rows that may still be in the skyline, and passes that thin them out.

use std::ops::Range;

use rayon::prelude::*;

use super::rows::PREFETCH_DISTANCE;
use super::{Rows, Work, small};
use crate::simd;

/// The candidates that one thread filters at a time.
const CHUNK_ROWS: usize = 8192;
/// Fewer candidates are not worth sampling.
const MIN_FILTERED_ROWS: usize = small::MAX_ROWS + 1;

/// Some of the rows. A candidate has a *position* in this list, and an *index* among all rows.
pub(super) struct Candidates<'a> {
    pub rows: Rows<'a>,
    /// `None` stands for all rows, which spares writing them down.
    indices: Option<Vec<u32>>,
}

/// Gives the indices of the candidates that are left, or nothing if it would drop too few to pay.
pub(super) type Filter = fn(&Candidates, &mut Work) -> Option<Vec<u32>>;

/// What is left of one chunk, and the work that it took.
struct FilteredChunk {
    kept: Vec<u32>,
    work: Work,
}

impl<'a> Candidates<'a> {
    pub fn all(rows: Rows<'a>) -> Self {
        Self {
            rows,
            indices: None,
        }
    }

    pub fn of(rows: Rows<'a>, indices: &[usize]) -> Self {
        Self {
            rows,
            indices: Some(indices.iter().map(|&index| index as u32).collect()),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.indices.as_ref().map_or(self.rows.len(), Vec::len)
    }

    #[inline(always)]
    pub fn index_at(&self, position: usize) -> usize {
        match &self.indices {
            Some(indices) => indices[position] as usize,
            None => position,
        }
    }

    #[inline]
    pub fn indices(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.len()).map(|position| self.index_at(position))
    }

    /// The indices of up to `wanted` candidates, spread over all. They are the same every time.
    #[inline]
    pub fn sample(&self, wanted: usize) -> impl Iterator<Item = usize> + Clone {
        spread_positions(self.len(), wanted).map(|position| self.index_at(position))
    }

    pub fn filter_once(&mut self, filter: Filter, work: &mut Work) {
        if self.len() >= MIN_FILTERED_ROWS
            && let Some(kept) = filter(self, work)
        {
            self.indices = Some(kept);
        }
    }

    /// Applies `filter` again and again, for as long as it drops a quarter.
    pub fn thin_out(&mut self, filter: Filter, work: &mut Work) {
        while self.len() >= MIN_FILTERED_ROWS
            && let Some(kept) = filter(self, work)
        {
            let has_stalled = kept.len() > self.len() / 4 * 3;
            self.indices = Some(kept);
            if has_stalled {
                break;
            }
        }
    }

    /// The indices of the candidates for which `is_dropped` is false, on all threads. Mark that
    /// closure `#[inline(always)]`, so that [`simd::dispatch`] reaches it.
    pub fn without(
        &self,
        work: &mut Work,
        is_dropped: impl Fn(&[f64], &mut Work) -> bool + Sync,
    ) -> Vec<u32> {
        let count = self.len();
        let filter = |chunk: usize| {
            let positions = chunk * CHUNK_ROWS..count.min((chunk + 1) * CHUNK_ROWS);
            // A constant width unrolls the test, which is most of the time in few dimensions.
            simd::dispatch(
                #[inline(always)]
                || match self.rows.dimensions() {
                    2 => self.filter_chunk(positions, 2, &is_dropped),
                    3 => self.filter_chunk(positions, 3, &is_dropped),
                    4 => self.filter_chunk(positions, 4, &is_dropped),
                    8 => self.filter_chunk(positions, 8, &is_dropped),
                    dimensions => self.filter_chunk(positions, dimensions, &is_dropped),
                },
            )
        };
        let chunks = (0..count.div_ceil(CHUNK_ROWS)).into_par_iter();
        let chunks: Vec<FilteredChunk> = chunks.map(filter).collect();

        let mut kept = Vec::with_capacity(chunks.iter().map(|chunk| chunk.kept.len()).sum());
        for chunk in &chunks {
            kept.extend_from_slice(&chunk.kept);
            work.add(chunk.work);
        }
        kept
    }

    #[inline(always)]
    fn filter_chunk(
        &self,
        positions: Range<usize>,
        dimensions: usize,
        is_dropped: &impl Fn(&[f64], &mut Work) -> bool,
    ) -> FilteredChunk {
        debug_assert!(positions.len() <= CHUNK_ROWS && dimensions == self.rows.dimensions());
        let rows = Rows::trusted(self.rows.values(), dimensions);
        let mut work = Work::default();
        // Every index is written, and only some are counted, so that there is no branch to guess.
        // The remainders change nothing, but spare the bounds checks.
        let mut kept = [0; CHUNK_ROWS];
        let mut count = 0;
        if let Some(indices) = &self.indices {
            for position in positions {
                let ahead = (position + PREFETCH_DISTANCE).min(indices.len() - 1);
                rows.prefetch(indices[ahead] as usize);
                let index = indices[position];
                kept[count % CHUNK_ROWS] = index;
                count += usize::from(!is_dropped(rows.row(index as usize), &mut work));
            }
        } else {
            let values = &rows.values()[positions.start * dimensions..];
            for (index, row) in positions.zip(values.chunks_exact(dimensions)) {
                kept[count % CHUNK_ROWS] = index as u32;
                count += usize::from(!is_dropped(row, &mut work));
            }
        }
        FilteredChunk {
            kept: kept[..count].to_vec(),
            work,
        }
    }
}

/// Up to `wanted` positions below `count`, one from each of as many equal stretches. They are
/// scattered within those, so that data with a period is not met at one phase.
#[inline]
pub(super) fn spread_positions(count: usize, wanted: usize) -> impl Iterator<Item = usize> + Clone {
    /// A stretch's length is a fixed-point number with this many bits after the point.
    const FRACTION_BITS: u32 = 24;
    /// 2⁶⁴ divided by the golden ratio. Its multiples fall evenly, and never repeat.
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

    let wanted = wanted.min(count) as u64;
    let length = ((count as u64) << FRACTION_BITS) / wanted.max(1);
    let whole_length = count as u64 / wanted.max(1);
    (0..wanted).map(move |stretch| {
        let start = (stretch * length) >> FRACTION_BITS;
        let share_of_2_to_32 = stretch.wrapping_mul(GOLDEN) >> 32;
        (start + ((share_of_2_to_32 * whole_length) >> 32)) as usize
    })
}
