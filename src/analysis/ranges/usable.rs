//! The rows that take part, read once for all groups.

use std::sync::Arc;

use skywander_query::table::{Column, Kind, Table};

use super::order::{KeyedRow, in_order};
use super::{Every, Question, RangesError};
use crate::analysis::goals::{GoalValues, is_usable, matching_rows, warn_of_skipped};
use crate::analysis::{QuestionSetting, Result};

/// The rows that meet the filter, and have a finite value in each goal and in the column to cut.
/// There is at least one.
pub(super) struct UsableRows {
    /// The column to cut, spelt as in the file.
    pub by: String,
    /// That column, with the start of its bin in place of each cell.
    pub column: Arc<Column>,
    /// The rows that meet the filter, usable or not, ascending.
    pub matching: Vec<usize>,
    pub goals: GoalValues,
}

impl UsableRows {
    /// Warnings about the table's cells stay on the table, whether or not this fails.
    pub fn read(table: &Table, question: &Question, max_goals: usize) -> Result<Self> {
        let goals = question.goals.len();
        if !(1..=max_goals).contains(&goals) {
            return Err(RangesError::WrongNumberOfGoals { goals, max_goals }.into());
        }
        let by_position = table.position(&question.by)?;
        let by = table.names[by_position].clone();
        let mut column = column_to_cut(table, by_position, question.every)?;

        let condition = question.condition.as_deref();
        let matching = matching_rows(table, condition, QuestionSetting::Filter)?;
        let (with_value, without_value): (Vec<usize>, Vec<usize>) = matching
            .iter()
            .partition(|&&row| is_usable(column.value(row)));
        let goals = GoalValues::read(table, &question.goals, &with_value)?;
        warn_of_skipped(table, &without_value, &by);
        goals.require_rows(table, matching.len())?;

        if let Some(every) = question.every {
            column = Arc::new(every.binned(&column, &by)?);
        }
        Ok(Self {
            by,
            column,
            matching,
            goals,
        })
    }

    /// In the order of the column to cut, and then of the file.
    pub fn in_order(&self) -> Vec<KeyedRow> {
        in_order(&self.column, &self.goals.rows)
    }
}

fn column_to_cut(table: &Table, position: usize, every: Option<Every>) -> Result<Arc<Column>> {
    let column = table.column_to_order_by(position)?;
    if column.kind() == Kind::Text && every.is_some_and(Every::is_for_dates) {
        // `2024-01` passes for text until dates are asked for.
        return Ok(table.column_as(position, Kind::Time)?);
    }
    Ok(column)
}
