//! A narrowed skyline for each group.

use std::fmt;

use skywander_io::polars::prelude::DataFrame;

use super::{Comparison, Front, Why};
use crate::analysis::skyline::{Decision, TooManyGoals, added};
use crate::analysis::{AnalysisWarning, FlatTable};
use crate::api::frame::to_frame;
use crate::api::{Error, ErrorKind, Table, Value, Warning};
use crate::problems::skyline::front_figure;

/// What a [`Narrowing`](super::Narrowing) leaves of each group's skyline.
pub struct Fronts {
    table: Table,
    decision: Decision,
    rows: Vec<usize>,
    warnings: Vec<Warning>,
}

impl Fronts {
    pub(super) fn new(table: Table, decision: Decision, mut warnings: Vec<Warning>) -> Self {
        if decision.steps.counts_dominated {
            let too_many = TooManyGoals::check(decision.entrants.goals.len()).err();
            warnings.extend(
                too_many
                    .map(AnalysisWarning::NoDecisiveSubspaces)
                    .map(Warning),
            );
        }
        warnings.extend(decision.warning().map(Warning));
        Self {
            rows: decision.listing().iter().map(|it| it.row).collect(),
            table,
            decision,
            warnings,
        }
    }

    /// The rows that are listed, group by group. In a group they go by score, or else by pick, or
    /// else by layer. With [`all_rows`](super::Narrowing::all_rows), they keep the table's order.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The goals, as [`Skyline::goals`](super::Skyline::goals) gives them.
    pub fn goals(&self) -> Vec<&str> {
        let goals = self.decision.entrants.goals.iter();
        goals.map(|goal| goal.column.as_str()).collect()
    }

    /// Any row's value in each of the goals. `None` if the table has no such row.
    pub fn values(&self, row: usize) -> Option<Vec<Value>> {
        let entrants = &self.decision.entrants;
        let value = |goal| Value::of(entrants.cell(row, goal));
        (row < entrants.table_rows).then(|| (0..entrants.goals.len()).map(value).collect())
    }

    /// Any row's value in each column that makes the groups. `None` if the table has no such row.
    pub fn key(&self, row: usize) -> Option<Vec<Value>> {
        let key = || {
            self.decision
                .key_of(row)
                .into_iter()
                .map(Value::of)
                .collect()
        };
        (row < self.table.height()).then(key)
    }

    /// How many rows take part.
    pub fn used_rows(&self) -> usize {
        self.decision.entrants.rows.len()
    }

    /// How many rows meet the filter, but lack a finite value in a goal.
    pub fn skipped_rows(&self) -> usize {
        self.decision.entrants.skipped.len()
    }

    /// How many rows of the layers [`show`](super::Question::show) hides.
    pub fn hidden_rows(&self) -> usize {
        self.decision.hidden_rows()
    }

    /// A summary of each group, in the order of their keys. Without groups there is one. Each call
    /// computes the hypervolumes.
    pub fn groups(&self) -> Vec<Front> {
        let reference = self.decision.reference();
        let summary = |group| Front::new(&self.decision, group, reference.as_ref());
        (0..self.decision.fronts.len()).map(summary).collect()
    }

    /// The point that closes every hypervolume: the worst value of each goal. `None` with more than
    /// three goals, or an infinite value.
    pub fn reference(&self) -> Option<Vec<Value>> {
        let rows = self.decision.reference()?.rows.into_iter().enumerate();
        let worst = |(goal, row)| Value::of(self.decision.entrants.cell(row, goal));
        Some(rows.map(worst).collect())
    }

    /// What was left out or guessed on the way.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// As [`Skyline::find`](super::Skyline::find).
    pub fn find(&self, id: &str) -> Result<usize, Error> {
        self.decision.entrants.find(id).map_err(Error::of)
    }

    /// As [`Skyline::id`](super::Skyline::id).
    pub fn id(&self, row: usize) -> Option<String> {
        (row < self.table.height()).then(|| self.decision.entrants.id(row))
    }

    /// Where any row of the table stands, and what would change that.
    pub fn why(&self, row: usize) -> Result<Why, Error> {
        Why::new(&self.table, &self.decision, row).map_err(Error::of)
    }

    /// Compares from one to four different rows that take part, and are of one group.
    pub fn compare(&self, rows: &[usize]) -> Result<Comparison, Error> {
        let group = rows
            .first()
            .map_or(Ok(0), |&row| self.decision.group_of(row));
        let study = &self.decision.fronts[group.map_err(Error::of)?].study;
        study.compare(rows).map(Comparison).map_err(Error::of)
    }

    /// A drawing of the fronts among the other rows, as an SVG document.
    pub fn to_svg(&self) -> Result<String, Error> {
        front_figure::draw(&self.decision).map_err(|cause| Error::new(ErrorKind::Other, cause))
    }

    /// The table's columns with the listed [`rows`](Self::rows), and then each goal that is an
    /// expression. What the steps say follows: `layer`, `kept`, `pick`, `adds`, `score`, `dominates`
    /// and `decisive`. A name that is taken gets `_2` after it.
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        let mut all = self.table.rows(&self.rows)?;
        for (name, column) in self.added().columns {
            all.add(&name, column);
        }
        to_frame(&all.columns)
    }

    pub(in crate::api) fn added(&self) -> FlatTable {
        added::all_columns(&self.decision, &self.decision.listing())
    }
}

impl fmt::Debug for Fronts {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Fronts")
            .field("goals", &self.goals())
            .field("rows", &self.rows)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
