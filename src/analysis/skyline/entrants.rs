//! The rows that take part in a question, with their goals as numbers.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use skywander_core::skyline::Rows;
use skywander_query::table::{Column, Table, Value};

use super::{GoalColumn, Question, Scale, SkylineError};
use crate::analysis::goals::{Goal, GoalValues, matching_rows};
use crate::analysis::{QuestionSetting, Result};

/// What the studies of all groups share. There is at least one goal, and at least one row.
pub struct Entrants {
    /// With each column spelt as in the file.
    pub goals: Vec<Goal>,
    /// By goal.
    pub columns: Vec<GoalColumn>,
    /// The rows that take part, ascending.
    pub rows: Vec<usize>,
    /// The rows that meet the filter, but lack a finite value in a goal, ascending.
    pub skipped: Vec<usize>,
    pub table_rows: usize,
    pub(super) ids: Option<Arc<Column>>,
    /// `None` stands for all rows, and saves listing them.
    rows_to_show: Option<Vec<usize>>,
    /// The goals of `rows`, row after row, turned so that smaller is better. All are finite.
    values: Vec<f64>,
}

/// Why a row of the table takes no part.
#[derive(Debug, Clone, PartialEq)]
pub enum Absence {
    Filtered,
    /// These goals are missing or not finite.
    Skipped(Vec<usize>),
}

impl Entrants {
    /// Warnings about the table's cells stay on the table, whether or not this fails.
    pub(super) fn read(table: &Table, question: &Question) -> Result<Arc<Self>> {
        let asked = question.all_goals(table)?;
        let ids = id_column(table, question)?;
        let show = question.show.as_deref();
        let rows_to_show = show.map(|_| matching_rows(table, show, QuestionSetting::Show));
        let rows_to_show = rows_to_show.transpose()?;
        let condition = question.condition.as_deref();
        let matching = matching_rows(table, condition, QuestionSetting::Filter)?;
        let matching_count = matching.len();
        let mut candidates = without_excluded(matching, table, question)?;

        let (goals, columns) = question.read_goals(table, asked, &candidates)?;
        let numbers = columns.iter().map(|it| it.numbers.clone()).collect_vec();
        let usable = GoalValues::gather(table, goals, &numbers, &candidates);
        usable.require_rows(table, matching_count)?;
        Rows::new(&usable.values, columns.len()).map_err(|cause| SkylineError::InvalidRows {
            file: table.origin.clone(),
            cause,
        })?;
        let mut usable_rows = usable.rows.iter().peekable();
        candidates.retain(|row| usable_rows.next_if_eq(&row).is_none());
        Ok(Arc::new(Self {
            goals: usable.goals,
            columns,
            rows: usable.rows,
            skipped: candidates,
            table_rows: table.rows,
            ids,
            rows_to_show,
            values: usable.values,
        }))
    }

    /// The goals of [`rows`](Self::rows), with smaller being better.
    pub fn points(&self) -> Rows<'_> {
        Rows::trusted(&self.values, self.goals.len())
    }

    /// As in the file: a number, a date or a category.
    pub fn cell(&self, row: usize, goal: usize) -> Value<'_> {
        self.columns[goal].cells.value(row)
    }

    /// Which way is better, for people: `higher`, `earlier`, `nearer 21`.
    pub fn better(&self, goal: usize) -> String {
        let column = &self.columns[goal];
        let maximise = self.goals[goal].maximise;
        match (&column.scale, column.target) {
            (_, Some(target)) => format!("nearer {target}"),
            (Scale::Times, _) => String::from(if maximise { "later" } else { "earlier" }),
            (Scale::Levels(levels), _) if levels.len() == 2 => {
                levels[usize::from(maximise)].clone()
            }
            _ => String::from(if maximise { "higher" } else { "lower" }),
        }
    }

    /// Where the row is in [`rows`](Self::rows), if it takes part.
    pub fn index(&self, row: usize) -> Option<usize> {
        self.rows.binary_search(&row).ok()
    }

    /// Whether the row meets the question's `show`.
    pub fn is_shown(&self, row: usize) -> bool {
        let rows = self.rows_to_show.as_ref();
        rows.is_none_or(|rows| rows.binary_search(&row).is_ok())
    }

    /// `None` if the row takes part. It must be a row of the table.
    pub fn absence(&self, row: usize) -> Option<Absence> {
        if self.skipped.binary_search(&row).is_err() {
            return self.index(row).is_none().then_some(Absence::Filtered);
        }
        let is_lacking = |column: &GoalColumn| !column.numbers.value(row).number().is_finite();
        let goals = self.columns.iter().positions(is_lacking);
        Some(Absence::Skipped(goals.collect()))
    }

    /// Why nothing can be said of a row that takes no part.
    pub(super) fn refusal(&self, row: usize) -> SkylineError {
        let table_rows = self.table_rows;
        if row >= table_rows {
            return SkylineError::NoSuchRow { row, table_rows };
        }
        let name = self.described(row);
        match self.absence(row) {
            Some(Absence::Skipped(_)) => SkylineError::RowLacksValue { name },
            Some(Absence::Filtered) => SkylineError::RowFilteredOut { name },
            None => SkylineError::RowOfAnotherGroup { name },
        }
    }
}

fn id_column(table: &Table, question: &Question) -> Result<Option<Arc<Column>>> {
    let (Some(name), None) = (&question.id, &question.written_ids) else {
        return Ok(question.written_ids.clone());
    };
    match table.position(name).and_then(|it| table.column(it)) {
        Ok(ids) => Ok(Some(ids)),
        Err(cause) => Err(QuestionSetting::Id.blame(cause)),
    }
}

fn without_excluded(
    mut rows: Vec<usize>,
    table: &Table,
    question: &Question,
) -> Result<Vec<usize>> {
    if rows.is_empty() {
        return Ok(rows);
    }
    let excluded: FxHashSet<usize> = question.excluded.iter().copied().collect();
    rows.retain(|row| !excluded.contains(row));
    if rows.is_empty() {
        let file = table.origin.clone();
        return Err(SkylineError::AllExcluded { file }.into());
    }
    Ok(rows)
}
