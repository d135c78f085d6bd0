//! The skyline of up to 256 rows, which is found before `auto` would have chosen a filter.
//!
//! The rows are copied into columns, where one row meets sixteen others in a few vector instructions.
//! Each row in turn strikes out those that it dominates, unless it is struck out itself. The rows with
//! small sums go first, as they spare many their turn.

use super::lanes::{LANES, Lanes, MAX_ROWS, RowSet, dominated_by};
use crate::simd;
use crate::skyline::Rows;
use crate::skyline::index::ones;
use crate::skyline::rows::PREFETCH_DISTANCE;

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
    pub fn skyline(&mut self, rows: Rows, indices: &[u32], next: &[u32]) -> Vec<usize> {
        /// The shares of the way from the smallest sum to the mean, up to which the rows of each
        /// round reach. Sorting them would cost more than it saves.
        const ROUNDS: [f64; 3] = [0.0, 0.4, 0.8];
        const FETCHED_PER_TURN: usize = 6;
        debug_assert!(indices.len() <= MAX_ROWS);
        let Sums { min, mean } = self.load(rows, indices);
        let with_larger_sums = |share| dominated_by(&[min + share * (mean - min)], &self.sums);
        let later_by_round = ROUNDS.map(with_larger_sums);

        let mut live = first_rows(indices.len());
        let mut waiting = live;
        let mut unfetched = next.iter();
        for later in later_by_round.into_iter().chain([RowSet::default()]) {
            for word in 0..indices.len().div_ceil(64) {
                while let Some(bit) = ones(waiting[word] & live[word] & !later[word]).next() {
                    waiting[word] &= !(1 << bit);
                    let row = rows.row(indices[64 * word + bit] as usize);
                    let dominated = dominated_by(row, &self.columns);
                    live = std::array::from_fn(|it| live[it] & !dominated[it]);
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

    fn load(&mut self, rows: Rows, indices: &[u32]) -> Sums {
        let chunks = indices.len().div_ceil(LANES);
        self.columns
            .resize(chunks * rows.dimensions(), Lanes::default());
        self.sums.resize(chunks, Lanes::default());
        let mut min = f64::INFINITY;
        let mut total = 0.0;
        for (place, &index) in indices.iter().enumerate() {
            if let Some(&ahead) = indices.get(place + PREFETCH_DISTANCE) {
                rows.prefetch(ahead as usize);
            }
            let columns = &mut self.columns[place / LANES * rows.dimensions()..];
            let mut sum = 0.0;
            for (column, &value) in columns.iter_mut().zip(rows.row(index as usize)) {
                column.0[place % LANES] = value;
                sum += value;
            }
            self.sums[place / LANES].0[place % LANES] = sum;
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
