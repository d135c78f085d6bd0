//! One cell, apart from its table.

use std::fmt;

use skywander_query::table::Value as Cell;

/// The value of one cell. It displays as the commands print it: dates in ISO 8601, and NULL as
/// nothing.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The cell is empty.
    Null,
    /// A whole number, in a column of whole numbers.
    Integer(i64),
    /// Any other number. A duration counts in minutes.
    Number(f64),
    /// A date, with or without a time of day, in microseconds since 1970.
    Time(i64),
    /// Anything else.
    Text(String),
}

impl Value {
    pub(super) fn of(cell: Cell) -> Self {
        match cell {
            Cell::Null => Self::Null,
            Cell::Integer(integer) => Self::Integer(integer),
            Cell::Number(number) => Self::Number(number),
            Cell::Time(micros) => Self::Time(micros),
            Cell::Text(text) => Self::Text(text.to_owned()),
        }
    }

    pub(super) fn as_cell(&self) -> Cell<'_> {
        match self {
            Self::Null => Cell::Null,
            Self::Integer(integer) => Cell::Integer(*integer),
            Self::Number(number) => Cell::from_number(*number),
            Self::Time(micros) => Cell::Time(*micros),
            Self::Text(text) => Cell::Text(text),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.as_cell().fmt(out)
    }
}
