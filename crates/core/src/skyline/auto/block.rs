//! Up to 256 rows, as a table that names those that may dominate any other row.

use crate::skyline::index::{BINS, Codes, LANES, Mask, ones};
use crate::skyline::{Rows, Work};

pub struct Block {
    /// For each lane and bin, the members at or below it. Lanes come in fours.
    at_most: Vec<[Mask; BINS]>,
    values: Vec<f64>,
    /// The members' least value in each dimension.
    corner: Vec<f64>,
    /// The corner's codes.
    pub least: Codes,
}

impl Block {
    /// From each member's index and codes.
    pub fn new(rows: Rows, members: impl Iterator<Item = (usize, Codes)>) -> Self {
        let mut at_most =
            vec![[Mask::EMPTY; BINS]; rows.dimensions().min(LANES).next_multiple_of(4)];
        let (mut indices, mut least) = (Vec::with_capacity(Mask::BITS), [u8::MAX; LANES]);
        for (bit, (index, codes)) in members.enumerate() {
            at_most
                .iter_mut()
                .zip(codes)
                .for_each(|(bins, code)| bins[usize::from(code)].insert(bit));
            least = std::array::from_fn(|lane| least[lane].min(codes[lane]));
            crate::skyline::vector::prefetch(rows.row(index));
            indices.push(index);
        }
        for bins in &mut at_most {
            (1..BINS).for_each(|bin| bins[bin] = bins[bin].or(bins[bin - 1]));
        }
        let values = rows.gather(indices.iter().copied());
        let corner = rows
            .bounds(indices)
            .into_iter()
            .map(|(least, _)| least)
            .collect();
        Self {
            at_most,
            values,
            corner,
            least,
        }
    }

    pub fn lanes(&self) -> usize {
        self.at_most.len()
    }

    /// The members that are at or below `codes` in the first `lanes`. A constant there unrolls the loop.
    #[inline(always)]
    pub fn suspects(&self, codes: &Codes, lanes: usize) -> Mask {
        let mut suspects = Mask([u64::MAX; 4]);
        for (bins, &code) in self.at_most[..lanes].iter().zip(codes) {
            suspects = suspects.and(bins[usize::from(code) % BINS]);
        }
        suspects
    }

    /// Whether one of the `suspects` dominates `row`.
    #[inline(always)]
    pub fn convicts(&self, suspects: Mask, row: &[f64], work: &mut Work) -> bool {
        const PATIENCE: usize = 4;
        let mut tried = 0;
        for (start, word) in Mask::words(&[suspects]) {
            for bit in ones(word) {
                if work.dominates(&self.values[(start + bit) * row.len()..][..row.len()], row) {
                    return true;
                }
                // Rows that share their codes are all suspects, and one test may clear them all.
                tried += 1;
                if tried == PATIENCE && !work.dominates(&self.corner, row) {
                    return false;
                }
            }
        }
        false
    }

    /// Whether a member dominates `row`.
    #[inline(always)]
    pub fn dominates(&self, row: &[f64], codes: &Codes, work: &mut Work) -> bool {
        work.mask_tests += 1;
        self.convicts(self.suspects(codes, row.len().min(LANES)), row, work)
    }
}
