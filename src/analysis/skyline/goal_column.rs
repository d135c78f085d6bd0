//! A goal's values: a column of numbers, dates or categories, or an expression on columns.

use std::sync::Arc;

use itertools::Itertools;
use skywander_query::sql::{self, Expr, Operator, Scalar, Scope, truth_of};
use skywander_query::table::cell::is_missing;
use skywander_query::table::{Column, Kind, Table, Value, Warning, parse_duration, parse_iso};
use skywander_query::text::printable;

use super::{Order, SkylineError};
use crate::analysis::{QuestionSetting, Result};

const MICROS_PER_MINUTE: f64 = 6e7;

pub struct GoalColumn {
    /// As the user knows it: numbers, dates or categories.
    pub cells: Arc<Column>,
    /// As it is compared. A date is in microseconds, and a category is its level. With a `target`,
    /// it is the distance from that.
    pub(super) numbers: Arc<Column>,
    pub scale: Scale,
    /// What the cells count, if the file says so.
    pub unit: Option<String>,
    /// The value that the cells should be near to.
    pub target: Option<Value<'static>>,
    /// Whether it is an expression, and so not among the file's columns.
    pub is_computed: bool,
}

/// What a goal's numbers stand for.
#[derive(Debug, Clone, PartialEq)]
pub enum Scale {
    Numbers,
    Times,
    /// The categories, lowest first.
    Levels(Vec<String>),
}

impl GoalColumn {
    /// The table's column at `position`, as a question that gives it no order would read it.
    pub fn unordered(table: &Table, position: usize) -> Result<Self> {
        Self::at(table, position, None, &[])
    }

    /// The table's column at `position`. Only the `candidates` need have numbers.
    pub(super) fn at(
        table: &Table,
        position: usize,
        order: Option<&Order>,
        candidates: &[usize],
    ) -> Result<Self> {
        let declared = table.declared_order(position).map(|levels| Order {
            column: table.names[position].clone(),
            levels: levels.iter().map(|it| it.trim().to_owned()).collect(),
        });
        if let Some(order) = order.or(declared.as_ref()) {
            return Self::of_categories(table, position, candidates, order);
        }
        match Self::of_truths(table.column(position)?) {
            Some(truths) => Ok(truths),
            None => Self::of_numbers_or_dates(table, position, candidates),
        }
    }

    /// `None` if `text` is no expression on columns, and so must have been meant as a name.
    pub(super) fn computed(table: &Table, text: &str) -> Result<Option<Self>> {
        let expression = match sql::parse_expression(text) {
            Ok(Expr::Identifier(_) | Expr::CompoundIdentifier(_)) | Err(_) => return Ok(None),
            Ok(expression) => expression,
        };
        let scope = Scope::of(table);
        let mut scalar = scope.scalar(&expression)?;
        if scalar.is_constant() {
            return Ok(None);
        }
        if scalar.kind() == Some(Kind::Text) {
            scalar = scope.scalar_as(&expression, Kind::Number)?;
        }
        let values = (0..table.rows as u32).map(|row| scalar.value(&[row]));
        let cells = Arc::new(Column::of_values(&values.collect_vec()));
        Ok(Some(Self {
            is_computed: true,
            ..Self::of_measured(cells)
        }))
    }

    /// The same cells, of which the nearest to `target` is the least.
    pub(super) fn near(
        self,
        table: &Table,
        name: &str,
        target: &str,
    ) -> Result<Self, SkylineError> {
        let value = match self.scale {
            Scale::Numbers => table
                .parse_amount(target, self.unit.as_deref())
                .map(Value::Number),
            Scale::Times => parse_iso(target.trim()).map(Value::Time),
            Scale::Levels(_) => None,
        };
        let value = value.ok_or_else(|| SkylineError::InvalidTarget {
            column: name.to_owned(),
            target: target.to_owned(),
            scale: self.scale.clone(),
        })?;
        let distance = |row| difference(self.numbers.value(row), as_number(value)).abs();
        let distances = (0..self.numbers.len()).map(distance).collect();
        Ok(Self {
            numbers: Arc::new(Column::Number(distances)),
            target: Some(value),
            ..self
        })
    }

    /// Puts each infinity one span of the finite values beyond them. Dominance goes by order alone,
    /// so that changes no skyline and no score.
    pub(super) fn finite(self) -> Self {
        let Column::Number(values) = &*self.numbers else {
            return self;
        };
        let finite = values.iter().copied().filter(|value| value.is_finite());
        let (least, most) = finite.minmax().into_option().unwrap_or_default();
        let step = if most > least {
            most - least
        } else {
            most.abs().max(1.0)
        };
        let low = (least - step).min(least.next_down()).max(f64::MIN);
        let high = (most + step).max(most.next_up()).min(f64::MAX);
        let clamped = values.iter().map(|value| value.clamp(low, high));
        Self {
            numbers: Arc::new(Column::Number(clamped.collect())),
            ..self
        }
    }

    /// The infinity that the row's number only stands in for, if it does.
    pub fn infinity(&self, row: usize) -> Option<f64> {
        let cell = self.cells.value(row).number();
        let is_measured = !matches!(self.scale, Scale::Levels(_));
        let infinity = self.target.map_or(cell, |_| cell.abs());
        (is_measured && cell.is_infinite()).then_some(infinity)
    }

    /// How many of its numbers make 1 of a difference. Between dates that is a minute, as for
    /// durations.
    pub fn step(&self) -> f64 {
        match self.scale {
            Scale::Times => MICROS_PER_MINUTE,
            _ => 1.0,
        }
    }

    /// A difference as the user writes it, in the terms of its numbers. One between dates needs a unit.
    pub(super) fn parse_difference(&self, table: &Table, text: &str) -> Option<f64> {
        let amount = match self.scale {
            Scale::Times if text.trim() != "0" => parse_duration(text.trim()),
            Scale::Numbers => table.parse_amount(text, self.unit.as_deref()),
            _ => text.trim().parse().ok(),
        };
        amount
            .filter(|it| it.is_finite() && *it >= 0.0)
            .map(|it| it * self.step())
    }

    fn of_categories(
        table: &Table,
        position: usize,
        candidates: &[usize],
        order: &Order,
    ) -> Result<Self> {
        let cells = table.column(position)?;
        let levels = order
            .levels_of(&cells, candidates, &table.origin, &table.names[position])
            .map_err(|cause| QuestionSetting::Order.blame(cause))?;
        let numbers = Arc::new(Column::Number(levels.into()));
        Ok(Self::new(
            cells,
            numbers,
            Scale::Levels(order.levels.clone()),
        ))
    }

    /// `None` unless all the words are true, false or missing, however they are spelt. True is more.
    fn of_truths(cells: Arc<Column>) -> Option<Self> {
        let Column::Text(text) = &*cells else {
            return None;
        };
        let mut spellings = ["false", "true"].map(str::to_owned);
        let mut levels = Vec::new();
        for word in &text.words {
            levels.push(match truth_of(Value::Text(word.trim())) {
                Some(truth) => {
                    word.clone_into(&mut spellings[usize::from(truth)]);
                    f64::from(u8::from(truth))
                }
                None if is_missing(word) => f64::NAN,
                None => return None,
            });
        }
        // Words such as `0` and `NA` alone are numbers, of which some are missing.
        let is_in_letters = |word: &String| word.trim().parse::<u8>().is_err() && !is_missing(word);
        if !text.words.iter().any(is_in_letters) {
            return None;
        }
        let numbers = Arc::new(Column::Number(text.spread(&levels, f64::NAN)));
        Some(Self::new(cells, numbers, Scale::Levels(spellings.into())))
    }

    fn of_numbers_or_dates(table: &Table, position: usize, candidates: &[usize]) -> Result<Self> {
        let name = &table.names[position];
        let cells = match table.column_to_measure_by(position) {
            Err(cause) if table.usual_kind(position)? == Kind::Text => {
                let (column, cause) = (name.clone(), Box::new(cause));
                return Err(SkylineError::UnorderedText { column, cause }.into());
            }
            cells => cells?,
        };
        if let Some(row) = first_rounded_row(&cells, candidates) {
            let name = printable(name);
            let example = cells.value(row);
            table.warn(Warning::lost_digits(&table.origin, &name, row, example));
        }
        Ok(Self {
            unit: table.unit(position),
            ..Self::of_measured(cells)
        })
    }

    fn of_measured(cells: Arc<Column>) -> Self {
        match &*cells {
            Column::Time(micros) => {
                let numbers = Arc::new(Column::Integer(micros.clone()));
                Self::new(cells, numbers, Scale::Times)
            }
            _ => Self::new(cells.clone(), cells, Scale::Numbers),
        }
    }

    fn new(cells: Arc<Column>, numbers: Arc<Column>, scale: Scale) -> Self {
        Self {
            cells,
            numbers,
            scale,
            unit: None,
            target: None,
            is_computed: false,
        }
    }
}

/// `a - b` as SQL has it, which is exact on decimals: 20.9 and 21.1 are equally far from 21.
pub(super) fn difference(a: Value, b: Value) -> f64 {
    let constant = |value: Value| {
        Box::new(Scalar::Constant(match value {
            Value::Integer(integer) => Value::Integer(integer),
            other => Value::from_number(other.number()),
        }))
    };
    let difference = Scalar::Arithmetic(constant(a), Operator::Subtract, constant(b));
    difference.value(&[]).number()
}

/// A date as its microseconds.
pub(super) fn as_number(value: Value) -> Value {
    match value {
        Value::Time(micros) => Value::Integer(micros),
        other => other,
    }
}

/// The first candidate whose integer or time no `f64` holds exactly.
fn first_rounded_row(cells: &Column, candidates: &[usize]) -> Option<usize> {
    let (Column::Integer(values) | Column::Time(values)) = cells else {
        return None;
    };
    let is_rounded = |value: i64| value as f64 as i128 != i128::from(value);
    candidates
        .iter()
        .copied()
        .find(|&row| is_rounded(values[row]))
}
