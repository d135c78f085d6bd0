//! An experiment is a TOML file: what to run, what to draw, and what the paper claims.

mod catalogue;
mod document;
mod panel;
mod point;
mod validate;

use std::collections::BTreeMap;
use std::path::Path;

pub use catalogue::{Catalogue, peer_adapter};
pub use document::Document;
use itertools::Itertools;
pub use panel::{ChartKind, Panel, Rule, Scale, Spread, Summary};
pub use point::{Allowed, Parameter, Point};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::claims::Verdict;
use super::datasets::{Dataset, MANIFEST};
use super::tasks::{self, Task};
use skywander_query::error::Result;

const FORMAT: u32 = 1;

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Profile {
    /// Every experiment, tiny, for tests
    Smoke,
    /// The papers' axes, in minutes
    Default,
    /// The papers' sizes and beyond, in hours
    Full,
}

impl std::fmt::Display for Profile {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Parameters and their values. A list of values is an axis.
type Block = BTreeMap<String, Spanned<toml::Value>>;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Definition {
    #[serde(skip)]
    pub id: String,
    #[serde(skip)]
    pub document: Document,
    #[serde(skip)]
    pub builtin: bool,
    #[serde(rename = "format")]
    _format: Option<u32>,
    pub title: String,
    #[serde(default)]
    pub caption: String,
    task: Spanned<String>,
    pub variants: Spanned<Vec<Spanned<String>>>,
    /// Other people's tools, run through their adapters in `experiments/peers`.
    #[serde(default)]
    pub peers: Vec<Spanned<String>>,
    /// Timed cells run one at a time.
    #[serde(default = "yes")]
    pub timed: bool,
    repetitions: Option<Spanned<usize>>,
    timeout: Option<Spanned<f64>>,
    points: Spanned<Vec<Block>>,
    /// For a variant, the condition that a point must meet for it to run there.
    #[serde(default)]
    only: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    profile: BTreeMap<Profile, Overrides>,
    #[serde(default)]
    dataset: BTreeMap<String, Dataset>,
    #[serde(rename = "panel")]
    pub panels: Spanned<Vec<Panel>>,
    #[serde(default, rename = "claim")]
    pub claims: Vec<Claim>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Overrides {
    repetitions: Option<Spanned<usize>>,
    timeout: Option<Spanned<f64>>,
    /// New values for parameters, in each block of points that has them.
    #[serde(default)]
    set: Block,
    #[serde(default)]
    only: BTreeMap<String, Spanned<String>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub claim: String,
    /// The paper's own figure.
    #[serde(default)]
    pub paper: String,
    pub measure: Spanned<String>,
    /// The claim must hold for each combination of these columns' values.
    #[serde(default)]
    pub each: Vec<String>,
    /// Tests one summary of those combinations instead.
    pub across: Option<Across>,
    #[serde(default)]
    pub unit: String,
    pub at_least: Option<f64>,
    pub at_most: Option<f64>,
    #[serde(default)]
    pub expect: Verdict,
    pub expect_smoke: Option<Verdict>,
    /// The measure lies within timing noise of its bound, so neither verdict is a surprise.
    #[serde(default)]
    pub borderline: bool,
    pub explanation: Option<String>,
    /// A data set without which the claim is not run.
    pub needs: Option<String>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Across {
    GeometricMean,
    Median,
}

impl Claim {
    pub fn is_timed(&self) -> bool {
        skywander_query::sql::words(self.measure.get_ref())
            .iter()
            .any(|word| super::results::varies_between_runs(word))
    }
}

fn yes() -> bool {
    true
}

impl Definition {
    /// `folder` holds a user's definition and its data. Built-in ones have none.
    pub fn parse(id: &str, document: Document, folder: Option<&Path>) -> Result<Self> {
        let mut definition: Self = document.parse(FORMAT)?;
        definition
            .dataset
            .values_mut()
            .for_each(|dataset| dataset.folder = folder.map(Path::to_owned));
        let definition = Self {
            id: id.to_owned(),
            document,
            builtin: folder.is_none(),
            ..definition
        };
        definition.validate()?;
        Ok(definition)
    }

    pub fn task(&self) -> &'static Task {
        tasks::find(self.task.get_ref()).expect("a parsed definition has a known task")
    }

    pub fn variant_names(&self) -> impl Iterator<Item = &str> {
        self.variants
            .get_ref()
            .iter()
            .chain(&self.peers)
            .map(|name| name.get_ref().as_str())
    }

    /// With `part` if a data set is split.
    pub fn parameter_names(&self) -> Vec<&str> {
        let blocks = self
            .points
            .get_ref()
            .iter()
            .chain(self.profile.values().map(|overrides| &overrides.set));
        let mut data = blocks
            .filter_map(|block| block.get("data"))
            .flat_map(|names| point::listed(names.get_ref()));
        let is_split = data.any(|name| {
            name.as_str()
                .and_then(|name| self.dataset(name))
                .is_some_and(|dataset| !dataset.split.is_empty())
        });
        self.points
            .get_ref()
            .iter()
            .flat_map(Block::keys)
            .map(String::as_str)
            .chain(is_split.then_some("part"))
            .unique()
            .collect()
    }

    /// The columns that its results have.
    pub fn columns(&self) -> Vec<&str> {
        super::results::columns(self.parameter_names(), self.task())
    }

    pub fn repetitions(&self, profile: Profile) -> usize {
        let chosen = self
            .profile
            .get(&profile)
            .and_then(|overrides| overrides.repetitions.as_ref())
            .or(self.repetitions.as_ref());
        chosen.map_or(if self.timed { 3 } else { 1 }, |count| *count.get_ref())
    }

    /// Seconds for one repetition of one cell.
    pub fn timeout(&self, profile: Profile) -> f64 {
        let usual = match profile {
            Profile::Smoke => 20.0,
            Profile::Default => 120.0,
            Profile::Full => 3600.0,
        };
        let chosen = self
            .profile
            .get(&profile)
            .and_then(|overrides| overrides.timeout.as_ref())
            .or(self.timeout.as_ref());
        chosen.map_or(usual, |seconds| *seconds.get_ref())
    }

    /// The condition on the points at which `variant` runs.
    pub fn restriction(&self, variant: &str, profile: Profile) -> Option<&str> {
        let chosen = self
            .profile
            .get(&profile)
            .and_then(|overrides| overrides.only.get(variant))
            .or(self.only.get(variant));
        chosen.map(|condition| condition.get_ref().as_str())
    }

    pub fn dataset(&self, name: &str) -> Option<&Dataset> {
        self.dataset
            .get(name)
            .or_else(|| MANIFEST.dataset.get(name))
    }

    /// Every combination of values in each block. The parameter written first changes slowest.
    pub fn points(&self, profile: Profile) -> Vec<Point> {
        let overrides = self.profile.get(&profile).map(|overrides| &overrides.set);
        let mut points = Vec::new();
        for block in self.points.get_ref() {
            let mut parameters: Vec<_> = block.iter().collect();
            parameters.sort_by_key(|(_, values)| values.span().start);
            let mut combinations = vec![Point::default()];
            for (name, values) in parameters {
                let values = point::listed(
                    overrides
                        .and_then(|set| set.get(name))
                        .unwrap_or(values)
                        .get_ref(),
                );
                combinations = combinations
                    .iter()
                    .flat_map(|point| values.iter().map(|value| point.with(name, value.clone())))
                    .collect();
            }
            for point in combinations {
                if !points.contains(&point) {
                    points.push(point);
                }
            }
        }
        points
    }
}
