//! Collects a column cell by cell, as plain numbers for as long as that loses nothing.

use super::column::{Column, NULL_INTEGER, TextBuilder};
use super::infer::{Conventions, refine};
use super::numbers::{is_code, is_missing};

pub enum Builder {
    Integers(Vec<i64>),
    Numbers(Vec<f64>),
    Words(TextBuilder),
    /// Text turned up after numbers, whose spelling is gone. The column must be read again as words.
    GaveUp,
}

/// Integers up to here are exact as floats.
const LARGEST_EXACT: u64 = 1 << 53;

impl Builder {
    pub fn new() -> Self {
        Self::Integers(Vec::new())
    }

    pub fn for_words() -> Self {
        Self::Words(TextBuilder::default())
    }

    pub fn push(&mut self, cell: &str) {
        match self {
            Self::Words(words) => words.push(Some(cell).filter(|cell| !cell.is_empty())),
            Self::GaveUp => {}
            Self::Integers(values) => match cell.parse::<i64>() {
                Ok(value) if !is_code(cell) => values.push(value),
                _ if is_missing(cell) => values.push(NULL_INTEGER),
                _ => {
                    let float = |&value: &i64| {
                        if value == NULL_INTEGER {
                            Some(f64::NAN)
                        } else {
                            (value.unsigned_abs() <= LARGEST_EXACT).then_some(value as f64)
                        }
                    };
                    *self = values.iter().map(float).collect::<Option<_>>().map_or(Self::GaveUp, Self::Numbers);
                    self.push(cell);
                }
            },
            Self::Numbers(values) => match cell.parse::<f64>() {
                Ok(value) if !is_code(cell) => values.push(value),
                _ if is_missing(cell) => values.push(f64::NAN),
                _ if values.is_empty() => {
                    *self = Self::for_words();
                    self.push(cell);
                }
                _ => *self = Self::GaveUp,
            },
        }
    }

    pub fn finish(self, conventions: &Conventions) -> Option<Column> {
        match self {
            Self::Integers(values) => Some(Column::Integer(values)),
            Self::Numbers(values) => Some(Column::Number(values)),
            Self::Words(words) => Some(refine(words.text, conventions)),
            Self::GaveUp => None,
        }
    }
}
