//! One skyline for each value of the column to cut.

use std::mem;
use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value as Json, json};
use skywander_core::ranges::{Front, RangeSummary, Sequence};
use skywander_core::skyline::Staircase;
use skywander_query::table::{Column, Kind, Table, Value};

use super::order::{KeyedRow, Label};
use super::reference::ReferenceRule;
use super::usable::UsableRows;
use super::{Every, Question, RangesError};
use crate::analysis::Result;
use crate::analysis::goals::{Goal, GoalValues};

/// The skylines of a column's distinct values, in order. There is at least one, and none is empty.
///
/// A value's *position* is its index in `skylines`. Smaller is better in every point, and a single
/// goal makes staircases of unit height.
#[derive(Debug, Clone)]
pub struct Domain<F: Front = Staircase> {
    /// The column to cut, spelt as in the file.
    pub by: String,
    pub every: Option<Every>,
    pub goals: Vec<Goal>,
    pub skylines: Vec<F>,
    pub reference: F::Point,
    /// How many rows take part.
    pub rows: usize,
    /// How many rows meet the filter, but lack a finite value in a goal or in the column to cut.
    pub skipped_rows: usize,
    /// The goals whose reference is just their worst value.
    pub(super) goals_at_worst: Vec<usize>,
    /// What the column to cut holds.
    kind: Kind,
    /// One for each of the `skylines`.
    entries: Vec<Entry>,
}

/// A row, counted from 0, of the table that was read (0) or of one that was added (1, 2, …).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Origin {
    pub table: usize,
    pub row: usize,
}

/// A point of a range's skyline, and the rows behind it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Offer {
    /// Of the first value that has it.
    pub position: usize,
    /// That value's first row with it.
    pub origin: Origin,
    /// How many of the range's values have a row at least as good in every goal.
    pub available: usize,
}

/// What the user knows a value's skyline by.
#[derive(Debug, Clone)]
struct Entry {
    label: Label,
    /// For each point of the skyline, the first row that has it.
    origins: Vec<Origin>,
}

/// The coordinates that the points and the reference have for a goal that there is not. They are
/// 1 apart, so that such a goal changes no area.
const POINT_PADDING: f64 = 0.0;
const REFERENCE_PADDING: f64 = 1.0;

impl Domain {
    /// For one goal or two.
    pub fn read(table: &Table, question: &Question) -> Result<Self> {
        Self::read_as(table, question)
    }
}

impl<F: Front> Domain<F> {
    /// Warnings about the table's cells stay on the table, whether or not this fails.
    pub fn read_as(table: &Table, question: &Question) -> Result<Self> {
        let usable = UsableRows::read(table, question, F::GOALS)?;
        let rule = ReferenceRule::new(&usable.goals.goals, question)?;
        let matching = usable.matching.len();
        Ok(Self::of_rows(
            &usable,
            &usable.in_order(),
            matching,
            question,
            &rule,
        )?)
    }

    /// `rows` are in the order of the column to cut. They are the usable ones of so many `matching`.
    pub(super) fn of_rows(
        usable: &UsableRows,
        rows: &[KeyedRow],
        matching: usize,
        question: &Question,
        rule: &ReferenceRule,
    ) -> Result<Self, RangesError> {
        if rows.is_empty() {
            return Err(RangesError::NoUsableRow { rows: matching });
        }
        let reference = rule.point(&usable.goals, rows)?;
        let (skylines, entries) = rows
            .par_chunk_by(|a, b| a.key == b.key)
            .map(|rows| skyline_of_value::<F>(rows, &usable.goals, &usable.column))
            .unzip();
        Ok(Self {
            by: usable.by.clone(),
            every: question.every,
            goals: usable.goals.goals.clone(),
            skylines,
            reference: F::point(&reference, REFERENCE_PADDING),
            rows: rows.len(),
            skipped_rows: matching - rows.len(),
            goals_at_worst: rule.goals_at_worst(),
            kind: usable.column.kind(),
            entries,
        })
    }

    /// Says which of several tables its rows are from.
    pub fn of_table(mut self, table: usize) -> Self {
        for origin in self.entries.iter_mut().flat_map(|it| &mut it.origins) {
            origin.table = table;
        }
        self
    }

    /// Takes in the rows of another table, read with the same question. The reference stays put.
    pub fn add(&mut self, more: Self) -> Result<()> {
        if more.kind != self.kind {
            let mixed = RangesError::MixedKinds {
                column: self.by.clone(),
                added: more.kind,
                earlier: self.kind,
            };
            return Err(mixed.into());
        }
        let earlier = mem::take(&mut self.skylines)
            .into_iter()
            .zip(mem::take(&mut self.entries));
        let added = more.skylines.into_iter().zip(more.entries);
        (self.skylines, self.entries) = earlier
            .merge_join_by(added, |(_, a), (_, b)| {
                a.label.value().order(b.label.value())
            })
            .map(|one_or_both| one_or_both.reduce(merge_value))
            .unzip();
        self.rows += more.rows;
        self.skipped_rows += more.skipped_rows;
        Ok(())
    }

    /// For each point of each value's skyline, the first row that has it.
    pub(super) fn skyline_rows(&self) -> impl Iterator<Item = usize> {
        let origins = self.entries.iter().flat_map(|entry| &entry.origins);
        origins.map(|origin| origin.row)
    }

    /// The input of the algorithms.
    pub fn sequence(&self) -> Sequence<F> {
        Sequence::new(&self.skylines, self.reference)
    }

    /// A bin goes by its start.
    pub fn value(&self, position: usize) -> Value<'_> {
        self.entries[position].label.value()
    }

    /// One for each point of `skyline`, which is merged from `values`.
    ///
    /// No row of those values beats such a point. So a row that is at least as good is equal to it,
    /// and is on its own value's skyline.
    pub fn offers(&self, values: Range<usize>, skyline: &F) -> Vec<Offer> {
        let mut offers = vec![None; skyline.points().len()];
        for position in values {
            let points = self.skylines[position].points();
            for (&point, &origin) in points.iter().zip(&self.entries[position].origins) {
                if let Some(index) = index_of(skyline, point) {
                    let first = Offer {
                        position,
                        origin,
                        available: 0,
                    };
                    offers[index].get_or_insert(first).available += 1;
                }
            }
        }
        debug_assert!(offers.iter().all(Option::is_some));
        offers.into_iter().flatten().collect()
    }

    pub fn first(&self, range: &RangeSummary<F>) -> Value<'_> {
        self.value(range.values.start)
    }

    pub fn last(&self, range: &RangeSummary<F>) -> Value<'_> {
        self.value(range.values.end - 1)
    }

    /// Where the last bin of a range ends, if values are binned.
    pub fn until(&self, range: &RangeSummary<F>) -> Option<Value<'_>> {
        self.end_of_bin(range.values.end - 1)
    }

    /// The least value that is past the bin at `position`, if values are binned.
    pub fn end_of_bin(&self, position: usize) -> Option<Value<'_>> {
        self.every.map(|every| every.end(self.value(position)))
    }

    /// `first to last`, the one value, or `first until end` for bins.
    pub fn span(&self, range: &RangeSummary<F>) -> String {
        let first = self.first(range);
        match self.until(range) {
            Some(end) => format!("{first} until {end}"),
            None if range.values.len() == 1 => first.to_string(),
            None => format!("{first} to {}", self.last(range)),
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
    pub(super) fn point_as_json(&self, point: F::Point) -> Json {
        let field =
            |(goal, value): (&Goal, f64)| (goal.column.clone(), json!(Value::Number(value)));
        let values = self.in_user_units(point);
        self.goals.iter().zip(values).map(field).collect()
    }
}

/// `rows` are those of `usable` that have one value in `column`, in the order of the file.
fn skyline_of_value<F: Front>(
    rows: &[KeyedRow],
    usable: &GoalValues,
    column: &Column,
) -> (F, Entry) {
    let point_of = |row: &KeyedRow| F::point(usable.point(row.index), POINT_PADDING);
    let skyline: F = rows.iter().map(point_of).collect();
    let mut origins = vec![Origin { table: 0, row: 0 }; skyline.points().len()];
    // Backwards, so that the first of equal rows has the last word.
    for row in rows.iter().rev() {
        if let Some(index) = index_of(&skyline, point_of(row)) {
            origins[index].row = usable.rows[row.index];
        }
    }
    let label = Label::of(column.value(usable.rows[rows[0].index]));
    (skyline, Entry { label, origins })
}

/// One value's skylines from two tables as one. A point of both keeps its earlier row.
fn merge_value<F: Front>(earlier: (F, Entry), added: (F, Entry)) -> (F, Entry) {
    let origin_in = |(skyline, entry): &(F, Entry), point| {
        index_of(skyline, point).map(|index| entry.origins[index])
    };
    let skyline = earlier.0.merge(&added.0);
    let origins: Vec<Origin> = skyline
        .points()
        .iter()
        .filter_map(|&point| origin_in(&earlier, point).or_else(|| origin_in(&added, point)))
        .collect();
    debug_assert_eq!(origins.len(), skyline.points().len());
    let label = earlier.1.label;
    (skyline, Entry { label, origins })
}

/// Where `point` is among the skyline's points, which are sorted.
fn index_of<F: Front>(skyline: &F, point: F::Point) -> Option<usize> {
    let index = skyline.points().partition_point(|other| *other < point);
    (skyline.points().get(index) == Some(&point)).then_some(index)
}
