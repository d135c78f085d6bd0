//! Runs the cells that the cache lacks.

mod cache;
mod cell;
mod plan;
mod process;
mod process_tree;
mod progress;
pub mod watchdog;

use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use cache::Cache;
use cache::Status;
use cell::host;
pub use plan::{Plan, PlannedPoint, Settings};
pub use process_tree::peak_megabytes;
pub use progress::Progress;
use watchdog::Watchdog;

use super::memo::Memo;
use super::tasks::Workshop;
use skywander_query::error::{Context, Result};

pub struct Runner<'a> {
    cache: &'a Cache,
    progress: &'a Progress,
    scratch: tempfile::TempDir,
    watchdog: Watchdog,
}

impl<'a> Runner<'a> {
    pub fn new(cache: &'a Cache, progress: &'a Progress) -> Result<Self> {
        Ok(Self {
            cache,
            progress,
            scratch: cache.scratch()?,
            watchdog: Watchdog::start()?,
        })
    }

    /// Timed points run one at a time, and others side by side.
    pub fn run(&self, plan: &Plan, points: &[&PlannedPoint]) -> Result<()> {
        let memo = Memo::default();
        let workshop = Workshop {
            definition: &plan.definition,
            seed: plan.seed,
            memo: &memo,
            scratch: self.scratch(),
        };
        let (next, outcome) = (AtomicUsize::new(0), Mutex::new(Ok(())));
        let work = || {
            while let Some(point) = points.get(next.fetch_add(1, Ordering::Relaxed)) {
                if let Err(cause) = self.run_point(plan, point, &workshop) {
                    next.store(points.len(), Ordering::Relaxed);
                    *outcome
                        .lock()
                        .unwrap_or_else(std::sync::PoisonError::into_inner) = Err(cause);
                }
            }
        };
        std::thread::scope(|scope| {
            (0..if plan.definition.timed {
                1
            } else {
                rayon::current_num_threads()
            })
                .for_each(|_| drop(scope.spawn(work)))
        });
        outcome
            .into_inner()
            .unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    fn run_point(&self, plan: &Plan, point: &PlannedPoint, workshop: &Workshop) -> Result<()> {
        if self.cache.pending(plan, point).is_empty() {
            return Ok(());
        }
        // Times compare only if they come from one machine.
        if plan.definition.timed
            && self
                .cache
                .finished(plan, point)
                .iter()
                .any(|(_, record)| record.host != host())
        {
            self.cache.forget(plan, point)?;
        }
        let place = format!("{} at {}", plan.definition.document.name, point.point);
        let trial = (plan.definition.task().prepare)(&point.point, workshop).context(place)?;
        let mut stopped = Vec::new();
        for job in self.cache.pending(plan, point) {
            if !stopped.contains(&&job.variant.name) {
                self.progress.begin(plan, point, job);
                let record = cell::run(job, &*trial, plan.limits, self.scratch(), &self.watchdog)?;
                self.cache.store(plan, job, &record)?;
                if record.status != Status::Ok {
                    stopped.push(&job.variant.name);
                    self.progress.report(plan, point, job, &record);
                }
            }
            self.progress.advance(job);
        }
        Ok(())
    }
}
