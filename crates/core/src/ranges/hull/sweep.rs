//! The five parts of a step, in the order and the terms of the [module's page](super).

#[cfg(test)]
mod example;

use std::collections::VecDeque;

use super::block::Block;
use super::convex::ConvexHulls;
use super::double_double::DoubleDouble;
use super::envelope::{Envelope, values_to_overtake};
use super::kernels::{ActiveBlock, BestBlocks, LANES};
use super::prefixes::{Boundary, Prefixes};
use crate::interrupt::checkpoint;
use crate::ranges::front::{Front, Region};
use crate::ranges::{Partitions, Work};

/// Putting a block in the envelopes costs about as much as looking at it this many times.
const MIN_IDLE_STEPS: usize = 64;

/// The best partitions of the values so far, for every number of ranges up to a limit.
///
/// Between steps:
/// - every start before the end is in one block or is waiting, and the waiting ones are the latest;
/// - every block but the newest has a live point;
/// - every envelope holds exactly the first `idle_blocks` blocks, none of which has changed since
///   it was put there.
#[derive(Debug, Clone)]
pub(in crate::ranges) struct Sweep<F: Front> {
    reference: F::Point,
    min_values: usize,
    min_idle_steps: usize,

    /// The newest value's skyline, and its own area less the first value's.
    newest: F,
    newest_area: DoubleDouble,
    prefixes: Prefixes,
    /// From the oldest, as are the `blocks`.
    waiting: VecDeque<WaitingStart<F::Point>>,
    blocks: Vec<Block<F::Point>>,
    hulls: ConvexHulls,
    idle_blocks: usize,
    /// By level.
    envelopes: Vec<Envelope>,
    best: BestBlocks,

    /// This and `active` are only used within a step. They are kept for their allocations.
    uncovered: F::Region,
    active: Vec<ActiveBlock>,
}

/// A start that has no block yet, because a last range from it would be too short.
#[derive(Debug, Clone)]
struct WaitingStart<P> {
    area: DoubleDouble,
    live_points: Vec<P>,
}

impl<F: Front> Sweep<F> {
    /// No values yet. It will answer for at least `ranges` ranges, of `min_values` values or more.
    pub fn new(reference: F::Point, ranges: usize, min_values: usize) -> Self {
        let levels = ranges.max(1).next_multiple_of(LANES);
        Self {
            reference,
            min_values: min_values.max(1),
            min_idle_steps: MIN_IDLE_STEPS,
            newest: F::default(),
            newest_area: DoubleDouble::default(),
            prefixes: Prefixes::new(levels),
            waiting: VecDeque::new(),
            blocks: Vec::new(),
            hulls: ConvexHulls::new(levels),
            idle_blocks: 0,
            envelopes: vec![Envelope::default(); levels],
            best: BestBlocks::new(levels),
            uncovered: F::Region::default(),
            active: Vec::new(),
        }
    }

    /// Lets short sequences reach the envelopes.
    #[cfg(test)]
    pub fn with_min_idle_steps(self, min_idle_steps: usize) -> Self {
        Self {
            min_idle_steps,
            ..self
        }
    }

    /// The most ranges that it answers for.
    pub fn levels(&self) -> usize {
        self.envelopes.len()
    }

    /// One step: appends `values` values, which share one clipped skyline and must share a range.
    pub fn push(&mut self, front: &F, values: usize, work: &mut Work) {
        checkpoint();
        let end = self.move_end(front, values);
        let oldest_reached = self.add_gains(front, work);
        // The block that was newest had no next block to join. It may have no points all the same:
        // its skyline was empty, or they died while its start waited.
        let first_to_check = oldest_reached.min(self.blocks.len().saturating_sub(1));
        self.open_blocks(front, &end);
        self.join_blocks(first_to_check);
        self.fill_envelopes(&end);
        self.choose(&end);

        // Each level looked at the leader of each active block, and of the best idle one.
        let leaders = (self.active.len() + 1) * self.levels();
        work.splits += self.hulls.take_costs_computed() + leaders as u64;
    }

    /// Notes the new value's own area, and returns the end after it.
    #[inline]
    fn move_end(&mut self, front: &F, values: usize) -> Boundary {
        debug_assert!(values > 0);
        if self.prefixes.steps() > 0 {
            let areas = self.newest.exclusive_areas(front, self.reference);
            let grown = self.newest_area.plus(areas.only_second);
            self.newest_area = grown.plus(-areas.only_first);
        }
        self.newest.clone_from(front);
        self.prefixes.begin_step(values, self.newest_area)
    }

    /// Part 1. Gives every start the area that `front` adds to its range, and removes the points
    /// that `front` covers. Returns the index of the oldest block that was reached.
    #[inline]
    fn add_gains(&mut self, front: &F, work: &mut Work) -> usize {
        self.uncovered.cover(front, self.reference);
        self.add_gains_to_waiting(work);

        let step = self.prefixes.steps();
        let mut index = self.blocks.len();
        while index > 0 && !self.uncovered.is_empty() {
            index -= 1;
            let block = &mut self.blocks[index];
            let gain = self.uncovered.subtract(&mut block.live_points);
            work.merges += 1;
            if gain > 0.0 {
                block.area = block.area.plus(gain);
                block.last_changed = step;
                self.hulls.tilt(block, gain, &self.prefixes);
                self.remove_from_envelopes(index);
            }
        }
        index
    }

    #[inline]
    fn add_gains_to_waiting(&mut self, work: &mut Work) {
        let mut gain = 0.0;
        for start in self.waiting.iter_mut().rev() {
            if self.uncovered.is_empty() {
                break;
            }
            // With no points of its own, a start gains what the one after it gains.
            let is_gain_known = gain != 0.0 && start.live_points.is_empty();
            if !is_gain_known {
                gain = self.uncovered.subtract(&mut start.live_points);
                work.merges += 1;
            }
            start.area = start.area.plus(gain);
        }
    }

    /// Part 2. Adds the start before `front`, and opens a block for each start that is far enough
    /// from the end.
    #[inline]
    fn open_blocks(&mut self, front: &F, end: &Boundary) {
        self.waiting.push_back(WaitingStart {
            area: self.newest_area,
            live_points: front.points().to_vec(),
        });
        let step = self.prefixes.steps();
        for start in step - self.waiting.len()..step {
            let anchor = *self.prefixes.boundary(start);
            let is_far_enough = end.position - anchor.position >= self.min_values as f64;
            let Some(waiting) = self.waiting.pop_front_if(|_| is_far_enough) else {
                break;
            };
            self.blocks.push(Block {
                anchor,
                area: waiting.area,
                live_points: waiting.live_points,
                offset: self.hulls.open(start, &self.prefixes),
                last_changed: step,
            });
        }
    }

    /// Part 3. From the index `first` on, joins each block without live points to the next.
    #[inline]
    fn join_blocks(&mut self, first: usize) {
        debug_assert!(
            first == 0 || !self.blocks[first - 1].live_points.is_empty(),
            "points die only in the blocks that were reached"
        );
        let mut kept = first;
        for index in first..self.blocks.len() {
            let next = index + 1;
            if self.blocks[index].live_points.is_empty() && next < self.blocks.len() {
                self.remove_from_envelopes(index);
                self.hulls
                    .join(&self.blocks[index], &self.blocks[next], &self.prefixes);
                self.blocks[next].last_changed = self.prefixes.steps();
            } else {
                debug_assert!(
                    kept == index || self.idle_blocks <= kept,
                    "the envelopes know blocks by index, so idle ones must not move"
                );
                self.blocks.swap(kept, index);
                kept += 1;
            }
        }
        self.blocks.truncate(kept);
    }

    /// Takes the block at the index `first`, and all newer ones, out of the envelopes.
    #[inline]
    fn remove_from_envelopes(&mut self, first: usize) {
        if first < self.idle_blocks {
            for envelope in &mut self.envelopes {
                envelope.truncate(first);
            }
            self.idle_blocks = first;
        }
    }

    /// Part 4. Puts the blocks that have become idle in the envelopes, oldest first.
    #[inline]
    fn fill_envelopes(&mut self, end: &Boundary) {
        let step = self.prefixes.steps();
        while let Some(block) = self.blocks.get(self.idle_blocks)
            && step - block.last_changed >= self.min_idle_steps
        {
            for (level, envelope) in self.envelopes.iter_mut().enumerate() {
                let total = self.hulls.leader_total(block, level, end);
                envelope.push(end.position as u32, |older| {
                    let older = &self.blocks[older];
                    let behind = total - self.hulls.leader_total(older, level, end);
                    values_to_overtake(behind, older.area.minus(block.area))
                });
            }
            self.idle_blocks += 1;
        }
    }

    /// Part 5. Finds the best last range at every level.
    #[inline]
    fn choose(&mut self, end: &Boundary) {
        self.choose_among_idle(end);
        self.choose_among_active(end);

        // With no block there is no partition, and any start will do.
        let has_blocks = !self.blocks.is_empty();
        let leader = |(level, offset): (usize, &usize)| {
            if has_blocks {
                self.hulls.leader(offset + level)
            } else {
                0
            }
        };
        let leaders = self.best.offsets.iter().enumerate().map(leader);
        self.prefixes.finish_step(&self.best.totals, leaders);
    }

    #[inline]
    fn choose_among_idle(&mut self, end: &Boundary) {
        for (level, envelope) in self.envelopes.iter_mut().enumerate() {
            if let Some(index) = envelope.best(end.position as u32) {
                debug_assert!(index < self.idle_blocks);
                let block = &self.blocks[index];
                self.best.totals[level] = self.hulls.leader_total(block, level, end);
                self.best.offsets[level] = block.offset;
            } else {
                self.best.totals[level] = f64::INFINITY;
                self.best.offsets[level] = 0;
            }
        }
    }

    #[inline]
    fn choose_among_active(&mut self, end: &Boundary) {
        let active = self.blocks[self.idle_blocks..]
            .iter()
            .map(|block| ActiveBlock {
                offset: block.offset,
                loss_after_anchor: block.loss_after_anchor(end),
            });
        self.active.clear();
        self.active.extend(active);
        self.best.improve(&self.active, self.hulls.leader_costs());
    }
}

impl<F: Front> Partitions for Sweep<F> {
    fn loss(&self, ranges: usize) -> f64 {
        // Rounding can take a loss of 0 just below it.
        self.best.totals[ranges - 1].max(0.0)
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        self.prefixes.sizes(ranges)
    }
}
