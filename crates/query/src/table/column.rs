//! Flat typed columns, and the value of one cell.

use std::cmp::Ordering;
use std::fmt;

use serde::{Serialize, Serializer};

use super::dictionary::Dictionary;

/// NULL among integers and times. Among other numbers it is NaN.
pub const NULL_INTEGER: i64 = i64::MIN;
/// NULL among the codes of text.
pub const NULL_CODE: u32 = u32::MAX;

#[derive(Debug, Clone, PartialEq)]
pub enum Column {
    Integer(Vec<i64>),
    Number(Vec<f64>),
    /// Microseconds since 1970.
    Time(Vec<i64>),
    Text(Text),
}

/// Each row's code is its place in the list of distinct words.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text {
    pub codes: Vec<u32>,
    pub words: Vec<String>,
}

/// What can be compared with what.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Time,
    Text,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value<'a> {
    Null,
    Integer(i64),
    Number(f64),
    Time(i64),
    Text(&'a str),
}

impl Column {
    pub fn len(&self) -> usize {
        match self {
            Self::Integer(values) | Self::Time(values) => values.len(),
            Self::Number(values) => values.len(),
            Self::Text(text) => text.codes.len(),
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Integer(_) | Self::Number(_) => Kind::Number,
            Self::Time(_) => Kind::Time,
            Self::Text(_) => Kind::Text,
        }
    }

    /// Whether every cell is NULL, which fits any kind.
    pub fn is_blank(&self) -> bool {
        (0..self.len()).all(|row| self.value(row) == Value::Null)
    }

    #[inline]
    pub fn value(&self, row: usize) -> Value<'_> {
        match self {
            Self::Integer(values) if values[row] != NULL_INTEGER => Value::Integer(values[row]),
            Self::Time(values) if values[row] != NULL_INTEGER => Value::Time(values[row]),
            Self::Number(values) => Value::from_number(values[row]),
            Self::Text(text) => text
                .words
                .get(text.codes[row] as usize)
                .map_or(Value::Null, |word| Value::Text(word)),
            _ => Value::Null,
        }
    }
}

impl<S: AsRef<str>> FromIterator<Option<S>> for Text {
    fn from_iter<I: IntoIterator<Item = Option<S>>>(cells: I) -> Self {
        Dictionary::of(cells.into_iter()).finish()
    }
}

impl Text {
    /// How many rows have each word.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.words.len()];
        self.codes
            .iter()
            .filter(|code| **code != NULL_CODE)
            .for_each(|code| counts[*code as usize] += 1);
        counts
    }

    /// From one value per word to one per row.
    pub fn spread<T: Copy>(&self, values: &[T], null: T) -> Vec<T> {
        self.codes
            .iter()
            .map(|code| values.get(*code as usize).copied().unwrap_or(null))
            .collect()
    }
}

impl Value<'_> {
    #[inline]
    pub fn from_number(number: f64) -> Self {
        if number.is_nan() {
            Self::Null
        } else {
            Self::Number(number)
        }
    }

    /// NaN for anything but a number.
    #[inline]
    pub fn number(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Number(value) => value,
            _ => f64::NAN,
        }
    }

    /// `None` if either is NULL, or they are of different kinds.
    #[inline]
    pub fn compare(self, other: Value) -> Option<Ordering> {
        match (self, other) {
            (Value::Integer(a), Value::Integer(b)) | (Value::Time(a), Value::Time(b)) => {
                Some(a.cmp(&b))
            }
            (Value::Text(a), Value::Text(b)) => Some(a.cmp(b)),
            // A long integer can round to a float that it does not equal.
            (Value::Integer(a), Value::Number(b)) => Some(
                (a as f64)
                    .partial_cmp(&b)?
                    .then(i128::from(a).cmp(&(b as i128))),
            ),
            (Value::Number(_), Value::Integer(_)) => other.compare(self).map(Ordering::reverse),
            (a, b) => a.number().partial_cmp(&b.number()),
        }
    }

    /// The order within one column, with NULL last.
    pub fn order(self, other: Value) -> Ordering {
        self.compare(other)
            .unwrap_or_else(|| (self == Value::Null).cmp(&(other == Value::Null)))
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Integer(value) => value.fmt(out),
            Self::Number(value) => value.fmt(out),
            Self::Time(micros) => out.write_str(&super::cell::format_iso(*micros)),
            Self::Text(text) => out.write_str(text),
        }
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Null => out.serialize_none(),
            Self::Integer(value) => out.serialize_i64(value),
            Self::Number(value) if value.fract() == 0.0 && value.abs() < 1e15 => {
                out.serialize_i64(value as i64)
            }
            Self::Number(value) => out.serialize_f64(value),
            Self::Time(_) | Self::Text(_) => out.collect_str(self),
        }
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
