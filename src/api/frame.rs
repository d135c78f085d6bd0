//! Results as data frames, put together a column at a time.

use skywander_io::frame::from_columns;
use skywander_io::polars::prelude::DataFrame;
use skywander_query::table::{Column, NULL_INTEGER, Value as Cell};

use super::{Error, ErrorKind, Value};

/// Columns of one length. No two have the same name.
#[derive(Default)]
pub(super) struct FrameBuilder {
    columns: Vec<(String, Column)>,
}

impl FrameBuilder {
    /// A name that is taken gets `_2`, `_3` and so on, since a user's column may be called
    /// anything.
    pub fn add(&mut self, name: &str, column: Column) {
        let mut unique = name.to_owned();
        let mut copies = 1;
        while self.columns.iter().any(|(taken, _)| *taken == unique) {
            copies += 1;
            unique = format!("{name}_{copies}");
        }
        self.columns.push((unique, column));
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
        self.add(name, to_column(&cells));
    }

    pub fn finish(self) -> Result<DataFrame, Error> {
        to_frame(&self.columns)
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
        Column::Integer(values) => Column::Integer(pick(values, rows)),
        Column::Number(values) => Column::Number(pick(values, rows)),
        Column::Time(values) => Column::Time(pick(values, rows)),
        Column::Text(text) => Column::Text(rows.iter().map(|&row| text.word(row)).collect()),
    }
}

fn to_column(cells: &[Cell]) -> Column {
    let any = |test: fn(&Cell) -> bool| cells.iter().any(test);
    if any(|cell| matches!(cell, Cell::Text(_))) {
        let word = |cell: &Cell| (*cell != Cell::Null).then(|| cell.to_string());
        return Column::Text(cells.iter().map(word).collect());
    }
    if any(|cell| matches!(cell, Cell::Number(_))) {
        return Column::Number(cells.iter().map(|cell| cell.number()).collect());
    }
    let integers = cells.iter().map(|cell| match cell {
        Cell::Integer(integer) | Cell::Time(integer) => *integer,
        _ => NULL_INTEGER,
    });
    if any(|cell| matches!(cell, Cell::Time(_))) {
        Column::Time(integers.collect())
    } else {
        Column::Integer(integers.collect())
    }
}
