//! Our exact algorithm. It takes one value at a time, and answers every number of ranges up to b.
//!
//! 1. Starts whose ranges up to the present have the same merged skyline form a block.
//! 2. A new value adds area to the newest blocks only: the part of its region that they do not cover.
//!    That part shrinks from block to block, and the walk ends when none is left.
//! 3. Within a block, only starts on a convex hull can win ([`starts`]).
//! 4. Among old blocks, only those on a lower envelope can ([`envelope`]).
//!
//! The manual's page on data ranges has the argument. With c changes to blocks in all, the cost is
//! c subtractions of a few points and O((n + c) b log n) steps, in O(n b) memory beside the points.
//! Noise keeps c near a multiple of n. It reaches n²/2 if every value beats all earlier ones somewhere
//! and none is ever covered.

mod envelope;
mod lanes;
mod starts;
mod wide;

use std::collections::VecDeque;

use self::envelope::Envelope;
use self::lanes::Offer;
use self::starts::{Block, Starts};
use self::wide::{Mark, Wide};
use super::front::Region;
use super::{Front, Partitions, Request, Sequence, Solved, Work};

/// The values that a block must go unchanged before it joins the envelopes, which costs about as
/// much as looking at it this many times.
const PATIENCE: usize = 64;

pub(super) fn solve<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    let mut hull = Hull::new(
        sequence.reference(),
        request.ranges_for(sequence),
        request.min_values,
    );
    sequence
        .skylines()
        .iter()
        .for_each(|front| hull.push(front, 1, work));
    Box::new(hull)
}

/// A block, and what sets its merged skyline apart from the next one's.
#[derive(Debug, Clone)]
struct Layer<P> {
    block: Block,
    /// The points of its latest value that no later value covers.
    points: Vec<P>,
    /// The step at which it last changed.
    changed: usize,
}

/// A start that would leave the last range too short so far.
#[derive(Debug, Clone)]
struct Waiting<P> {
    area: Wide,
    points: Vec<P>,
}

#[derive(Debug, Clone)]
pub(super) struct Hull<F: Front> {
    reference: F::Point,
    min_values: usize,
    pub(super) patience: usize,
    latest: F,
    /// The area of `latest`, less that of the first value: only differences matter.
    area: Wide,
    region: F::Region,
    waiting: VecDeque<Waiting<F::Point>>,
    /// From the oldest. The first `settled` are in the envelopes.
    layers: Vec<Layer<F::Point>>,
    settled: usize,
    envelopes: Vec<Envelope>,
    starts: Starts,
    offers: Vec<Offer>,
    /// By level: the least loss of all values, and the row of the block that gives it.
    least: Vec<f64>,
    rows: Vec<usize>,
    /// By step and level: where the best last range starts.
    choices: Vec<u32>,
}

impl<F: Front> Hull<F> {
    pub fn new(reference: F::Point, ranges: usize, min_values: usize) -> Self {
        let lanes = ranges.max(1).next_multiple_of(lanes::WIDTH);
        Self {
            reference,
            min_values: min_values.max(1),
            patience: PATIENCE,
            latest: F::default(),
            area: Wide::default(),
            region: F::Region::default(),
            waiting: VecDeque::new(),
            layers: Vec::new(),
            settled: 0,
            envelopes: vec![Envelope::default(); lanes],
            starts: Starts::new(lanes),
            offers: Vec::new(),
            least: vec![f64::INFINITY; lanes],
            rows: vec![0; lanes],
            choices: Vec::new(),
        }
    }

    /// The most ranges that it answers for.
    pub fn levels(&self) -> usize {
        self.least.len()
    }

    /// Appends `values` values with one clipped skyline, which no range may separate.
    pub fn push(&mut self, front: &F, values: usize, work: &mut Work) {
        if self.steps() > 0 {
            let (lacked, added) = self.latest.exclusive_areas(front, self.reference);
            self.area = self.area.plus(added).plus(-lacked);
        }
        self.latest.clone_from(front);
        let end = self.starts.marks[self.steps()].after(values as f64, self.area);
        self.starts.marks.push(end);

        let untouched = self.spread(front, work);
        let untouched = untouched.min(self.layers.len().saturating_sub(1));
        self.waiting.push_back(Waiting {
            area: self.area,
            points: front.points().to_vec(),
        });
        self.admit(&end);
        self.join_from(untouched);
        self.settle(&end);
        self.choose(&end);
        work.splits += std::mem::take(&mut self.starts.examined)
            + ((self.offers.len() + 1) * self.levels()) as u64;
    }

    fn steps(&self) -> usize {
        self.starts.marks.len() - 1
    }

    /// Gives each range the area that `front` adds to it. Returns how many layers it did not reach.
    fn spread(&mut self, front: &F, work: &mut Work) -> usize {
        self.region.cover(front, self.reference);
        let mut gain = 0.0;
        for start in self.waiting.iter_mut().rev() {
            if self.region.is_empty() {
                break;
            }
            // With no points of its own, a start gains what the one after it gains.
            if gain == 0.0 || !start.points.is_empty() {
                gain = self.region.subtract(&mut start.points);
                work.merges += 1;
            }
            start.area = start.area.plus(gain);
        }
        let (step, mut at) = (self.steps(), self.layers.len());
        while at > 0 && !self.region.is_empty() {
            at -= 1;
            let layer = &mut self.layers[at];
            let gain = self.region.subtract(&mut layer.points);
            work.merges += 1;
            if gain > 0.0 {
                self.starts.grow(&mut layer.block, gain);
                layer.changed = step;
                self.unsettle(at);
            }
        }
        at
    }

    /// Makes a block of each start that is now far enough from the end.
    fn admit(&mut self, end: &Mark) {
        let step = self.steps();
        loop {
            let start = step - self.waiting.len();
            let is_ready =
                end.position - self.starts.marks[start].position >= self.min_values as f64;
            let Some(Waiting { area, points }) = self.waiting.pop_front_if(|_| is_ready) else {
                break;
            };
            self.layers.push(Layer {
                block: self.starts.open(start, area),
                points,
                changed: step,
            });
        }
    }

    /// A layer with no points left has the next one's merged skyline.
    fn join_from(&mut self, first: usize) {
        let mut kept = first;
        for at in first..self.layers.len() {
            if self.layers[at].points.is_empty() && at + 1 < self.layers.len() {
                self.unsettle(at);
                self.starts
                    .join(&self.layers[at].block, &self.layers[at + 1].block);
                self.layers[at + 1].changed = self.steps();
            } else {
                self.layers.swap(kept, at);
                kept += 1;
            }
        }
        self.layers.truncate(kept);
    }

    #[inline]
    fn unsettle(&mut self, first: usize) {
        if first < self.settled {
            self.envelopes
                .iter_mut()
                .for_each(|envelope| envelope.truncate(first));
            self.settled = first;
        }
    }

    fn settle(&mut self, end: &Mark) {
        let step = self.steps();
        while let Some(layer) = self
            .layers
            .get(self.settled)
            .filter(|layer| step - layer.changed >= self.patience)
        {
            for (level, envelope) in self.envelopes.iter_mut().enumerate() {
                let total = self.starts.total(&layer.block, level, end);
                envelope.push(end.position as u32, |older| {
                    let older = &self.layers[older].block;
                    let behind = total - self.starts.total(older, level, end);
                    let catching_up = older.area.minus(layer.block.area).max(f64::MIN_POSITIVE);
                    // The cast turns a lead, or two infinite totals, into no delay.
                    (behind / catching_up).ceil() as u32
                });
            }
            self.settled += 1;
        }
    }

    /// Finds the best last range at every level.
    fn choose(&mut self, end: &Mark) {
        for (level, envelope) in self.envelopes.iter_mut().enumerate() {
            let best = envelope
                .best(end.position as u32)
                .map(|at| &self.layers[at].block);
            (self.least[level], self.rows[level]) = best.map_or((f64::INFINITY, 0), |block| {
                (self.starts.total(block, level, end), block.row)
            });
        }
        let offer = |Layer { block, .. }: &Layer<_>| Offer {
            row: block.row,
            loss: block.anchor.loss(end, block.area),
        };
        self.offers.clear();
        self.offers
            .extend(self.layers[self.settled..].iter().map(offer));
        lanes::take_best(
            &self.offers,
            &self.starts.costs,
            &mut self.least,
            &mut self.rows,
        );
        let leader = |(level, &row)| {
            if self.layers.is_empty() {
                0
            } else {
                self.starts.leader(row, level)
            }
        };
        self.choices
            .extend(self.rows.iter().enumerate().map(leader));
        self.starts.record(&self.least);
    }
}

impl<F: Front> Partitions for Hull<F> {
    fn loss(&self, ranges: usize) -> f64 {
        self.least[ranges - 1].max(0.0)
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        let (mut sizes, mut end) = (vec![0; ranges], self.steps());
        for (level, size) in sizes.iter_mut().enumerate().rev() {
            let start = self.choices[(end - 1) * self.levels() + level] as usize;
            *size = (self.starts.marks[end].position - self.starts.marks[start].position) as usize;
            end = start;
        }
        sizes
    }
}
