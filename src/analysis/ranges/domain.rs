//! One skyline for each value of the column to cut.

use std::ops::Range;

use itertools::{EitherOrBoth, Itertools};
use rayon::prelude::*;
use serde_json::{Value as Json, json};

use super::order::{Label, in_order};
use super::reference::reference;
use super::{Every, Question};
use crate::analysis::goals::{Goal, Outcomes, report_skipped, require_rows};
use skywander_core::ranges::{Front, RangeSummary, Sequence};
use skywander_core::skyline::Staircase;
use skywander_query::error::{Context, Result, fail};
use skywander_query::sql;
use skywander_query::table::{Kind, Table, Value};

/// The skylines of a column's distinct values, in order. A single goal is a staircase of unit height.
#[derive(Debug, Clone)]
pub struct Domain<F: Front = Staircase> {
    pub by: String,
    pub every: Option<Every>,
    pub goals: Vec<Goal>,
    pub skylines: Vec<F>,
    pub reference: F::Point,
    pub rows: usize,
    pub skipped_rows: usize,
    kind: Kind,
    tables: usize,
    entries: Vec<Entry>,
}

/// A row, counted from 0, of the table that was read (0) or of one that was added (1, 2, …).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Origin {
    pub table: usize,
    pub row: usize,
}

#[derive(Debug, Clone)]
struct Entry {
    label: Label,
    /// For each point of the value's skyline, the first row that has it.
    origins: Vec<Origin>,
}

impl Domain {
    /// For one goal or two.
    pub fn read(table: &Table, question: &Question) -> Result<Self> {
        Self::read_as(table, question)
    }
}

impl<F: Front> Domain<F> {
    pub fn read_as(table: &Table, question: &Question) -> Result<Self> {
        let goals = question.goals.len();
        if !(1..=F::GOALS).contains(&goals) {
            fail!(
                "ranges need from 1 to {} goals, not {goals}. Name each with --min COLUMN or --max COLUMN",
                F::GOALS
            );
        }
        let position = table.position(&question.by)?;
        let (by, mut column) = (
            table.names[position].clone(),
            table.column_to_order_by(position)?,
        );
        if column.kind() == Kind::Text
            && matches!(question.every, Some(Every::Span(_) | Every::Months(_)))
        {
            // `2024-01` passes for text until dates are asked for.
            column = table.column_as(position, Kind::Time)?;
        }
        let matching = sql::matching_rows(table, question.condition.as_deref())
            .map_err(skywander_query::error::Error::from)
            .context("--where")?;
        let has_place = |row: &usize| {
            !matches!(
                column.value(*row),
                Value::Null | Value::Number(f64::INFINITY | f64::NEG_INFINITY)
            )
        };
        let (placed, unplaced): (Vec<usize>, Vec<usize>) =
            matching.iter().copied().partition(has_place);
        let outcomes = Outcomes::read(table, &question.goals, &placed)?;
        let skipped_rows = outcomes.skipped_rows + report_skipped(table, &unplaced, &by);
        require_rows(table, matching.len(), outcomes.rows.len())?;
        let reference = F::point(&reference(&outcomes, &question.reference)?, 1.0);

        let binned = question
            .every
            .map(|every| every.binned(&column, &by))
            .transpose()?;
        let column = binned.as_ref().unwrap_or(&column);
        let point = |at: usize| F::point(&outcomes.values[at * goals..][..goals], 0.0);
        let value = |grid: &[(i64, usize)]| {
            let skyline: F = grid.iter().map(|&(_, at)| point(at)).collect();
            let mut origins = vec![Origin { table: 0, row: 0 }; skyline.points().len()];
            for &(_, at) in grid.iter().rev() {
                find(&skyline, point(at))
                    .into_iter()
                    .for_each(|step| origins[step].row = outcomes.rows[at]);
            }
            (
                skyline,
                Entry {
                    label: Label::of(column.value(outcomes.rows[grid[0].1])),
                    origins,
                },
            )
        };
        let (skylines, entries) = in_order(column, &outcomes.rows)
            .par_chunk_by(|a, b| a.0 == b.0)
            .map(value)
            .unzip();
        Ok(Self {
            by,
            every: question.every,
            rows: outcomes.rows.len(),
            goals: outcomes.goals,
            skylines,
            reference,
            skipped_rows,
            kind: column.kind(),
            tables: 1,
            entries,
        })
    }

    /// Takes in the rows of another table, read with the same question. The reference stays put.
    pub fn add(&mut self, mut more: Self) -> Result<()> {
        if more.kind != self.kind {
            fail!(
                "`{}` holds {} in the added rows, and {} in the others",
                self.by,
                more.kind,
                self.kind
            );
        }
        more.entries
            .iter_mut()
            .flat_map(|entry| &mut entry.origins)
            .for_each(|origin| origin.table += self.tables);
        let known = std::mem::take(&mut self.skylines)
            .into_iter()
            .zip(std::mem::take(&mut self.entries));
        let pairs = known.merge_join_by(more.skylines.into_iter().zip(more.entries), |a, b| {
            a.1.label.value().order(b.1.label.value())
        });
        let joined = |pair: EitherOrBoth<(F, Entry)>| {
            pair.reduce(|old, new| {
                let skyline = old.0.merge(&new.0);
                let origin = |&point| {
                    [&old, &new]
                        .iter()
                        .find_map(|side| Some(side.1.origins[find(&side.0, point)?]))
                };
                let origins = skyline.points().iter().filter_map(origin).collect();
                (skyline, Entry { origins, ..old.1 })
            })
        };
        (self.skylines, self.entries) = pairs.map(joined).unzip();
        (self.rows, self.skipped_rows) =
            (self.rows + more.rows, self.skipped_rows + more.skipped_rows);
        self.tables += more.tables;
        Ok(())
    }

    pub fn sequence(&self) -> Sequence<F> {
        Sequence::new(&self.skylines, self.reference)
    }

    /// A bin goes by its start.
    pub fn value(&self, position: usize) -> Value<'_> {
        self.entries[position].label.value()
    }

    /// For each point of `skyline`, which is merged from `values`: the first of them that has it, and its row.
    pub fn origins(&self, values: Range<usize>, skyline: &F) -> Vec<(usize, Origin)> {
        let mut origins = vec![None; skyline.points().len()];
        for value in values.rev() {
            for (point, origin) in self.skylines[value]
                .points()
                .iter()
                .zip(&self.entries[value].origins)
            {
                find(skyline, *point)
                    .into_iter()
                    .for_each(|step| origins[step] = Some((value, *origin)));
            }
        }
        origins.into_iter().flatten().collect()
    }

    /// Where the last bin of a range ends, if values are binned.
    pub fn until(&self, range: &RangeSummary<F>) -> Option<Value<'_>> {
        self.every
            .map(|every| every.end(self.value(range.values.end - 1)))
    }

    /// `first to last`, the one value, or `first until end` for bins.
    pub fn span(&self, range: &RangeSummary<F>) -> String {
        let (first, last) = (
            self.value(range.values.start),
            self.value(range.values.end - 1),
        );
        match self.until(range) {
            Some(end) => format!("{first} until {end}"),
            None if range.values.len() == 1 => first.to_string(),
            None => format!("{first} to {last}"),
        }
    }

    /// One number for each goal.
    pub fn in_user_units(&self, point: F::Point) -> Vec<f64> {
        self.goals
            .iter()
            .zip(point.as_ref())
            .map(|(goal, value)| goal.turned(*value))
            .collect()
    }

    /// In the user's units, by the goals' names.
    pub fn named(&self, point: F::Point) -> Json {
        let values = self
            .in_user_units(point)
            .into_iter()
            .map(|value| json!(Value::Number(value)));
        self.goals
            .iter()
            .map(|goal| goal.column.clone())
            .zip(values)
            .collect()
    }
}

fn find<F: Front>(skyline: &F, point: F::Point) -> Option<usize> {
    let step = skyline.points().partition_point(|step| *step < point);
    (skyline.points().get(step) == Some(&point)).then_some(step)
}
