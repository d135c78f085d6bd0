//! What the tasks of a job array are to run, and a task's side of it.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Submission;
use crate::harness::definition::Catalogue;
use crate::harness::run::{Cache, Plan, PlannedPoint, Progress, Runner, Settings};
use skywander_io::files;
use skywander_query::error::{Context, Result, error};

#[derive(Serialize, Deserialize)]
pub(super) struct Order {
    /// Where the user's relative paths start.
    folder: PathBuf,
    out: PathBuf,
    definitions: Option<PathBuf>,
    settings: Settings,
    tasks: Vec<Vec<Item>>,
}

/// A point, known by the key of its first job. That key covers the definition and the data, so a node
/// that sees other ones finds no such point.
#[derive(Serialize, Deserialize)]
pub(super) struct Item {
    experiment: String,
    key: String,
}

impl Item {
    pub fn new(plan: &Plan, point: &PlannedPoint) -> Self {
        Self {
            experiment: plan.definition.id.clone(),
            key: point.jobs[0].key.clone(),
        }
    }
}

impl Order {
    pub fn new(submission: &Submission, tasks: Vec<Vec<Item>>) -> Result<Self> {
        Ok(Self {
            folder: std::env::current_dir().context("cannot find the current folder")?,
            out: submission.out.to_owned(),
            definitions: submission.definitions.map(Path::to_owned),
            settings: submission.settings.clone(),
            tasks,
        })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        Ok(files::write_with(path, |out| {
            Ok(serde_json::to_writer(out, self)?)
        })?)
    }
}

pub fn run_task(path: &Path, task: usize) -> Result<()> {
    let order: Order = serde_json::from_str(&files::read_text(path)?).context(path.display())?;
    std::env::set_current_dir(&order.folder).context(format_args!(
        "this node cannot enter {}",
        order.folder.display()
    ))?;
    let (catalogue, cache) = (
        Catalogue::load(order.definitions.as_deref())?,
        Cache::open(&order.out)?,
    );
    let progress = Progress::new(&[], &cache);
    let runner = Runner::new(&cache, &progress)?;
    let items = order
        .tasks
        .get(task)
        .ok_or_else(|| error!("{} has no task {task}", path.display()))?;
    for items in items.chunk_by(|a, b| a.experiment == b.experiment) {
        let id = &items[0].experiment;
        let changed = || {
            error!("the definition or the data of {id} is not as it was when the job was submitted")
        };
        let plan = Plan::of(catalogue.find(id).ok_or_else(changed)?, &order.settings)?;
        let point = |item: &Item| {
            plan.points
                .iter()
                .find(|point| point.jobs.first().is_some_and(|job| job.key == item.key))
                .ok_or_else(changed)
        };
        runner.run(
            &plan,
            &items.iter().map(point).try_collect::<_, Vec<_>, _>()?,
        )?;
    }
    Ok(())
}
