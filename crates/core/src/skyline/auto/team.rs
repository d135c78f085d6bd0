//! Up to 64 strong rows as a filter that is quick to set up.
//!
//! Like a [`Block`](super::block::Block), it names the members that may dominate a row by one AND
//! per dimension. But its bins have equal widths, so they take no sort to make and no search to
//! use. On skewed values they may tell little. Then it only drops less, since it gives up on a row
//! after a few exact tests.

use crate::simd;
use crate::skyline::index::{BINS, CODED_DIMENSIONS, ones};
use crate::skyline::{Bounds, Rows, Work};

pub(super) const MAX_MEMBERS: usize = u64::BITS as usize;
const MAX_EXACT_TESTS: usize = 4;
const BATCH_ROWS: usize = u64::BITS as usize;

/// Bit i of a mask stands for the i-th member.
pub(super) struct Team {
    /// The values that are read of a row: its own, and those after it up to a multiple of four.
    width: usize,
    /// The members, filled up to that width with NaN, which is neither larger nor smaller than
    /// anything. One more row of NaN stands for no member.
    values: Vec<f64>,
    ruler: Ruler,
    /// By code and dimension: the members with that code or a lower one.
    at_most: Vec<u64>,
}

/// Bins that span the members' values. The first and the last take what lies outside.
struct Ruler {
    starts: [f64; CODED_DIMENSIONS],
    /// Bins per unit.
    scales: [f64; CODED_DIMENSIONS],
}

impl Ruler {
    #[inline(always)]
    fn new(bounds: &[Bounds]) -> Self {
        let mut ruler = Self {
            starts: [0.0; _],
            scales: [0.0; _],
        };
        for (dimension, bounds) in bounds.iter().enumerate() {
            ruler.starts[dimension] = bounds.min;
            ruler.scales[dimension] = (BINS - 3) as f64 / bounds.width();
        }
        ruler
    }

    /// A code never falls as its value rises, whatever the rounding. What is no number gets 0.
    #[inline(always)]
    fn codes<const CODED: usize>(&self, row: &[f64]) -> [usize; CODED] {
        /// A small number that is added to 2⁵² is rounded, and becomes its lowest bits.
        const TWO_TO_52: f64 = (1_u64 << 52) as f64;
        let row = &row[..CODED];
        let mut places = [0.0; CODED];
        for it in 0..CODED {
            let place = (row[it] - self.starts[it]) * self.scales[it];
            places[it] = simd::min(simd::max(place, -1.0), (BINS - 2) as f64) + (TWO_TO_52 + 1.0);
        }
        // By way of memory, which is faster than taking each from its vector.
        let places = std::hint::black_box(&places);
        std::array::from_fn(|it| places[it].to_bits() as usize % BINS)
    }
}

impl Team {
    /// The `members` are tried in their order.
    pub fn new(rows: Rows, members: &[usize]) -> Self {
        debug_assert!(members.len() <= MAX_MEMBERS);
        let dimensions = rows.dimensions();
        let width = match dimensions <= CODED_DIMENSIONS {
            true => dimensions.next_multiple_of(4),
            false => dimensions,
        };
        let mut values = vec![f64::NAN; (MAX_MEMBERS + 1) * width];
        for (own, &index) in values.chunks_exact_mut(width).zip(members) {
            own[..dimensions].copy_from_slice(rows.row(index));
        }
        let count = members.len();
        // A constant unrolls the loops.
        simd::dispatch(
            #[inline(always)]
            || match width {
                4 => Self::of_values::<4>(values, width, count),
                8 => Self::of_values::<8>(values, width, count),
                12 => Self::of_values::<12>(values, width, count),
                _ => Self::of_values::<CODED_DIMENSIONS>(values, width, count),
            },
        )
    }

    #[inline(always)]
    fn of_values<const CODED: usize>(values: Vec<f64>, width: usize, count: usize) -> Self {
        let members = || values.chunks_exact(width).take(count);
        let mut bounds = [Bounds::EMPTY; CODED];
        for member in members() {
            for (bounds, &value) in bounds.iter_mut().zip(&member[..CODED]) {
                bounds.include(value);
            }
        }
        let ruler = Ruler::new(&bounds);
        let mut at_most = vec![[0; CODED]; BINS];
        for (bit, member) in members().enumerate() {
            for (dimension, code) in ruler.codes::<CODED>(member).into_iter().enumerate() {
                at_most[code][dimension] |= 1 << bit;
            }
        }
        // So far each member is only under its own code.
        let mut lower = [0; CODED];
        for masks in &mut at_most {
            lower = std::array::from_fn(|it| lower[it] | masks[it]);
            *masks = lower;
        }
        Self {
            width,
            values,
            ruler,
            at_most: at_most.into_flattened(),
        }
    }

    /// Takes rows that a member dominates out of `indices[start..]`.
    pub fn thin_out(&self, rows: Rows, indices: &mut Vec<u32>, start: usize, work: &mut Work) {
        let tested = &mut indices[start..];
        let kept = simd::dispatch(
            #[inline(always)]
            || match self.width {
                4 => self.keep_first::<4>(rows, tested, 4, work),
                8 => self.keep_first::<8>(rows, tested, 8, work),
                12 => self.keep_first::<12>(rows, tested, 12, work),
                16 => self.keep_first::<16>(rows, tested, 16, work),
                width => self.keep_first::<CODED_DIMENSIONS>(rows, tested, width, work),
            },
        );
        indices.truncate(start + kept);
    }

    /// Moves those that are left to the front, and counts them.
    #[inline(always)]
    fn keep_first<const CODED: usize>(
        &self,
        rows: Rows,
        indices: &mut [u32],
        width: usize,
        work: &mut Work,
    ) -> usize {
        let mut kept = 0;
        let mut own_work = Work::default();
        for first in (0..indices.len()).step_by(BATCH_ROWS) {
            let batch = &indices[first..indices.len().min(first + BATCH_ROWS)];
            for place in ones(self.staying::<CODED>(rows, batch, width, &mut own_work)) {
                indices[kept] = indices[first + place];
                kept += 1;
            }
        }
        work.add(own_work);
        kept
    }

    /// A bit for each row of the `batch` that is not found to be dominated. Each step goes through
    /// them all, so that no row waits for the one before, and no outcome is a branch to guess.
    #[inline(always)]
    fn staying<const CODED: usize>(
        &self,
        rows: Rows,
        batch: &[u32],
        width: usize,
        work: &mut Work,
    ) -> u64 {
        let at_most: &[[u64; CODED]] = &self.at_most.as_chunks().0[..BINS];
        // The last rows may be too near the end to be read so. They stay.
        let padded = |index: u32| rows.values()[index as usize * rows.dimensions()..].get(..width);

        let mut untried = [u64::MAX; BATCH_ROWS];
        for (members, &index) in untried.iter_mut().zip(batch) {
            let Some(row) = padded(index) else { continue };
            for (dimension, code) in self.ruler.codes::<CODED>(row).into_iter().enumerate() {
                *members &= at_most[code][dimension];
            }
        }
        work.mask_tests += batch.len() as u64;

        let mut staying = u64::MAX >> (BATCH_ROWS - batch.len());
        let mut in_doubt = staying;
        for _ in 0..MAX_EXACT_TESTS {
            for place in ones(in_doubt) {
                let Some(row) = padded(batch[place]) else {
                    continue;
                };
                let members = &mut untried[place];
                let first = &self.values[members.trailing_zeros() as usize * width..][..width];
                *members &= members.wrapping_sub(1);
                let is_dropped = work.dominates(first, row);
                staying ^= u64::from(is_dropped) << place;
                in_doubt ^= u64::from(is_dropped | (*members == 0)) << place;
            }
        }
        staying
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::RngExt;

    use super::*;
    use crate::skyline::dominates;
    use crate::testing::rng;

    #[test]
    fn only_dominated_rows_go_and_on_few_levels_nearly_all_of_them() {
        let mut rng = rng(0);
        for (dimensions, members) in itertools::iproduct!(1..=18, [0, 1, 4, MAX_MEMBERS]) {
            // The members are the first rows, and the better ones.
            let value = |at: usize| {
                let level = rng.random_range(0..3) + 2 * usize::from(at >= members * dimensions);
                level as f64
            };
            let values = (0..300 * dimensions).map(value).collect_vec();
            let rows = Rows::trusted(&values, dimensions);
            let mut left = (0..300).collect_vec();
            let team = Team::new(rows, &(0..members).collect_vec());
            team.thin_out(rows, &mut left, 0, &mut Work::default());

            let is_dominated = |index: u32| {
                (0..members).any(|it| dominates(rows.row(it), rows.row(index as usize)))
            };
            assert!((0..300).all(|it| left.contains(&it) || is_dominated(it)));
            let missed = left.iter().filter(|&&it| is_dominated(it)).count();
            assert!(missed <= 3 + members, "{missed} in {dimensions} dimensions");
        }
    }
}
