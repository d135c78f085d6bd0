//! Dominating scores: how many rows each of some rows dominates. Memory is linear in the rows.
//!
//! The scored rows are sorted in each dimension. One walk down that order gives each of them a bitmap
//! of the rows in a block that are no smaller there, and what is left after all dimensions is counted.
//! That takes about n s d / 256 steps for s scored rows, however the values tie.

use rayon::prelude::*;

use super::candidates::Candidates;
use super::index::{Bins, Mask, arranged};
use super::{Rows, Work, dominates, vector};

/// Rows that are scored together. Their bitmaps stay in a core's own cache.
const BATCH: usize = 2047;
const BLOCK: usize = 2 * Mask::BITS;

type Bitmap = [Mask; BLOCK / Mask::BITS];
const EMPTY: Bitmap = [Mask::EMPTY; _];

/// For each of the rows at `scored`, the number of rows that it dominates.
///
/// Panics if an index has no row.
pub fn dominating_scores(rows: Rows<'_>, scored: &[usize]) -> Vec<usize> {
    if scored.is_empty() {
        return Vec::new();
    }
    let values = rows.gather(scored.iter().copied());
    let leaders = Rows::trusted(&values, rows.dimensions());
    // In k-d order a batch has a tight corner, and only rows behind that need be looked at.
    let order = arranged(
        leaders,
        &Bins::new(leaders, scored.len(), |at| at),
        scored.len(),
        |at| at,
    );
    let mut scores = vec![0; scored.len()];
    for entries in order.chunks(BATCH) {
        let mut places: Vec<usize> = entries.iter().map(|entry| entry.row as usize).collect();
        places.sort_unstable_by(|&a, &b| leaders.lexical_order(a, b));
        let values = leaders.gather(places.iter().copied());
        let found = Batch::new(Rows::trusted(&values, rows.dimensions())).scores(rows);
        places
            .into_iter()
            .zip(found)
            .for_each(|(place, score)| scores[place] = score);
    }
    scores
}

/// The definition: a double loop.
#[doc(hidden)]
pub fn plain_scores(rows: Rows, scored: &[usize]) -> Vec<usize> {
    scored
        .iter()
        .map(|&index| {
            rows.iter()
                .filter(|row| dominates(rows.row(index), row))
                .count()
        })
        .collect()
}

struct Batch<'a> {
    /// In lexical order.
    leaders: Vec<&'a [f64]>,
    axes: Vec<Axis>,
}

/// The leaders by one dimension.
struct Axis {
    order: Vec<u16>,
    /// Their values, and then ∞. A fixed length spares the searches their bounds checks.
    values: [f64; BATCH + 1],
}

/// One thread's counts, and its room to work in.
struct Tally {
    /// For each leader, the rows that are nowhere smaller.
    behind: Vec<usize>,
    /// For the first of equal leaders, the rows that equal it.
    equal: Vec<usize>,
    bitmaps: Vec<Bitmap>,
    /// The rows of a block, by the number of leaders that are no larger in one dimension.
    by_rank: Vec<Bitmap>,
}

impl<'a> Batch<'a> {
    fn new(leaders: Rows<'a>) -> Self {
        let axis = |dimension: usize| {
            let mut sorted: Vec<(f64, u16)> =
                leaders.iter().map(|row| row[dimension]).zip(0..).collect();
            sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let values =
                std::array::from_fn(|at| sorted.get(at).map_or(f64::INFINITY, |leader| leader.0));
            Axis {
                order: sorted.into_iter().map(|leader| leader.1).collect(),
                values,
            }
        };
        Self {
            leaders: leaders.iter().collect(),
            axes: (0..leaders.dimensions()).map(axis).collect(),
        }
    }

    fn scores(&self, rows: Rows) -> Vec<usize> {
        let (count, corner): (_, Vec<f64>) = (
            self.leaders.len(),
            self.axes.iter().map(|axis| axis.values[0]).collect(),
        );
        let reached = Candidates::all(rows).without(
            &mut Work::default(),
            #[inline(always)]
            |row, _| !dominates(&corner[..row.len()], row),
        );
        let blank = || Tally {
            behind: vec![0; count],
            equal: vec![0; count],
            bitmaps: vec![EMPTY; count],
            by_rank: vec![EMPTY; count + 1],
        };
        let add = |mut tally, block: &[u32]| {
            let values = rows.gather(block.iter().map(|&index| index as usize));
            vector::widest(
                #[inline(always)]
                || self.count(Rows::trusted(&values, rows.dimensions()), &mut tally),
            );
            tally
        };
        let strictly_behind = |tally: Tally| {
            self.leaders
                .iter()
                .zip(tally.behind)
                .map(|(leader, behind)| {
                    behind
                        - self
                            .first_equal(leader)
                            .map_or(0, |first| tally.equal[first])
                })
                .collect()
        };
        let sum = |a: Vec<usize>, b: Vec<usize>| a.iter().zip(b).map(|(a, b)| a + b).collect();
        reached
            .par_chunks(BLOCK)
            .with_min_len(16)
            .fold(blank, add)
            .map(strictly_behind)
            .reduce(|| vec![0; count], sum)
    }

    fn first_equal(&self, row: &[f64]) -> Option<usize> {
        Some(self.leaders.partition_point(|leader| *leader < row))
            .filter(|&first| self.leaders.get(first) == Some(&row))
    }

    #[inline(always)]
    fn count(&self, block: Rows, tally: &mut Tally) {
        tally.bitmaps.fill([Mask([u64::MAX; 4]); _]);
        for (dimension, axis) in self.axes.iter().enumerate() {
            let ranks = axis.ranks(block, dimension);
            for (at, (&rank, row)) in ranks.iter().zip(block.iter()).enumerate() {
                tally.by_rank[rank][at / Mask::BITS].insert(at % Mask::BITS);
                if dimension == 0
                    && rank > 0
                    && axis.values[rank - 1] == row[0]
                    && let Some(first) = self.first_equal(row)
                {
                    tally.equal[first] += 1;
                }
            }
            let mut no_smaller = EMPTY;
            for (&leader, rows) in axis.order.iter().zip(&mut tally.by_rank[1..]).rev() {
                let bitmap = &mut tally.bitmaps[usize::from(leader)];
                for half in 0..no_smaller.len() {
                    no_smaller[half] =
                        no_smaller[half].or(std::mem::replace(&mut rows[half], Mask::EMPTY));
                    bitmap[half] = bitmap[half].and(no_smaller[half]);
                }
            }
        }
        for (behind, bitmap) in tally.behind.iter_mut().zip(&tally.bitmaps) {
            *behind += Mask::words(bitmap)
                .map(|(_, word)| word.count_ones() as usize)
                .sum::<usize>();
        }
    }
}

impl Axis {
    /// For each row, the number of leaders that are no larger. The binary searches go in step, so
    /// that none waits for its own loads.
    #[inline(always)]
    fn ranks(&self, block: Rows, dimension: usize) -> [usize; BLOCK] {
        let (mut column, mut ranks) = ([0.0; BLOCK], [0; BLOCK]);
        column
            .iter_mut()
            .zip(block.iter())
            .for_each(|(value, row)| *value = row[dimension]);
        for step in (0..=self.order.len().ilog2()).rev().map(|level| 1 << level) {
            for (rank, value) in ranks.iter_mut().zip(&column[..block.len()]) {
                let reached = self.values[(*rank + step - 1) % (BATCH + 1)] <= *value;
                *rank += std::hint::select_unpredictable(reached, step, 0);
            }
        }
        ranks
    }
}
