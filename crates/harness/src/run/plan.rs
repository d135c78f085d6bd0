//! The jobs of one experiment: one per point, variant and repetition.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::process::Limits;
use crate::contenders::Contender;
use crate::definition::{Definition, Profile};
use crate::task::Point;

pub struct Plan {
    pub definition: Arc<Definition>,
    pub profile: Profile,
    pub seed: u64,
    pub limits: Limits,
    pub contenders: Vec<Arc<Contender>>,
    pub points: Vec<PlannedPoint>,
    /// The checksum of each file that is read.
    pub checksums: BTreeMap<String, String>,
    /// The files among those that are not the ones in the manifest.
    pub changed_files: Vec<String>,
    /// By the data set's name.
    pub missing_data: BTreeMap<String, MissingData>,
}

pub struct PlannedPoint {
    pub point: Point,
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
            "The data set `{dataset}` is left out, because SKYWANDER_DATA does not hold {file}."
        )
    }
}
