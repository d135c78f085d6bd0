//! A query in progress. It moves in short steps, and knows nothing of clocks.

mod bounds;
mod guard;
mod moments;
mod prepare;
mod prune;
mod scan;
mod schedule;
mod standing;
mod sum;
mod tally;
mod walk;

use std::sync::Arc;

pub use prepare::Prepared;
use prune::Trail;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use scan::Scan;
use schedule::{Round, Schedule};
use serde::{Deserialize, Serialize};
pub use standing::Standing;
use tally::{Stratum, Tally};
use walk::{Hits, walk};

use super::method::Pruning;
use super::plan::{Groups, Memory};
use super::{Group, Target};
use crate::join::error::Result;

const BATCH: usize = 256;

pub struct Run {
    prepared: Prepared,
    target: Target,
    seed: u64,
    /// Random streams used so far. Each batch has its own, so threads do not change the walks.
    streams: u64,
    strata: Vec<Stratum>,
    tally: Tally,
    weights: FxHashMap<Group, f64>,
    scan: Option<Scan>,
    /// How often each row has failed a walk, if that is recorded.
    failures: Option<FxHashMap<(usize, u32), u32>>,
    pub walks: u64,
    /// By walks and scans. Building the indexes is not counted.
    pub rows_read: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stop {
    Error,
    Walks,
    Seconds,
    Interrupted,
    Exact,
}

impl Run {
    pub fn new(prepared: Prepared, target: Target, seed: u64) -> Self {
        let strata = vec![Stratum::default(); prepared.plan.strata()];
        let scan = prepared
            .method
            .is_exact()
            .then(|| Scan::new(&prepared.plan, vec![0]));
        let (tally, weights, failures) = Default::default();
        let mut run = Self {
            prepared,
            target,
            seed,
            streams: 0,
            strata,
            tally,
            weights,
            scan,
            failures,
            walks: 0,
            rows_read: 0,
        };
        run.assess();
        run
    }

    pub fn groups(&self) -> &Groups {
        &self.prepared.plan.groups
    }

    pub fn memory(&self) -> Vec<Memory> {
        self.prepared.plan.memory()
    }

    pub fn set_weights(&mut self, weights: impl IntoIterator<Item = (Group, f64)>) {
        self.weights.extend(weights);
        self.assess();
    }

    pub fn set_target(&mut self, target: Target) {
        self.target = target;
        self.assess();
    }

    /// From now on walks go one at a time, as in the paper, and their failures are kept.
    pub fn record_failures(&mut self) {
        self.prepared.method.batched = false;
        self.failures = Some(FxHashMap::default());
    }

    /// Rows that have failed two walks or more.
    pub fn repeated_failures(&self) -> Option<u64> {
        self.failures
            .as_ref()
            .map(|failures| failures.values().filter(|count| **count > 1).count() as u64)
    }

    /// Why there is nothing to do, if so. New weights or a new target can end that.
    pub fn stop(&self) -> Option<Stop> {
        let schedule = self.schedule();
        match () {
            () if self.scan.is_some() => None,
            () if self.strata.iter().all(|stratum| stratum.exact) => Some(Stop::Exact),
            () if schedule.is_met() => Some(Stop::Error),
            () => (schedule.walks_left() == 0).then_some(Stop::Walks),
        }
    }

    /// A few milliseconds of work, of at most `most_walks`. The run must not have stopped.
    pub fn step(&mut self, most_walks: u64) -> Result<()> {
        if self.scan.is_none() {
            let due = self.schedule().to_scan();
            self.scan = (!due.is_empty()).then(|| Scan::new(&self.prepared.plan, due));
        }
        if let Some(scan) = &mut self.scan {
            self.rows_read += scan.advance(&self.prepared.plan)?;
            let Some(scan) = self.scan.take_if(|scan| scan.is_done()) else {
                return Ok(());
            };
            scan.totals()
                .for_each(|totals| self.tally.add_totals(&self.prepared, totals));
            scan.strata
                .iter()
                .for_each(|&stratum| self.strata[stratum].exact = true);
        } else {
            let round = self.schedule().round(most_walks, &mut self.stream(0));
            self.walk(&round);
        }
        self.assess();
        Groups::require_few(self.tally.cells.len())
    }

    pub fn finish(&mut self) -> Result<Stop> {
        loop {
            match self.stop() {
                Some(stop) => return Ok(stop),
                None => self.step(u64::MAX)?,
            }
        }
    }

    fn walk(&mut self, round: &Round) {
        let found: Vec<Hits> =
            if self.prepared.method.pruning == Pruning::Online || self.failures.is_some() {
                self.walk_in_turn(&round.starts)
            } else {
                let (Prepared { plan, summed, .. }, batch) = (&self.prepared, self.batch());
                let task = |(task, starts): (usize, &[u32])| {
                    let mut rng = self.stream(1 + task as u64);
                    starts
                        .chunks(batch)
                        .map(|starts| walk(plan, starts, *summed, &mut rng, None))
                        .collect::<Vec<_>>()
                };
                // Waking other threads costs as much as a few batches.
                if round.starts.len() < 4 * BATCH || rayon::current_num_threads() == 1 {
                    round
                        .starts
                        .chunks(BATCH)
                        .enumerate()
                        .flat_map(task)
                        .collect()
                } else {
                    round
                        .starts
                        .par_chunks(BATCH)
                        .enumerate()
                        .flat_map_iter(task)
                        .collect()
                }
            };
        for hits in &found {
            self.tally.add_hits(&self.prepared, hits, &round.boosts);
            self.rows_read += hits.rows_read;
        }
        let count = round.starts.len() as u64;
        (self.walks, self.streams) = (self.walks + count, self.streams + 2 + count / BATCH as u64);
        for &start in &round.starts {
            self.strata[start as usize].walks += 1;
            self.strata[start as usize].tries += u64::from(round.boosts.is_empty());
        }
        let could_start = self
            .strata
            .iter_mut()
            .zip(&round.boosts)
            .filter(|(_, boost)| boost.is_finite());
        could_start.for_each(|(stratum, _)| stratum.tries += count);
    }

    /// Each batch sees what those before it have pruned.
    fn walk_in_turn(&mut self, starts: &[u32]) -> Vec<Hits> {
        // A batch must be small beside the table, or its walks would often fail on one row.
        let (mut rng, batch) = (
            self.stream(1),
            (self.prepared.plan.steps[0].index.slots / 64)
                .max(8)
                .min(self.batch()),
        );
        let Prepared { plan, method, .. } = &mut self.prepared;
        let walk = |starts: &[u32]| {
            let mut trail = Trail::new(plan.steps.len(), starts.len());
            let hits = walk(plan, starts, None, &mut rng, Some(&mut trail));
            if let Some(failures) = &mut self.failures {
                trail
                    .failures(plan)
                    .for_each(|row| *failures.entry(row).or_default() += 1);
            }
            if method.pruning == Pruning::Online && trail.has_failures() {
                trail.prune(Arc::make_mut(plan));
            }
            hits
        };
        starts.chunks(batch).map(walk).collect()
    }

    fn batch(&self) -> usize {
        if self.prepared.method.batched {
            BATCH
        } else {
            1
        }
    }

    fn stream(&self, offset: u64) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(self.streams + offset);
        rng
    }

    fn schedule(&self) -> Schedule<'_> {
        Schedule {
            prepared: &self.prepared,
            strata: &self.strata,
            target: self.target,
            walks: self.walks,
        }
    }
}
