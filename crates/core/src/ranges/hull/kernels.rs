//! The two loops over all levels of a block, written so that they compile to vector instructions.

use std::array::from_fn;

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
    let best_totals = totals.as_chunks_mut::<LANES>().0;
    let best_offsets = offsets.as_chunks_mut::<LANES>().0;
    for block in blocks {
        let costs = &leader_costs[block.offset..][..best_totals.len() * LANES];
        let costs = costs.as_chunks::<LANES>().0;
        for ((costs, best), offsets) in costs.iter().zip(&mut *best_totals).zip(&mut *best_offsets)
        {
            let totals = costs.map(|cost| cost + block.loss_after_anchor);
            let wins = |lane: usize| totals[lane] <= best[lane];
            // Few blocks win anything, so a test of four is cheaper than four blends.
            if (0..LANES).fold(false, |any, lane| any | wins(lane)) {
                *offsets = from_fn(|lane| {
                    if wins(lane) {
                        block.offset
                    } else {
                        offsets[lane]
                    }
                });
                *best = from_fn(|lane| simd::min(totals[lane], best[lane]));
            }
        }
    }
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
            let levels = LANES * (1 + seed as usize % 6);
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
