//! The value of one cell.

use std::cmp::Ordering;
use std::fmt;

use serde::{Serialize, Serializer};

use super::cell::format_iso;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value<'a> {
    Null,
    Integer(i64),
    /// Never NaN.
    Number(f64),
    /// Microseconds since 1970.
    Time(i64),
    Text(&'a str),
}

/// A [`Value`] that holds its text.
#[derive(Debug, Clone, PartialEq)]
pub enum OwnedValue {
    /// Anything but text.
    Plain(Value<'static>),
    Text(String),
}

impl OwnedValue {
    pub fn as_value(&self) -> Value<'_> {
        match self {
            Self::Plain(value) => *value,
            Self::Text(text) => Value::Text(text),
        }
    }
}

impl From<Value<'_>> for OwnedValue {
    fn from(value: Value) -> Self {
        Self::Plain(match value {
            Value::Text(text) => return Self::Text(text.to_owned()),
            Value::Null => Value::Null,
            Value::Integer(integer) => Value::Integer(integer),
            Value::Number(number) => Value::Number(number),
            Value::Time(micros) => Value::Time(micros),
        })
    }
}

impl Value<'_> {
    /// NULL for NaN.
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
            (Value::Integer(a), Value::Number(b)) => compare_exactly(a, b),
            (Value::Number(_), Value::Integer(_)) => other.compare(self).map(Ordering::reverse),
            (a, b) => a.number().partial_cmp(&b.number()),
        }
    }

    /// The order within one column, with NULL last.
    #[inline]
    pub fn order(self, other: Value) -> Ordering {
        self.compare(other)
            .unwrap_or_else(|| (self == Value::Null).cmp(&(other == Value::Null)))
    }
}

/// A long integer can round to a float that it does not equal, so a tie is broken among integers.
#[inline]
fn compare_exactly(integer: i64, number: f64) -> Option<Ordering> {
    let as_floats = (integer as f64).partial_cmp(&number)?;
    Some(as_floats.then(i128::from(integer).cmp(&(number as i128))))
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Integer(value) => value.fmt(out),
            Self::Number(value) => value.fmt(out),
            Self::Time(micros) => out.write_str(&format_iso(*micros)),
            Self::Text(text) => out.write_str(text),
        }
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Null => out.serialize_none(),
            Self::Integer(value) => out.serialize_i64(value),
            // JSON then has `2`, and not `2.0`.
            Self::Number(value) if value.fract() == 0.0 && value.abs() < 1e15 => {
                out.serialize_i64(value as i64)
            }
            // JSON has no such number, and `null` would say that the value is missing.
            Self::Number(value) if value.is_infinite() => out.collect_str(&value),
            Self::Number(value) => out.serialize_f64(value),
            Self::Time(_) | Self::Text(_) => out.collect_str(self),
        }
    }
}
