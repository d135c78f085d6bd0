//! Submits job arrays until no point is missing, and waits for them.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use itertools::Itertools;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::flag;
use skywander_io::files;

use super::assignment::{Assignment, PointKey};
use super::client::{Batch, Client, JobId};
use super::request::{Needs, UserOptions};
use super::shares::task_sizes;
use crate::contenders::{Program, SLURM_TASK};
use crate::error::{Action, Result, SlurmError};
use crate::progress::{Notice, Progress};
use crate::run::{Cache, Plan, PlannedPoint, Settings};

/// Submissions in a row that may finish nothing, before the run gives up.
const MAX_ROUNDS_WITHOUT_PROGRESS: usize = 2;
/// A busy controller may fail to answer now and then.
const MAX_FAILED_POLLS: usize = 10;
/// For the results of a task that ended well. By default, NFS may hide a new file for 60 seconds.
const WAIT_FOR_SURE_RESULTS: Duration = Duration::from_secs(90);
/// For those of a task that failed, or that Slurm has forgotten.
const WAIT_FOR_OTHER_RESULTS: Duration = Duration::from_secs(5);
const MIN_POLL_PAUSE: Duration = Duration::from_millis(500);
const MAX_POLL_PAUSE: Duration = Duration::from_secs(30);
const SECONDS_TO_START_A_JOB: f64 = 0.005;

#[derive(Debug, Clone, Default)]
pub struct SlurmOptions {
    /// Passed on as they are, but for those that only change the reply.
    pub sbatch: Vec<String>,
    /// Beside the cluster's own limit.
    pub max_tasks: Option<usize>,
}

pub struct Submission<'a> {
    pub plans: &'a [Plan],
    pub settings: &'a Settings,
    pub options: &'a SlurmOptions,
    pub out: &'a Path,
    pub definitions: Option<&'a Path>,
    pub cache: &'a Cache,
    pub program: &'a Program,
    pub progress: &'a dyn Progress,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Completion {
    Finished,
    Interrupted,
}

/// A point with pending jobs.
struct Missing<'a> {
    plan: &'a Plan,
    point: &'a PlannedPoint,
}

struct JobArray {
    id: JobId,
    /// How many points each task has.
    task_sizes: Vec<usize>,
}

impl Submission<'_> {
    pub fn run(&self) -> Result<Completion> {
        let mut client = Client::new(self.cache.folder(), self.user_options());
        let max_tasks = client
            .array_limit()?
            .min(self.options.max_tasks.unwrap_or(usize::MAX));
        // A run that was killed outright leaves its jobs, which would repeat this run's work.
        client.cancel()?;

        let interrupted = Arc::new(AtomicBool::new(false));
        let signals_kill_again = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            flag::register_conditional_default(signal, signals_kill_again.clone())
                .and_then(|_| flag::register(signal, interrupted.clone()))
                .map_err(Action::CatchInterrupt.failed())?;
        }
        let completion = self.submit_until_done(&mut client, max_tasks, &interrupted);
        signals_kill_again.store(true, Ordering::Relaxed);
        if !matches!(completion, Ok(Completion::Finished)) {
            client.cancel()?;
        }
        // Ctrl-C also reaches a Slurm command that is running, whose failure is then no news.
        if interrupted.load(Ordering::Relaxed) {
            Ok(Completion::Interrupted)
        } else {
            completion
        }
    }

    fn submit_until_done(
        &self,
        client: &mut Client,
        max_tasks: usize,
        interrupted: &AtomicBool,
    ) -> Result<Completion> {
        let mut missing = self.missing_points();
        let mut rounds_without_progress = 0;
        while !missing.is_empty() {
            let array = self.submit(client, &missing, max_tasks)?;
            self.progress.notice(Notice::Submitted {
                points: missing.len(),
                job: array.id.number.clone(),
                tasks: array.task_sizes.len(),
            });
            let completion = self.wait_for(&array, client, interrupted);
            self.progress.work_ended();
            if completion? == Completion::Interrupted
                || self.wait_for_results(&array, &missing, client, interrupted)
                    == Completion::Interrupted
            {
                return Ok(Completion::Interrupted);
            }

            let missing_before = missing.len();
            missing = self.missing_points();
            rounds_without_progress = if missing.len() < missing_before {
                0
            } else {
                rounds_without_progress + 1
            };
            if rounds_without_progress == MAX_ROUNDS_WITHOUT_PROGRESS {
                let stuck = SlurmError::NoProgress {
                    job: array.id.number,
                    missing_points: missing.len(),
                    logs: self.folder(),
                };
                return Err(stuck.into());
            }
        }
        Ok(Completion::Finished)
    }

    fn missing_points(&self) -> Vec<Missing<'_>> {
        let mut missing = Vec::new();
        for plan in self.plans {
            for point in &plan.points {
                if self.is_missing(plan, point) {
                    missing.push(Missing { plan, point });
                }
            }
        }
        missing
    }

    fn is_missing(&self, plan: &Plan, point: &PlannedPoint) -> bool {
        !self.cache.survey(plan, point).pending.is_empty()
    }

    fn submit(
        &self,
        client: &mut Client,
        missing: &[Missing],
        max_tasks: usize,
    ) -> Result<JobArray> {
        let assignment = Assignment {
            current_folder: std::env::current_dir().map_err(Action::Find(".".into()).failed())?,
            out: self.out.to_owned(),
            definitions: self.definitions.map(Path::to_owned),
            settings: self.settings.clone(),
            tasks: share_out(missing, max_tasks),
        };
        let assignment_file = self.folder().join("order.json");
        assignment.save(&assignment_file)?;
        let program = self.copy_program()?;
        let needs = needs(missing);
        let script = self.write_script(needs.has_timed)?;

        let mut script = vec![&*script, &*assignment_file];
        script.extend(self.program.words_to_run(&program));

        let memory_option = self.user_options().memory_option(needs);
        let batch = Batch {
            folder: &self.folder(),
            tasks: assignment.tasks.len(),
            is_exclusive: needs.has_timed,
            memory_option: memory_option.as_deref(),
            script: &script,
        };
        Ok(JobArray {
            id: self.submit_batch(client, batch)?,
            task_sizes: assignment.tasks.iter().map(Vec::len).collect(),
        })
    }

    /// A cluster that does not track memory gives each node 1 MB, and refuses a request for more.
    fn submit_batch(&self, client: &mut Client, batch: Batch) -> Result<JobId> {
        match (client.submit(batch), batch.memory_option) {
            (Err(SlurmError::CommandFailed { stderr, .. }), Some(option))
                if may_be_about_memory(&stderr) =>
            {
                let id = client.submit(Batch {
                    memory_option: None,
                    ..batch
                })?;
                let option = option.to_owned();
                let refusal = SlurmError::MemoryRefused { option };
                self.progress.notice(Notice::SlurmTrouble(refusal));
                Ok(id)
            }
            (outcome, _) => Ok(outcome?),
        }
    }

    /// The nodes may not see the program, and a rebuild must not change it under a running job.
    fn copy_program(&self) -> Result<PathBuf> {
        let copy = self.folder().join("skywander");
        files::write_with(&copy, |out| {
            std::io::copy(&mut fs::File::open(self.program.path())?, out).map(drop)
        })?;
        fs::set_permissions(&copy, fs::Permissions::from_mode(0o755))
            .map_err(Action::MakeExecutable(copy.clone()).failed())?;
        Ok(copy)
    }

    /// Paths reach the script as arguments, so nothing of the user's is ever read by a shell.
    fn write_script(&self, is_timed: bool) -> Result<PathBuf> {
        let path = self.folder().join("task.sh");
        let directive = if is_timed {
            "#SBATCH --exclusive\n"
        } else {
            ""
        };
        let command = format!(r#"exec "$@" {SLURM_TASK} "$assignment" "$SLURM_ARRAY_TASK_ID""#);
        let script = format!("#!/bin/sh\n{directive}assignment=$1\nshift\n{command}\n");
        files::write(&path, script)?;
        Ok(path)
    }

    fn wait_for(
        &self,
        array: &JobArray,
        client: &Client,
        interrupted: &AtomicBool,
    ) -> Result<Completion> {
        let start = Instant::now();
        let tasks = array.task_sizes.len();
        let mut failed_polls = 0;
        loop {
            // Asking less often as time goes by spares the controller.
            let pause = (start.elapsed() / 20).clamp(MIN_POLL_PAUSE, MAX_POLL_PAUSE);
            if sleep(pause, interrupted) == Completion::Interrupted {
                return Ok(Completion::Interrupted);
            }
            match client.unfinished_tasks(&array.id) {
                Ok(0) => return Ok(Completion::Finished),
                Ok(unfinished) => {
                    self.progress
                        .array_advanced(tasks.saturating_sub(unfinished), tasks);
                    failed_polls = 0;
                }
                Err(cause) if failed_polls == MAX_FAILED_POLLS => return Err(cause.into()),
                Err(_) => failed_polls += 1,
            }
        }
    }

    /// What a node has written may show here only later. `submitted` are the array's points.
    fn wait_for_results(
        &self,
        array: &JobArray,
        submitted: &[Missing],
        client: &Client,
        interrupted: &AtomicBool,
    ) -> Completion {
        let start = Instant::now();
        // Without an answer the wait is short, and at worst a point is submitted again.
        let completed = client.completed_tasks(&array.id).unwrap_or_default();
        let waits = array
            .task_sizes
            .iter()
            .enumerate()
            .flat_map(|(task, &size)| {
                let wait = if completed.contains(&task) {
                    WAIT_FOR_SURE_RESULTS
                } else {
                    WAIT_FOR_OTHER_RESULTS
                };
                std::iter::repeat_n(wait, size)
            });
        let mut awaited = submitted.iter().zip(waits).collect_vec();
        loop {
            self.plans.iter().for_each(|plan| self.cache.refresh(plan));
            awaited.retain(|(missing, wait)| {
                start.elapsed() < *wait && self.is_missing(missing.plan, missing.point)
            });
            if awaited.is_empty() {
                return Completion::Finished;
            }
            if sleep(MIN_POLL_PAUSE, interrupted) == Completion::Interrupted {
                return Completion::Interrupted;
            }
        }
    }

    fn user_options(&self) -> UserOptions<'_> {
        UserOptions(&self.options.sbatch)
    }

    fn folder(&self) -> PathBuf {
        self.cache.folder().join("slurm")
    }
}

fn needs(missing: &[Missing]) -> Needs {
    let plans = || missing.iter().map(|missing| missing.plan);
    Needs {
        has_timed: plans().any(|plan| plan.definition.is_timed()),
        has_untimed: plans().any(|plan| !plan.definition.is_timed()),
        cell_megabytes: plans()
            .map(|plan| plan.limits.megabytes)
            .fold(0.0, f64::max),
    }
}

/// After other failures, such as a lost connection, the job may be in the queue already.
fn may_be_about_memory(refusal: &str) -> bool {
    let refusal = refusal.to_lowercase();
    ["memory", "--mem", "maxmem", "node configuration"]
        .iter()
        .any(|words| refusal.contains(words))
}

fn sleep(pause: Duration, interrupted: &AtomicBool) -> Completion {
    let end = Instant::now() + pause;
    while Instant::now() < end {
        if interrupted.load(Ordering::Relaxed) {
            return Completion::Interrupted;
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    Completion::Finished
}

/// The points of each task.
fn share_out(missing: &[Missing], max_tasks: usize) -> Vec<Vec<PointKey>> {
    let seconds = |missing: &Missing| {
        missing
            .point
            .jobs
            .iter()
            .map(|job| job.expected_seconds + SECONDS_TO_START_A_JOB)
            .sum()
    };
    let sizes = task_sizes(&missing.iter().map(seconds).collect_vec(), max_tasks);
    let mut keys = missing
        .iter()
        .map(|missing| PointKey::new(missing.plan, missing.point));
    sizes
        .into_iter()
        .map(|size| keys.by_ref().take(size).collect())
        .collect()
}
