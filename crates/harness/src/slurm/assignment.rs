//! What the tasks of a job array are to run, and a task's side of it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use skywander_io::files;

use crate::contenders::Program;
use crate::definition::Catalogue;
use crate::error::{Action, Result, SlurmError};
use crate::progress::Progress;
use crate::registry::Registry;
use crate::run::{Cache, Plan, PlannedPoint, Planner, Runner, Settings};

#[derive(Serialize, Deserialize)]
pub struct Assignment {
    /// Where the user's relative paths start.
    pub current_folder: PathBuf,
    pub out: PathBuf,
    pub definitions: Option<PathBuf>,
    pub settings: Settings,
    /// The points of each task of the array.
    pub tasks: Vec<Vec<PointKey>>,
}

/// A point, known by the key of its first job. That key covers the definition and the data, so a
/// node that sees other ones finds no such point.
#[derive(Serialize, Deserialize)]
pub struct PointKey {
    experiment: String,
    first_job: String,
}

impl PointKey {
    /// The point must have a job.
    pub fn new(plan: &Plan, point: &PlannedPoint) -> Self {
        Self {
            experiment: plan.id().to_owned(),
            first_job: point.jobs[0].key.clone(),
        }
    }

    fn find_in<'p>(&self, plan: &'p Plan) -> Option<&'p PlannedPoint> {
        let is_it = |point: &&PlannedPoint| {
            point
                .jobs
                .first()
                .is_some_and(|job| job.key == self.first_job)
        };
        plan.points.iter().find(is_it)
    }
}

impl Assignment {
    pub fn save(&self, path: &Path) -> Result<()> {
        Ok(files::write_with(path, |out| {
            Ok(serde_json::to_writer(out, self)?)
        })?)
    }

    fn load(path: &Path) -> Result<Self> {
        let unreadable = |cause| SlurmError::UnreadableAssignment {
            file: path.to_owned(),
            cause,
        };
        Ok(serde_json::from_str(&files::read_text(path)?).map_err(unreadable)?)
    }
}

/// Runs one task of the array whose assignment is in the file at `path`.
pub fn run_array_task(
    registry: &Arc<Registry>,
    path: &Path,
    index: usize,
    progress: &dyn Progress,
) -> Result<()> {
    let assignment = Assignment::load(path)?;
    let Some(keys) = assignment.tasks.get(index) else {
        return Err(SlurmError::NoSuchArrayTask {
            file: path.to_owned(),
            index,
        }
        .into());
    };
    std::env::set_current_dir(&assignment.current_folder)
        .map_err(Action::Enter(assignment.current_folder.clone()).failed())?;
    let catalogue = Catalogue::load(registry, assignment.definitions.as_deref())?;
    let cache = Cache::open(&assignment.out)?;
    let program = Program::running();
    let planner = Planner::new(&assignment.settings, &program);
    let runner = Runner::new(&cache, &program, progress)?;

    for keys in keys.chunk_by(|a, b| a.experiment == b.experiment) {
        let experiment = &keys[0].experiment;
        let changed = || SlurmError::ChangedSinceSubmission {
            experiment: experiment.clone(),
        };
        let plan = planner.plan(catalogue.find(experiment).ok_or_else(changed)?)?;
        let points: Vec<_> = keys
            .iter()
            .map(|key| key.find_in(&plan).ok_or_else(changed))
            .try_collect()?;
        runner.run(&plan, &points)?;
    }
    Ok(())
}
