//! A definition bound to its task, and what it asks for in each profile.

use std::sync::Arc;

use itertools::Itertools;
use skywander_query::sql;
use skywander_query::table::same_name;
use toml::Spanned;

use super::claim::Claim;
use super::document::Document;
use super::profile::Profile;
use super::schema::{self, Block, Keys, Overrides};
use super::workload::{self, Workloads};
use crate::datasets::Dataset;
use crate::drawing::{ChartKind, Look, Names, Panel};
use crate::registry::{Problem, Registry};
use crate::task::{AnyTask, Better, ColumnKind, Columns, Point, Role, is_timed_counter};

/// One experiment. It has been validated against its task.
pub struct Definition {
    pub id: String,
    pub task: Arc<AnyTask>,
    pub(crate) document: Document,
    pub(crate) is_builtin: bool,
    pub(crate) registry: Arc<Registry>,
    pub(super) keys: Keys,
    pub(crate) workloads: Workloads,
    /// The columns that its panels and claims use, and that only an outside variant can bring.
    pub(crate) counters: Vec<String>,
}

impl Definition {
    pub fn title(&self) -> &str {
        &self.keys.title
    }

    /// The built-in variants and the peers.
    pub fn variant_names(&self) -> impl Iterator<Item = &str> {
        let names = self.keys.variants.iter().chain(&self.keys.peers);
        names.map(|name| name.get_ref().as_str())
    }

    pub fn problem(&self) -> &Problem {
        self.registry
            .problem(&self.task.problem)
            .expect("the task is from this registry")
    }

    pub(crate) fn has_peer(&self, name: &str) -> bool {
        self.keys.peers.iter().any(|peer| peer.get_ref() == name)
    }

    /// Whether a variant of this name is neither built in nor a peer.
    pub(crate) fn is_outside(&self, variant: &str) -> bool {
        self.task.variant(variant).is_none() && self.registry.peer_adapter(variant).is_none()
    }

    pub(crate) fn look(&self) -> Option<&Look> {
        self.keys.figure.as_ref()
    }

    pub(crate) fn seeds(&self) -> usize {
        self.keys.seeds.as_ref().map_or(1, |count| *count.get_ref())
    }

    /// The files of the data sets that it defines itself.
    pub(crate) fn own_files(&self) -> impl Iterator<Item = &str> {
        self.keys.datasets.values().flat_map(Dataset::files)
    }

    /// Which way an expression improves, if it is one known measure, or a multiple of one.
    pub(crate) fn better(&self, expression: &str) -> Option<Better> {
        let is_factor = |part: &&str| part.parse().is_ok_and(|factor: f64| factor > 0.0);
        let parts = expression
            .split('*')
            .map(str::trim)
            .filter(|part| !is_factor(part));
        let name = parts.exactly_one().ok()?;
        match self.columns().kind(name)? {
            ColumnKind::Measure(Role::Time | Role::Cost) | ColumnKind::Memory => {
                Some(Better::Lower)
            }
            _ => self
                .task
                .traits
                .qualities
                .iter()
                .find(|it| it.0 == name)
                .map(|it| it.1),
        }
    }

    pub(crate) fn caption(&self) -> &str {
        &self.keys.caption
    }

    /// The parameters and repetitions that the profile sets, each as `name = value`.
    pub(crate) fn changed_settings(&self, profile: Profile) -> Vec<String> {
        let Some(overrides) = self.overrides(profile) else {
            return Vec::new();
        };
        let parameter = |(name, values): (&String, &toml::Spanned<toml::Value>)| {
            format!(
                "{name} = {}",
                schema::listed(values.get_ref()).iter().join(", ")
            )
        };
        let repetitions = overrides
            .repetitions
            .iter()
            .map(|count| format!("repetitions = {}", count.get_ref()));
        overrides
            .set
            .iter()
            .map(parameter)
            .chain(repetitions)
            .collect()
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.keys.timed.unwrap_or(true)
    }

    pub(crate) fn panels(&self) -> &[Panel] {
        self.keys.panels.get_ref()
    }

    pub(crate) fn names(&self) -> &Names {
        &self.keys.names
    }

    pub(crate) fn claims(&self) -> &[Claim] {
        &self.keys.claims
    }

    /// Those that some point has, with `part` if a data set is split.
    pub(crate) fn parameter_names(&self) -> Vec<&str> {
        let written = self.keys.points.get_ref().iter().flat_map(Block::keys);
        let mut names = written.map(String::as_str).unique().collect_vec();
        if self.splits_a_dataset() {
            names.push(Point::PART);
        }
        if let Some(axis) = self
            .task
            .traits
            .file_axis
            .filter(|it| names.contains(&it.file))
        {
            names.extend([axis.number, axis.item]);
        }
        names.into_iter().unique().collect()
    }

    /// The columns that its results have.
    pub(crate) fn columns(&self) -> Columns {
        let times = self.counters.iter().filter(|name| is_timed_counter(name));
        times.fold(self.task.columns(self.parameter_names()), |all, name| {
            all.with(name, ColumnKind::Measure(Role::Time))
        })
    }

    pub(crate) fn repetitions(&self, profile: Profile) -> usize {
        let of_profile = self
            .overrides(profile)
            .and_then(|set| set.repetitions.as_ref());
        match of_profile.or(self.keys.repetitions.as_ref()) {
            Some(count) => *count.get_ref(),
            None if self.is_timed() => 3,
            None => 1,
        }
    }

    /// Seconds for one repetition of one cell.
    pub(crate) fn timeout(&self, profile: Profile) -> f64 {
        let of_profile = self.overrides(profile).and_then(|set| set.timeout.as_ref());
        let written = of_profile.or(self.keys.timeout.as_ref());
        written.map_or(profile.usual_timeout_seconds(), |seconds| {
            *seconds.get_ref()
        })
    }

    /// The condition on the points at which `variant` runs.
    pub(super) fn restriction(&self, variant: &str, profile: Profile) -> Option<&Spanned<String>> {
        let of_profile = self
            .overrides(profile)
            .and_then(|set| set.only.get(variant));
        of_profile.or(self.keys.only.get(variant))
    }

    /// Its own data sets hide those of the manifest.
    pub(crate) fn dataset(&self, name: &str) -> Option<&Dataset> {
        let of_manifest = || self.registry.manifest.datasets.get(name);
        self.keys.datasets.get(name).or_else(of_manifest)
    }

    /// The data set that a point names, unless its data is generated.
    pub(crate) fn dataset_at(&self, point: &Point) -> Option<&Dataset> {
        self.task.generators?;
        self.dataset(point.text(Point::DATA)?)
    }

    /// Every combination of values in each block, once.
    pub(crate) fn points(&self, profile: Profile) -> Vec<Point> {
        let mut points = Vec::new();
        for block in self.keys.points.get_ref() {
            let expand =
                |point| workload::expand(point, self.task.traits.file_axis, &self.workloads);
            for point in combinations(block, self.overrides(profile))
                .into_iter()
                .flat_map(expand)
            {
                if !points.contains(&point) {
                    points.push(point);
                }
            }
        }
        points
    }

    /// Whether both run the same variants at the same points.
    pub(crate) fn has_cells_of(&self, other: &Self, profile: Profile) -> bool {
        let runs_alike =
            |variant| self.restriction(variant, profile) == other.restriction(variant, profile);
        self.task.name == other.task.name
            && self.variant_names().eq(other.variant_names())
            && self.variant_names().all(runs_alike)
            && self.points(profile) == other.points(profile)
            && self.repetitions(profile) == other.repetitions(profile)
    }

    /// Whether both have the same cells, and ask the same of their data.
    pub(crate) fn has_inputs_of(&self, other: &Self, profile: Profile) -> bool {
        let questions = |it: &Self| serde_json::to_string(&it.keys.datasets).ok();
        self.has_cells_of(other, profile) && questions(self) == questions(other)
    }

    /// All that may name a column of the results.
    pub(super) fn column_users(&self) -> Vec<(&str, &Spanned<String>)> {
        let of_panels = self.panels().iter().flat_map(|panel| {
            itertools::chain!(
                [&panel.x, &panel.y],
                &panel.condition,
                &panel.facet,
                &panel.series,
                &panel.settings
            )
        });
        let measures = self.claims().iter().map(|claim| &claim.measure);
        let each = self.claims().iter().flat_map(|claim| {
            claim
                .each
                .iter()
                .map(|name| (name.as_str(), &claim.measure))
        });
        of_panels
            .chain(measures)
            .map(|it| (it.get_ref().as_str(), it))
            .chain(each)
            .collect()
    }

    /// Whether a panel or a claim may read this column.
    pub(crate) fn uses(&self, column: &str) -> bool {
        let has_own_chart = self
            .panels()
            .iter()
            .any(|it| matches!(it.kind(), ChartKind::Registered(_)));
        let mut words = self
            .column_users()
            .into_iter()
            .flat_map(|(text, _)| sql::words(text));
        has_own_chart || words.any(|word| same_name(&word, column))
    }

    /// The blocks of points, and those that profiles set.
    pub(super) fn blocks(&self) -> impl Iterator<Item = &Block> {
        let of_profiles = self.keys.profiles.values().map(|overrides| &overrides.set);
        self.keys.points.get_ref().iter().chain(of_profiles)
    }

    fn overrides(&self, profile: Profile) -> Option<&Overrides> {
        self.keys.profiles.get(&profile)
    }

    fn splits_a_dataset(&self) -> bool {
        let lists = self.blocks().filter_map(|block| block.get(Point::DATA));
        let names = lists
            .flat_map(|list| schema::listed(list.get_ref()))
            .filter_map(toml::Value::as_str);
        names
            .filter_map(|name| self.dataset_at(&Point::default().with(Point::DATA, name)))
            .any(|dataset| !dataset.split.is_empty())
    }
}

/// The parameter that is written first changes slowest.
fn combinations(block: &Block, overrides: Option<&Overrides>) -> Vec<Point> {
    let mut points = vec![Point::default()];
    for (name, written) in block
        .iter()
        .sorted_by_key(|(_, values)| values.span().start)
    {
        let values = overrides
            .and_then(|overrides| overrides.set.get(name))
            .unwrap_or(written);
        let values = schema::listed(values.get_ref())
            .iter()
            .filter_map(schema::datum)
            .collect_vec();
        points = itertools::iproduct!(&points, &values)
            .map(|(point, value)| point.with(name, value.clone()))
            .collect();
    }
    points
}
