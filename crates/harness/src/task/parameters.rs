//! Types for a task's parameters, which refuse what is out of range and say what is allowed.

use std::str::FromStr;

use serde::de::{DeserializeOwned, Error, Unexpected};
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;

use super::point_reader::ParameterError;

/// A parameter that is a whole number from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Count(usize);

/// A parameter above 0, and at most 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Share(f64);

/// A parameter that is any number above 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Positive(f64);

/// A parameter that is text, and not empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Text(String);

impl Count {
    /// The number.
    pub fn get(self) -> usize {
        self.0
    }
}

impl Share {
    /// The number.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl Positive {
    /// The number.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl std::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        restricted(input, "a whole number from 1", |count| *count >= 1).map(Self)
    }
}

impl<'de> Deserialize<'de> for Share {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let is_share = |number: &f64| *number > 0.0 && *number <= 1.0;
        restricted(input, "a number above 0 and at most 1", is_share).map(Self)
    }
}

impl<'de> Deserialize<'de> for Positive {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        restricted(input, "a number above 0", |number| *number > 0.0).map(Self)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        restricted(input, "some text in quotes", |text: &String| {
            !text.is_empty()
        })
        .map(Self)
    }
}

/// A value of another type gets the same advice as one that is out of range.
fn restricted<'de, T: DeserializeOwned, D: Deserializer<'de>>(
    input: D,
    expected: &'static str,
    is_allowed: impl Fn(&T) -> bool,
) -> Result<T, D::Error> {
    // Any value can be read so. What fails here is a missing one, and must stay that error.
    let value = Json::deserialize(input)?;
    let allowed = serde_json::from_value(value).ok().filter(is_allowed);
    allowed.ok_or_else(|| Error::invalid_value(Unexpected::Other("another value"), &expected))
}

/// For a parameter that only some points need, such as the size of generated data.
pub fn required<T>(name: &'static str, value: Option<T>) -> Result<T, ParameterError> {
    value.ok_or(ParameterError::Missing { name })
}

/// For `deserialize_with`, on a type that is parsed from one of `names`.
pub fn one_of<'de, T: FromStr, D: Deserializer<'de>>(
    input: D,
    names: &'static [&'static str],
) -> Result<T, D::Error> {
    let value = Json::deserialize(input)?;
    let name = value.as_str().unwrap_or_default();
    name.parse()
        .map_err(|_| Error::unknown_variant(name, names))
}
