//! Results as data frames, put together a column at a time.

use skywander_io::frame::from_columns;
use skywander_io::polars::prelude::DataFrame;
use skywander_query::table::{Column, Value as Cell};

use super::{Error, ErrorKind, Value};
use crate::analysis::FlatTable;

#[derive(Default)]
pub(super) struct FrameBuilder(FlatTable);

impl FrameBuilder {
    /// As [`FlatTable::add`].
    pub fn add(&mut self, name: &str, column: Column) {
        self.0.add(name, column);
    }

    pub fn add_counts(&mut self, name: &str, counts: impl Iterator<Item = usize>) {
        let integers = counts.map(|count| count as i64);
        self.add(name, Column::Integer(integers.collect()));
    }

    /// NaN becomes a null.
    pub fn add_numbers(&mut self, name: &str, numbers: impl Iterator<Item = f64>) {
        self.add(name, Column::Number(numbers.collect()));
    }

    pub fn add_text(&mut self, name: &str, texts: impl Iterator<Item = Option<impl AsRef<str>>>) {
        self.add(name, Column::Text(texts.collect()));
    }

    /// The values must be of one kind, but for NULL.
    pub fn add_values<'a>(&mut self, name: &str, values: impl Iterator<Item = &'a Value>) {
        let cells: Vec<Cell> = values.map(Value::as_cell).collect();
        self.add(name, Column::of_values(&cells));
    }

    pub fn finish(self) -> Result<DataFrame, Error> {
        to_frame(&self.0.columns)
    }
}

pub(super) fn to_frame(columns: &[(String, Column)]) -> Result<DataFrame, Error> {
    from_columns(columns).map_err(|cause| Error::new(ErrorKind::Other, cause))
}

/// Those `rows` of the column, in that order.
pub(super) fn gather(column: &Column, rows: &[usize]) -> Column {
    fn pick<T: Copy>(values: &[T], rows: &[usize]) -> Vec<T> {
        rows.iter().map(|&row| values[row]).collect()
    }
    match column {
        Column::Integer(values) => Column::Integer(pick(values, rows).into()),
        Column::Number(values) => Column::Number(pick(values, rows).into()),
        Column::Time(values) => Column::Time(pick(values, rows).into()),
        Column::Text(text) => Column::Text(rows.iter().map(|&row| text.word(row)).collect()),
    }
}
