//! Online pruning, section 5.2 of Procopio et al.: a row that fails its filter is never drawn
//! again.
//!
//! A row whose matches are all gone goes too, so pruning spreads towards the first table. The paper
//! prunes after every walk, and we do after every batch. The estimate stays unbiased, because a
//! batch is drawn from one state of the indexes.

use std::cmp::Reverse;

use crate::join::batch::Paths;
use crate::join::plan::{Plan, Step};

/// Where a batch of walks went, and where they failed. Each walk has one path, tagged with its
/// number.
pub struct Trail {
    /// For each step and each walk. Only those of walks that got so far mean anything.
    visits: Vec<Vec<Visit>>,
    /// For each step, the walks whose row there fails a filter or has no match.
    failed: Vec<Vec<u32>>,
}

/// Where in a step's index a walk found its row.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Visit {
    bucket: u32,
    slot: u32,
}

/// A row of the table of one step.
#[derive(PartialEq, Eq, Hash)]
pub struct StepRow {
    step: usize,
    row: u32,
}

impl Trail {
    pub fn new(steps: usize, walks: usize) -> Self {
        Self {
            visits: vec![vec![Visit::default(); walks]; steps],
            failed: vec![Vec::new(); steps],
        }
    }

    /// An empty bucket is the fault of the row that led to it.
    pub fn record_buckets(&mut self, position: usize, step: &Step, paths: &Paths, buckets: &[u32]) {
        debug_assert_eq!(paths.tags.len(), buckets.len());
        for (&walk, &bucket) in paths.tags.iter().zip(buckets) {
            self.visits[position][walk as usize].bucket = bucket;
            if position > 0 && step.index.span(bucket).len == 0 {
                self.failed[step.parent].push(walk);
            }
        }
    }

    pub fn record_slots(&mut self, position: usize, paths: &Paths, slots: &[u32]) {
        debug_assert_eq!(paths.tags.len(), slots.len());
        for (&walk, &slot) in paths.tags.iter().zip(slots) {
            self.visits[position][walk as usize].slot = slot;
        }
    }

    /// `passing` has the positions of the paths that pass a filter, in ascending order.
    pub fn record_filter(&mut self, position: usize, paths: &Paths, passing: &[u32]) {
        let mut passing = passing.iter().peekable();
        for (&walk, path) in paths.tags.iter().zip(0..) {
            if passing.next_if_eq(&&path).is_none() {
                self.failed[position].push(walk);
            }
        }
    }

    pub fn has_failures(&self) -> bool {
        self.failed.iter().any(|walks| !walks.is_empty())
    }

    /// The row at which each walk failed. Ask before pruning, which moves rows.
    pub fn failed_rows<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = StepRow> + 'a {
        self.failed
            .iter()
            .enumerate()
            .flat_map(move |(step, walks)| {
                let slot = |&walk: &u32| self.visits[step][walk as usize].slot;
                let slots = walks.iter().map(slot).collect();
                let rows = plan.steps[step].index.rows_in(slots);
                rows.into_iter().map(move |row| StepRow { step, row })
            })
    }

    /// Goes from the last step to the first, so that a bucket which it empties fails its parent in
    /// the same pass.
    pub fn prune(mut self, plan: &mut Plan) {
        for (position, step) in plan.steps.iter_mut().enumerate().rev() {
            let mut walks = std::mem::take(&mut self.failed[position]);
            let visits = &self.visits[position];
            let visit = |walk: u32| visits[walk as usize];
            // Pruning moves only later slots, so going backwards leaves the rest where the walks
            // saw them.
            walks.sort_unstable_by_key(|&walk| Reverse(visit(walk).slot));
            for same_row in walks.chunk_by(|&a, &b| visit(a) == visit(b)) {
                let Visit { bucket, slot } = visit(same_row[0]);
                let is_emptied = step.index.prune(bucket, slot);
                if is_emptied && position > 0 {
                    self.failed[step.parent].extend(same_row);
                }
            }
        }
    }
}
