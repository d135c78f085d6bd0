//! Numbers the distinct values that GROUP BY finds in one table.

use std::sync::Arc;

use itertools::Itertools;

use super::keys::float_key;
use super::numbering::Numbering;
use crate::sql::Scalar;
use crate::table::{Column, KeyNumbers, NULL_INTEGER};

/// Two rows have one code exactly if their values are equal, or are both NULL. Codes count from 0,
/// in the order of their first rows.
#[derive(Debug, Clone, Default)]
pub struct Codes {
    pub by_row: Vec<u32>,
    /// The first row that has each code.
    pub first_rows: Vec<u32>,
}

impl Codes {
    /// `key` reads only `table`, which has `rows`.
    pub fn of_key(key: &Scalar, table: usize, rows: usize) -> Self {
        if let Scalar::Column { column, .. } = key {
            return Self::of_column(column);
        }
        let mut path = vec![0; table + 1];
        let mut numbers = KeyNumbers::default();
        let mut number = |row: u32| {
            path[table] = row;
            u64::from(numbers.number([key.value(&path)]))
        };
        let columns = key.columns().into_iter().map(|read| read.column);
        match columns.dedup_by(|a, b| Arc::ptr_eq(a, b)).exactly_one() {
            // Such as the year of a date, which is worked out once for each date.
            Ok(column) => {
                let inputs = Self::of_column(column);
                let by_input = inputs.first_rows.iter().map(|&row| number(row));
                let by_input = by_input.collect_vec();
                Self::new(inputs.by_row.iter().map(|&input| by_input[input as usize]))
            }
            Err(_) => Self::new((0..rows as u32).map(number)),
        }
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
    pub fn and(self, other: Self) -> Self {
        let base = other.count();
        let pairs = self.by_row.iter().zip(other.by_row);
        Self::new(pairs.map(|(&a, b)| u64::from(a) * base + u64::from(b)))
    }

    /// How many distinct codes there are.
    pub fn count(&self) -> u64 {
        self.first_rows.len() as u64
    }

    pub fn bytes(&self) -> usize {
        size_of::<u32>() * (self.by_row.capacity() + self.first_rows.capacity())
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
        Self { by_row, first_rows }
    }
}

fn float_bits(value: f64) -> u64 {
    float_key(value).unwrap_or(NULL_INTEGER) as u64
}
