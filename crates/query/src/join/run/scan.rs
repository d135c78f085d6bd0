//! The exact answer: follows every path, in slices, so that it can be interrupted.
//!
//! The start rows are dealt into partitions, which run in parallel. Each goes depth first, a batch
//! of paths at a time, so its memory does not grow with the size of the join.

use rayon::prelude::*;

use super::exact::Gathered;
use super::intersect::{Intersections, Pair};
use super::total::CarefulTotal;
use crate::join::batch::{Paths, SCAN_BATCH, argument_values};
use crate::join::error::Result;
use crate::join::plan::{Groups, Numbering, Plan, Span};

/// The work is split in the same way on any number of threads, so sums round in the same way.
const MAX_PARTITIONS: usize = 16;
const MIN_PATHS_PER_PARTITION: f64 = 32_768.0;
/// What a partition reads in one call of [`Scan::advance`].
const ROWS_PER_SLICE: u64 = 1 << 17;

pub struct Scan {
    /// Those that it covers.
    pub strata: Vec<usize>,
    partitions: Vec<Partition>,
}

/// What one partition has found.
pub struct GroupTotals {
    /// From a group to its position in `groups`.
    numbering: Numbering,
    pub groups: Vec<u64>,
    /// For each aggregate and each of `groups`.
    pub totals: Vec<Vec<CarefulTotal>>,
    /// The same, for the exact aggregates.
    pub gathered: Vec<Vec<Gathered>>,
}

struct Partition {
    /// Taken from the end. None is empty.
    waiting: Vec<StartSlots>,
    /// A stack, with the latest step on top.
    forks: Vec<Unfinished>,
    totals: GroupTotals,
}

/// Slots of the first step, at which paths are still to start.
struct StartSlots {
    stratum: u32,
    span: Span,
}

enum Unfinished {
    Fork(Fork),
    /// Paths at the steps that close a cycle, of which the first has this position.
    Cycle(usize, Intersections),
}

/// Paths at a step with several matches.
struct Fork {
    step: usize,
    paths: Paths,
    /// The matches that each path has left.
    spans: Vec<Span>,
    /// The first path that has any.
    next: usize,
}

/// Paths that have just passed a step. They are tagged with their strata, if the plan has several.
struct Batch {
    step: usize,
    paths: Paths,
    /// At that step.
    rows_read: u64,
}

impl Scan {
    pub fn new(plan: &Plan, strata: Vec<usize>) -> Self {
        let cost: f64 = strata.iter().map(|&stratum| plan.scan_cost(stratum)).sum();
        let count = ((cost / MIN_PATHS_PER_PARTITION) as usize).clamp(1, MAX_PARTITIONS);
        let mut partitions: Vec<Partition> = (0..count).map(|_| Partition::new(plan)).collect();

        let start_rows = |&stratum: &usize| plan.start_span(stratum).len as usize;
        let share = strata.iter().map(start_rows).sum::<usize>().div_ceil(count);
        let mut dealt = 0;
        for &stratum in &strata {
            let mut rest = plan.start_span(stratum);
            while rest.len > 0 {
                let span = rest.split_off_front(share - dealt % share);
                let stratum = stratum as u32;
                partitions[dealt / share]
                    .waiting
                    .push(StartSlots { stratum, span });
                dealt += span.len as usize;
            }
        }
        Self { strata, partitions }
    }

    /// Does a few milliseconds of work, and returns the rows that it read.
    pub fn advance(&mut self, plan: &Plan) -> Result<u64> {
        let rows_read = self
            .partitions
            .par_iter_mut()
            .map(|partition| partition.advance(plan))
            .sum();
        for partition in &self.partitions {
            Groups::check_count(partition.totals.groups.len())?;
        }
        Ok(rows_read)
    }

    pub fn is_done(&self) -> bool {
        self.partitions
            .iter()
            .all(|partition| partition.waiting.is_empty() && partition.forks.is_empty())
    }

    /// A group may be in several of them.
    pub fn into_totals(self) -> impl Iterator<Item = GroupTotals> {
        self.partitions
            .into_iter()
            .map(|partition| partition.totals)
    }
}

impl Partition {
    fn new(plan: &Plan) -> Self {
        Self {
            waiting: Vec::new(),
            forks: Vec::new(),
            totals: GroupTotals {
                numbering: Numbering::default(),
                groups: Vec::new(),
                totals: vec![Vec::new(); plan.aggregates.len()],
                gathered: plan.exact_aggregates.iter().map(|_| Vec::new()).collect(),
            },
        }
    }

    fn advance(&mut self, plan: &Plan) -> u64 {
        let mut rows_read = 0;
        while rows_read < ROWS_PER_SLICE
            && let Some(batch) = self
                .next_of_fork(plan)
                .or_else(|| self.next_of_starts(plan))
        {
            rows_read += batch.rows_read + self.descend(plan, batch.step, batch.paths);
        }
        rows_read
    }

    fn next_of_starts(&mut self, plan: &Plan) -> Option<Batch> {
        let mut slots = Vec::with_capacity(SCAN_BATCH);
        let mut tags = Vec::new();
        while slots.len() < SCAN_BATCH
            && let Some(StartSlots { stratum, span }) = self.waiting.last_mut()
        {
            slots.extend(span.split_off_front(SCAN_BATCH - slots.len()).slots());
            if plan.strata() > 1 {
                tags.resize(slots.len(), *stratum);
            }
            self.waiting.pop_if(|starts| starts.span.len == 0);
        }
        let paths = Paths {
            tags,
            ..Paths::unstarted(plan.steps.len(), slots.len())
        };
        (paths.len > 0).then(|| Batch::visiting(plan, 0, paths, slots))
    }

    fn next_of_fork(&mut self, plan: &Plan) -> Option<Batch> {
        let (batch, is_done) = match self.forks.last_mut()? {
            Unfinished::Fork(fork) => (fork.next_batch(plan), fork.next == fork.spans.len()),
            Unfinished::Cycle(position, intersections) => {
                let pair = Pair::at(plan, *position);
                let closures = intersections.next_batch(pair);
                let batch = Batch {
                    step: *position + 1,
                    rows_read: closures.probes + closures.origins.len() as u64,
                    paths: pair.visit(&intersections.paths, closures),
                };
                (batch, intersections.is_done())
            }
        };
        self.forks.pop_if(|_| is_done);
        Some(batch)
    }

    /// Takes paths from the step that they have `passed` on to the next fork or to the end, and
    /// returns the rows that it read.
    fn descend(&mut self, plan: &Plan, passed: usize, mut paths: Paths) -> u64 {
        let mut rows_read = 0;
        for (position, step) in plan.later_steps() {
            if position <= passed || plan.skips(step) {
                continue;
            }
            if plan.closing == Some(position) {
                let intersections = Intersections::new(Pair::at(plan, position), paths);
                self.forks.push(Unfinished::Cycle(position, intersections));
                return rows_read;
            }
            let buckets = step.buckets(&paths);
            let spans = step.matches(&mut paths, buckets);
            if step.folded {
                step.fold(&mut paths, &spans);
            } else if step.index.max_bucket_len <= 1 {
                let slots = spans.iter().map(|span| span.start).collect();
                let batch = Batch::visiting(plan, position, paths, slots);
                paths = batch.paths;
                rows_read += batch.rows_read;
            } else {
                self.forks.push(Unfinished::Fork(Fork {
                    step: position,
                    paths,
                    spans,
                    next: 0,
                }));
                return rows_read;
            }
        }
        self.totals.add(plan, &paths);
        rows_read
    }
}

impl Fork {
    fn next_batch(&mut self, plan: &Plan) -> Batch {
        let mut slots = Vec::with_capacity(SCAN_BATCH);
        // For each slot, the path that it is a match of.
        let mut origins = Vec::with_capacity(SCAN_BATCH);
        while slots.len() < SCAN_BATCH
            && let Some(span) = self.spans.get_mut(self.next)
        {
            slots.extend(span.split_off_front(SCAN_BATCH - slots.len()).slots());
            origins.resize(slots.len(), self.next as u32);
            self.next += usize::from(span.len == 0);
        }
        Batch::visiting(plan, self.step, self.paths.select(&origins), slots)
    }
}

impl Batch {
    /// Moves each path to its slot, and keeps those that pass the step.
    fn visiting(plan: &Plan, position: usize, mut paths: Paths, slots: Vec<u32>) -> Self {
        let step = &plan.steps[position];
        let rows_read = slots.len() as u64;
        step.visit(&mut paths, slots);
        paths.filter(&step.filters);
        step.leave(&mut paths);
        Self {
            step: position,
            paths,
            rows_read,
        }
    }
}

impl GroupTotals {
    fn add(&mut self, plan: &Plan, paths: &Paths) {
        // Each path's group is replaced by that group's position.
        let mut positions = plan.groups.of_paths(paths, &paths.tags);
        for group in &mut positions {
            let position = self.numbering.number(*group);
            if position == self.groups.len() {
                self.groups.push(*group);
            }
            *group = position as u64;
        }
        for (aggregate, totals) in plan.aggregates.iter().zip(&mut self.totals) {
            totals.resize(self.groups.len(), CarefulTotal::default());
            let values = argument_values(aggregate, paths, &plan.packed);
            let weights = paths.weights.iter().copied().chain(std::iter::repeat(1.0));
            for ((&position, value), weight) in positions.iter().zip(values).zip(weights) {
                totals[position as usize].add_value(value, weight);
            }
        }
        for (aggregate, gathered) in plan.exact_aggregates.iter().zip(&mut self.gathered) {
            gathered.resize_with(self.groups.len(), Gathered::default);
            let rank = |path: &[u32]| aggregate.order.as_ref().map(|order| order.value(path));
            let values = paths.one_by_one(|path| (aggregate.argument.value(path), rank(path)));
            for (&position, (value, rank)) in positions.iter().zip(values) {
                gathered[position as usize].add(aggregate, value, rank.unwrap_or(value));
            }
        }
    }
}
