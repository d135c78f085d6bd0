//! Our layers in four dimensions or more, of distinct rows in lexical order.
//!
//! 1. Each value becomes its *rank* in its dimension, with ties broken by the lexical order. One
//!    row then dominates another exactly if all its ranks are smaller.
//! 2. The rows are cut into *blocks* of 256, the leaves of a k-d tree. No row dominates a row of an
//!    earlier block, so the blocks can be finished in order.
//! 3. The rows of a block start in layer 1, and are pushed behind each dominator that is found: first
//!    in the finished blocks, and then in their own.
//!
//! Only a row's deepest dominator matters. So the finished blocks are tried deepest first, as are
//! the members of each, and the search ends at those that are too shallow to push a row further.
//!
//! With blocks of two, and ranks in two dimensions:
//!
//! ```text
//! block  rows           finished blocks tried             own block   layers
//!   1    (0, 1) (1, 0)                                                1 1
//!   2    (2, 2) (3, 5)  1 pushes both to 2                (3, 5) to 3 2 3
//!   3    (4, 3) (5, 4)  2 pushes both to 3. 1 is too      (5, 4) to 4 3 4
//!                       shallow, and is not tried
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rayon::prelude::*;

use super::lexical::order_by;
use super::rank_table::RankTable;
use crate::interrupt::checkpoint;
use crate::simd;
use crate::skyline::Rows;
use crate::skyline::index::{Bitmap, Mask, ones};

const BLOCK_ROWS: usize = Mask::BITS;

/// By position.
pub(super) fn layers(sorted: Rows) -> Vec<u32> {
    let ranks = Ranks::of(sorted);
    let mut order: Vec<Entry> = (0..sorted.len() as u32).map(Entry::unkeyed).collect();
    ranks.arrange(&mut order);

    let mut layers = vec![0; sorted.len()];
    let mut finished = FinishedBlocks::default();
    for entries in order.chunks(BLOCK_ROWS) {
        checkpoint();
        let positions = entries.iter().map(|entry| entry.position());
        let positions = positions.sorted_unstable().rev().collect_vec();
        let mut block = OpenBlock::new(&ranks, &positions);
        simd::dispatch(
            #[inline(always)]
            || {
                finished.push_back(&mut block);
                block.push_behind_own_rows();
            },
        );
        for (&position, &layer) in positions.iter().zip(&block.layers) {
            layers[position] = layer;
        }
        finished.add(&block);
    }
    layers
}

/// In each dimension, the rows have the ranks from 0 to n - 1.
struct Ranks {
    /// Row after row.
    values: Vec<u32>,
    dimensions: usize,
}

/// A row's rank in one dimension, and then its position, in one word that is quick to compare.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry(u64);

impl Entry {
    fn unkeyed(position: u32) -> Self {
        Self(position.into())
    }

    fn with_rank(self, rank: u32) -> Self {
        Self(u64::from(rank) << 32 | self.position() as u64)
    }

    fn position(self) -> usize {
        self.0 as u32 as usize
    }
}

impl Ranks {
    fn of(sorted: Rows) -> Self {
        let dimensions = sorted.dimensions();
        let mut values = vec![0; sorted.values().len()];
        let order_in = |dimension| order_by(sorted, dimension..dimension + 1);
        let orders: Vec<Vec<u32>> = (0..dimensions).into_par_iter().map(order_in).collect();
        for (dimension, order) in orders.into_iter().enumerate() {
            for (position, rank) in order.into_iter().zip(0..) {
                values[position as usize * dimensions + dimension] = rank;
            }
        }
        Self { values, dimensions }
    }

    #[inline(always)]
    fn row(&self, position: usize) -> &[u32] {
        &self.values[position * self.dimensions..][..self.dimensions]
    }

    /// Puts the rows in k-d order. Every split falls between two blocks.
    fn arrange(&self, entries: &mut [Entry]) {
        if entries.len() <= BLOCK_ROWS {
            return;
        }
        let dimension = self.widest_dimension(entries);
        for entry in &mut *entries {
            *entry = entry.with_rank(self.row(entry.position())[dimension]);
        }
        let middle = entries.len().div_ceil(BLOCK_ROWS) / 2 * BLOCK_ROWS;
        entries.select_nth_unstable(middle);
        let (low, high) = entries.split_at_mut(middle);
        rayon::join(|| self.arrange(low), || self.arrange(high));
    }

    /// Judged by a sample.
    fn widest_dimension(&self, entries: &[Entry]) -> usize {
        const SAMPLE_ROWS: usize = 64;
        let sample = entries.iter().step_by(entries.len() / SAMPLE_ROWS);
        let width = |&dimension: &usize| {
            let ranks = sample.clone().map(|it| self.row(it.position())[dimension]);
            ranks.minmax().into_option().map(|(min, max)| max - min)
        };
        (0..self.dimensions).max_by_key(width).unwrap_or(0)
    }
}

/// The block whose layers are being found. Its members are in falling lexical order.
struct OpenBlock {
    /// Member after member.
    ranks: Vec<u32>,
    /// The same by dimension, for vector instructions.
    columns: Vec<[u32; BLOCK_ROWS]>,
    table: RankTable,
    /// By member: its layer at least. The places without a member lie behind every layer.
    layers: [u32; BLOCK_ROWS],
    /// Room for the dimensions in which a finished block overlaps this one.
    overlapping: Vec<usize>,
}

/// Its members are in the order of their layers, the deepest first.
struct FinishedBlock {
    /// Member after member.
    ranks: Vec<u32>,
    layers: Vec<u32>,
    table: RankTable,
}

#[derive(Default)]
struct FinishedBlocks {
    blocks: Vec<FinishedBlock>,
    /// Block after block: its smallest rank in each dimension.
    corners: Vec<u32>,
    /// By block.
    deepest_layers: Vec<u32>,
}

impl FinishedBlocks {
    fn add(&mut self, open: &OpenBlock) {
        let members = (0..open.len()).sorted_by_key(|&member| Reverse(open.layers[member]));
        let members = members.collect_vec();
        let ranks = members.iter().flat_map(|&member| open.row(member));
        let ranks = ranks.copied().collect_vec();
        let dimensions = open.columns.len();
        let block = FinishedBlock {
            table: RankTable::new(ranks.chunks_exact(dimensions), dimensions),
            layers: members.iter().map(|&member| open.layers[member]).collect(),
            ranks,
        };
        self.corners
            .extend(block.table.axes.iter().map(|it| it.min));
        self.deepest_layers.push(block.layers[0]);
        self.blocks.push(block);
    }

    /// Pushes each row of `open` behind its dominators in these blocks.
    #[inline(always)]
    fn push_back(&self, open: &mut OpenBlock) {
        let worst_corner = open.table.axes.iter().map(|axis| axis.max).collect_vec();
        let corners = self.corners.chunks_exact(worst_corner.len());
        let mut reaching = Vec::new();
        for (number, corner) in corners.enumerate() {
            if is_below(corner, &worst_corner) {
                reaching.push((self.deepest_layers[number], number as u32));
            }
        }
        let mut deepest_first = BinaryHeap::from(reaching);
        while let Some((deepest_layer, number)) = deepest_first.pop()
            && deepest_layer >= open.shallowest_layer()
        {
            open.push_behind(&self.blocks[number as usize]);
        }
    }
}

impl OpenBlock {
    fn new(all_ranks: &Ranks, positions: &[usize]) -> Self {
        let dimensions = all_ranks.dimensions;
        let mut ranks = Vec::with_capacity(positions.len() * dimensions);
        for &position in positions {
            ranks.extend_from_slice(all_ranks.row(position));
        }
        let mut columns = vec![[0; BLOCK_ROWS]; dimensions];
        for (member, row) in ranks.chunks_exact(dimensions).enumerate() {
            for (column, &rank) in columns.iter_mut().zip(row) {
                column[member] = rank;
            }
        }
        let mut layers = [u32::MAX; BLOCK_ROWS];
        layers[..positions.len()].fill(1);
        Self {
            table: RankTable::new(ranks.chunks_exact(dimensions), dimensions),
            ranks,
            columns,
            layers,
            overlapping: Vec::new(),
        }
    }

    fn len(&self) -> usize {
        self.ranks.len() / self.columns.len()
    }

    #[inline(always)]
    fn row(&self, member: usize) -> &[u32] {
        &self.ranks[member * self.columns.len()..][..self.columns.len()]
    }

    #[inline(always)]
    fn shallowest_layer(&self) -> u32 {
        self.layers.iter().fold(u32::MAX, |min, &it| min.min(it))
    }

    #[inline(always)]
    fn push_behind(&mut self, block: &FinishedBlock) {
        // In the other dimensions, all of `block` is below all of this one.
        let axes = block.table.axes.iter().zip(&self.table.axes);
        let overlapping = axes.positions(|(theirs, ours)| theirs.max > ours.min);
        self.overlapping.clear();
        self.overlapping.extend(overlapping);

        for (word_index, word) in self.exposed_to(block).into_iter().enumerate() {
            for bit in ones(word) {
                let member = 64 * word_index + bit;
                let row = self.row(member);
                let possible = block.table.possible_dominators(row, &self.overlapping);
                if !possible.is_empty() {
                    self.layers[member] = block.layer_behind(possible, row, self.layers[member]);
                }
            }
        }
    }

    /// A bit for each member that lies behind the corner of `block`, and not yet behind its deepest
    /// layer.
    #[inline(always)]
    fn exposed_to(&self, block: &FinishedBlock) -> [u64; BLOCK_ROWS / 64] {
        let deepest_layer = block.layers[0];
        // All bits or none, as a comparison of vectors gives them.
        let flag = |holds: bool| u32::from(holds).wrapping_neg();
        let mut flags = [0; BLOCK_ROWS];
        for (exposed, &layer) in flags.iter_mut().zip(&self.layers) {
            *exposed = flag(layer <= deepest_layer);
        }
        for &dimension in &self.overlapping {
            let min = block.table.axes[dimension].min;
            for (exposed, &rank) in flags.iter_mut().zip(&self.columns[dimension]) {
                *exposed &= flag(rank >= min);
            }
        }
        let mut words = [0; BLOCK_ROWS / 64];
        for (number, flags) in flags.as_chunks::<32>().0.iter().enumerate() {
            let bits = (0..32).fold(0, |bits, bit| bits | flags[bit] & 1 << bit);
            words[number / 2] |= u64::from(bits) << (32 * (number % 2));
        }
        words
    }

    /// A member's dominators come after it, so going backwards finds their layers settled.
    #[inline(always)]
    fn push_behind_own_rows(&mut self) {
        let all_dimensions = (0..self.columns.len()).collect_vec();
        for member in (0..self.len()).rev() {
            let row = self.row(member);
            let possible = self.table.possible_dominators(row, &all_dimensions);
            let mut layer = self.layers[member];
            for (word_index, word) in [possible].words().enumerate() {
                for other in ones(word).map(|bit| 64 * word_index + bit) {
                    if self.layers[other] >= layer && is_below(self.row(other), row) {
                        layer = self.layers[other] + 1;
                    }
                }
            }
            self.layers[member] = layer;
        }
    }
}

impl FinishedBlock {
    /// The layer behind the deepest of `members` that dominates `row`, or `layer` if that is deeper.
    #[inline(always)]
    fn layer_behind(&self, members: Mask, row: &[u32], layer: u32) -> u32 {
        for (word_index, word) in [members].words().enumerate() {
            for member in ones(word).map(|bit| 64 * word_index + bit) {
                if self.layers[member] < layer {
                    return layer;
                }
                if is_below(&self.ranks[member * row.len()..][..row.len()], row) {
                    return self.layers[member] + 1;
                }
            }
        }
        layer
    }
}

/// Whether every rank of `a` is smaller. It has no early exit, whose branch could not be predicted.
#[inline(always)]
fn is_below(a: &[u32], b: &[u32]) -> bool {
    let (a_fours, a_rest) = a.as_chunks::<4>();
    let (b_fours, b_rest) = b.as_chunks::<4>();
    let mut all_smaller = true;
    for (a, b) in a_fours.iter().zip(b_fours) {
        all_smaller &= (a[0] < b[0]) & (a[1] < b[1]) & (a[2] < b[2]) & (a[3] < b[3]);
    }
    for (a, b) in a_rest.iter().zip(b_rest) {
        all_smaller &= a < b;
    }
    all_smaller
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example_has_its_layers() {
        let values = [0, 1, 1, 0, 2, 2, 3, 5, 4, 3, 5, 4].map(f64::from);
        assert_eq!(layers(Rows::trusted(&values, 2)), [1, 1, 2, 3, 3, 4]);
    }
}
