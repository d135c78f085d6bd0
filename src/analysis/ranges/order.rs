//! The values of the column to cut, and their order.

use itertools::Itertools;
use rayon::prelude::*;
use skywander_query::table::{Column, Text, Value};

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
            // Adding 0 makes -0 into 0.
            Value::Number(number) => Self::Plain(Value::Number(number + 0.0)),
            Value::Null => Self::Plain(Value::Null),
        }
    }

    pub fn value(&self) -> Value<'_> {
        match self {
            Self::Plain(value) => *value,
            Self::Text(text) => Value::Text(text),
        }
    }
}

/// One of some rows, with a key that compares as its cell does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct KeyedRow {
    pub key: i64,
    /// Where it is among those rows.
    pub index: usize,
}

/// The `rows` in the order of their cells, none of which may be NULL. Ties keep their order.
pub(super) fn in_order(column: &Column, rows: &[usize]) -> Vec<KeyedRow> {
    match column {
        Column::Integer(values) | Column::Time(values) => sorted_by(rows, |row| values[row]),
        Column::Number(values) => sorted_by(rows, |row| key_of_number(values[row])),
        Column::Text(text) => {
            let ranks = ranks_of_words(text);
            sorted_by(rows, |row| ranks[text.codes[row] as usize])
        }
    }
}

fn sorted_by(rows: &[usize], key: impl Fn(usize) -> i64 + Sync) -> Vec<KeyedRow> {
    let keyed_row = |(index, &row): (usize, &usize)| KeyedRow {
        key: key(row),
        index,
    };
    let mut keyed: Vec<KeyedRow> = rows.par_iter().enumerate().map(keyed_row).collect();
    keyed.par_sort_unstable();
    keyed
}

/// The bits of a positive float grow with it. Both zeros get the key 0.
fn key_of_number(number: f64) -> i64 {
    let magnitude = number.abs().to_bits().cast_signed();
    if number < 0.0 { -magnitude } else { magnitude }
}

/// For each code, where its word comes among the sorted words.
fn ranks_of_words(text: &Text) -> Vec<i64> {
    let mut ranks = vec![0; text.words.len()];
    let sorted_codes = (0..text.words.len()).sorted_by_key(|&code| &text.words[code]);
    for (code, rank) in sorted_codes.zip(0..) {
        ranks[code] = rank;
    }
    ranks
}
