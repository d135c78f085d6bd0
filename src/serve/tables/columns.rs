//! What a page needs to know of a column, to offer it as a goal or a filter.

use std::cmp::Reverse;

use itertools::Itertools;
use serde::Serialize;
use serde_json::Number;
use skywander_query::table::{self, Kind, Table, TableError, Value};

use super::goal::AsGoal;
use crate::serve::catalog::Content;

const MAX_WORDS: usize = 200;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Column {
    name: String,
    missing: usize,
    /// Its first cell that has a value, as the file spells it.
    example: Option<String>,
    /// Whether it counts up by one from each row to the next.
    is_counter: bool,
    goal: AsGoal,
    #[serde(flatten)]
    values: ColumnValues,
}

/// `min` and `max` leave out infinities.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
enum ColumnValues {
    Number {
        #[cfg_attr(test, ts(as = "Option<f64>"))]
        min: Option<Number>,
        #[cfg_attr(test, ts(as = "Option<f64>"))]
        max: Option<Number>,
    },
    Time {
        min: Option<String>,
        max: Option<String>,
    },
    Text {
        distinct: usize,
        /// The most frequent, from the first.
        words: Vec<WordCount>,
        /// The categories, lowest first, if the file gives them an order.
        order: Option<Vec<String>>,
    },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct WordCount {
    word: String,
    count: usize,
}

impl Column {
    pub fn of(table: &Table, position: usize, example: Option<String>) -> Result<Self, TableError> {
        // A few broken cells do not make a column of numbers text.
        let column = table.column_as(position, table.usual_kind(position)?)?;
        let cells = || (0..table.rows).map(|row| column.value(row));
        let values = match &*column {
            table::Column::Text(text) => words(text, table.declared_order(position)),
            _ => extremes(cells(), column.kind()),
        };
        Ok(Self {
            name: table.names[position].clone(),
            missing: cells().filter(|value| *value == Value::Null).count(),
            example,
            is_counter: cells()
                .tuple_windows()
                .all(|(a, b)| b.number() - a.number() == 1.0),
            goal: AsGoal::of(table, position),
            values,
        })
    }
}

/// By position: the column's first cell that has a value, as the file spells it.
pub fn examples(content: &Content) -> Vec<Option<String>> {
    let table = content.table();
    let first_row = |position| {
        let column = table.column(position).ok()?;
        (0..table.rows).find(|&row| column.value(row) != Value::Null)
    };
    let first_rows = (0..table.names.len()).map(first_row).collect_vec();
    let rows = first_rows
        .iter()
        .flatten()
        .copied()
        .sorted()
        .dedup()
        .collect_vec();
    let cells = content.written_rows(&rows);
    let example = |(position, row): (usize, Option<usize>)| {
        Some(cells[rows.binary_search(&row?).ok()?][position].clone())
    };
    first_rows.into_iter().enumerate().map(example).collect()
}

fn words(text: &table::Text, order: Option<&[String]>) -> ColumnValues {
    let mut counts = vec![0; text.words.len()];
    for &code in &text.codes {
        // The code of NULL is past the last word.
        if let Some(count) = counts.get_mut(code as usize) {
            *count += 1;
        }
    }
    let counted = text.words.iter().zip(counts);
    let most_frequent =
        counted.k_smallest_by_key(MAX_WORDS, |&(word, count)| (Reverse(count), word));
    ColumnValues::Text {
        distinct: text.words.len(),
        order: order.map(<[String]>::to_vec),
        words: most_frequent
            .map(|(word, count)| WordCount {
                word: word.to_string(),
                count,
            })
            .collect(),
    }
}

fn extremes<'a>(cells: impl Iterator<Item = Value<'a>>, kind: Kind) -> ColumnValues {
    let finite = cells.filter(|value| *value != Value::Null && !value.number().is_infinite());
    let (min, max) = finite.minmax_by(|a, b| a.order(*b)).into_option().unzip();
    if kind == Kind::Time {
        let [min, max] = [min, max].map(|end| Some(end?.to_string()));
        return ColumnValues::Time { min, max };
    }
    // By way of JSON, so that a long integer stays whole.
    let [min, max] = [min, max].map(|end| serde_json::json!(end?).as_number().cloned());
    ColumnValues::Number { min, max }
}
