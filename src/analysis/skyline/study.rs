//! The skyline that answers a question, with the rows that it was found among.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use skywander_core::lens::Standardised;
use skywander_core::protocol::timed;
use skywander_core::skyline::{self, AUTO, Algorithm, RankedSkyline, Rows, Work};
use skywander_query::table::{Column, Table, Value};

use super::{Question, SkylineError};
use crate::analysis::goals::{Goal, GoalValues, is_usable, matching_rows};
use crate::analysis::{AnalysisError, AnalysisWarning, QuestionSetting, Result};

/// A table's skyline. It has at least one goal, and at least one row.
pub struct Study {
    /// With each column spelt as in the file.
    pub goals: Vec<Goal>,
    /// The rows that take part, ascending.
    pub rows: Vec<usize>,
    /// The skyline's rows, ascending, with those that are not shown.
    pub skyline: Vec<usize>,
    /// By place: whether the row meets the question's `show`.
    pub shown: Vec<bool>,
    /// How many rows meet the filter, but lack a finite value in a goal.
    pub skipped_rows: usize,
    pub solve_seconds: f64,
    pub(super) table_rows: usize,
    /// By place: the row's index in `rows`.
    pub(super) members: Vec<usize>,
    pub(super) ids: Option<Arc<Column>>,
    pub(super) cache: Cache,
    /// The goals of `rows`, row after row, turned so that smaller is better. All are finite.
    values: Vec<f64>,
    /// By goal: its whole column.
    cells: Vec<Arc<Column>>,
}

/// What is costly, and is computed when it is first asked for.
#[derive(Default)]
pub(super) struct Cache {
    skyline_values: OnceLock<Vec<f64>>,
    pub scores: OnceLock<Vec<usize>>,
    pub ranked_skyline: OnceLock<RankedSkyline>,
    pub standardised: OnceLock<Standardised>,
}

/// The built-in variant of that name.
pub fn algorithm_named(name: &str) -> Result<&'static dyn Algorithm> {
    skyline::variant(name).ok_or_else(|| AnalysisError::UnknownAlgorithm {
        name: name.to_owned(),
        known: skyline::VARIANTS.iter().map(|it| it.name).collect(),
    })
}

impl Study {
    /// With the default algorithm.
    pub fn read(table: &Table, question: &Question) -> Result<Self> {
        Self::read_with(table, question, &AUTO)
    }

    /// Warnings about the table's cells stay on the table, whether or not this fails.
    pub fn read_with(
        table: &Table,
        question: &Question,
        algorithm: &dyn Algorithm,
    ) -> Result<Self> {
        let goals = question.all_goals(table)?;
        let ids = id_column(table, question)?;
        let rows_to_show = rows_to_show(table, question)?;
        let matching = matching_rows(
            table,
            question.condition.as_deref(),
            QuestionSetting::Filter,
        )?;
        let matching_count = matching.len();
        let candidates = without_excluded(matching, table, question)?;

        let mut cells = Vec::new();
        let usable = GoalValues::read_with(table, &goals, &candidates, |position| {
            let column = question.goal_column(table, position, &candidates)?;
            cells.push(column.cells);
            Ok(column.numbers)
        })?;
        usable.require_rows(table, matching_count)?;
        let invalid = |cause| SkylineError::InvalidRows {
            file: table.origin.clone(),
            cause,
        };
        let points = Rows::new(&usable.values, goals.len()).map_err(invalid)?;

        let (members, solve_seconds) = timed(|| algorithm.skyline(points, &mut Work::default()));
        debug_assert!(!members.is_empty() && members.is_sorted());
        let skyline: Vec<usize> = members.iter().map(|&index| usable.rows[index]).collect();
        let is_shown = |row: &usize| match &rows_to_show {
            Some(rows) => rows.binary_search(row).is_ok(),
            None => true,
        };
        Ok(Self {
            goals: usable.goals,
            rows: usable.rows,
            shown: skyline.iter().map(is_shown).collect(),
            skyline,
            skipped_rows: usable.skipped_rows,
            solve_seconds,
            table_rows: table.rows,
            members,
            ids,
            cache: Cache::default(),
            values: usable.values,
            cells,
        })
    }

    /// What the user should know about the skyline itself.
    pub fn warning(&self) -> Option<AnalysisWarning> {
        let skyline_rows = self.skyline.len();
        (!self.shown.contains(&true)).then_some(AnalysisWarning::AllHidden { skyline_rows })
    }

    /// As in the file: a number, a date or a category.
    pub fn cell(&self, row: usize, goal: usize) -> Value<'_> {
        self.cells[goal].value(row)
    }

    /// In the user's units and sign. A category is its level from 0, and a date is in microseconds.
    /// NaN if the row takes no part.
    pub fn value(&self, row: usize, goal: usize) -> f64 {
        match self.index(row) {
            Some(index) => self.goals[goal].turned(self.points().row(index)[goal]),
            None => f64::NAN,
        }
    }

    /// `None` if the row is not in the skyline.
    pub fn place(&self, row: usize) -> Option<usize> {
        self.skyline.binary_search(&row).ok()
    }

    /// The places of the skyline's rows that are not hidden.
    pub fn shown_places(&self) -> Vec<usize> {
        (0..self.skyline.len())
            .filter(|&place| self.shown[place])
            .collect()
    }

    /// The skyline's rows that are not hidden.
    pub fn shown_rows(&self) -> Vec<usize> {
        let places = self.shown_places().into_iter();
        places.map(|place| self.skyline[place]).collect()
    }

    /// The goals of [`rows`](Self::rows), with smaller being better.
    pub fn points(&self) -> Rows<'_> {
        Rows::trusted(&self.values, self.goals.len())
    }

    /// The same, by place.
    pub(super) fn skyline_points(&self) -> Rows<'_> {
        let gather = || self.points().gather(self.members.iter().copied());
        let values = self.cache.skyline_values.get_or_init(gather);
        Rows::trusted(values, self.goals.len())
    }

    /// Where the row is in [`rows`](Self::rows), if it takes part.
    pub(super) fn index(&self, row: usize) -> Option<usize> {
        self.rows.binary_search(&row).ok()
    }

    /// The row's goals, with smaller being better, or why it takes no part.
    pub fn point(&self, row: usize) -> Result<&[f64], SkylineError> {
        if let Some(index) = self.index(row) {
            return Ok(self.points().row(index));
        }
        let table_rows = self.table_rows;
        if row >= table_rows {
            return Err(SkylineError::NoSuchRow { row, table_rows });
        }
        let name = self.described(row);
        if self.cells.iter().all(|cells| is_usable(cells.value(row))) {
            Err(SkylineError::RowFilteredOut { name })
        } else {
            Err(SkylineError::RowLacksValue { name })
        }
    }
}

fn id_column(table: &Table, question: &Question) -> Result<Option<Arc<Column>>> {
    let Some(name) = &question.id else {
        return Ok(None);
    };
    match table.position(name).and_then(|it| table.column(it)) {
        Ok(ids) => Ok(Some(ids)),
        Err(cause) => Err(QuestionSetting::Id.blame(cause)),
    }
}

/// `None` stands for all rows, and saves listing them.
fn rows_to_show(table: &Table, question: &Question) -> Result<Option<Vec<usize>>> {
    let Some(condition) = &question.show else {
        return Ok(None);
    };
    matching_rows(table, Some(condition), QuestionSetting::Show).map(Some)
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
