//! The starts of a block that can still win: at each level, a lower convex hull.
//!
//! A hull is a linked list through the table of losses, so joining two moves nothing. Its first
//! start, the leader, is the best at the block's present area. What every step reads of the leaders
//! lies in flat arrays, one row for each block and one lane for each level.

use super::lanes;
use super::wide::{Mark, Wide};

/// A start's neighbours on its hull.
#[derive(Debug, Clone, Copy, Default)]
struct Links {
    previous: u32,
    next: u32,
}

#[derive(Debug, Clone, Copy, Default)]
struct Ends {
    leader: u32,
    last: u32,
}

/// The starts whose ranges up to the present have one merged skyline.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    /// Where its lanes begin.
    pub row: usize,
    /// The place of its latest start. Costs leave out the loss from there on, which all starts share.
    pub anchor: Mark,
    pub area: Wide,
}

#[derive(Debug, Clone)]
pub(super) struct Starts {
    lanes: usize,
    /// By start.
    pub marks: Vec<Mark>,
    /// By start and level: the least loss of the values before it, in one range fewer.
    before: Vec<f64>,
    links: Vec<Links>,
    /// By row and level, of the leader: its loss up to the anchor.
    pub costs: Vec<f64>,
    /// The values between it and the anchor.
    reaches: Vec<f64>,
    /// The gain in area at which the next start overtakes it.
    slacks: Vec<f64>,
    ends: Vec<Ends>,
    free_rows: Vec<usize>,
    /// The starts whose cost was worked out.
    pub examined: u64,
}

impl Starts {
    pub fn new(lanes: usize) -> Self {
        let mut before = vec![f64::INFINITY; lanes];
        before[0] = 0.0;
        Self {
            lanes,
            marks: vec![Mark::default()],
            before,
            links: vec![Links::default(); lanes],
            costs: Vec::new(),
            reaches: Vec::new(),
            slacks: Vec::new(),
            ends: Vec::new(),
            free_rows: Vec::new(),
            examined: 0,
        }
    }

    /// Notes the least losses of the values before the latest mark, by level.
    pub fn record(&mut self, least: &[f64]) {
        self.before.push(f64::INFINITY);
        self.before.extend_from_slice(&least[..self.lanes - 1]);
        self.links.resize(self.before.len(), Links::default());
    }

    pub fn leader(&self, row: usize, level: usize) -> u32 {
        self.ends[row + level].leader
    }

    /// The least loss of the values before `end`, with the last range starting in `block`.
    #[inline]
    pub fn total(&self, block: &Block, level: usize, end: &Mark) -> f64 {
        self.costs[block.row + level] + block.anchor.loss(end, block.area)
    }

    /// A block of one start.
    pub fn open(&mut self, start: usize, area: Wide) -> Block {
        let row = self.free_rows.pop().unwrap_or_else(|| {
            let length = self.costs.len() + self.lanes;
            [&mut self.costs, &mut self.reaches, &mut self.slacks]
                .into_iter()
                .for_each(|all| all.resize(length, 0.0));
            self.ends.resize(length, Ends::default());
            length - self.lanes
        });
        let lanes = row..row + self.lanes;
        self.costs[lanes.clone()].copy_from_slice(&self.before[start * self.lanes..][..self.lanes]);
        self.reaches[lanes.clone()].fill(0.0);
        self.slacks[lanes.clone()].fill(f64::INFINITY);
        self.ends[lanes].fill(Ends {
            leader: start as u32,
            last: start as u32,
        });
        Block {
            row,
            anchor: self.marks[start],
            area,
        }
    }

    /// Adds to a block's area. Earlier starts pay more for that, so leaders only move forward.
    #[inline]
    pub fn grow(&mut self, block: &mut Block, gain: f64) {
        block.area = block.area.plus(gain);
        let lanes = block.row..block.row + self.lanes;
        if lanes::charge(
            gain,
            &self.reaches[lanes.clone()],
            &mut self.costs[lanes.clone()],
            &mut self.slacks[lanes],
        ) {
            for level in 0..self.lanes {
                if self.slacks[block.row + level] <= 0.0 {
                    self.advance(block, level);
                }
            }
        }
    }

    /// Gives the starts of `older` to `newer`, which has the same merged skyline.
    pub fn join(&mut self, older: &Block, newer: &Block) {
        let between = older.anchor.loss(&newer.anchor, newer.area);
        let distance = newer.anchor.position - older.anchor.position;
        for level in 0..self.lanes {
            let (from, to) = (older.row + level, newer.row + level);
            let cost = self.costs[from] + between;
            if self.costs[to] <= cost {
                continue;
            }
            let (mut ends, mut slack) = (self.ends[from], self.slacks[from]);
            if self.costs[to] < f64::INFINITY {
                let (left, right) = self.bridge(older, newer, level, cost);
                if left.start == ends.leader {
                    slack = (right.cost - cost) / (right.position - left.position);
                }
                ends.last = self.ends[to].last;
            }
            (self.ends[to], self.slacks[to]) = (ends, slack);
            (self.costs[to], self.reaches[to]) = (cost, self.reaches[from] + distance);
        }
        self.free_rows.push(older.row);
    }

    /// Links two hulls by their common tangent, and returns its ends. The older leader costs `cost`.
    #[inline]
    fn bridge(
        &mut self,
        older: &Block,
        newer: &Block,
        level: usize,
        cost: f64,
    ) -> (Vertex, Vertex) {
        let (earlier, later) = (self.ends[older.row + level], self.ends[newer.row + level]);
        let leader = self.known(earlier.leader, cost);
        let vertex = |all: &mut Self, start| {
            if start == leader.start {
                leader
            } else {
                all.vertex(start, level, newer)
            }
        };
        let (mut left, mut right) = (
            vertex(self, earlier.last),
            self.known(later.leader, self.costs[newer.row + level]),
        );
        loop {
            while left.start != earlier.leader {
                let previous = self.links(left.start, level).previous;
                let previous = vertex(self, previous);
                if left.is_below(previous, right) {
                    break;
                }
                left = previous;
            }
            if right.start == later.last {
                break;
            }
            let next = self.links(right.start, level).next;
            let next = vertex(self, next);
            if right.is_below(left, next) {
                break;
            }
            right = next;
        }
        self.links(left.start, level).next = right.start;
        self.links(right.start, level).previous = left.start;
        (left, right)
    }

    fn advance(&mut self, block: &Block, level: usize) {
        let lane = block.row + level;
        let (mut leader, mut slack) = (
            self.known(self.ends[lane].leader, self.costs[lane]),
            f64::INFINITY,
        );
        while leader.start != self.ends[lane].last {
            let next = self.links(leader.start, level).next;
            let next = self.vertex(next, level, block);
            if next.cost > leader.cost {
                slack = (next.cost - leader.cost) / (next.position - leader.position);
                break;
            }
            leader = next;
        }
        (self.ends[lane].leader, self.slacks[lane]) = (leader.start, slack);
        (self.costs[lane], self.reaches[lane]) =
            (leader.cost, block.anchor.position - leader.position);
    }

    #[inline(always)]
    fn vertex(&mut self, start: u32, level: usize, block: &Block) -> Vertex {
        self.examined += 1;
        let loss = self.marks[start as usize].loss(&block.anchor, block.area);
        self.known(
            start,
            self.before[start as usize * self.lanes + level] + loss,
        )
    }

    #[inline(always)]
    fn known(&self, start: u32, cost: f64) -> Vertex {
        Vertex {
            start,
            position: self.marks[start as usize].position,
            cost,
        }
    }

    #[inline(always)]
    fn links(&mut self, start: u32, level: usize) -> &mut Links {
        &mut self.links[start as usize * self.lanes + level]
    }
}

/// A start, as a point in the plane of position and cost.
#[derive(Clone, Copy)]
struct Vertex {
    start: u32,
    position: f64,
    cost: f64,
}

impl Vertex {
    /// Whether it lies strictly below the line from `left` to `right`.
    #[inline(always)]
    fn is_below(self, left: Self, right: Self) -> bool {
        (self.cost - left.cost) * (right.position - self.position)
            < (right.cost - self.cost) * (self.position - left.position)
    }
}
