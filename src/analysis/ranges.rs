//! A table as a sequence of skylines, and a partition of it in the user's units.

use std::sync::Arc;

use rayon::prelude::*;
use serde_json::{Map, Value as Json, json};

use super::goals::{Goal, Outcomes, report_skipped, require_rows};
use crate::error::{Result, choices, fail};
use crate::ranges::{Distortion, RangeSummary, Sequence};
use crate::skyline::{Point, Staircase};
use crate::sql;
use crate::table::{Column, Table, Value, same_name};

#[derive(Debug, Clone)]
pub struct Question {
    pub by: String,
    pub goals: Vec<Goal>,
    pub condition: Option<String>,
    /// Goals whose reference is not their worst value.
    pub reference: Vec<(String, f64)>,
}

impl Question {
    pub fn columns(&self) -> Vec<String> {
        let named = self.goals.iter().map(|goal| goal.column.clone()).chain([self.by.clone()]);
        named.chain(self.condition.iter().flat_map(|condition| sql::words(condition))).collect()
    }
}

/// One skyline for each distinct value of a column, in order.
pub struct Domain {
    pub by: String,
    pub goals: Vec<Goal>,
    pub skylines: Vec<Staircase>,
    pub reference: Point,
    pub rows: usize,
    pub skipped_rows: usize,
    column: Arc<Column>,
    /// A row that has each value.
    examples: Vec<usize>,
}

impl Domain {
    pub fn read(table: &Table, question: &Question) -> Result<Self> {
        if question.goals.len() != 2 {
            fail!(
                "ranges need exactly two goals, not {}. Name each with --min COLUMN or --max COLUMN",
                question.goals.len()
            );
        }
        let position = table.position(&question.by)?;
        let (by, column) = (table.names[position].clone(), table.column_to_order_by(position)?);
        let matching = sql::matching_rows(table, question.condition.as_deref(), "--where")?;
        let has_place =
            |row: &usize| !matches!(column.value(*row), Value::Null | Value::Number(f64::INFINITY | f64::NEG_INFINITY));
        let (placed, unplaced): (Vec<usize>, Vec<usize>) = matching.iter().copied().partition(has_place);
        let outcomes = Outcomes::read(table, &question.goals, &placed)?;
        let skipped_rows = outcomes.skipped_rows + report_skipped(table, &unplaced, &by);
        require_rows(table, matching.len(), outcomes.rows.len())?;

        let points: &[Point] = outcomes.values.as_chunks().0;
        let reference = reference(points, &outcomes.goals, &question.reference)?;
        let mut rows: Vec<(usize, Point)> = outcomes.rows.iter().copied().zip(points.iter().copied()).collect();
        rows.par_sort_by(|a, b| column.value(a.0).order(column.value(b.0)));
        let grids = rows.par_chunk_by(|a, b| column.value(a.0) == column.value(b.0));
        let (examples, skylines) =
            grids.map(|grid| (grid[0].0, grid.iter().map(|(_, point)| *point).collect::<Staircase>())).unzip();
        Ok(Self { by, goals: outcomes.goals, skylines, reference, rows: rows.len(), skipped_rows, column, examples })
    }

    pub fn sequence(&self) -> Sequence {
        Sequence::new(&self.skylines, self.reference)
    }

    pub fn value(&self, position: usize) -> Value<'_> {
        self.column.value(self.examples[position])
    }

    /// `first to last`, or the one value.
    pub fn span(&self, range: &RangeSummary) -> String {
        let (first, last) = (self.value(range.values.start), self.value(range.values.end - 1));
        if range.values.len() == 1 { first.to_string() } else { format!("{first} to {last}") }
    }

    pub fn in_user_units(&self, point: Point) -> Point {
        [0, 1].map(|goal| self.goals[goal].turned(point[goal]))
    }

    fn named(&self, point: Point) -> Json {
        let pairs = self
            .goals
            .iter()
            .zip(self.in_user_units(point))
            .map(|(goal, value)| (goal.column.clone(), json!(Value::Number(value))));
        Json::Object(pairs.collect::<Map<_, _>>())
    }
}

fn reference(points: &[Point], goals: &[Goal], chosen: &[(String, f64)]) -> Result<Point> {
    let extreme =
        |pick: fn(f64, f64) -> f64| [0, 1].map(|goal| points.iter().map(|point| point[goal]).fold(f64::NAN, pick));
    let (best, mut reference) = (extreme(f64::min), extreme(f64::max));
    for (column, value) in chosen {
        let exact = goals.iter().position(|goal| goal.column == *column);
        let Some(goal) = exact.or_else(|| goals.iter().position(|goal| same_name(&goal.column, column))) else {
            fail!("--reference: `{column}` is not a goal. {}", choices(column, goals.iter().map(|goal| &goal.column)));
        };
        reference[goal] = goals[goal].turned(*value);
    }
    if !((reference[0] - best[0]) * (reference[1] - best[1]) * points.len() as f64).is_finite() {
        fail!(
            "the goals span too much for their areas to be computed. Leave out extreme values with --where, or rescale the columns"
        );
    }
    Ok(reference)
}

/// A domain, cut into ranges.
pub struct Cut {
    pub ranges: Vec<RangeSummary>,
    pub loss: f64,
    pub distortion: Distortion,
}

impl Cut {
    pub fn new(domain: &Domain, sizes: &[usize]) -> Self {
        let sequence = domain.sequence();
        let ranges = RangeSummary::of_partition(&domain.skylines, &sequence, sizes);
        Self { loss: ranges.iter().map(|range| range.loss).sum(), distortion: sequence.distortion(sizes), ranges }
    }

    /// 1 for the most interesting range. Equal ranges share a rank.
    pub fn rank(&self, range: &RangeSummary) -> usize {
        1 + self.ranges.iter().filter(|other| other.interestingness > range.interestingness).count()
    }

    pub fn to_json(&self, domain: &Domain) -> Json {
        let range = |range: &RangeSummary| {
            json!({
                "first": domain.value(range.values.start),
                "last": domain.value(range.values.end - 1),
                "values": range.values.len(),
                "loss": range.loss,
                "interestingness": range.interestingness,
                "rank": self.rank(range),
                "skyline": range.skyline.points().iter().map(|point| domain.named(*point)).collect::<Vec<_>>(),
            })
        };
        json!({
            "rows": domain.rows,
            "skipped_rows": domain.skipped_rows,
            "values": domain.skylines.len(),
            "reference": domain.named(domain.reference),
            "loss": self.loss,
            "distortion": self.distortion.mean,
            "values_without_area": self.distortion.without_area,
            "ranges": self.ranges.iter().map(range).collect::<Vec<_>>(),
        })
    }
}
