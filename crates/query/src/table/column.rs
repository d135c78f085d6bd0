//! Flat typed columns.

use std::fmt;
use std::iter::repeat_n;

use skywander_store::{Array, Pod};

use super::dictionary::Dictionary;
use super::value::Value;

/// NULL among integers and times. Among other numbers it is NaN.
pub const NULL_INTEGER: i64 = i64::MIN;
/// NULL among the codes of text.
pub const NULL_CODE: u32 = u32::MAX;

#[derive(Debug, Clone, PartialEq)]
pub enum Column {
    Integer(Array<i64>),
    Number(Array<f64>),
    /// Microseconds since 1970.
    Time(Array<i64>),
    Text(Text),
}

/// Dictionary-encoded text. A *word* is the whole text of a cell, and no two words are the same.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text {
    /// For each row, the index of its word, or [`NULL_CODE`].
    pub codes: Array<u32>,
    pub words: Vec<String>,
}

/// What can be compared with what.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Integers and other numbers. Durations count in minutes.
    Number,
    /// Dates, with or without a time of day.
    Time,
    /// Anything else.
    Text,
}

impl Column {
    /// The values must be of one kind, but for NULL. Integers beside other numbers become floats.
    pub fn of_values(values: &[Value]) -> Self {
        let any = |test: fn(&Value) -> bool| values.iter().any(test);
        if any(|value| matches!(value, Value::Text(_))) {
            let words = values.iter().map(|value| match value {
                Value::Text(word) => Some(word),
                _ => None,
            });
            return Self::Text(words.collect());
        }
        if any(|value| matches!(value, Value::Number(_))) {
            return Self::Number(values.iter().map(|value| value.number()).collect());
        }
        let integers = values.iter().map(|value| match value {
            Value::Integer(integer) | Value::Time(integer) => *integer,
            _ => NULL_INTEGER,
        });
        if any(|value| matches!(value, Value::Time(_))) {
            Self::Time(integers.collect())
        } else {
            Self::Integer(integers.collect())
        }
    }

    /// A copy with so many more rows, which are NULL.
    pub(crate) fn padded(&self, rows: usize) -> Self {
        fn padded<T: Pod>(values: &[T], rows: usize, null: T) -> Array<T> {
            values.iter().copied().chain(repeat_n(null, rows)).collect()
        }
        match self {
            Self::Integer(values) => Self::Integer(padded(values, rows, NULL_INTEGER)),
            Self::Time(values) => Self::Time(padded(values, rows, NULL_INTEGER)),
            Self::Number(values) => Self::Number(padded(values, rows, f64::NAN)),
            Self::Text(text) => Self::Text(Text {
                codes: padded(&text.codes, rows, NULL_CODE),
                words: text.words.clone(),
            }),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Integer(values) | Self::Time(values) => values.len(),
            Self::Number(values) => values.len(),
            Self::Text(text) => text.codes.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Self::Integer(_) | Self::Number(_) => Kind::Number,
            Self::Time(_) => Kind::Time,
            Self::Text(_) => Kind::Text,
        }
    }

    /// Whether every cell is NULL, which fits any kind.
    pub fn is_blank(&self) -> bool {
        self.present_values().next().is_none()
    }

    #[inline]
    pub fn value(&self, row: usize) -> Value<'_> {
        match self {
            Self::Integer(values) if values[row] != NULL_INTEGER => Value::Integer(values[row]),
            Self::Time(values) if values[row] != NULL_INTEGER => Value::Time(values[row]),
            Self::Integer(_) | Self::Time(_) => Value::Null,
            Self::Number(values) => Value::from_number(values[row]),
            Self::Text(text) => text.word(row).map_or(Value::Null, Value::Text),
        }
    }

    /// The values that are not NULL.
    pub(super) fn present_values(&self) -> impl Iterator<Item = Value<'_>> {
        (0..self.len())
            .map(|row| self.value(row))
            .filter(|value| !matches!(value, Value::Null))
    }
}

impl Text {
    /// `None` for NULL.
    #[inline]
    pub fn word(&self, row: usize) -> Option<&str> {
        self.words.get(self.codes[row] as usize).map(String::as_str)
    }

    /// How many rows have each word.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.words.len()];
        for &code in &self.codes {
            if code != NULL_CODE {
                counts[code as usize] += 1;
            }
        }
        counts
    }

    /// From one value per word to one per row.
    pub fn spread<T: Pod>(&self, values: &[T], null: T) -> Array<T> {
        debug_assert_eq!(values.len(), self.words.len());
        self.codes
            .iter()
            .map(|code| values.get(*code as usize).copied().unwrap_or(null))
            .collect()
    }
}

impl<S: AsRef<str>> FromIterator<Option<S>> for Text {
    fn from_iter<I: IntoIterator<Item = Option<S>>>(cells: I) -> Self {
        Dictionary::of(cells.into_iter()).finish()
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Number => "numbers",
            Self::Time => "dates",
            Self::Text => "text",
        })
    }
}
