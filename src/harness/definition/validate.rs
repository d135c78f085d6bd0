//! Finds a definition's mistakes before anything runs.

use itertools::Itertools;
use toml::Spanned;

use super::point::listed;
use super::{Block, Definition};
use crate::harness::datasets::MANIFEST;
use crate::harness::{measure, tasks};
use skywander_query::error::{Context, Result};
use skywander_query::sql::{self, Scope};
use skywander_query::table::{Column, Table};
use skywander_query::text::choices;

impl Definition {
    pub(super) fn validate(&self) -> Result<()> {
        let name = self.task.get_ref();
        self.require(&self.task, tasks::find(name).is_some(), || {
            format!(
                "there is no task `{name}`. {}",
                choices(name, tasks::TASKS.iter().map(|task| task.name))
            )
        })?;
        self.require(&self.points, !self.points.get_ref().is_empty(), || {
            "add at least one [[points]] block".to_owned()
        })?;
        self.require(&self.panels, !self.panels.get_ref().is_empty(), || {
            "add at least one [[panel]]".to_owned()
        })?;
        self.validate_variants()?;
        self.points
            .get_ref()
            .iter()
            .try_for_each(|block| self.validate_block(block))?;
        for (name, values) in self.profile.values().flat_map(|overrides| &overrides.set) {
            let known = self.parameter_names();
            self.require(values, known.contains(&name.as_str()), || {
                format!(
                    "no [[points]] block has `{name}`. {}",
                    choices(name, &known)
                )
            })?;
        }
        self.profile
            .values()
            .try_for_each(|overrides| self.validate_block(&overrides.set))?;
        for count in self
            .profile
            .values()
            .map(|overrides| &overrides.repetitions)
            .chain([&self.repetitions])
            .flatten()
        {
            self.require(count, (1..=100_000).contains(count.get_ref()), || {
                "`repetitions` must be from 1 to 100000".to_owned()
            })?;
        }
        for seconds in self
            .profile
            .values()
            .map(|overrides| &overrides.timeout)
            .chain([&self.timeout])
            .flatten()
        {
            self.require(seconds, *seconds.get_ref() > 0.0, || {
                "`timeout` must be above 0 seconds".to_owned()
            })?;
        }
        self.validate_expressions()
    }

    fn validate_variants(&self) -> Result<()> {
        let task = self.task();
        for (at, variant) in self.variants.get_ref().iter().enumerate() {
            let (name, known) = (variant.get_ref(), (task.variants)());
            let unknown = || {
                format!(
                    "{} has no variant `{name}`. {}. Outside variants join through --variants",
                    task.name,
                    choices(name, known.iter().map(|(name, _)| name))
                )
            };
            self.require(variant, task.exactness(name).is_some(), unknown)?;
            self.require(
                variant,
                !self.variant_names().take(at).contains(&name.as_str()),
                || format!("`{name}` is listed twice"),
            )?;
        }
        for peer in &self.peers {
            let name = peer.get_ref();
            self.require(peer, super::peer_adapter(name).is_some(), || {
                format!("there is no peer `{name}`. Your own tools join through --variants")
            })?;
        }
        for (name, condition) in self
            .profile
            .values()
            .flat_map(|overrides| &overrides.only)
            .chain(&self.only)
        {
            self.require(
                condition,
                self.variant_names().contains(&name.as_str()),
                || {
                    format!(
                        "`{name}` is not among the variants. {}",
                        choices(name, self.variant_names())
                    )
                },
            )?;
            self.located(
                condition,
                sql::matching_rows(
                    &empty_table(self.parameter_names()),
                    Some(condition.get_ref()),
                )
                .map_err(skywander_query::error::Error::from)
                .context("only"),
            )?;
        }
        Ok(())
    }

    fn validate_block(&self, block: &Block) -> Result<()> {
        let parameters = self.task().parameters;
        let datasets: Vec<&str> = self
            .dataset
            .keys()
            .chain(MANIFEST.dataset.keys())
            .map(String::as_str)
            .collect();
        for (name, values) in block {
            let Some(parameter) = parameters.iter().find(|parameter| parameter.name == name) else {
                return Err(self.document.error(
                    values,
                    format!(
                        "unknown parameter `{name}`. {}",
                        choices(name, parameters.iter().map(|parameter| parameter.name))
                    ),
                ));
            };
            let list = listed(values.get_ref());
            self.require(values, !list.is_empty(), || {
                format!("`{name}` has no values")
            })?;
            if let Some(objection) = list
                .iter()
                .find_map(|value| parameter.allowed.objection(value, &datasets))
            {
                return Err(self
                    .document
                    .error(values, format!("`{name}`: {objection}")));
            }
        }
        Ok(())
    }

    /// Binds every expression to the columns that the results will have.
    fn validate_expressions(&self) -> Result<()> {
        let table = empty_table(self.columns());
        for panel in self.panels.get_ref() {
            for value in [&panel.x, &panel.y] {
                self.located(
                    value,
                    sql::parse_expression(value.get_ref())
                        .and_then(|parsed| Scope::of(&table).scalar(&parsed))
                        .map_err(Into::into),
                )?;
            }
            for column in panel.facet.iter().chain(&panel.series) {
                self.located(column, table.position(column.get_ref()).map_err(Into::into))?;
            }
            if let Some(condition) = &panel.condition {
                self.located(
                    condition,
                    sql::matching_rows(&table, Some(condition.get_ref()))
                        .map_err(skywander_query::error::Error::from)
                        .context("where"),
                )?;
            }
        }
        for claim in &self.claims {
            let place = &claim.measure;
            self.located(place, measure::evaluate(place.get_ref(), &table, &[]))?;
            self.require(place, !claim.borderline || claim.is_timed(), || {
                "only a claim about times can be `borderline`".to_owned()
            })?;
            claim.each.iter().try_for_each(|column| {
                self.located(place, table.position(column).map_err(Into::into))
            })?;
            self.require(place, claim.at_least.or(claim.at_most).is_some(), || {
                "a claim needs `at_least`, `at_most` or both".to_owned()
            })?;
            self.require(
                place,
                claim
                    .needs
                    .as_ref()
                    .is_none_or(|name| self.dataset(name).is_some()),
                || "`needs` names no data set".to_owned(),
            )?;
        }
        Ok(())
    }

    fn require<T>(
        &self,
        place: &Spanned<T>,
        holds: bool,
        message: impl FnOnce() -> String,
    ) -> Result<()> {
        if holds {
            Ok(())
        } else {
            Err(self.document.error(place, message()))
        }
    }

    fn located<T>(&self, place: &Spanned<String>, outcome: Result<T>) -> Result<()> {
        outcome
            .map(drop)
            .map_err(|cause| self.document.error(place, cause))
    }
}

fn empty_table<S: ToString>(names: Vec<S>) -> Table {
    Table::new(
        "the result table",
        names
            .into_iter()
            .map(|name| (name.to_string(), Column::Integer(Vec::new())))
            .collect(),
    )
}
