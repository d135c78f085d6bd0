//! Expands a definition into the jobs to run: one per point, variant and repetition.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::process::Limits;
use crate::harness::datasets::MANIFEST;
use crate::harness::definition::{Definition, Point, Profile};
use crate::harness::memo::Memo;
use crate::harness::variants::Variant;
use skywander_io::files;
use skywander_query::error::{Context, Result, fail};
use skywander_query::sql;
use skywander_query::table::{Column, Table};
use skywander_query::text::choices;

#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    pub profile: Profile,
    pub seed: u64,
    /// The variants to run. Empty means all.
    pub only: Vec<String>,
    pub outside: Vec<Variant>,
    pub peers: PathBuf,
    pub timeout: Option<f64>,
    pub memory_megabytes: f64,
}

impl Settings {
    fn runs(&self, variant: &Variant) -> bool {
        self.only.is_empty() || self.only.contains(&variant.name)
    }
}

pub struct Plan {
    pub definition: Arc<Definition>,
    pub profile: Profile,
    pub seed: u64,
    pub limits: Limits,
    pub variants: Vec<Arc<Variant>>,
    pub points: Vec<PlannedPoint>,
    /// The checksum of each file that is read.
    pub data: BTreeMap<String, String>,
    /// For each data set that is not here, what was done about it.
    pub missing_data: BTreeMap<String, String>,
    pub warnings: Vec<String>,
}

pub struct PlannedPoint {
    pub point: Point,
    /// Variants take turns within each repetition, so that drift hits them alike.
    pub jobs: Vec<Job>,
}

pub struct Job {
    pub variant: Arc<Variant>,
    pub repetition: usize,
    /// A hash of all that the outcome depends on.
    pub key: String,
    pub cost: f64,
}

impl Plan {
    /// Plans for the experiments in which some chosen variant takes part.
    pub fn all(definitions: &[Arc<Definition>], settings: &Settings) -> Result<Vec<Self>> {
        let mut known: Vec<String> = Vec::new();
        let (mut plans, memo) = (Vec::new(), Memo::default());
        for definition in definitions {
            let variants = contenders(definition, settings)?;
            known.extend(variants.iter().map(|variant| variant.name.clone()));
            if variants.iter().any(|variant| settings.runs(variant)) {
                plans.push(
                    Self::new(definition, variants, settings, &memo)
                        .context(&definition.document.name)?,
                );
            }
        }
        if let Some(unknown) = settings.only.iter().find(|name| !known.contains(name)) {
            fail!(
                "--variant: none of these experiments has `{unknown}`. {}",
                choices(unknown, itertools::Itertools::unique(known.iter()))
            );
        }
        Ok(plans)
    }

    pub fn of(definition: &Arc<Definition>, settings: &Settings) -> Result<Self> {
        Self::new(
            definition,
            contenders(definition, settings)?,
            settings,
            &Memo::default(),
        )
    }

    fn new(
        definition: &Arc<Definition>,
        mut variants: Vec<Arc<Variant>>,
        settings: &Settings,
        memo: &Memo,
    ) -> Result<Self> {
        variants.retain(|variant| settings.runs(variant));
        let limits = Limits {
            seconds: settings
                .timeout
                .unwrap_or(definition.timeout(settings.profile)),
            megabytes: settings.memory_megabytes,
        };
        let (data, missing_data, points, warnings) = Default::default();
        let mut plan = Self {
            definition: definition.clone(),
            profile: settings.profile,
            seed: settings.seed,
            limits,
            variants,
            points,
            data,
            missing_data,
            warnings,
        };
        for point in definition.points(settings.profile) {
            plan.add(&point, memo)?;
        }
        // Points on one part of a data set share their input, so they run together.
        let first_seen: Vec<String> = plan
            .points
            .iter()
            .map(|planned| planned.point.key(&["data", "part"]))
            .collect();
        plan.points.sort_by_cached_key(|planned| {
            first_seen
                .iter()
                .position(|key| *key == planned.point.key(&["data", "part"]))
        });
        Ok(plan)
    }

    fn add(&mut self, point: &Point, memo: &Memo) -> Result<()> {
        let definition = self.definition.clone();
        let Some((name, dataset)) = point
            .text("data")
            .and_then(|name| Some((name, definition.dataset(name)?)))
        else {
            return self.add_jobs(point.clone(), &Json::Null);
        };
        if let Some(file) = dataset.missing_file() {
            self.missing_data.insert(
                name.to_owned(),
                format!("The data set `{name}` is left out, because SKYWANDER_DATA does not hold {file}."),
            );
            return Ok(());
        }
        let mut checksums = Vec::new();
        for file in dataset.files() {
            let checksum = dataset.checksum(file, memo)?;
            let listed = MANIFEST.file.get(file).filter(|_| dataset.folder.is_none());
            if self.data.insert(file.clone(), checksum.clone()).is_none()
                && listed.is_some_and(|listed| listed.sha256 != checksum)
            {
                self.warnings.push(format!(
                    "{file} is not the file that the manifest describes, so verdicts may differ"
                ));
            }
            checksums.push(checksum);
        }
        let identity = json!([dataset, checksums]);
        if dataset.split.is_empty() {
            return self.add_jobs(point.clone(), &identity);
        }
        dataset
            .parts(memo)?
            .keys()
            .try_for_each(|part| self.add_jobs(point.with("part", json!(part)), &identity))
    }

    fn add_jobs(&mut self, point: Point, data: &Json) -> Result<()> {
        let (definition, task) = (&self.definition, self.definition.task());
        // The harness makes the input and scores the answer, so its own build is part of every key.
        let harness = Variant::builtin(task, "", true)?.fingerprint;
        let mut variants = Vec::new();
        for variant in &self.variants {
            if definition
                .restriction(&variant.name, self.profile)
                .map_or(Ok(true), |condition| meets(&point, condition))?
            {
                variants.push(variant);
            }
        }
        let job = |(repetition, variant): (usize, &&Arc<Variant>)| {
            let identity = json!([
                harness,
                task.name,
                definition.timed,
                point,
                data,
                self.seed,
                repetition,
                variant.name,
                variant.exact,
                variant.fingerprint
            ]);
            Job {
                variant: Arc::clone(variant),
                repetition,
                key: files::checksum(identity.to_string())[..32].to_owned(),
                cost: (task.cost)(&point, &variant.name),
            }
        };
        let jobs = itertools::iproduct!(0..definition.repetitions(self.profile), &variants)
            .map(job)
            .collect();
        self.points.push(PlannedPoint { point, jobs });
        Ok(())
    }
}

fn contenders(definition: &Definition, settings: &Settings) -> Result<Vec<Arc<Variant>>> {
    let task = definition.task();
    let builtin = definition
        .variant_names()
        .map(|name| match task.exactness(name) {
            Some(exact) => Variant::builtin(task, name, exact),
            None => Ok(Variant::peer(task, name, &settings.peers)),
        });
    let taken = |variant: &&Variant| {
        variant.problem == task.problem()
            && definition.variant_names().any(|name| name == variant.name)
    };
    if let Some(twin) = settings.outside.iter().find(taken) {
        fail!(
            "--variants: {} already has a variant called `{}`. Choose another name",
            definition.id,
            twin.name
        );
    }
    let outside = settings
        .outside
        .iter()
        .filter(|variant| task.open && variant.problem == task.problem())
        .cloned()
        .map(Ok);
    builtin
        .chain(outside)
        .map(|variant| variant.map(Arc::new))
        .collect()
}

fn meets(point: &Point, condition: &str) -> Result<bool> {
    let column = |name: String| {
        let column = point.number(&name).map_or_else(
            || Column::Text([point.text(&name)].into_iter().collect()),
            |number| Column::Number(vec![number]),
        );
        (name, column)
    };
    let table = Table::new(
        "the point",
        itertools::Itertools::unique(sql::words(condition).into_iter())
            .map(column)
            .collect(),
    );
    Ok(!sql::matching_rows(&table, Some(condition))
        .map_err(skywander_query::error::Error::from)
        .context("only")?
        .is_empty())
}
