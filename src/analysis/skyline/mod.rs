//! A table's skyline, and everything that explains it, in the user's rows and units.
//!
//! A row counts from 0 in the table, a goal in [`Study::goals`], and a place in [`Study::skyline`].

mod explain;
mod names;
mod question;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};
use std::time::Instant;

pub use explain::{MOST_COMPARED, decisive_limit};
pub use question::{Order, Question};

use super::goals::{Goal, Outcomes, require_rows};
use skywander_core::lens::Standardised;
use skywander_core::skyline::{AUTO, Algorithm, RankedSkyline, Rows, Work};
use skywander_query::error::{Context, Result, fail};
use skywander_query::sql;
use skywander_query::table::{Column, Table, Value};

pub struct Study {
    /// With each column spelt as in the file.
    pub goals: Vec<Goal>,
    /// The rows that take part, ascending.
    pub rows: Vec<usize>,
    /// Ascending, with those that are not shown.
    pub skyline: Vec<usize>,
    /// By place.
    pub shown: Vec<bool>,
    pub skipped_rows: usize,
    pub solve_seconds: f64,
    table_rows: usize,
    /// The goals of `rows`, turned so that smaller is better.
    values: Vec<f64>,
    /// Where each skyline row is among `rows`.
    members: Vec<usize>,
    skyline_values: OnceLock<Vec<f64>>,
    cells: Vec<Arc<Column>>,
    ids: Option<Arc<Column>>,
    scores: OnceLock<Vec<usize>>,
    rivals: OnceLock<RankedSkyline>,
    standardised: OnceLock<Standardised>,
}

impl Study {
    pub fn read(table: &Table, question: &Question) -> Result<Self> {
        Self::read_with(table, question, &AUTO)
    }

    pub fn read_with(
        table: &Table,
        question: &Question,
        algorithm: &dyn Algorithm,
    ) -> Result<Self> {
        let goals = question.all_goals(table)?;
        let ids = question
            .id
            .as_ref()
            .map(|name| table.column(table.position(name)?))
            .transpose()
            .context("--id")?;
        let shown = question
            .show
            .as_ref()
            .map(|show| {
                sql::matching_rows(table, Some(show))
                    .map_err(skywander_query::error::Error::from)
                    .context("--show")
            })
            .transpose()?;
        let mut candidates = sql::matching_rows(table, question.condition.as_deref())
            .map_err(skywander_query::error::Error::from)
            .context("--where")?;
        let matching = candidates.len();
        let excluded: rustc_hash::FxHashSet<_> = question.excluded.iter().collect();
        candidates.retain(|row| !excluded.contains(row));
        if candidates.is_empty() && matching > 0 {
            fail!(
                "{} has no usable row: all are excluded. Take some back in",
                table.origin
            );
        }
        let mut cells = Vec::new();
        let Outcomes {
            goals,
            rows,
            values,
            skipped_rows,
        } = Outcomes::read_with(table, &goals, &candidates, |position| {
            let (column, numbers) = question.goal_column(table, position, &candidates)?;
            cells.push(column);
            Ok(numbers)
        })?;
        require_rows(table, matching, rows.len())?;

        let points = Rows::new(&values, goals.len()).context(&table.origin)?;
        let start = Instant::now();
        let members = algorithm.skyline(points, &mut Work::default());
        let solve_seconds = start.elapsed().as_secs_f64();
        let skyline: Vec<usize> = members.iter().map(|&member| rows[member]).collect();
        let shown = skyline
            .iter()
            .map(|row| {
                shown
                    .as_ref()
                    .is_none_or(|shown| shown.binary_search(row).is_ok())
            })
            .collect();
        let (table_rows, skyline_values, scores, rivals, standardised) = (
            table.rows,
            OnceLock::new(),
            OnceLock::new(),
            OnceLock::new(),
            OnceLock::new(),
        );
        Ok(Self {
            goals,
            rows,
            skyline,
            shown,
            skipped_rows,
            solve_seconds,
            table_rows,
            values,
            members,
            skyline_values,
            cells,
            ids,
            scores,
            rivals,
            standardised,
        })
    }

    /// As in the file: a number, a date or a category.
    pub fn cell(&self, row: usize, goal: usize) -> Value<'_> {
        self.cells[goal].value(row)
    }

    /// In the user's units and sign. A category is its level from 0, and a date is in microseconds.
    /// NaN if the row takes no part.
    pub fn value(&self, row: usize, goal: usize) -> f64 {
        self.index(row).map_or(f64::NAN, |index| {
            self.goals[goal].turned(self.points().row(index)[goal])
        })
    }

    pub fn place(&self, row: usize) -> Option<usize> {
        self.skyline.binary_search(&row).ok()
    }

    /// The places of the skyline's rows that are not hidden.
    pub fn shown_places(&self) -> Vec<usize> {
        (0..self.skyline.len())
            .filter(|&place| self.shown[place])
            .collect()
    }

    /// The goals of [`rows`](Self::rows), with smaller being better.
    pub fn points(&self) -> Rows<'_> {
        Rows::trusted(&self.values, self.goals.len())
    }

    fn skyline_points(&self) -> Rows<'_> {
        let values = self
            .skyline_values
            .get_or_init(|| self.points().gather(self.members.iter().copied()));
        Rows::trusted(values, self.goals.len())
    }

    fn index(&self, row: usize) -> Option<usize> {
        self.rows.binary_search(&row).ok()
    }

    fn point(&self, row: usize) -> Result<&[f64]> {
        match self.index(row) {
            Some(index) => Ok(self.points().row(index)),
            None if row >= self.table_rows => {
                fail!(
                    "there is no row {}: the table has {}",
                    row.saturating_add(1),
                    self.table_rows
                )
            }
            None if (0..self.goals.len()).any(|goal| !self.has_value(row, goal)) => {
                fail!(
                    "{} takes no part, because one of its goals is missing or not finite. Fill it in, or choose other goals",
                    self.described(row)
                )
            }
            None => fail!(
                "{} takes no part, because a filter removes it. Loosen --where, or take the row back in",
                self.described(row)
            ),
        }
    }

    fn has_value(&self, row: usize, goal: usize) -> bool {
        !matches!(
            self.cell(row, goal),
            Value::Null | Value::Number(f64::INFINITY | f64::NEG_INFINITY)
        )
    }
}
