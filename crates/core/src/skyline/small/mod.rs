//! The skyline of up to 256 rows, for which no filter and no index pays.
//!
//! The rows are copied into columns of short floats, where one row meets 32 others in a few vector
//! instructions. Rounding can make two values level, but never swaps them, so only level ones need
//! the exact test. Each row in turn strikes out those that it dominates, unless it is struck out
//! itself. The rows with small sums go first, as they spare many their turn.

mod lanes;

pub(super) use self::lanes::MAX_ROWS;
use self::lanes::{LANES, Lanes, RowSet, behind};
use crate::simd;
use crate::skyline::index::ones;
use crate::skyline::rows::PREFETCH_DISTANCE;
use crate::skyline::{Rows, Work};

/// Room to work in, which serves one group after another.
#[derive(Default)]
pub(super) struct SmallGroup {
    /// By chunk of [`LANES`] rows, and then by dimension. Lanes past the last row keep old values.
    columns: Vec<Lanes>,
    /// By chunk: the sum of each row's values.
    sums: Vec<Lanes>,
}

struct Sums {
    min: f64,
    mean: f64,
}

impl SmallGroup {
    /// As places in `indices`, ascending. It begins to fetch the rows of the `next` group.
    pub fn skyline(
        &mut self,
        rows: Rows,
        indices: &[u32],
        next: &[u32],
        work: &mut Work,
    ) -> Vec<usize> {
        /// The shares of the way from the smallest sum to the mean, up to which the rows of each
        /// round reach. Sorting them would cost more than it saves.
        const ROUNDS: [f64; 3] = [0.0, 0.4, 0.8];
        const FETCHED_PER_TURN: usize = 6;
        debug_assert!(indices.len() <= MAX_ROWS);
        if indices.is_empty() {
            return Vec::new();
        }
        let Sums { min, mean } = self.load(rows, indices);
        let later_by_round = ROUNDS.map(|share| {
            let limit = Lanes([(min + share * (mean - min)) as f32; LANES]);
            behind(&[limit], 0, &self.sums).strictly
        });

        let mut live = first_rows(indices.len());
        let mut waiting = live;
        let mut unfetched = next.iter();
        for later in later_by_round.into_iter().chain([RowSet::default()]) {
            for word in 0..indices.len().div_ceil(64) {
                while let Some(bit) = ones(waiting[word] & live[word] & !later[word]).next() {
                    waiting[word] &= !(1 << bit);
                    self.strike_out(64 * word + bit, &mut live, rows, indices, work);
                    for &index in unfetched.by_ref().take(FETCHED_PER_TURN) {
                        rows.prefetch(index as usize);
                    }
                }
            }
        }
        let count: u32 = live.iter().map(|word| word.count_ones()).sum();
        let mut members = Vec::with_capacity(count as usize);
        for (word, bits) in live.into_iter().enumerate() {
            members.extend(ones(bits).map(|bit| 64 * word + bit));
        }
        members
    }

    /// Takes the rows that the one at `place` dominates out of `live`.
    #[inline(always)]
    fn strike_out(
        &self,
        place: usize,
        live: &mut RowSet,
        rows: Rows,
        indices: &[u32],
        work: &mut Work,
    ) {
        work.mask_tests += self.sums.len() as u64;
        let row_at = |place: usize| rows.row(indices[place] as usize);
        let own = &self.columns[place / LANES * rows.dimensions()..][..rows.dimensions()];
        let mut found = behind(own, place % LANES, &self.columns);
        found.or_level[place / 64] &= !(1 << (place % 64));
        for (word, live) in live.iter_mut().enumerate() {
            *live &= !found.strictly[word];
            for bit in ones(*live & found.or_level[word]) {
                if work.dominates(row_at(place), row_at(64 * word + bit)) {
                    *live &= !(1 << bit);
                }
            }
        }
    }

    /// Values count from those of the first row, so that a large offset leaves them their digits.
    fn load(&mut self, rows: Rows, indices: &[u32]) -> Sums {
        let chunks = indices.len().div_ceil(LANES);
        self.columns
            .resize(chunks * rows.dimensions(), Lanes::default());
        self.sums.resize(chunks, Lanes::default());
        let origin = rows.row(indices[0] as usize);
        let mut min = f64::INFINITY;
        let mut total = 0.0;
        for (place, &index) in indices.iter().enumerate() {
            if let Some(&ahead) = indices.get(place + PREFETCH_DISTANCE) {
                rows.prefetch(ahead as usize);
            }
            let columns = &mut self.columns[place / LANES * rows.dimensions()..];
            let offsets = rows
                .row(index as usize)
                .iter()
                .zip(origin)
                .map(|(value, origin)| value - origin);
            let mut sum = 0.0;
            for (column, offset) in columns.iter_mut().zip(offsets) {
                column.0[place % LANES] = offset as f32;
                sum += offset;
            }
            self.sums[place / LANES].0[place % LANES] = sum as f32;
            min = simd::min(sum, min);
            total += sum;
        }
        let mean = total / indices.len() as f64;
        Sums { min, mean }
    }
}

fn first_rows(count: usize) -> RowSet {
    let rows_in = |word: usize| count.saturating_sub(64 * word).min(64) as u32;
    std::array::from_fn(|word| !u64::MAX.unbounded_shl(rows_in(word)))
}
