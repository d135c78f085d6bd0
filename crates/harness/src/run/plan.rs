//! The jobs of one experiment: one per point, variant and repetition.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::process::Limits;
use crate::contenders::Contender;
use crate::datasets::{Memo, OpenDataset};
use crate::definition::{Definition, Profile};
use crate::error::{Error, Result};
use crate::task::{AnyTrial, Inputs, Point, Skip, TaskError};

/// What was made at a point, or why its cells are skipped.
type Skippable<T> = std::result::Result<T, String>;

pub struct Plan {
    pub definition: Arc<Definition>,
    pub profile: Profile,
    /// Ascending, and never empty.
    pub seeds: Vec<u64>,
    pub limits: Limits,
    pub contenders: Vec<Arc<Contender>>,
    /// The names of those that this run leaves out.
    pub unchosen: Vec<String>,
    pub points: Vec<PlannedPoint>,
    /// The checksum of each file that is read.
    pub checksums: BTreeMap<String, String>,
    /// The files among those that are not the ones in the manifest.
    pub changed_files: Vec<String>,
    /// By the data set's name.
    pub missing_data: BTreeMap<String, MissingData>,
    /// What the readers guessed or left out in the user's own data.
    pub data_warnings: Vec<String>,
}

pub struct PlannedPoint {
    pub point: Point,
    pub seed: u64,
    /// Variants take turns within each repetition, so that drift hits them alike.
    pub jobs: Vec<Job>,
}

pub struct Job {
    pub contender: Arc<Contender>,
    /// From 0.
    pub repetition: usize,
    /// A hash of all that the outcome depends on, but for the limits.
    pub key: String,
    pub expected_seconds: f64,
}

/// A data set whose points are left out, because one of its files is not on this machine.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct MissingData {
    pub dataset: String,
    pub file: String,
}

impl Plan {
    pub fn id(&self) -> &str {
        &self.definition.id
    }

    /// The input at a point, or why its cells are skipped.
    pub fn prepare(
        &self,
        planned: &PlannedPoint,
        memo: &Memo,
        scratch: &Path,
    ) -> Result<Skippable<Box<dyn AnyTrial + '_>>> {
        let inputs = self.inputs(planned, memo, scratch);
        self.skippable(
            &planned.point,
            self.definition.task.prepare(&planned.point, &inputs),
        )
    }

    /// What [`Self::prepare`] would fail with, as far as the task can tell at little cost.
    pub fn preflight(
        &self,
        planned: &PlannedPoint,
        memo: &Memo,
        scratch: &Path,
    ) -> Result<Skippable<()>> {
        let inputs = self.inputs(planned, memo, scratch);
        self.skippable(
            &planned.point,
            self.definition.task.preflight(&planned.point, &inputs),
        )
    }

    pub fn input_error(&self, point: &Point, cause: TaskError) -> Error {
        Error::Input {
            definition: self.definition.document.name.clone(),
            point: Some(point.to_string()),
            cause,
        }
    }

    fn inputs<'a>(
        &'a self,
        planned: &'a PlannedPoint,
        memo: &'a Memo,
        scratch: &'a Path,
    ) -> Inputs<'a> {
        let open = |dataset| {
            OpenDataset::new(dataset, &self.definition.registry.manifest, memo)
                .narrowed_to(planned.point.text(Point::PART))
        };
        Inputs {
            seed: planned.seed,
            dataset: self.definition.dataset_at(&planned.point).map(open),
            memo,
            scratch,
        }
    }

    fn skippable<T>(
        &self,
        point: &Point,
        outcome: std::result::Result<T, TaskError>,
    ) -> Result<Skippable<T>> {
        match outcome {
            Ok(made) => Ok(Ok(made)),
            Err(cause) => match Skip::reason_in(&cause) {
                Some(reason) => Ok(Err(reason.to_owned())),
                None => Err(self.input_error(point, cause)),
            },
        }
    }

    pub fn runs(&self, variant: &str) -> bool {
        self.contenders
            .iter()
            .any(|contender| contender.name == variant)
    }
}

impl Job {
    /// Rough milliseconds, with a few for starting the process.
    pub fn weight(&self) -> u64 {
        (self.expected_seconds * 1000.0).min(1e9) as u64 + 4
    }
}

impl std::fmt::Display for MissingData {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { dataset, file } = self;
        write!(
            out,
            "The data set `{dataset}` is left out, because {file} is not shipped. `make data` fetches it."
        )
    }
}
