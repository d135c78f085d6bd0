//! The columns to optimise, read so that smaller is always better.

use std::sync::Arc;

use skywander_query::sql;
use skywander_query::table::{Column, Kind, Table, Value, Warning};
use skywander_query::text::counted;
use skywander_query::wording::{Vocabulary, Worded};

use super::{QuestionSetting, Result};

/// A column, and which way is better.
#[derive(Debug, Clone, PartialEq)]
pub struct Goal {
    pub column: String,
    pub maximise: bool,
}

impl Goal {
    pub fn min(column: impl Into<String>) -> Self {
        Self {
            column: column.into(),
            maximise: false,
        }
    }

    pub fn max(column: impl Into<String>) -> Self {
        Self {
            column: column.into(),
            maximise: true,
        }
    }

    /// The goals to minimise, and then those to maximise.
    pub fn all(minimise: &[String], maximise: &[String]) -> Vec<Self> {
        let minimised = minimise.iter().map(Self::min);
        minimised.chain(maximise.iter().map(Self::max)).collect()
    }

    /// Negates the value of a goal to maximise. That turns the user's sign into ours, and back.
    pub fn turned(&self, value: f64) -> f64 {
        let turned = if self.maximise { -value } else { value };
        // Adding 0 makes -0 into 0.
        turned + 0.0
    }
}

/// Why goals leave nothing to compare. `file` is the table as messages name it.
#[derive(Debug)]
pub enum GoalError {
    RepeatedGoal { column: String },
    EmptyTable { file: String },
    NoRowMeetsFilter { file: String, rows: usize },
    NoCompleteRow { file: String },
}

impl Worded<QuestionSetting> for GoalError {
    fn worded(&self, front: &dyn Vocabulary<QuestionSetting>) -> String {
        match self {
            Self::RepeatedGoal { column } => format!(
                "`{column}` is a goal twice. Name each column once, with {} or with {}",
                front.name(QuestionSetting::Min),
                front.name(QuestionSetting::Max)
            ),
            Self::EmptyTable { file } => {
                format!("{file} has no usable row: there is nothing under its header")
            }
            Self::NoRowMeetsFilter { file, rows } => format!(
                "{file} has no usable row: none of its {} meets {}. Loosen the condition",
                counted(*rows, "row"),
                front.name(QuestionSetting::Filter)
            ),
            Self::NoCompleteRow { file } => format!(
                "{file} has no usable row: each one lacks a value in a column that is needed. \
                 Choose other columns"
            ),
        }
    }
}

/// The rows whose goals are all finite, with those goals turned so that smaller is better.
/// The table gets a warning of the others.
pub(super) struct GoalValues {
    /// With each column spelt as in the file.
    pub goals: Vec<Goal>,
    /// In the order of the candidates.
    pub rows: Vec<usize>,
    /// One value for each goal, row after row.
    pub values: Vec<f64>,
}

impl GoalValues {
    /// For goals that are columns of numbers.
    pub fn read(table: &Table, goals: &[Goal], candidates: &[usize]) -> Result<Self> {
        let mut found: Vec<Goal> = Vec::new();
        let mut columns = Vec::new();
        for goal in goals {
            let position = table.position(&goal.column)?;
            let column = table.names[position].clone();
            if found.iter().any(|earlier| earlier.column == column) {
                return Err(GoalError::RepeatedGoal { column }.into());
            }
            columns.push(table.column_as(position, Kind::Number)?);
            found.push(Goal {
                column,
                maximise: goal.maximise,
            });
        }
        Ok(Self::gather(table, found, &columns, candidates))
    }

    /// `columns` has each goal's numbers, in the user's sign.
    pub fn gather(
        table: &Table,
        goals: Vec<Goal>,
        columns: &[Arc<Column>],
        candidates: &[usize],
    ) -> Self {
        debug_assert_eq!(goals.len(), columns.len());
        let mut rows = Vec::new();
        let mut values = Vec::with_capacity(candidates.len() * goals.len());
        // A row is reported once, under the first goal that it lacks.
        let mut skipped_by_goal = vec![Vec::new(); goals.len()];
        for &row in candidates {
            let start = values.len();
            let turned =
                |(goal, column): (&Goal, &Arc<Column>)| goal.turned(column.value(row).number());
            values.extend(goals.iter().zip(columns).map(turned));
            match values[start..].iter().position(|value| !value.is_finite()) {
                None => rows.push(row),
                Some(goal) => {
                    values.truncate(start);
                    skipped_by_goal[goal].push(row);
                }
            }
        }
        for (goal, skipped) in goals.iter().zip(&skipped_by_goal) {
            warn_of_skipped(table, skipped, &goal.column);
        }
        Self {
            goals,
            rows,
            values,
        }
    }

    /// The goals of the row at `index` in `rows`.
    pub fn point(&self, index: usize) -> &[f64] {
        &self.values[index * self.goals.len()..][..self.goals.len()]
    }

    /// Says which step left no row, if one did. `matching` rows have met the filter.
    pub fn require_rows(&self, table: &Table, matching: usize) -> Result<(), GoalError> {
        if !self.rows.is_empty() {
            return Ok(());
        }
        let file = table.origin.clone();
        Err(match (table.rows, matching) {
            (0, _) => GoalError::EmptyTable { file },
            (rows, 0) => GoalError::NoRowMeetsFilter { file, rows },
            _ => GoalError::NoCompleteRow { file },
        })
    }
}

/// The rows that meet the `condition` which was given for `setting`, ascending. Without one, all.
pub(super) fn matching_rows(
    table: &Table,
    condition: Option<&str>,
    setting: QuestionSetting,
) -> Result<Vec<usize>> {
    sql::matching_rows(table, condition).map_err(|cause| setting.blame(cause))
}

/// Whether a cell is neither missing nor infinite.
pub(super) fn is_usable(cell: Value) -> bool {
    !matches!(
        cell,
        Value::Null | Value::Number(f64::INFINITY | f64::NEG_INFINITY)
    )
}

/// Notes on the table that `rows` take no part, for want of a value in `column`.
pub(super) fn warn_of_skipped(table: &Table, rows: &[usize], column: &str) {
    if !rows.is_empty() {
        table.warn(Warning::skipped_rows(&table.origin, column, rows));
    }
}
