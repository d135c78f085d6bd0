//! Our columns to those of polars.

use polars::prelude::{
    DataFrame, Float64Chunked, Int32Chunked, Int64Chunked, IntoColumn, IntoSeries, Series,
    StringChunked, TimeUnit,
};
use rustc_hash::FxHashSet;
use skywander_query::table::cell::MICROS_PER_DAY;
use skywander_query::table::{Column, NULL_INTEGER};
use skywander_query::text::{counted, grouped, printable};

/// Why columns do not make a data frame.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FrameError {
    /// Two columns have one name.
    #[error(
        "two columns are called `{}`. Give each its own name",
        printable(column)
    )]
    #[non_exhaustive]
    RepeatedName {
        /// The name.
        column: String,
    },
    /// A column is not as long as the first.
    #[error(
        "column `{}` has {}, and the first column has {}",
        printable(column),
        counted(*rows, "row"),
        grouped(expected_rows)
    )]
    #[non_exhaustive]
    WrongLength {
        /// The column.
        column: String,
        /// Its length.
        rows: usize,
        /// The length of the first column.
        expected_rows: usize,
    },
}

/// Integers become `Int64`, other numbers `Float64`, and text `String`. Times become `Date` if all
/// are at midnight, and otherwise `Datetime` in microseconds. Every NULL becomes a null.
pub fn from_columns(columns: &[(String, Column)]) -> Result<DataFrame, FrameError> {
    let rows = columns.first().map_or(0, |(_, column)| column.len());
    let mut names = FxHashSet::default();
    let mut converted = Vec::with_capacity(columns.len());
    for (name, column) in columns {
        if !names.insert(name) {
            return Err(FrameError::RepeatedName {
                column: name.clone(),
            });
        }
        if column.len() != rows {
            return Err(FrameError::WrongLength {
                column: name.clone(),
                rows: column.len(),
                expected_rows: rows,
            });
        }
        converted.push(to_series(column).with_name(name.into()).into_column());
    }
    Ok(DataFrame::new(rows, converted).expect("the names and the lengths were checked"))
}

fn to_series(column: &Column) -> Series {
    match column {
        Column::Integer(values) => Int64Chunked::from_iter(nullable(values)).into_series(),
        Column::Number(values) => {
            let numbers = values.iter().map(|&it| (!it.is_nan()).then_some(it));
            Float64Chunked::from_iter(numbers).into_series()
        }
        Column::Time(micros) => times_to_series(micros),
        Column::Text(text) => {
            let words = (0..column.len()).map(|row| text.word(row));
            StringChunked::from_iter(words).into_series()
        }
    }
}

fn times_to_series(micros: &[i64]) -> Series {
    let are_whole_days = nullable(micros)
        .flatten()
        .all(|it| it % MICROS_PER_DAY == 0);
    if are_whole_days {
        // 64 bits of microseconds are under 2²⁷ days.
        let days = nullable(micros).map(|time| Some((time? / MICROS_PER_DAY) as i32));
        Int32Chunked::from_iter(days).into_date().into_series()
    } else {
        Int64Chunked::from_iter(nullable(micros))
            .into_datetime(TimeUnit::Microseconds, None)
            .into_series()
    }
}

fn nullable(values: &[i64]) -> impl Iterator<Item = Option<i64>> {
    values.iter().map(|&it| (it != NULL_INTEGER).then_some(it))
}
