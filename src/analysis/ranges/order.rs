//! The values of the column to cut, and their order.

use itertools::Itertools;
use rayon::prelude::*;

use skywander_query::table::{Column, Value};

/// A value that outlives its table.
#[derive(Debug, Clone)]
pub(super) enum Label {
    Plain(Value<'static>),
    Text(String),
}

impl Label {
    pub fn of(value: Value) -> Self {
        match value {
            Value::Text(text) => Self::Text(text.to_owned()),
            Value::Integer(integer) => Self::Plain(Value::Integer(integer)),
            Value::Time(time) => Self::Plain(Value::Time(time)),
            other => Self::Plain(Value::from_number(other.number() + 0.0)),
        }
    }

    pub fn value(&self) -> Value<'_> {
        match self {
            Self::Plain(value) => *value,
            Self::Text(text) => Value::Text(text),
        }
    }
}

/// Each row's key and its place in `rows`, sorted. Keys compare as the cells do.
pub(super) fn in_order(column: &Column, rows: &[usize]) -> Vec<(i64, usize)> {
    let mut ranks = Vec::new();
    if let Column::Text(text) = column {
        ranks.resize(text.words.len(), 0);
        (0..ranks.len())
            .sorted_by_key(|&code| &text.words[code])
            .zip(0..)
            .for_each(|(code, rank)| ranks[code] = rank);
    }
    let key = |row: usize| match column {
        Column::Integer(values) | Column::Time(values) => values[row],
        Column::Number(values) => {
            values[row].abs().to_bits().cast_signed() * if values[row] < 0.0 { -1 } else { 1 }
        }
        Column::Text(text) => ranks[text.codes[row] as usize],
    };
    let mut keys: Vec<(i64, usize)> = rows
        .par_iter()
        .enumerate()
        .map(|(at, &row)| (key(row), at))
        .collect();
    keys.par_sort_unstable();
    keys
}
