//! Values as small codes that keep their order: a larger code means a larger value.

use crate::skyline::Rows;

pub const BINS: usize = 64;
/// Only this many dimensions are coded. The others are left to the exact test.
pub const LANES: usize = 16;

/// A bin for each lane. Lanes without a dimension hold 0.
pub type Codes = [u8; LANES];

/// Bins with about equal shares of a sample, so that neither skew nor outliers crowd one of them.
pub struct Bins {
    /// For each lane, the least value of each bin. The first bin has no least value, and its entry is unused.
    floors: Vec<[f64; BINS]>,
}

impl Bins {
    /// From `count` rows, at least one, whose indices `row_at` gives.
    pub fn new(rows: Rows, count: usize, row_at: impl Fn(usize) -> usize) -> Self {
        let sample: Vec<&[f64]> =
            spread_sample(count, (count / 16).clamp(2 * BINS, 16 * BINS)).map(|at| rows.row(row_at(at))).collect();
        let floors = |lane: usize| {
            let mut values: Vec<f64> = sample.iter().map(|row| row[lane]).collect();
            values.sort_unstable_by(f64::total_cmp);
            std::array::from_fn(|bin| values[bin * values.len() / BINS])
        };
        Self { floors: (0..rows.dimensions().min(LANES)).map(floors).collect() }
    }

    #[inline(always)]
    pub fn codes(&self, row: &[f64]) -> Codes {
        let mut codes = [0; LANES];
        for ((code, floors), &value) in codes.iter_mut().zip(&self.floors).zip(row) {
            let mut bin = 0;
            for step in [32, 16, 8, 4, 2, 1] {
                bin = std::hint::select_unpredictable(floors[bin + step] <= value, bin + step, bin);
            }
            *code = bin as u8;
        }
        codes
    }

    /// Whether no value in the bin `code` is below `value`.
    pub fn is_floor(&self, lane: usize, code: u8, value: f64) -> bool {
        code > 0 && self.floors[lane][usize::from(code)] == value
    }
}

/// Up to `wanted` places below `count`, one from each of as many equal stretches. They are
/// scattered within those, so that data with a period is not met at one phase.
pub fn spread_sample(count: usize, wanted: usize) -> impl Iterator<Item = usize> + Clone {
    let wanted = wanted.min(count);
    let stride = (count / wanted.max(1)) as u64;
    let step = ((count as u64) << 24) / wanted.max(1) as u64;
    (0..wanted as u64).map(move |at| {
        let scatter = at.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        (((at * step) >> 24) + ((scatter * stride) >> 32)) as usize
    })
}
