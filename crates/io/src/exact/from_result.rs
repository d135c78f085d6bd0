//! A column that was computed, as one to be written.

use itertools::Itertools;
use polars_arrow::datatypes::{ArrowDataType as Arrow, TimeUnit};
use skywander_query::table::cell::MICROS_PER_DAY;
use skywander_query::table::{Column, Value};

use super::column::{Cell, ExactColumn};

impl ExactColumn {
    /// Times that are all at midnight become dates. A [`Column`] has truths as the words `true` and
    /// `false`, and they become truths again.
    pub fn of_result(name: &str, column: &Column) -> Self {
        let values = || (0..column.len()).map(|row| column.value(row));
        let has_clock = |value| matches!(value, Value::Time(it) if it % MICROS_PER_DAY != 0);
        let is_truth = |word: &String| word == "true" || word == "false";
        let dtype = match column {
            Column::Integer(_) => Arrow::Int64,
            Column::Number(_) => Arrow::Float64,
            Column::Time(_) if values().any(has_clock) => {
                Arrow::Timestamp(TimeUnit::Microsecond, None)
            }
            Column::Time(_) => Arrow::Date32,
            Column::Text(text) if !text.words.is_empty() && text.words.iter().all(is_truth) => {
                Arrow::Boolean
            }
            Column::Text(_) => Arrow::Utf8View,
        };
        let cells = values().map(|value| cell_of(value, &dtype)).collect();
        Self {
            is_computed: true,
            ..Self::new(name, dtype, cells)
        }
    }

    /// Takes the values and the type of the same column as its file holds it. What a reading option
    /// has made missing stays so.
    pub fn take_values_of(&mut self, mut own: Self) {
        for row in self.cells.iter().positions(|cell| *cell == Cell::Null) {
            own.cells[row] = Cell::Null;
            if let Some(spelt) = &mut own.spelt {
                spelt[row].clear();
            }
        }
        own.name = std::mem::take(&mut self.name);
        own.is_computed = true;
        *self = own;
    }
}

pub(super) fn cell_of(value: Value, dtype: &Arrow) -> Cell {
    match (value, dtype) {
        (Value::Null, _) => Cell::Null,
        (Value::Time(micros), Arrow::Date32) => Cell::Integer((micros / MICROS_PER_DAY).into()),
        (Value::Integer(integer) | Value::Time(integer), _) => Cell::Integer(integer.into()),
        (Value::Number(number), _) => Cell::Float(number),
        (Value::Text(word), Arrow::Boolean) => Cell::Truth(word.eq_ignore_ascii_case("true")),
        (Value::Text(word), _) => Cell::Text(word.to_owned()),
    }
}
