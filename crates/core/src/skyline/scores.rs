//! Dominating scores: how many rows each of some rows dominates. For s scored rows it takes about
//! n s d / 256 steps, however the values tie, and memory is linear in the rows.
//!
//! The score is that of Zhao et al., "SkyLens", and the method is ours. The scored rows are taken
//! in *batches*, and all rows in *chunks*. For one batch and one chunk:
//!
//! 1. In each dimension, a binary search ranks each row of the chunk among the scored rows.
//! 2. One walk over the scored rows, from the largest down, then gives each a bitmap of the chunk's
//!    rows that are no smaller in that dimension.
//! 3. The AND of a scored row's bitmaps holds the rows that it dominates or equals. They are
//!    counted, and the equal ones are counted apart and taken off.

use std::hint::select_unpredictable;

use rayon::prelude::*;

use super::candidates::Candidates;
use super::index::{Bins, Bitmap, MAX_LEAF_ROWS, Mask, kd_order};
use super::{Rows, Work, dominates};
use crate::interrupt::checkpoint;
use crate::simd;

/// A batch's bitmaps stay in a core's own cache. It is one less than a power of two, as a binary
/// search with no test for the end needs.
const BATCH_ROWS: usize = 2047;
const CHUNK_MASKS: usize = 2;
const CHUNK_ROWS: usize = CHUNK_MASKS * Mask::BITS;
/// Fewer chunks are not worth a tally of their own.
const MIN_CHUNKS_PER_JOB: usize = 16;

/// A set of the rows of one chunk.
type ChunkBitmap = [Mask; CHUNK_MASKS];
const NO_ROWS: ChunkBitmap = [Mask::EMPTY; _];
const ALL_ROWS: ChunkBitmap = [Mask::FULL; _];

/// For each of the rows at `scored`, the number of rows that it dominates.
///
/// Panics if an index has no row.
pub fn dominating_scores(rows: Rows<'_>, scored: &[usize]) -> Vec<usize> {
    let values = rows.gather(scored.iter().copied());
    dominated_counts(rows, Rows::trusted(&values, rows.dimensions()))
}

/// For each of the `scored` rows, which need not be among `rows`, how many of those it dominates.
pub(super) fn dominated_counts(rows: Rows, scored: Rows) -> Vec<usize> {
    if scored.is_empty() {
        return Vec::new();
    }
    // In k-d order a batch has a tight corner, and only rows behind that need be looked at.
    let all_scored = Candidates::all(scored);
    let entries = kd_order(&all_scored, &Bins::new(&all_scored), MAX_LEAF_ROWS);

    let mut scores = vec![0; scored.len()];
    for entries in entries.chunks(BATCH_ROWS) {
        checkpoint();
        let mut indices: Vec<usize> = entries.iter().map(|entry| entry.index()).collect();
        indices.sort_unstable_by(|&a, &b| scored.lexical_order(a, b));
        let values = scored.gather(indices.iter().copied());
        let batch = Batch::new(Rows::trusted(&values, rows.dimensions()));
        for (index, score) in indices.into_iter().zip(batch.scores(rows)) {
            scores[index] = score;
        }
    }
    scores
}

/// [`dominating_scores`] by the definition: a double loop.
pub fn plain_scores(rows: Rows, scored: &[usize]) -> Vec<usize> {
    let score = |&index: &usize| {
        let dominated = rows.iter().filter(|row| dominates(rows.row(index), row));
        dominated.count()
    };
    scored.iter().map(score).collect()
}

/// From 1 to [`BATCH_ROWS`] scored rows, its *members*.
struct Batch<'a> {
    /// In lexical order.
    members: Vec<&'a [f64]>,
    /// By dimension.
    axes: Vec<Axis>,
}

/// The members of a batch, by their rising values in one dimension.
struct Axis {
    members: Vec<u16>,
    /// Their values, and then ∞. A fixed length spares the searches their bounds checks.
    values: [f64; BATCH_ROWS + 1],
}

/// One thread's counts for a batch, and its room to work in.
struct Tally {
    /// By member: the rows so far that are nowhere smaller.
    dominated_or_equal: Vec<usize>,
    /// At the first of equal members: the rows so far that equal them.
    equal: Vec<usize>,
    /// By member: the rows of this chunk that are no smaller in the dimensions so far.
    no_smaller: Vec<ChunkBitmap>,
    /// By rank in this dimension: the rows of this chunk that have it. Between dimensions they are
    /// all empty, but for rank 0, which is never read.
    rows_by_rank: Vec<ChunkBitmap>,
}

impl<'a> Batch<'a> {
    fn new(members: Rows<'a>) -> Self {
        debug_assert!(members.iter().is_sorted() && (1..=BATCH_ROWS).contains(&members.len()));
        let axes = (0..members.dimensions()).map(|dimension| Axis::new(members, dimension));
        Self {
            members: members.iter().collect(),
            axes: axes.collect(),
        }
    }

    /// By member.
    fn scores(&self, rows: Rows) -> Vec<usize> {
        let count_chunk = |mut tally, indices: &[u32]| {
            let values = rows.gather(indices.iter().map(|&index| index as usize));
            simd::dispatch(
                #[inline(always)]
                || self.count(Rows::trusted(&values, rows.dimensions()), &mut tally),
            );
            tally
        };
        let add = |a: Vec<usize>, b: Vec<usize>| a.iter().zip(b).map(|(a, b)| a + b).collect();
        self.rows_behind_corner(rows)
            .par_chunks(CHUNK_ROWS)
            .with_min_len(MIN_CHUNKS_PER_JOB)
            .fold(|| Tally::new(self.members.len()), count_chunk)
            .map(|tally| self.scores_in(&tally))
            .reduce(|| vec![0; self.members.len()], add)
    }

    /// The corner has the members' smallest value in each dimension. What a member dominates, the
    /// corner does too.
    fn rows_behind_corner(&self, rows: Rows) -> Vec<u32> {
        let corner: Vec<f64> = self.axes.iter().map(|axis| axis.values[0]).collect();
        Candidates::all(rows).without(
            &mut Work::default(),
            #[inline(always)]
            |row, _| !dominates(&corner[..row.len()], row),
        )
    }

    /// By member: how many of the tally's rows it dominates.
    fn scores_in(&self, tally: &Tally) -> Vec<usize> {
        let score = |(member, dominated_or_equal): (&&[f64], &usize)| {
            let first = self.first_equal(member).expect("a member equals itself");
            dominated_or_equal - tally.equal[first]
        };
        let counts = self.members.iter().zip(&tally.dominated_or_equal);
        counts.map(score).collect()
    }

    /// The first member that equals `row`.
    fn first_equal(&self, row: &[f64]) -> Option<usize> {
        let first = self.members.partition_point(|member| *member < row);
        (self.members.get(first) == Some(&row)).then_some(first)
    }

    /// Adds the rows of one chunk to `tally`.
    #[inline(always)]
    fn count(&self, chunk: Rows, tally: &mut Tally) {
        tally.no_smaller.fill(ALL_ROWS);
        for (dimension, axis) in self.axes.iter().enumerate() {
            let ranks = axis.ranks(chunk, dimension);
            let ranks = &ranks[..chunk.len()];
            if dimension == 0 {
                self.count_equal(chunk, ranks, tally);
            }
            tally.keep_no_smaller(axis, ranks);
        }
        for (count, rows) in tally.dominated_or_equal.iter_mut().zip(&tally.no_smaller) {
            *count += rows.count_bits();
        }
    }

    /// `ranks` are those in the first dimension. Only a row that ties there is looked for.
    #[inline(always)]
    fn count_equal(&self, chunk: Rows, ranks: &[usize], tally: &mut Tally) {
        let first_values = &self.axes[0].values;
        for (&rank, row) in ranks.iter().zip(chunk.iter()) {
            let ties = rank > 0 && first_values[rank - 1] == row[0];
            if ties && let Some(first) = self.first_equal(row) {
                tally.equal[first] += 1;
            }
        }
    }
}

impl Tally {
    fn new(members: usize) -> Self {
        Self {
            dominated_or_equal: vec![0; members],
            equal: vec![0; members],
            no_smaller: vec![NO_ROWS; members],
            rows_by_rank: vec![NO_ROWS; members + 1],
        }
    }

    /// Narrows each member's bitmap by one dimension, in which the chunk's rows have these `ranks`.
    /// A row is no smaller than the r-th member of `axis` exactly if its rank is r or more.
    #[inline(always)]
    fn keep_no_smaller(&mut self, axis: &Axis, ranks: &[usize]) {
        for (position, &rank) in ranks.iter().enumerate() {
            self.rows_by_rank[rank].set_bit(position);
        }
        let mut with_rank_or_more = NO_ROWS;
        for (&member, with_rank) in axis.members.iter().zip(&mut self.rows_by_rank[1..]).rev() {
            let no_smaller = &mut self.no_smaller[usize::from(member)];
            for mask in 0..CHUNK_MASKS {
                with_rank_or_more[mask] |= with_rank[mask];
                with_rank[mask] = Mask::EMPTY;
                no_smaller[mask] &= with_rank_or_more[mask];
            }
        }
    }
}

impl Axis {
    fn new(members: Rows, dimension: usize) -> Self {
        let sorted = members.sorted_by(dimension);
        let value = |position: usize| sorted.get(position).map_or(f64::INFINITY, |it| it.key);
        Self {
            members: sorted.iter().map(|member| member.index as u16).collect(),
            values: std::array::from_fn(value),
        }
    }

    /// Each row's *rank*: the number of members that are no larger. The binary searches go in step,
    /// so that none waits for its own loads.
    #[inline(always)]
    fn ranks(&self, chunk: Rows, dimension: usize) -> [usize; CHUNK_ROWS] {
        let mut column = [0.0; CHUNK_ROWS];
        for (value, row) in column.iter_mut().zip(chunk.iter()) {
            *value = row[dimension];
        }
        let mut ranks = [0; CHUNK_ROWS];
        for power in (0..=self.members.len().ilog2()).rev() {
            let stride = 1 << power;
            for (rank, value) in ranks.iter_mut().zip(&column[..chunk.len()]) {
                // The remainder changes nothing, but spares the bounds check.
                let is_no_larger = self.values[(*rank + stride - 1) % (BATCH_ROWS + 1)] <= *value;
                *rank += select_unpredictable(is_no_larger, stride, 0);
            }
        }
        ranks
    }
}
