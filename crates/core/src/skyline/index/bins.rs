//! Values as small *codes*: the numbers of the bins that they fall in.
//!
//! A larger code means a larger value. So a row can dominate another only if none of its codes is
//! larger. Equal codes say nothing.

use crate::skyline::candidates::Candidates;
use crate::skyline::vector::compare_four;

/// The bins of each dimension.
pub const BINS: usize = 64;
/// Only the first so many dimensions are coded. The others are left to the exact test.
pub const CODED_DIMENSIONS: usize = 16;

/// A row's code in each dimension, and 0 in the dimensions that it lacks.
pub type Codes = [u8; CODED_DIMENSIONS];

/// Bins with about equal shares of a sample, so that neither skew nor outliers crowd one of them.
pub struct Bins {
    /// By dimension.
    trees: Vec<SearchTree>,
}

impl Bins {
    /// There must be at least one candidate.
    pub fn new(candidates: &Candidates) -> Self {
        let rows = candidates.rows;
        let sample_size = (candidates.len() / 16).clamp(2 * BINS, 16 * BINS);
        let sample = candidates.sample(sample_size);
        let sample: Vec<&[f64]> = sample.map(|index| rows.row(index)).collect();
        let tree = |dimension: usize| {
            let mut values: Vec<f64> = sample.iter().map(|row| row[dimension]).collect();
            values.sort_unstable_by(f64::total_cmp);
            SearchTree::new(&values)
        };
        let dimensions = rows.dimensions().min(CODED_DIMENSIONS);
        Self {
            trees: (0..dimensions).map(tree).collect(),
        }
    }

    #[inline(always)]
    pub fn codes(&self, row: &[f64]) -> Codes {
        let mut codes = [0; _];
        self.write_codes(row, &mut codes);
        codes
    }

    /// [`codes`](Self::codes), written over zeros that are in place already.
    #[inline(always)]
    pub fn write_codes(&self, row: &[f64], codes: &mut Codes) {
        for ((code, tree), &value) in codes.iter_mut().zip(&self.trees).zip(row) {
            *code = tree.code(value);
        }
    }
}

/// Finds a value's bin in three steps, each of which picks a quarter of the bins that are left.
///
/// The nodes lie level by level. Each holds the values at which its last three quarters begin, and
/// then ∞.
#[repr(align(32))]
struct SearchTree([[f64; 4]; 1 + 4 + 16]);

struct TreeLevel {
    first_node: usize,
    bins_per_quarter: usize,
}

impl SearchTree {
    const LEVELS: [TreeLevel; 3] = [
        TreeLevel {
            first_node: 0,
            bins_per_quarter: 16,
        },
        TreeLevel {
            first_node: 1,
            bins_per_quarter: 4,
        },
        TreeLevel {
            first_node: 1 + 4,
            bins_per_quarter: 1,
        },
    ];

    fn new(sorted_sample: &[f64]) -> Self {
        let start_of = |bin: usize| sorted_sample[bin * sorted_sample.len() / BINS];
        let mut nodes = [[f64::INFINITY; 4]; _];
        for level in Self::LEVELS {
            for node in 0..BINS / (4 * level.bins_per_quarter) {
                for quarter in 1..4 {
                    let first_bin = (4 * node + quarter) * level.bins_per_quarter;
                    nodes[level.first_node + node][quarter - 1] = start_of(first_bin);
                }
            }
        }
        Self(nodes)
    }

    #[inline(always)]
    fn code(&self, value: f64) -> u8 {
        // The node within its level. Below the last level, that is the bin.
        let mut node = 0;
        for level in Self::LEVELS {
            let ends_above = compare_four(&self.0[level.first_node + node], &[value; 4]).larger;
            // The fourth bit is set anyway, by ∞. Saying so spares the bounds check.
            let quarter = (ends_above | 0b1000).trailing_zeros() as usize;
            node = 4 * node + quarter;
        }
        node as u8
    }
}
