//! Up to 256 rows of ranks, as a table that names those that may dominate any other row, by one AND
//! per dimension.
//!
//! The waves of `auto` cut all rows by one set of bins. Here the rows that matter most are near
//! neighbours, so each table cuts just the stretch that its own members span.

use std::slice::ChunksExact;

use itertools::Itertools;

use crate::skyline::index::Mask;

const BINS: usize = 32;

/// Bit i of a mask stands for the i-th member.
pub(super) struct RankTable {
    /// By dimension.
    pub axes: Vec<Axis>,
    all_members: Mask,
}

pub(super) struct Axis {
    /// The members' smallest rank, and their largest.
    pub min: u32,
    pub max: u32,
    /// The bins per rank, times 2³².
    scale: u64,
    /// By bin: the members in that bin or a lower one.
    at_most: [Mask; BINS],
}

impl RankTable {
    /// There must be from 1 to 256 `members`.
    pub fn new(members: ChunksExact<u32>, dimensions: usize) -> Self {
        let axis = |dimension| Axis::new(members.clone().map(move |row| row[dimension]));
        Self {
            axes: (0..dimensions).map(axis).collect(),
            all_members: Mask::all_below(members.len())[0],
        }
    }

    /// Among these are all the members that have no larger rank than `row` in the `dimensions`. In
    /// each of those, `row` must be at or above the axis's `min`.
    #[inline(always)]
    pub fn possible_dominators(&self, row: &[u32], dimensions: &[usize]) -> Mask {
        let mut members = self.all_members;
        for &dimension in dimensions {
            let axis = &self.axes[dimension];
            members &= axis.at_most[axis.bin(row[dimension])];
        }
        members
    }
}

impl Axis {
    fn new(ranks: impl Iterator<Item = u32> + Clone) -> Self {
        let (min, max) = ranks.clone().minmax().into_option().unwrap_or_default();
        let mut axis = Self {
            min,
            max,
            scale: ((BINS as u64) << 32) / (u64::from(max - min) + 1),
            at_most: [Mask::EMPTY; BINS],
        };
        for (member, rank) in ranks.enumerate() {
            axis.at_most[axis.bin(rank)].insert(member);
        }
        for bin in 1..BINS {
            let lower = axis.at_most[bin - 1];
            axis.at_most[bin] |= lower;
        }
        axis
    }

    /// It never falls as the rank rises.
    #[inline(always)]
    fn bin(&self, rank: u32) -> usize {
        let above_min = u64::from(rank.min(self.max) - self.min);
        // The remainder changes nothing, but spares the bounds check.
        ((above_min * self.scale) >> 32) as usize % BINS
    }
}
