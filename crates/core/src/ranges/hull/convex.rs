//! The starts that can still win: a lower convex hull for each block and level.
//!
//! Draw each start of a block at its position and its cost. These are the starts 2, 3 and 4 at end
//! 5 of the [example](super):
//!
//! ```text
//! cost 20 |             4
//!      17 |       3  .         3 is above the line from 2 to 4, so it is not on the hull.
//!         |       .            2 is lowest, so it leads.
//!         |    .               The first edge has slope 4, which is the slack.
//!      12 | 2
//!         +--------------- position
//! ```
//!
//! A gain g adds g × (anchor − position) to each cost, which takes g off the slope of every line
//! between two starts. A start that is above such a line stays above it, so one of the line's two
//! ends will always be at least as good. The hull thus keeps its vertices, and only tilts. When
//! its first edge no longer rises, the leader is dropped and the next vertex leads. Moving the
//! anchor adds the same to every cost, so it changes nothing either.
//!
//! Only the leaders' costs are stored. Any other cost is computed when it is needed. A start leaves
//! a hull at most once, so a level takes O(n) such steps in all.

use super::block::Block;
use super::kernels;
use super::prefixes::{Boundary, Prefixes};

/// The hulls of all blocks. A block's hull at one level has the *slot* `block.offset + level`.
///
/// Each hull is a linked list of starts, from its leader to its last. Along it, positions, costs
/// and slopes all rise. What every step reads of the leaders lies in flat arrays, so that the
/// levels of a block are handled as vectors.
#[derive(Debug, Clone)]
pub(super) struct ConvexHulls {
    levels: usize,
    /// By start and level. A start is in one block only, so joining two lists moves nothing.
    links: Vec<Links>,
    /// By slot, as are the next three.
    ends: Vec<Ends>,
    leader_costs: Vec<f64>,
    /// The number of values between the leader and the anchor.
    leader_distances: Vec<f64>,
    /// The slope of the first edge, or ∞ if the leader is alone.
    slacks: Vec<f64>,
    /// Those of blocks that were joined to others.
    free_offsets: Vec<usize>,
    costs_computed: u64,
}

/// A start's neighbours on its hull. A link that points out of the hull is stale, and never read.
#[derive(Debug, Clone, Copy, Default)]
struct Links {
    previous: u32,
    next: u32,
}

/// The two ends of a hull's list.
#[derive(Debug, Clone, Copy, Default)]
struct Ends {
    leader: u32,
    last: u32,
}

/// A start, as a point in the plane of position and cost.
#[derive(Debug, Clone, Copy)]
struct Vertex {
    start: u32,
    position: f64,
    cost: f64,
}

/// The line that touches two hulls from below.
struct Tangent {
    left: Vertex,
    right: Vertex,
}

impl ConvexHulls {
    pub fn new(levels: usize) -> Self {
        Self {
            levels,
            links: Vec::new(),
            ends: Vec::new(),
            leader_costs: Vec::new(),
            leader_distances: Vec::new(),
            slacks: Vec::new(),
            free_offsets: Vec::new(),
            costs_computed: 0,
        }
    }

    #[inline]
    pub fn leader(&self, slot: usize) -> u32 {
        self.ends[slot].leader
    }

    /// By slot.
    #[inline]
    pub fn leader_costs(&self) -> &[f64] {
        &self.leader_costs
    }

    /// The least total of any start of `block`.
    #[inline]
    pub fn leader_total<P>(&self, block: &Block<P>, level: usize, end: &Boundary) -> f64 {
        self.leader_costs[block.offset + level] + block.loss_after_anchor(end)
    }

    /// How many costs were computed since the last call.
    #[inline]
    pub fn take_costs_computed(&mut self) -> u64 {
        std::mem::take(&mut self.costs_computed)
    }

    /// Makes the hulls of a block that holds just `start`, and returns their offset. Starts must
    /// be opened in order.
    #[inline]
    pub fn open(&mut self, start: usize, prefixes: &Prefixes) -> usize {
        debug_assert_eq!(self.links.len(), start * self.levels);
        self.links
            .resize((start + 1) * self.levels, Links::default());
        let offset = self.unused_offset();
        let slots = offset..offset + self.levels;
        self.leader_costs[slots.clone()].copy_from_slice(prefixes.least_losses(start));
        self.leader_distances[slots.clone()].fill(0.0);
        self.slacks[slots.clone()].fill(f64::INFINITY);
        self.ends[slots].fill(Ends {
            leader: start as u32,
            last: start as u32,
        });
        offset
    }

    #[inline]
    fn unused_offset(&mut self) -> usize {
        if let Some(offset) = self.free_offsets.pop() {
            return offset;
        }
        let offset = self.ends.len();
        let slots = offset + self.levels;
        self.ends.resize(slots, Ends::default());
        self.leader_costs.resize(slots, 0.0);
        self.leader_distances.resize(slots, 0.0);
        self.slacks.resize(slots, 0.0);
        offset
    }

    /// Tilts the hulls of a block whose area has just grown by `gain`.
    #[inline]
    pub fn tilt<P>(&mut self, block: &Block<P>, gain: f64, prefixes: &Prefixes) {
        debug_assert!(gain > 0.0, "dropped starts rely on areas never shrinking");
        let slots = block.offset..block.offset + self.levels;
        let any_overtaken = kernels::apply_gain(
            gain,
            &self.leader_distances[slots.clone()],
            &mut self.leader_costs[slots.clone()],
            &mut self.slacks[slots],
        );
        if any_overtaken {
            for level in 0..self.levels {
                if self.slacks[block.offset + level] <= 0.0 {
                    self.advance_leader(block, level, prefixes);
                }
            }
        }
    }

    /// Drops leaders until the first edge rises again.
    fn advance_leader<P>(&mut self, block: &Block<P>, level: usize, prefixes: &Prefixes) {
        let slot = block.offset + level;
        let mut leader = Vertex::new(self.ends[slot].leader, self.leader_costs[slot], prefixes);
        let mut slack = f64::INFINITY;
        while leader.start != self.ends[slot].last {
            let next = self.links(leader.start, level).next;
            let next = self.vertex(next, level, block, prefixes);
            if next.cost > leader.cost {
                slack = leader.slope_to(next);
                break;
            }
            leader = next;
        }
        self.ends[slot].leader = leader.start;
        self.leader_costs[slot] = leader.cost;
        self.leader_distances[slot] = block.anchor.position - leader.position;
        self.slacks[slot] = slack;
    }

    /// Gives the starts of `older` to `newer`, the next block, which has the same merged skyline.
    #[inline]
    pub fn join<P>(&mut self, older: &Block<P>, newer: &Block<P>, prefixes: &Prefixes) {
        debug_assert!(older.live_points.is_empty());
        let loss_between = older.anchor.loss_until(&newer.anchor, newer.area);
        let distance_between = newer.anchor.position - older.anchor.position;
        for level in 0..self.levels {
            let older_slot = older.offset + level;
            let newer_slot = newer.offset + level;
            let older_cost = self.leader_costs[older_slot] + loss_between;
            if self.leader_costs[newer_slot] <= older_cost {
                // A later start is as cheap as the best older one, so all older ones are dropped.
                continue;
            }
            // The older leader leads the joined hull. The newer starts follow it, unless they cost
            // ∞, as all but start 0 do at level 0.
            let mut ends = self.ends[older_slot];
            let mut slack = self.slacks[older_slot];
            if self.leader_costs[newer_slot] < f64::INFINITY {
                let Tangent { left, right } =
                    self.tangent(older, older_cost, newer, level, prefixes);
                self.links(left.start, level).next = right.start;
                self.links(right.start, level).previous = left.start;
                ends.last = self.ends[newer_slot].last;
                if left.start == ends.leader {
                    slack = left.slope_to(right);
                }
            }
            self.ends[newer_slot] = ends;
            self.leader_costs[newer_slot] = older_cost;
            self.leader_distances[newer_slot] =
                self.leader_distances[older_slot] + distance_between;
            self.slacks[newer_slot] = slack;
        }
        self.free_offsets.push(older.offset);
    }

    /// Walks outwards from the gap between two hulls, until the line across it is convex at both
    /// ends. All costs run to the newer anchor, and `older_cost` is that of the older leader.
    #[inline]
    fn tangent<P>(
        &mut self,
        older: &Block<P>,
        older_cost: f64,
        newer: &Block<P>,
        level: usize,
        prefixes: &Prefixes,
    ) -> Tangent {
        let older_ends = self.ends[older.offset + level];
        let newer_ends = self.ends[newer.offset + level];
        let newer_cost = self.leader_costs[newer.offset + level];
        debug_assert!(older_ends.last < newer_ends.leader && older_cost < newer_cost);

        let older_leader = Vertex::new(older_ends.leader, older_cost, prefixes);
        let older_vertex = |hulls: &mut Self, start| {
            if start == older_leader.start {
                older_leader
            } else {
                hulls.vertex(start, level, newer, prefixes)
            }
        };
        let mut left = older_vertex(self, older_ends.last);
        let mut right = Vertex::new(newer_ends.leader, newer_cost, prefixes);
        loop {
            while left.start != older_ends.leader {
                let previous = self.links(left.start, level).previous;
                let previous = older_vertex(self, previous);
                if left.is_below_line(previous, right) {
                    break;
                }
                left = previous;
            }
            if right.start == newer_ends.last {
                break;
            }
            let next = self.links(right.start, level).next;
            let next = self.vertex(next, level, newer, prefixes);
            if right.is_below_line(left, next) {
                break;
            }
            right = next;
        }
        Tangent { left, right }
    }

    /// Computes the cost of `start` in `block`.
    #[inline(always)]
    fn vertex<P>(
        &mut self,
        start: u32,
        level: usize,
        block: &Block<P>,
        prefixes: &Prefixes,
    ) -> Vertex {
        self.costs_computed += 1;
        let cost = block.cost(start as usize, level, prefixes);
        Vertex::new(start, cost, prefixes)
    }

    #[inline(always)]
    fn links(&mut self, start: u32, level: usize) -> &mut Links {
        &mut self.links[start as usize * self.levels + level]
    }
}

#[cfg(test)]
impl ConvexHulls {
    /// The starts on a hull, from its leader on.
    pub fn starts<P>(&self, block: &Block<P>, level: usize) -> Vec<usize> {
        let Ends { leader, last } = self.ends[block.offset + level];
        let next = |&start: &u32| {
            (start != last).then(|| self.links[start as usize * self.levels + level].next)
        };
        std::iter::successors(Some(leader), next)
            .map(|start| start as usize)
            .collect()
    }

    pub fn slack<P>(&self, block: &Block<P>, level: usize) -> f64 {
        self.slacks[block.offset + level]
    }
}

impl Vertex {
    #[inline(always)]
    fn new(start: u32, cost: f64, prefixes: &Prefixes) -> Self {
        Self {
            start,
            position: prefixes.boundary(start as usize).position,
            cost,
        }
    }

    #[inline(always)]
    fn slope_to(self, right: Self) -> f64 {
        debug_assert!(self.position < right.position);
        (right.cost - self.cost) / (right.position - self.position)
    }

    /// Whether it lies strictly below the line from `left` to `right`.
    #[inline(always)]
    fn is_below_line(self, left: Self, right: Self) -> bool {
        debug_assert!(left.position < self.position && self.position < right.position);
        (self.cost - left.cost) * (right.position - self.position)
            < (right.cost - self.cost) * (self.position - left.position)
    }
}
