//! The columns to optimise, read so that smaller is always better.

use std::sync::Arc;

use skywander_query::error::{Result, fail};
use skywander_query::table::{Column, Kind, Table, Warning};
use skywander_query::text::counted;

#[derive(Debug, Clone, PartialEq)]
pub struct Goal {
    pub column: String,
    pub maximise: bool,
}

impl Goal {
    pub fn all(minimise: &[String], maximise: &[String]) -> Vec<Self> {
        let goals = |columns: &[String], maximise| {
            columns
                .iter()
                .map(|column| Self {
                    column: column.clone(),
                    maximise,
                })
                .collect::<Vec<_>>()
        };
        [goals(minimise, false), goals(maximise, true)].concat()
    }

    /// From the user's sign to ours, and back.
    pub fn turned(&self, value: f64) -> f64 {
        // Adding 0 turns -0 into 0.
        (if self.maximise { -value } else { value }) + 0.0
    }
}

/// The rows whose goals are all finite.
pub struct Outcomes {
    /// With each column spelt as in the file.
    pub goals: Vec<Goal>,
    pub rows: Vec<usize>,
    /// One value per goal, row after row.
    pub values: Vec<f64>,
    pub skipped_rows: usize,
}

impl Outcomes {
    pub fn read(table: &Table, goals: &[Goal], candidates: &[usize]) -> Result<Self> {
        Self::read_with(table, goals, candidates, |position| {
            Ok(table.column_as(position, Kind::Number)?)
        })
    }

    /// `numbers` gives the column at a position as numbers.
    pub fn read_with(
        table: &Table,
        goals: &[Goal],
        candidates: &[usize],
        mut numbers: impl FnMut(usize) -> Result<Arc<Column>>,
    ) -> Result<Self> {
        let mut outcomes = Self {
            goals: Vec::new(),
            rows: Vec::new(),
            values: Vec::new(),
            skipped_rows: 0,
        };
        let mut columns = Vec::new();
        for goal in goals {
            let position = table.position(&goal.column)?;
            let column = table.names[position].clone();
            if outcomes
                .goals
                .iter()
                .any(|earlier| earlier.column == column)
            {
                fail!(
                    "`{column}` is a goal twice. Name each column once, with --min or with --max"
                );
            }
            columns.push(numbers(position)?);
            outcomes.goals.push(Goal {
                column,
                ..goal.clone()
            });
        }
        outcomes.values.reserve(candidates.len() * goals.len());
        let mut skipped = vec![Vec::new(); goals.len()];
        for &row in candidates {
            let start = outcomes.values.len();
            outcomes.values.extend(
                goals
                    .iter()
                    .zip(&columns)
                    .map(|(goal, column)| goal.turned(column.value(row).number())),
            );
            match outcomes.values[start..]
                .iter()
                .position(|value| !value.is_finite())
            {
                None => outcomes.rows.push(row),
                Some(goal) => {
                    outcomes.values.truncate(start);
                    skipped[goal].push(row);
                }
            }
        }
        for (goal, rows) in outcomes.goals.iter().zip(&skipped) {
            outcomes.skipped_rows += report_skipped(table, rows, &goal.column);
        }
        Ok(outcomes)
    }
}

pub fn report_skipped(table: &Table, rows: &[usize], column: &str) -> usize {
    if !rows.is_empty() {
        table.warn(Warning::skipped_rows(&table.origin, column, rows));
    }
    rows.len()
}

/// Says which step left nothing.
pub fn require_rows(table: &Table, matching: usize, usable: usize) -> Result<()> {
    let origin = &table.origin;
    match (table.rows, matching, usable) {
        (0, _, _) => fail!("{origin} has no usable row: there is nothing under its header"),
        (rows, 0, _) => fail!(
            "{origin} has no usable row: none of its {} meets --where. Loosen the condition",
            counted(rows, "row")
        ),
        (_, _, 0) => {
            fail!(
                "{origin} has no usable row: each one lacks a value in a column that is needed. Choose other columns"
            )
        }
        _ => Ok(()),
    }
}
