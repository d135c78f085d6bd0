//! The two loops over all levels of a block, written so that they compile to vector instructions.

use std::array::from_fn;
use std::hint::select_unpredictable;

use crate::simd;

/// The levels that are handled at a time. The number of levels is a multiple of it.
pub(super) const LANES: usize = 4;

/// An active block, whose total at a level is `leader_costs[offset + level] + loss_after_anchor`.
#[derive(Debug, Clone, Copy)]
pub(super) struct ActiveBlock {
    pub offset: usize,
    pub loss_after_anchor: f64,
}

/// By level: the least total so far, and the offset of the block that has it.
#[derive(Debug, Clone)]
pub(super) struct BestBlocks {
    pub totals: Vec<f64>,
    pub offsets: Vec<usize>,
}

impl BestBlocks {
    pub fn new(levels: usize) -> Self {
        debug_assert!(levels.is_multiple_of(LANES));
        Self {
            totals: vec![f64::INFINITY; levels],
            offsets: vec![0; levels],
        }
    }

    /// Lets each of `blocks` take the levels at which it is at least as good, so that the latest
    /// wins among equals, as in the paper.
    #[inline]
    pub fn improve(&mut self, blocks: &[ActiveBlock], leader_costs: &[f64]) {
        simd::dispatch(
            #[inline(always)]
            || improve(blocks, leader_costs, &mut self.totals, &mut self.offsets),
        );
    }
}

#[inline(always)]
fn improve(
    blocks: &[ActiveBlock],
    leader_costs: &[f64],
    totals: &mut [f64],
    offsets: &mut [usize],
) {
    // There may then be no costs at all.
    if blocks.is_empty() {
        return;
    }
    let mut level = 0;
    while level < totals.len() {
        let costs = &leader_costs[level..];
        let (totals, offsets) = (&mut totals[level..], &mut offsets[level..]);
        level += match totals.len() / LANES {
            1 => improve_levels::<LANES>(blocks, costs, totals, offsets),
            2 => improve_levels::<{ 2 * LANES }>(blocks, costs, totals, offsets),
            3 | 4 => improve_levels::<{ 3 * LANES }>(blocks, costs, totals, offsets),
            _ => improve_levels::<{ 5 * LANES }>(blocks, costs, totals, offsets),
        };
    }
}

/// For the first `LEVELS` levels, which are few enough to stay in registers. Returns their number.
#[inline(always)]
fn improve_levels<const LEVELS: usize>(
    blocks: &[ActiveBlock],
    leader_costs: &[f64],
    totals: &mut [f64],
    offsets: &mut [usize],
) -> usize {
    let mut best: [f64; LEVELS] = from_fn(|level| totals[level]);
    let mut winners: [usize; LEVELS] = from_fn(|level| offsets[level]);
    for block in blocks {
        let costs = &leader_costs[block.offset..][..LEVELS];
        for level in 0..LEVELS {
            // From old blocks to new, the lead changes too often to branch on it.
            let total = costs[level] + block.loss_after_anchor;
            winners[level] =
                select_unpredictable(total <= best[level], block.offset, winners[level]);
            best[level] = simd::min(total, best[level]);
        }
    }
    totals[..LEVELS].copy_from_slice(&best);
    offsets[..LEVELS].copy_from_slice(&winners);
    LEVELS
}

/// Raises each leader's cost by `gain` for each value between it and the anchor, and takes `gain`
/// off its slack. Says whether some slack is used up.
#[inline]
pub(super) fn apply_gain(
    gain: f64,
    distances: &[f64],
    costs: &mut [f64],
    slacks: &mut [f64],
) -> bool {
    let mut any_overtaken = false;
    for ((distance, cost), slack) in distances.iter().zip(costs).zip(slacks) {
        *cost += gain * distance;
        *slack -= gain;
        any_overtaken |= *slack <= 0.0;
    }
    any_overtaken
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::rng;

    #[test]
    fn both_builds_of_the_kernel_take_the_latest_best_block() {
        for seed in 0..200 {
            let mut rng = rng(seed);
            let levels = LANES * (1 + seed as usize % 12);
            let costs: Vec<f64> = (0..9 * levels)
                .map(|_| f64::from(rng.random_range(0..6)))
                .collect();
            let blocks: Vec<ActiveBlock> = (0..9)
                .map(|block| ActiveBlock {
                    offset: block * levels,
                    loss_after_anchor: f64::from(rng.random_range(0..4)),
                })
                .collect();

            let mut dispatched = BestBlocks::new(levels);
            dispatched.improve(&blocks, &costs);
            let mut portable = BestBlocks::new(levels);
            improve(&blocks, &costs, &mut portable.totals, &mut portable.offsets);

            for level in 0..levels {
                let total = |it: &ActiveBlock| costs[it.offset + level] + it.loss_after_anchor;
                let latest_first = blocks.iter().rev();
                let expected = latest_first.min_by(|a, b| total(a).total_cmp(&total(b)));
                let expected = expected.unwrap();
                for found in [&dispatched, &portable] {
                    assert_eq!(found.totals[level], total(expected));
                    assert_eq!(found.offsets[level], expected.offset);
                }
            }
        }
    }
}
