//! Online pruning, section 5.2 of Procopio et al.: a row that fails its filter is never drawn again.
//!
//! A row whose matches are all gone goes too, so pruning spreads towards the first table. The paper prunes
//! after every walk, and we do after every batch. The estimate stays unbiased, because a batch is drawn from
//! one state of the indexes.

use std::cmp::Reverse;

use crate::join::batch::Paths;
use crate::join::plan::{Plan, Step};

/// Where a batch of walks went, and where they failed.
pub struct Trail {
    /// For each step and each walk, the bucket and the slot.
    places: Vec<Vec<[u32; 2]>>,
    /// For each step, the walks whose row there is of no use.
    doomed: Vec<Vec<u32>>,
}

impl Trail {
    pub fn new(steps: usize, walks: usize) -> Self {
        Self {
            places: vec![vec![[0; 2]; walks]; steps],
            doomed: vec![Vec::new(); steps],
        }
    }

    pub fn arrive(&mut self, at: usize, step: &Step, paths: &Paths, buckets: &[u32]) {
        for (&walk, &bucket) in paths.tags.iter().zip(buckets) {
            self.places[at][walk as usize][0] = bucket;
            if at > 0 && step.index.span(bucket).len == 0 {
                self.doomed[step.parent].push(walk);
            }
        }
    }

    pub fn draw(&mut self, at: usize, paths: &Paths, slots: &[u32]) {
        paths
            .tags
            .iter()
            .zip(slots)
            .for_each(|(&walk, &slot)| self.places[at][walk as usize][1] = slot);
    }

    pub fn filter(&mut self, at: usize, paths: &Paths, passing: &[u32]) {
        let mut passing = passing.iter().peekable();
        let failing = paths
            .tags
            .iter()
            .zip(0..)
            .filter(|(_, position)| passing.next_if_eq(&position).is_none());
        self.doomed[at].extend(failing.map(|(walk, _)| walk));
    }

    pub fn has_failures(&self) -> bool {
        self.doomed.iter().any(|walks| !walks.is_empty())
    }

    /// The step and the row at which each walk failed.
    pub fn failures<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = (usize, u32)> + 'a {
        self.doomed.iter().enumerate().flat_map(move |(at, walks)| {
            let slots = walks
                .iter()
                .map(|&walk| self.places[at][walk as usize][1])
                .collect();
            plan.steps[at]
                .index
                .rows_in(slots)
                .into_iter()
                .map(move |row| (at, row))
        })
    }

    pub fn prune(mut self, plan: &mut Plan) {
        for (at, step) in plan.steps.iter_mut().enumerate().rev() {
            let (mut walks, places) = (std::mem::take(&mut self.doomed[at]), &self.places[at]);
            // Pruning moves only later slots, so going backwards leaves the rest where the walks saw them.
            walks.sort_unstable_by_key(|&walk| Reverse(places[walk as usize][1]));
            for same_row in walks.chunk_by(|&a, &b| places[a as usize] == places[b as usize]) {
                let [bucket, slot] = places[same_row[0] as usize];
                if step.index.prune(bucket, slot) && at > 0 {
                    self.doomed[step.parent].extend(same_row);
                }
            }
        }
    }
}
