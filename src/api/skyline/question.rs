//! What is asked of a table.

use skywander_core::skyline::{AUTO, Builtin};

use super::{Fronts, Narrowing, Skyline};
use crate::analysis::goals::Goal;
use crate::analysis::skyline::{self, Decision, Order, Study, algorithm_named};
use crate::api::{Error, Source, Table};

/// The goals of a skyline, and the rows that take part. It needs at least one goal.
///
/// A goal is a column of numbers, dates or truth values, one of categories that has an
/// [`order`](Self::order), or an SQL expression such as `price / area`.
/// A row whose goal is missing or not finite is skipped, with a warning.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Question {
    question: skyline::Question,
    algorithm: Option<String>,
}

impl Question {
    /// A question with no goals yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a goal where less, or earlier, is better.
    pub fn min(mut self, column: impl Into<String>) -> Self {
        self.question.goals.push(Goal::min(column));
        self
    }

    /// Adds a goal where more, or later, is better.
    pub fn max(mut self, column: impl Into<String>) -> Self {
        self.question.goals.push(Goal::max(column));
        self
    }

    /// Adds a goal with categories, lowest first. Higher is better, unless [`min`](Self::min) names
    /// the column.
    pub fn order(
        mut self,
        column: impl Into<String>,
        levels: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.question.orders.push(Order {
            column: column.into(),
            levels: levels.into_iter().map(Into::into).collect(),
        });
        self
    }

    /// Adds a goal where nearer to a value is better. That is written as a cell of the column
    /// would be, such as `21` or `2024-07-01`.
    pub fn near(mut self, column: impl Into<String>, value: impl ToString) -> Self {
        self.question.near.push((column.into(), value.to_string()));
        self
    }

    /// The column that names the rows, for [`Skyline::find`], [`Skyline::id`] and messages.
    pub fn id(mut self, column: impl Into<String>) -> Self {
        self.question.id = Some(column.into());
        self
    }

    /// Uses only the rows that meet this SQL condition. It replaces an earlier one.
    pub fn filter(mut self, condition: impl Into<String>) -> Self {
        self.question.condition = Some(condition.into());
        self
    }

    /// Lists only the skyline rows that meet this SQL condition. The others still count.
    pub fn show(mut self, condition: impl Into<String>) -> Self {
        self.question.show = Some(condition.into());
        self
    }

    /// Keeps the rows that have an infinite goal, which are otherwise skipped.
    pub fn keep_infinite(mut self) -> Self {
        self.question.keeps_infinite = true;
        self
    }

    /// The built-in algorithm to use. All give the same skyline, and the default is `auto`.
    pub fn algorithm(mut self, name: impl Into<String>) -> Self {
        self.algorithm = Some(name.into());
        self
    }

    /// Reads the columns that it needs. Ids stay as the file spells them.
    pub fn load(&self, source: &Source) -> Result<Table, Error> {
        self.load_for(source, &Narrowing::new())
    }

    /// As [`load`](Self::load), with the columns that `narrowing` needs.
    pub fn load_for(&self, source: &Source, narrowing: &Narrowing) -> Result<Table, Error> {
        let table = self.question.load(&source.0, &narrowing.0.group_by);
        Ok(Table::of_source(&source.0, table.map_err(Error::of)?))
    }

    /// Finds the skyline of each group, and takes the steps of `narrowing` from there.
    pub fn narrow(&self, table: &Table, narrowing: &Narrowing) -> Result<Fronts, Error> {
        let (narrowing, algorithm) = (narrowing.checked()?, self.chosen_algorithm()?);
        let shared = table.share();
        let question = self.question.clone().in_file_order();
        let decision = Decision::make(&shared, &question, narrowing, algorithm);
        let (decision, warnings) = (decision.map_err(Error::of)?, table.warnings_with(&shared));
        Ok(Fronts::new(table.clone(), decision, warnings))
    }

    fn chosen_algorithm(&self) -> Result<&'static Builtin, Error> {
        algorithm_named(self.algorithm.as_deref().unwrap_or(AUTO.name)).map_err(Error::of)
    }

    /// Finds the table's skyline.
    pub fn answer(&self, table: &Table) -> Result<Skyline, Error> {
        let algorithm = self.chosen_algorithm()?;
        let shared = table.share();
        let question = self.question.clone().in_file_order();
        let study = Study::read_with(&shared, &question, algorithm).map_err(Error::of)?;
        let warnings = table.warnings_with(&shared);
        Ok(Skyline::new(table.clone(), study, warnings))
    }
}
