//! Finds a definition's mistakes before anything runs.

use itertools::Itertools;
use skywander_query::sql::{self, Scope};
use skywander_query::table::{Column, Table, same_name};
use toml::Spanned;

use super::claim::Claim;
use super::experiment::Definition;
use super::schema::{self, Block};
use crate::drawing::{AxisKeys, ChartKind, Panel, Place, Scale, Stated};
use crate::error::{Mistake, Result, Unknown};
use crate::summaries;
use crate::task::{Datum, ParameterError, Point};

const MAX_REPETITIONS: usize = 100_000;
pub const MAX_SEEDS: usize = 10_000;
/// An axis with its margins must not overflow.
const MAX_ON_AXIS: f64 = 1e100;

/// Returns the names that are no columns of the task, and so must be those of counters.
pub fn validate(definition: &Definition) -> Result<Vec<String>> {
    let keys = &definition.keys;
    if keys.points.get_ref().is_empty() {
        definition.refuse(&keys.points, Mistake::NoPoints)?;
    }
    if keys.panels.get_ref().is_empty() {
        definition.refuse(&keys.panels, Mistake::NoPanels)?;
    }
    definition.check_contenders()?;
    definition.check_restrictions()?;
    definition.check_points()?;
    definition.check_limits()?;
    definition.find_counters()
}

impl Definition {
    /// Whether its panels and claims hold for results that have these `counters`.
    pub(crate) fn check_with(&self, counters: &[&str]) -> Result<()> {
        // Binding an expression to the columns finds its mistakes, and needs no rows.
        let results = empty_table(self.columns().names().chain(counters.iter().copied()));
        for panel in self.panels() {
            self.check_panel(panel, &results)?;
        }
        for claim in self.claims() {
            self.check_claim(claim, &results)?;
        }
        Ok(())
    }

    /// The unknown words without which, as columns, the definition does not hold.
    fn find_counters(&self) -> Result<Vec<String>> {
        let Err(mistake) = self.check_with(&[]) else {
            return Ok(Vec::new());
        };
        if !self.task.takes_outside_variants {
            return Err(mistake);
        }
        let columns = self.columns();
        let words = self
            .column_users()
            .into_iter()
            .flat_map(|(text, _)| sql::words(text));
        let unknown = words
            .filter(|word| !columns.names().any(|name| same_name(name, word)))
            .unique_by(|word| word.to_lowercase())
            .collect_vec();
        let without = |left_out: &str| {
            unknown
                .iter()
                .map(String::as_str)
                .filter(|it| *it != left_out)
                .collect_vec()
        };
        self.check_with(&without(""))?;
        let is_needed = |word: &&String| self.check_with(&without(word)).is_err();
        Ok(unknown.iter().filter(is_needed).cloned().collect())
    }

    fn check_contenders(&self) -> Result<()> {
        for (position, written) in self.keys.variants.iter().enumerate() {
            let name = written.get_ref();
            if self.task.variant(name).is_none() {
                let known = self.task.variants.iter().map(|variant| &variant.name);
                let variant = Unknown::new(name, known);
                return self.refuse(
                    written,
                    Mistake::UnknownVariant {
                        task: self.task.name.clone(),
                        variant,
                    },
                );
            }
            if self.variant_names().take(position).contains(&name.as_str()) {
                return self.refuse(written, Mistake::ListedTwice { name: name.clone() });
            }
        }
        for written in &self.keys.peers {
            let name = written.get_ref();
            if self.registry.peer_adapter(name).is_none() {
                return self.refuse(written, Mistake::UnknownPeer { name: name.clone() });
            }
        }
        Ok(())
    }

    fn check_restrictions(&self) -> Result<()> {
        let parameters = empty_table(self.parameter_names());
        let of_profiles = self
            .keys
            .profiles
            .values()
            .flat_map(|overrides| &overrides.only);
        for (name, condition) in of_profiles.chain(&self.keys.only) {
            if !self.variant_names().contains(&name.as_str()) {
                let unknown = Unknown::new(name, self.variant_names());
                return self.refuse(condition, Mistake::NotAContender(unknown));
            }
            self.check_condition("only", condition, &parameters)?;
        }
        Ok(())
    }

    fn check_points(&self) -> Result<()> {
        for block in self.keys.points.get_ref() {
            self.check_block(block)?;
        }
        let written = self.parameter_names();
        for overrides in self.keys.profiles.values() {
            for (name, values) in &overrides.set {
                if !written.contains(&name.as_str()) {
                    return self.refuse(
                        values,
                        Mistake::NothingToOverride(Unknown::new(name, &written)),
                    );
                }
            }
            self.check_block(&overrides.set)?;
        }
        Ok(())
    }

    fn check_block(&self, block: &Block) -> Result<()> {
        for (name, values) in block {
            if let Err(mistake) = self.check_parameter(name, schema::listed(values.get_ref())) {
                return self.refuse(values, *mistake);
            }
        }
        Ok(())
    }

    fn check_parameter(
        &self,
        name: &str,
        values: &[toml::Value],
    ) -> std::result::Result<(), Box<Mistake>> {
        let parameter = name.to_owned();
        if !self.task.parameters().contains(&name) {
            return Err(
                Mistake::UnknownParameter(Unknown::new(name, self.task.parameters())).into(),
            );
        }
        if values.is_empty() {
            return Err(Mistake::NoValues { parameter }.into());
        }
        for written in values {
            let Some(value) = schema::datum(written) else {
                return Err(Mistake::NotAValue {
                    parameter,
                    written: written.to_string(),
                }
                .into());
            };
            if let Err(cause) = self.check_value(name, &value) {
                return Err(Mistake::Value {
                    parameter,
                    value,
                    cause,
                }
                .into());
            }
        }
        Ok(())
    }

    /// Only the harness knows the data sets, so it checks `data`, and the task all else.
    fn check_value(&self, name: &str, value: &Datum) -> std::result::Result<(), ParameterError> {
        let Some(generators) = self.task.generators.filter(|_| name == Point::DATA) else {
            return self.task.check_value(name, value);
        };
        let datasets = self
            .keys
            .datasets
            .keys()
            .chain(self.registry.manifest.datasets.keys());
        let allowed = generators
            .iter()
            .copied()
            .chain(datasets.map(String::as_str))
            .collect_vec();
        match value.as_text() {
            Some(name) if allowed.contains(&name) => Ok(()),
            _ => Err(ParameterError::not_among(&allowed)),
        }
    }

    fn check_limits(&self) -> Result<()> {
        let profiles = || self.keys.profiles.values();
        let repetitions = profiles().map(|overrides| &overrides.repetitions);
        for count in repetitions.chain([&self.keys.repetitions]).flatten() {
            if !(1..=MAX_REPETITIONS).contains(count.get_ref()) {
                return self.refuse(
                    count,
                    Mistake::Repetitions {
                        max: MAX_REPETITIONS,
                    },
                );
            }
        }
        if let Some(count) = &self.keys.seeds
            && !(1..=MAX_SEEDS).contains(count.get_ref())
        {
            return self.refuse(count, Mistake::Seeds { max: MAX_SEEDS });
        }
        let timeouts = profiles().map(|overrides| &overrides.timeout);
        for seconds in timeouts.chain([&self.keys.timeout]).flatten() {
            if seconds.get_ref().is_nan() || *seconds.get_ref() <= 0.0 {
                return self.refuse(seconds, Mistake::Timeout);
            }
        }
        Ok(())
    }

    fn check_panel(&self, panel: &Panel, results: &Table) -> Result<()> {
        if let Some(written) = &panel.kind
            && let ChartKind::Registered(kind) = written.get_ref()
            && self.registry.chart(kind).is_none()
        {
            let known = ChartKind::COMMON
                .into_iter()
                .chain(self.registry.chart_kinds());
            return self.refuse(written, Mistake::UnknownChart(Unknown::new(kind, known)));
        }
        for expression in [&panel.x, &panel.y] {
            let parsed = sql::parse_expression(expression.get_ref());
            if let Err(cause) = parsed.and_then(|parsed| Scope::of(results).scalar(&parsed)) {
                return self.refuse(expression, Mistake::Expression(cause));
            }
        }
        for column in itertools::chain!(&panel.facet, &panel.series, &panel.settings) {
            if let Err(cause) = results.position(column.get_ref()) {
                return self.refuse(column, Mistake::Column(cause));
            }
        }
        for (key, expression, better) in [
            ("x_better", &panel.x, panel.x_better),
            ("y_better", &panel.y, panel.y_better),
        ] {
            let is_known = better.or(self.better(expression.get_ref())).is_some();
            if *panel.kind() == ChartKind::TradeOff && !is_known {
                return self.refuse(expression, Mistake::NoDirection { key });
            }
        }
        self.check_axis(panel.x_axis())?;
        self.check_axis(panel.y_axis())?;
        self.check_stated(panel)?;
        match &panel.condition {
            Some(condition) => self.check_condition("where", condition, results),
            None => Ok(()),
        }
    }

    fn check_axis(&self, axis: AxisKeys) -> Result<()> {
        if let Some(range) = axis.range {
            self.check_on_axis(range, range.get_ref().clone(), axis.scale)?;
            if !matches!(range.get_ref()[..], [low, high] if low < high) {
                return self.refuse(range, Mistake::EmptyRange);
            }
        }
        match axis.ticks {
            Some(ticks) => self.check_on_axis(ticks, ticks.get_ref().clone(), axis.scale),
            None => Ok(()),
        }
    }

    fn check_stated(&self, panel: &Panel) -> Result<()> {
        for written in &panel.stated {
            let Stated { x, y, .. } = written.get_ref();
            if !matches!(
                panel.kind(),
                ChartKind::Lines | ChartKind::Bars | ChartKind::Table
            ) {
                return self.refuse(written, Mistake::StatedInOtherChart);
            }
            if x.is_none() && y.is_none() {
                return self.refuse(written, Mistake::StatedNowhere);
            }
            self.check_on_axis(written, x.as_ref().and_then(Place::number), panel.x_scale)?;
            self.check_on_axis(written, *y, panel.y_scale)?;
        }
        Ok(())
    }

    fn check_on_axis<T>(
        &self,
        place: &Spanned<T>,
        values: impl IntoIterator<Item = f64>,
        scale: Scale,
    ) -> Result<()> {
        let fits = |value: &f64| {
            let size = value.abs();
            scale.shows(*value)
                && (size == 0.0 || (1.0 / MAX_ON_AXIS..=MAX_ON_AXIS).contains(&size))
        };
        match values.into_iter().find(|value| !fits(value)) {
            Some(value) => self.refuse(
                place,
                Mistake::NotOnAxis {
                    value,
                    max: MAX_ON_AXIS,
                },
            ),
            None => Ok(()),
        }
    }

    fn check_claim(&self, claim: &Claim, results: &Table) -> Result<()> {
        let place = &claim.measure;
        if let Err(cause) = summaries::check(claim.measure.get_ref(), results) {
            return self.refuse(place, Mistake::Summary(cause));
        }
        if claim.borderline && !claim.is_timed(&self.columns()) {
            return self.refuse(place, Mistake::BorderlineWithoutTimes);
        }
        if let Some(cause) = claim
            .each
            .iter()
            .find_map(|column| results.position(column).err())
        {
            return self.refuse(place, Mistake::Column(cause));
        }
        if claim.at_least.is_none() && claim.at_most.is_none() {
            return self.refuse(place, Mistake::NoBound);
        }
        if claim
            .timeout_share
            .is_some_and(|share| !(0.0..=1.0).contains(&share))
        {
            return self.refuse(place, Mistake::TimeoutShare);
        }
        if claim
            .needs
            .as_ref()
            .is_some_and(|name| self.dataset(name).is_none())
        {
            return self.refuse(place, Mistake::NeedsNoDataset);
        }
        Ok(())
    }

    fn check_condition(
        &self,
        key: &'static str,
        condition: &Spanned<String>,
        table: &Table,
    ) -> Result<()> {
        match sql::matching_rows(table, Some(condition.get_ref())) {
            Ok(_) => Ok(()),
            Err(cause) => self.refuse(condition, Mistake::Condition { key, cause }),
        }
    }

    fn refuse<T>(&self, place: &Spanned<T>, mistake: Mistake) -> Result<()> {
        Err(self.document.error(place, mistake))
    }
}

/// A column without rows fits any kind.
pub(super) fn empty_table<'a>(names: impl IntoIterator<Item = &'a str>) -> Table {
    let column = |name: &str| (name.to_owned(), Column::Integer(Vec::new().into()));
    Table::new("the result table", names.into_iter().map(column).collect())
}
