//! Reads a point into a task's own type of parameters, through serde.
//!
//! The errors keep what serde expected, so that a definition's author is told what is allowed.

use std::cell::Cell;

use serde::de::value::{MapDeserializer, StrDeserializer};
use serde::de::{
    self, DeserializeOwned, Deserializer, Expected, IntoDeserializer, Unexpected, Visitor,
};
use serde::forward_to_deserialize_any;

use super::datum::Datum;
use super::point::Point;

/// Why a point does not fit a task's parameters.
#[derive(Debug, thiserror::Error)]
pub enum ParameterError {
    #[error("`{name}` is missing. Set it under [[points]]")]
    Missing { name: &'static str },
    #[error("a value is not allowed. Give {expected}")]
    NotA { expected: String },
    #[error("a value is not one of: {}", .allowed.join(", "))]
    NotAmong { allowed: Vec<String> },
    /// What a task's own `Deserialize` objects.
    #[error("{0}")]
    Refused(String),
}

impl ParameterError {
    pub(crate) fn not_among(allowed: &[&str]) -> Self {
        Self::NotAmong {
            allowed: allowed.iter().map(ToString::to_string).collect(),
        }
    }
}

impl de::Error for ParameterError {
    fn custom<T: std::fmt::Display>(objection: T) -> Self {
        Self::Refused(objection.to_string())
    }

    fn invalid_type(_: Unexpected, expected: &dyn Expected) -> Self {
        Self::NotA {
            expected: expected.to_string(),
        }
    }

    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn unknown_variant(_: &str, allowed: &'static [&'static str]) -> Self {
        Self::not_among(allowed)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing { name }
    }
}

/// Passes over what is not among `names`, which is only what the harness has added.
pub fn read<P: DeserializeOwned>(point: &Point, names: &[&str]) -> Result<P, ParameterError> {
    let own = point.iter().filter(|(name, _)| names.contains(name));
    P::deserialize(MapDeserializer::new(
        own.map(|(name, value)| (name, DatumReader(value))),
    ))
}

/// The names of the fields of `P`, unless it is not a plain struct.
pub fn field_names<P: DeserializeOwned>() -> Option<&'static [&'static str]> {
    let names = Cell::new(None);
    // It always fails, once it has seen what it came for.
    let _ = P::deserialize(FieldProbe(&names));
    names.get()
}

struct DatumReader<'a>(&'a Datum);

impl<'de> IntoDeserializer<'de, ParameterError> for DatumReader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for DatumReader<'_> {
    type Error = ParameterError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        match self.0 {
            Datum::Missing => visitor.visit_unit(),
            Datum::Boolean(truth) => visitor.visit_bool(*truth),
            Datum::Integer(integer) => visitor.visit_i64(*integer),
            Datum::Number(number) => visitor.visit_f64(*number),
            Datum::Text(text) => visitor.visit_str(text),
        }
    }

    /// A parameter is `None` only by being left out.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        match self.0 {
            Datum::Text(name) => visitor.visit_enum(StrDeserializer::new(name)),
            _ => Err(ParameterError::not_among(variants)),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier ignored_any
    }
}

/// serde tells a deserializer the names of a struct's fields before it asks for any.
struct FieldProbe<'a>(&'a Cell<Option<&'static [&'static str]>>);

impl<'de> Deserializer<'de> for FieldProbe<'_> {
    type Error = ParameterError;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        self.0.set(Some(fields));
        self.deserialize_any(visitor)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom("a probe has no values"))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::*;
    use crate::task::parameters::{Count, Share};

    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Law {
        Even,
        Zipf,
    }

    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Parameters {
        n: Count,
        share: Option<Share>,
        law: Option<Law>,
    }

    fn parameters(point: &Point) -> Result<Parameters, ParameterError> {
        read(point, field_names::<Parameters>().unwrap())
    }

    #[test]
    fn a_point_becomes_a_tasks_own_type() {
        assert_eq!(field_names::<Parameters>().unwrap(), ["n", "share", "law"]);
        assert_eq!(field_names::<usize>(), None);
        let point = Point::default()
            .with("n", 3)
            .with("share", 1)
            .with("law", "zipf");
        let found = parameters(&point.with(Point::PART, "a")).unwrap();
        assert_eq!(found.n.get(), 3);
        assert_eq!(found.share.map(Share::get), Some(1.0));
        assert_eq!(found.law, Some(Law::Zipf));
    }

    #[test]
    fn a_misfit_says_what_is_allowed() {
        let objection = |name: &str, value: Datum| {
            parameters(&Point::default().with(name, value))
                .unwrap_err()
                .to_string()
        };
        for value in [0.into(), 2.5.into(), "3".into(), f64::NAN.into()] {
            assert!(objection("n", value).ends_with("Give a whole number from 1"));
        }
        assert!(objection("share", 1.5.into()).ends_with("above 0 and at most 1"));
        assert!(objection("law", "odd".into()).ends_with("even, zipf"));
        assert!(objection("law", 1.into()).ends_with("even, zipf"));
        assert!(objection("law", "even".into()).starts_with("`n` is missing"));
    }
}
