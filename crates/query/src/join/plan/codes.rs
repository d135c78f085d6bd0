//! Numbers the distinct values that GROUP BY finds in one table.

use std::sync::Arc;

use itertools::Itertools;
use skywander_store::{Array, Kept, Recipe};

use super::keys::float_key;
use super::numbering::Numbering;
use crate::join::error::Result;
use crate::sql::{Query, Scalar};
use crate::table::{Column, KeyNumbers, NULL_INTEGER};

/// Two rows have one code exactly if their values are equal, or are both NULL. Codes count from 0,
/// in the order of their first rows.
#[derive(Debug, Clone, Default)]
pub struct Codes {
    pub by_row: Array<u32>,
    /// The first row that has each code.
    pub first_rows: Array<u32>,
    /// Only if they are in a store, as those of a key on one stored column are.
    pub recipe: Option<Recipe>,
}

/// The column of a key that reads no other.
pub fn only_column(key: &Scalar) -> Option<&Arc<Column>> {
    let columns = key.columns().into_iter().map(|read| read.column);
    columns
        .dedup_by(|a, b| Arc::ptr_eq(a, b))
        .exactly_one()
        .ok()
}

impl Codes {
    /// `key` reads only `table`.
    pub fn of_key(key: &Scalar, table: usize, query: &Query) -> Result<Self> {
        let mut path = vec![0; table + 1];
        let mut numbers = KeyNumbers::default();
        let mut number = |row: u32| {
            path[table] = row;
            u64::from(numbers.number([key.value(&path)]))
        };
        let Some(column) = only_column(key) else {
            return Ok(Self::new((0..query.tables[table].rows as u32).map(number)));
        };
        let recipe = query.recipes.of(column);
        let recipe = recipe.map(|it| it.then("codes").called(format!("groups of {}", it.label())));
        let inputs = Self::kept(recipe, || Self::of_column(column))?;
        if let Scalar::Column { .. } = key {
            return Ok(inputs);
        }
        // Such as the year of a date, which is worked out once for each date.
        let by_input = inputs.first_rows.iter().map(|&row| number(row));
        let by_input = by_input.collect_vec();
        let recipe = (inputs.recipe.as_ref()).map(|it| it.then(&format!("{by_input:?}")));
        Self::kept(recipe, || {
            Self::new(inputs.by_row.iter().map(|&input| by_input[input as usize]))
        })
    }

    fn kept(recipe: Option<Recipe>, build: impl FnOnce() -> Self) -> Result<Self> {
        let Some(recipe) = recipe else {
            return Ok(build());
        };
        let (by_row, first_rows) = recipe.find_or_build_pair(|_| {
            let codes = build();
            (Kept::from(codes.by_row), codes.first_rows)
        })?;
        Ok(Self {
            by_row: by_row.array,
            first_rows,
            recipe: Some(recipe),
        })
    }

    fn of_column(column: &Column) -> Self {
        match column {
            Column::Integer(values) | Column::Time(values) => {
                Self::new(values.iter().map(|&value| value as u64))
            }
            Column::Number(values) => Self::new(values.iter().map(|&value| float_bits(value))),
            // NULL wraps round to 0, and small keys are quicker to number.
            Column::Text(text) => {
                Self::new(text.codes.iter().map(|&code| code.wrapping_add(1).into()))
            }
        }
    }

    /// Codes for the pairs of values of two keys on one table.
    pub fn and(self, other: Self) -> Result<Self> {
        let recipes = self.recipe.as_ref().zip(other.recipe.as_ref());
        Self::kept(recipes.map(|(a, b)| a.with(b).then("pairs")), || {
            let base = other.count();
            let pairs = self.by_row.iter().zip(&other.by_row);
            Self::new(pairs.map(|(&a, &b)| u64::from(a) * base + u64::from(b)))
        })
    }

    /// How many distinct codes there are.
    pub fn count(&self) -> u64 {
        self.first_rows.len() as u64
    }

    pub fn bytes(&self) -> usize {
        self.by_row.bytes() + self.first_rows.bytes()
    }

    fn new(values: impl Iterator<Item = u64>) -> Self {
        let mut numbering = Numbering::default();
        let mut first_rows = Vec::new();
        let code = |(row, value): (usize, u64)| {
            let code = numbering.number(value);
            if code == first_rows.len() {
                first_rows.push(row as u32);
            }
            code as u32
        };
        let by_row = values.enumerate().map(code).collect();
        Self {
            by_row,
            first_rows: first_rows.into(),
            recipe: None,
        }
    }
}

fn float_bits(value: f64) -> u64 {
    float_key(value).unwrap_or(NULL_INTEGER) as u64
}
