//! Takes the points of a plan through their pending jobs.

use std::fs::File;
use std::io::{Seek, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::Mutex;

use super::cache::Cache;
use super::plan::{Job, Plan, PlannedPoint};
use super::record::Record;
use super::watchdog::Watchdog;
use super::{job, machine, process};
use crate::contenders::Program;
use crate::datasets::{Memo, OpenDataset};
use crate::error::{Action, Error, Result};
use crate::progress::{JobName, Notice, Progress};
use crate::status::Status;
use crate::task::{AnyTrial, Inputs, Point, TaskError};

pub struct Runner<'a> {
    cache: &'a Cache,
    program: &'a Program,
    progress: &'a dyn Progress,
    scratch: tempfile::TempDir,
    watchdog: Watchdog,
}

impl<'a> Runner<'a> {
    pub fn new(cache: &'a Cache, program: &'a Program, progress: &'a dyn Progress) -> Result<Self> {
        Ok(Self {
            cache,
            program,
            progress,
            scratch: cache.scratch()?,
            watchdog: Watchdog::start(program)?,
        })
    }

    /// Timed points run one at a time, and others side by side.
    ///
    /// An error is the harness's own trouble, such as a full disk. A variant's trouble is a status.
    pub fn run(&self, plan: &Plan, points: &[&PlannedPoint]) -> Result<()> {
        let memo = Memo::default();
        let next = AtomicUsize::new(0);
        let outcome = Mutex::new(Ok(()));
        let take_points = || {
            while let Some(point) = points.get(next.fetch_add(1, Ordering::Relaxed)) {
                if let Err(cause) = self.run_point(plan, point, &memo) {
                    next.store(points.len(), Ordering::Relaxed);
                    *outcome.lock() = Err(cause);
                }
            }
        };
        // These are not rayon's threads, which a task needs for making its input.
        let threads = if plan.definition.is_timed() {
            1
        } else {
            rayon::current_num_threads()
        };
        std::thread::scope(|scope| {
            for _ in 0..threads {
                scope.spawn(take_points);
            }
        });
        outcome.into_inner()
    }

    fn run_point(&self, plan: &Plan, point: &PlannedPoint, memo: &Memo) -> Result<()> {
        let pending = self.jobs_to_run(plan, point)?;
        if pending.is_empty() {
            return Ok(());
        }
        let trial = self.prepare(plan, &point.point, memo)?;
        let mut stopped = Vec::new();
        for job in pending {
            let variant = &job.contender.name;
            if !stopped.contains(&variant)
                && self.run_job(plan, &point.point, job, &*trial)? != Status::Ok
            {
                stopped.push(variant);
            }
            self.progress.job_settled(job.weight());
        }
        Ok(())
    }

    /// Times compare only if they come from one machine, so a timed point that was begun on
    /// another one starts over.
    fn jobs_to_run<'p>(&self, plan: &Plan, point: &'p PlannedPoint) -> Result<Vec<&'p Job>> {
        let survey = self.cache.survey(plan, point);
        let begun_elsewhere = survey
            .finished
            .iter()
            .any(|(_, record)| record.host != machine::host());
        if plan.definition.is_timed() && begun_elsewhere && !survey.pending.is_empty() {
            self.cache.forget(plan, &point.jobs)?;
            return Ok(point.jobs.iter().collect());
        }
        Ok(survey.pending)
    }

    fn prepare<'p>(
        &self,
        plan: &'p Plan,
        point: &Point,
        memo: &Memo,
    ) -> Result<Box<dyn AnyTrial + 'p>> {
        let definition = &plan.definition;
        let open = |dataset| {
            OpenDataset::new(dataset, &definition.registry.manifest, memo)
                .narrowed_to(point.text(Point::PART))
        };
        let inputs = Inputs {
            seed: plan.seed,
            dataset: definition.dataset_at(point).map(open),
            memo,
            scratch: self.scratch.path(),
        };
        definition
            .task
            .prepare(point, &inputs)
            .map_err(|cause| input_error(plan, point, cause))
    }

    fn run_job(
        &self,
        plan: &Plan,
        point: &Point,
        job: &Job,
        trial: &dyn AnyTrial,
    ) -> Result<Status> {
        let name = JobName {
            experiment: plan.id().to_owned(),
            variant: job.contender.name.clone(),
            point: point.to_string(),
        };
        self.progress.job_started(&name);
        let record = match job.contender.command(self.program) {
            Err(absence) => job::skipped(absence),
            Ok(command) => {
                let request = trial
                    .request(job.repetition)
                    .map_err(|cause| input_error(plan, point, cause))?;
                let stdin = self.as_file(&request)?;
                let may_stray = job.contender.is_outside();
                let process = process::run(command, stdin, plan.limits, &self.watchdog, may_stray);
                job::record(&process, plan.limits, trial, job.contender.exact)
            }
        };
        self.cache.store(plan, job, &record)?;
        let Record { status, note, .. } = record;
        if !matches!(status, Status::Ok | Status::Skipped) {
            self.progress.notice(Notice::JobTrouble {
                job: name,
                status,
                note,
            });
        }
        Ok(status)
    }

    /// With a pipe, a variant's time would include waiting for the harness to write.
    fn as_file(&self, request: &[u8]) -> Result<File> {
        let write = || {
            let mut file = tempfile::tempfile_in(&self.scratch)?;
            file.write_all(request)?;
            file.rewind()?;
            Ok(file)
        };
        write().map_err(Action::WriteIn(self.scratch.path().to_owned()).failed())
    }
}

fn input_error(plan: &Plan, point: &Point, cause: TaskError) -> Error {
    Error::Input {
        definition: plan.definition.document.name.clone(),
        point: Some(point.to_string()),
        cause,
    }
}
