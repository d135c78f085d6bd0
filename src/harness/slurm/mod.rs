//! Runs the missing points as a Slurm job array, on a folder that the nodes share.
//!
//! A task takes whole points, so the variants of a point run on one node and their times compare.
//! Tasks only fill the cache. The command that submitted them writes the results.

mod client;
mod order;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use itertools::Itertools;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use self::client::Client;
pub use self::order::run_task;
use self::order::{Item, Order};
use super::run::{Cache, Plan, PlannedPoint, Settings};
use super::variants::own_program;
use skywander_io::files;
use skywander_query::error::{Context, Result, fail};
use skywander_query::text::{counted, say};

/// Submissions in a row that may finish nothing, before the run gives up.
const FRUITLESS_ROUNDS: usize = 2;
/// Shorter tasks cost a scheduler more than they save.
const SECONDS_PER_TASK: f64 = 10.0;
const FEWEST_TASKS: usize = 8;
/// Paths reach it as arguments, so nothing of the user's is ever read by a shell.
const SCRIPT: &str = "exec \"$1\" slurm-task \"$2\" \"$SLURM_ARRAY_TASK_ID\"\n";

pub struct Submission<'a> {
    pub plans: &'a [Plan],
    pub settings: &'a Settings,
    pub cache: &'a Cache,
    pub out: &'a Path,
    pub definitions: Option<&'a Path>,
    pub sbatch_options: &'a [String],
    pub most_tasks: Option<usize>,
}

#[derive(PartialEq, Eq)]
pub enum Outcome {
    Finished,
    Interrupted,
}

impl Submission<'_> {
    pub fn run(&self) -> Result<Outcome> {
        let client = Client::new(self.cache.folder());
        let most_tasks = client
            .array_limit()?
            .min(self.most_tasks.unwrap_or(usize::MAX));
        // A run that was killed outright leaves its jobs, which would repeat this run's work.
        client.cancel()?;
        let interrupted = Arc::new(AtomicBool::new(false));
        let waiting_is_over = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            signal_hook::flag::register_conditional_default(signal, waiting_is_over.clone())
                .context("cannot catch Ctrl-C")?;
            signal_hook::flag::register(signal, interrupted.clone())
                .context("cannot catch Ctrl-C")?;
        }
        let outcome = self.rounds(&client, most_tasks, &interrupted);
        waiting_is_over.store(true, Ordering::Relaxed);
        if outcome != Ok(Outcome::Finished) {
            client.cancel()?;
        }
        // Ctrl-C also reaches a Slurm command that is running, whose failure is then no news.
        if interrupted.load(Ordering::Relaxed) {
            Ok(Outcome::Interrupted)
        } else {
            outcome
        }
    }

    fn rounds(
        &self,
        client: &Client,
        most_tasks: usize,
        interrupted: &AtomicBool,
    ) -> Result<Outcome> {
        let (mut missing, mut fruitless) = (self.missing(), 0);
        while !missing.is_empty() {
            let (job, tasks) = self.submit(client, &missing, most_tasks)?;
            say(format_args!(
                "Submitted {} as Slurm job {job}, in {}",
                counted(missing.len(), "point"),
                counted(tasks, "task")
            ));
            if wait(client, tasks, interrupted)? == Outcome::Interrupted {
                return Ok(Outcome::Interrupted);
            }
            let before = std::mem::replace(&mut missing, self.missing()).len();
            fruitless = if missing.len() < before {
                0
            } else {
                fruitless + 1
            };
            if fruitless == FRUITLESS_ROUNDS {
                fail!(
                    "Slurm job {job} ended with {} missing. Read {}/{job}_*.log. The nodes must share --out, and a task may need more \
                     time or memory, as in --sbatch=--time=4:00:00. Finished cells are kept",
                    counted(missing.len(), "point"),
                    self.folder().display()
                );
            }
        }
        Ok(Outcome::Finished)
    }

    fn missing(&self) -> Vec<(&Plan, &PlannedPoint)> {
        let points = self
            .plans
            .iter()
            .flat_map(|plan| plan.points.iter().map(move |point| (plan, point)));
        points
            .filter(|(plan, point)| !self.cache.pending(plan, point).is_empty())
            .collect()
    }

    fn folder(&self) -> PathBuf {
        self.cache.folder().join("slurm")
    }

    /// Returns the job's number, and how many tasks it has.
    fn submit(
        &self,
        client: &Client,
        missing: &[(&Plan, &PlannedPoint)],
        most_tasks: usize,
    ) -> Result<(String, usize)> {
        let costs = missing
            .iter()
            .map(|(_, point)| point.jobs.iter().map(|job| job.cost + 0.005).sum())
            .collect_vec();
        let mut items = missing.iter().map(|(plan, point)| Item::new(plan, point));
        let tasks = task_sizes(&costs, most_tasks)
            .into_iter()
            .map(|size| items.by_ref().take(size).collect())
            .collect_vec();
        let (count, folder) = (tasks.len(), self.folder());
        let (program, order, script) = (
            folder.join("skywander"),
            folder.join("order.json"),
            folder.join("task.sh"),
        );

        Order::new(self, tasks)?.save(&order)?;
        // The nodes may not see the program, and a rebuild must not change it under a running job.
        files::write_with(&program, |out| {
            std::io::copy(&mut fs::File::open(own_program())?, out).map(drop)
        })?;
        fs::set_permissions(&program, fs::Permissions::from_mode(0o755))
            .context(program.display())?;
        let timed = missing.iter().any(|(plan, _)| plan.definition.timed);
        files::write(
            &script,
            format!(
                "#!/bin/sh\n{}{SCRIPT}",
                if timed { "#SBATCH --exclusive\n" } else { "" }
            ),
        )?;
        Ok((
            client.submit(
                &folder,
                count,
                self.sbatch_options,
                &[&script, &program, &order],
            )?,
            count,
        ))
    }
}

fn wait(client: &Client, tasks: usize, interrupted: &AtomicBool) -> Result<Outcome> {
    /// A busy controller may fail to answer now and then.
    const FAILURES_FORGIVEN: usize = 10;
    let style = indicatif::ProgressStyle::with_template("{bar:24} {pos}/{len} tasks, {eta} left")
        .expect("the template is valid");
    let bar = indicatif::ProgressBar::new(tasks as u64)
        .with_style(style)
        .with_finish(indicatif::ProgressFinish::AndClear);
    let (start, mut failures) = (Instant::now(), 0);
    loop {
        // Asking less often as time goes by spares the controller.
        let next = Instant::now()
            + (start.elapsed() / 20).clamp(Duration::from_millis(500), Duration::from_secs(30));
        while Instant::now() < next {
            if interrupted.load(Ordering::Relaxed) {
                return Ok(Outcome::Interrupted);
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        match client.unfinished_tasks() {
            Ok(0) => return Ok(Outcome::Finished),
            Ok(left) => {
                bar.set_position(tasks.saturating_sub(left) as u64);
                failures = 0;
            }
            Err(cause) if failures == FAILURES_FORGIVEN => return Err(cause),
            Err(_) => failures += 1,
        }
    }
}

/// Splits points into at most `most` runs of about equal cost. Neighbours stay together, because they share inputs.
fn task_sizes(costs: &[f64], most: usize) -> Vec<usize> {
    let total: f64 = costs.iter().sum();
    let tasks = ((total / SECONDS_PER_TASK) as usize)
        .max(FEWEST_TASKS)
        .min(most);
    let middles = costs.iter().scan(0.0, |done, cost| {
        Some(std::mem::replace(done, *done + cost) + cost / 2.0)
    });
    middles
        .map(|middle| ((middle / total * tasks as f64) as usize).min(tasks - 1))
        .dedup_with_count()
        .map(|(size, _)| size)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::task_sizes;

    #[test]
    fn every_point_gets_a_task_within_the_limit() {
        assert_eq!(task_sizes(&[1.0; 10], 3), [3, 4, 3]);
        assert_eq!(task_sizes(&[0.1, 0.1, 500.0, 500.0], 1000), [2, 1, 1]);
        assert_eq!(task_sizes(&[3.0], 1000), [1]);
    }
}
