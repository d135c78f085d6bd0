//! Makes one round of walks: splits it into batches, and gives those their random streams.

use std::sync::Arc;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::Run;
use super::prune::Trail;
use super::round::Round;
use super::walk::{Hits, walk};
use crate::join::method::{Pruning, Starts};

/// Walks that move together. A *task* is this many walks, even for a variant without batches.
const BATCH: usize = 256;
/// Waking other threads costs as much as a few batches.
const MIN_PARALLEL_WALKS: usize = 4 * BATCH;

/// Of the random streams of a round, the one that draws the strata.
const SCHEDULE_STREAM: u64 = 0;
/// That of its first task. The others follow.
const FIRST_TASK_STREAM: u64 = 1;

impl Run {
    /// Makes one round of at most `max_walks`, and tallies it.
    pub(super) fn sample(&mut self, max_walks: u64) {
        let round = self
            .schedule()
            .next_round(max_walks, &mut self.stream(SCHEDULE_STREAM));
        let needs_trail =
            self.prepared.method.pruning == Pruning::Online || self.failures.is_some();
        let batches = if needs_trail {
            self.walk_in_turn(&round.starts)
        } else {
            self.walk_independently(&round.starts)
        };
        for hits in &batches {
            self.tally
                .add_hits(&self.prepared.plan, hits, &round.inverse_probabilities);
            self.rows_read += hits.rows_read;
            self.costs.add_hits(hits);
        }
        self.count_walks(&round);
        let max_tasks = (round.starts.len() / BATCH + 1) as u64;
        self.streams += FIRST_TASK_STREAM + max_tasks;
    }

    fn walk_independently(&self, starts: &[u32]) -> Vec<Hits> {
        let plan = &self.prepared.plan;
        let summed_step = self.prepared.summed_step;
        let batch_len = self.batch_len();
        let run_task = |(task, starts): (usize, &[u32])| -> Vec<Hits> {
            let mut rng = self.stream(FIRST_TASK_STREAM + task as u64);
            starts
                .chunks(batch_len)
                .map(|starts| walk(plan, starts, summed_step, &mut rng, None))
                .collect()
        };
        if starts.len() < MIN_PARALLEL_WALKS || rayon::current_num_threads() == 1 {
            let tasks = starts.chunks(BATCH).enumerate();
            tasks.flat_map(run_task).collect()
        } else {
            let tasks = starts.par_chunks(BATCH).enumerate();
            tasks.flat_map_iter(run_task).collect()
        }
    }

    /// Each batch sees what those before it have pruned.
    fn walk_in_turn(&mut self, starts: &[u32]) -> Vec<Hits> {
        let mut rng = self.stream(FIRST_TASK_STREAM);
        // A batch must be small beside the table, or its walks would often fail on one row.
        let start_rows = self.prepared.plan.steps[0].index.slots;
        let batch_len = (start_rows / 64).max(8).min(self.batch_len());
        let prunes = self.prepared.method.pruning == Pruning::Online;
        let plan = &mut self.prepared.plan;
        let run_batch = |starts: &[u32]| {
            let mut trail = Trail::new(plan.steps.len(), starts.len());
            let hits = walk(plan, starts, None, &mut rng, Some(&mut trail));
            if let Some(failures) = &mut self.failures {
                for row in trail.failed_rows(plan) {
                    *failures.entry(row).or_default() += 1;
                }
            }
            if prunes && trail.has_failures() {
                // Runs share their plan, so the first to prune takes a copy.
                trail.prune(Arc::make_mut(plan));
            }
            hits
        };
        starts.chunks(batch_len).map(run_batch).collect()
    }

    fn count_walks(&mut self, round: &Round) {
        let walks = round.starts.len() as u64;
        self.walks += walks;
        let is_textbook = !round.inverse_probabilities.is_empty();
        for &start in &round.starts {
            let stratum = &mut self.strata[start as usize];
            stratum.walks += 1;
            stratum.trials += u64::from(!is_textbook);
        }
        // Only variants that start in the worst group choose between walks and a scan.
        if self.prepared.method.starts == Starts::WorstGroup {
            for same in round.starts.chunk_by(|a, b| a == b) {
                (self.costs).add_walks(&self.prepared, same[0] as usize, same.len() as u64);
            }
        }
        // In the textbook form, a walk is a trial for every stratum that it could have started in.
        for (stratum, inverse) in self.strata.iter_mut().zip(&round.inverse_probabilities) {
            if inverse.is_finite() {
                stratum.trials += walks;
            }
        }
    }

    fn batch_len(&self) -> usize {
        if self.prepared.method.batched {
            BATCH
        } else {
            1
        }
    }

    /// One of the current round's random streams.
    fn stream(&self, number: u64) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(self.streams + number);
        rng
    }
}
