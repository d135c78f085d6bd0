//! The exact answer: follows every path, in slices, so that it can be interrupted.

use std::ops::Range;

use rayon::prelude::*;

use crate::join::batch::{Paths, SCAN_BATCH, argument_values};
use crate::join::error::Result;
use crate::join::plan::{Groups, Numbering, Plan, Span};

/// The work is split in the same way on any number of threads, so sums round in the same way.
const MOST_LANES: usize = 16;
const ROWS_PER_SLICE: u64 = 1 << 17;

pub struct Scan {
    pub strata: Vec<usize>,
    lanes: Vec<Lane>,
}

/// For each group and each aggregate, the total of its values and their number.
#[derive(Default)]
pub struct Totals {
    numbering: Numbering,
    pub groups: Vec<u64>,
    /// One list for each aggregate.
    pub sums: Vec<Vec<[f64; 2]>>,
}

struct Lane {
    /// Strata and their slots that are still to start.
    waiting: Vec<(u32, Range<u32>)>,
    forks: Vec<Fork>,
    totals: Totals,
}

/// Paths at a step with several matches, and the matches that each has left.
struct Fork {
    step: usize,
    paths: Paths,
    spans: Vec<Span>,
    next: usize,
}

impl Scan {
    pub fn new(plan: &Plan, strata: Vec<usize>) -> Self {
        let cost: f64 = strata.iter().map(|&stratum| plan.scan_cost(stratum)).sum();
        let starts: usize = strata
            .iter()
            .map(|&stratum| plan.span(stratum).len as usize)
            .sum();
        let count = ((cost / 32_768.0) as usize).clamp(1, MOST_LANES);
        let lane = |_| Lane {
            waiting: Vec::new(),
            forks: Vec::new(),
            totals: Totals::new(plan),
        };
        let (mut lanes, share, mut dealt) = (
            (0..count).map(lane).collect::<Vec<_>>(),
            starts.div_ceil(count),
            0,
        );
        for &stratum in &strata {
            let mut span = plan.span(stratum);
            while span.len > 0 {
                let slots = span.take(share - dealt % share);
                lanes[dealt / share]
                    .waiting
                    .push((stratum as u32, slots.clone()));
                dealt += slots.len();
            }
        }
        Self { strata, lanes }
    }

    /// Does a few milliseconds of work, and returns the rows that it read.
    pub fn advance(&mut self, plan: &Plan) -> Result<u64> {
        let rows_read = self
            .lanes
            .par_iter_mut()
            .map(|lane| lane.advance(plan))
            .sum();
        self.lanes
            .iter()
            .try_for_each(|lane| Groups::require_few(lane.totals.groups.len()))?;
        Ok(rows_read)
    }

    pub fn is_done(&self) -> bool {
        self.lanes
            .iter()
            .all(|lane| lane.waiting.is_empty() && lane.forks.is_empty())
    }

    pub fn totals(&self) -> impl Iterator<Item = &Totals> {
        self.lanes.iter().map(|lane| &lane.totals)
    }
}

impl Lane {
    fn advance(&mut self, plan: &Plan) -> u64 {
        let mut rows_read = 0;
        while rows_read < ROWS_PER_SLICE
            && let Some((at, mut paths, slots)) = self.branch().or_else(|| self.start(plan))
        {
            rows_read += arrive(plan, at, &mut paths, slots);
            rows_read += self.descend(plan, at, paths);
        }
        rows_read
    }

    fn start(&mut self, plan: &Plan) -> Option<(usize, Paths, Vec<u32>)> {
        let (mut slots, mut tags) = (Vec::with_capacity(SCAN_BATCH), Vec::new());
        while slots.len() < SCAN_BATCH
            && let Some((stratum, waiting)) = self.waiting.last_mut()
        {
            let end = waiting
                .end
                .min(waiting.start + (SCAN_BATCH - slots.len()) as u32);
            slots.extend(std::mem::replace(&mut waiting.start, end)..end);
            if plan.strata() > 1 {
                tags.resize(slots.len(), *stratum);
            }
            self.waiting
                .pop_if(|(_, waiting)| waiting.start == waiting.end);
        }
        let paths = Paths {
            len: slots.len(),
            rows: vec![Vec::new(); plan.steps.len()],
            weights: Vec::new(),
            tags,
        };
        (paths.len > 0).then_some((0, paths, slots))
    }

    fn branch(&mut self) -> Option<(usize, Paths, Vec<u32>)> {
        let fork = self.forks.last_mut()?;
        let (mut slots, mut origins) = (
            Vec::with_capacity(SCAN_BATCH),
            Vec::with_capacity(SCAN_BATCH),
        );
        while slots.len() < SCAN_BATCH
            && let Some(span) = fork.spans.get_mut(fork.next)
        {
            slots.extend(span.take(SCAN_BATCH - slots.len()));
            origins.resize(slots.len(), fork.next as u32);
            fork.next += usize::from(span.len == 0);
        }
        let branched = (fork.step, fork.paths.select(&origins), slots);
        self.forks.pop_if(|fork| fork.next == fork.spans.len());
        Some(branched)
    }

    /// Takes the steps after `after`, up to the next fork or the end.
    fn descend(&mut self, plan: &Plan, after: usize, mut paths: Paths) -> u64 {
        let mut rows_read = 0;
        for (at, step) in plan
            .later_steps()
            .filter(|(at, step)| *at > after && !plan.skips(step))
        {
            let buckets = step.buckets(&paths);
            let spans = step.matches(&mut paths, buckets);
            if step.folded {
                step.fold(&mut paths, &spans);
            } else if step.index.widest <= 1 {
                rows_read += arrive(
                    plan,
                    at,
                    &mut paths,
                    spans.iter().map(|span| span.start).collect(),
                );
            } else {
                self.forks.push(Fork {
                    step: at,
                    paths,
                    spans,
                    next: 0,
                });
                return rows_read;
            }
        }
        self.totals.add(plan, &paths);
        rows_read
    }
}

fn arrive(plan: &Plan, at: usize, paths: &mut Paths, slots: Vec<u32>) -> u64 {
    let (step, rows_read) = (&plan.steps[at], slots.len() as u64);
    step.visit(paths, slots);
    paths.filter(&step.filters);
    step.leave(paths);
    rows_read
}

impl Totals {
    fn new(plan: &Plan) -> Self {
        Self {
            sums: vec![Vec::new(); plan.aggregates.len()],
            ..Self::default()
        }
    }

    fn add(&mut self, plan: &Plan, paths: &Paths) {
        let mut places = plan.groups.of_paths(paths, &paths.tags);
        for place in &mut places {
            let number = self.numbering.number(*place);
            if number == self.groups.len() {
                self.groups.push(*place);
            }
            *place = number as u64;
        }
        for (aggregate, sums) in plan.aggregates.iter().zip(&mut self.sums) {
            sums.resize(self.groups.len(), [0.0; 2]);
            let values = argument_values(aggregate, paths, &plan.packed);
            let weights = paths.weights.iter().copied().chain(std::iter::repeat(1.0));
            for ((&place, value), weight) in places.iter().zip(values).zip(weights) {
                if !value.is_nan() {
                    let [total, count] = sums[place as usize];
                    sums[place as usize] = [total + value * weight, count + weight];
                }
            }
        }
    }
}
