//! Values as small codes that keep their order: a larger code means a larger value.

use crate::skyline::{Rows, vector};

pub const BINS: usize = 64;
/// Only this many dimensions are coded. The others are left to the exact test.
pub const LANES: usize = 16;

/// A bin for each lane. Lanes without a dimension hold 0.
pub type Codes = [u8; LANES];

/// Bins with about equal shares of a sample, so that neither skew nor outliers crowd one of them.
pub struct Bins {
    floors: Vec<Floors>,
}

/// A lane's search tree, level by level. A node holds the least values of its last three quarters, then ∞.
#[repr(align(32))]
struct Floors([[f64; 4]; 1 + 4 + 16]);

impl Floors {
    /// The first node of each level, and the bins in a quarter of one.
    const LEVELS: [(usize, usize); 3] = [(0, 16), (1, 4), (5, 1)];

    fn new(sorted: &[f64]) -> Self {
        let mut nodes = [[f64::INFINITY; 4]; _];
        for (first, width) in Self::LEVELS {
            for quarter in (0..BINS / width).filter(|quarter| quarter % 4 > 0) {
                nodes[first + quarter / 4][quarter % 4 - 1] =
                    sorted[quarter * width * sorted.len() / BINS];
            }
        }
        Self(nodes)
    }

    #[inline(always)]
    fn bin(&self, value: f64) -> u8 {
        let mut bin = 0;
        for (first, _) in Self::LEVELS {
            let above = vector::compare_four(&self.0[first + bin], &[value; 4]).0;
            bin = 4 * bin + (above | 0b1000).trailing_zeros() as usize;
        }
        bin as u8
    }
}

impl Bins {
    /// From `count` rows, at least one, whose indices `row_at` gives.
    pub fn new(rows: Rows, count: usize, row_at: impl Fn(usize) -> usize) -> Self {
        let sample: Vec<&[f64]> = spread_sample(count, (count / 16).clamp(2 * BINS, 16 * BINS))
            .map(|at| rows.row(row_at(at)))
            .collect();
        let floors = |lane: usize| {
            let mut values: Vec<f64> = sample.iter().map(|row| row[lane]).collect();
            values.sort_unstable_by(f64::total_cmp);
            Floors::new(&values)
        };
        Self {
            floors: (0..rows.dimensions().min(LANES)).map(floors).collect(),
        }
    }

    #[inline(always)]
    pub fn codes(&self, row: &[f64]) -> Codes {
        let mut codes = [0; LANES];
        self.encode(row, &mut codes);
        codes
    }

    #[inline(always)]
    pub fn encode(&self, row: &[f64], codes: &mut Codes) {
        for ((code, floors), &value) in codes.iter_mut().zip(&self.floors).zip(row) {
            *code = floors.bin(value);
        }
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
