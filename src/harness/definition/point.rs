//! One point on an experiment's axes, and the values that its parameters may take.

use serde::Serialize;
use serde_json::{Map, Value as Json};

use skywander_query::error::{Result, error};
use skywander_query::text::choices;

pub struct Parameter {
    pub name: &'static str,
    pub allowed: Allowed,
}

pub enum Allowed {
    /// A whole number from 1.
    Count,
    /// Above 0, and at most 1.
    Share,
    /// Any number above 0.
    Positive,
    Text,
    OneOf(&'static [&'static str]),
    /// One of these generators, or a data set.
    Data(&'static [&'static str]),
}

impl Allowed {
    /// What is wrong with `value`, if anything.
    pub(super) fn objection(&self, value: &Json, datasets: &[&str]) -> Option<String> {
        let among = |names: &[&str]| {
            let name = value.as_str().unwrap_or_default();
            (!names.contains(&name))
                .then(|| format!("{value} is not allowed. {}", choices(name, names)))
        };
        let unless = |fits: bool, wanted: &str| {
            (!fits).then(|| format!("{value} is not allowed. Give {wanted}"))
        };
        match self {
            Self::Count => unless(
                value.as_u64().is_some_and(|count| count >= 1),
                "a whole number from 1",
            ),
            Self::Share => unless(
                value
                    .as_f64()
                    .is_some_and(|share| share > 0.0 && share <= 1.0),
                "a number above 0 and at most 1",
            ),
            Self::Positive => unless(
                value.as_f64().is_some_and(|number| number > 0.0),
                "a number above 0",
            ),
            Self::Text => unless(
                value.as_str().is_some_and(|text| !text.is_empty()),
                "some text in quotes",
            ),
            Self::OneOf(names) => among(names),
            Self::Data(generators) => among(&[generators, datasets].concat()),
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Point(pub Map<String, Json>);

impl Point {
    pub fn with(&self, name: &str, value: Json) -> Self {
        let mut point = self.clone();
        point.0.insert(name.to_owned(), value);
        point
    }

    pub fn count(&self, name: &str) -> Option<usize> {
        self.0.get(name)?.as_u64().map(|count| count as usize)
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.0.get(name)?.as_f64()
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name)?.as_str()
    }

    pub fn required_count(&self, name: &str) -> Result<usize> {
        self.count(name)
            .ok_or_else(|| error!("`{name}` is missing. Set it under [[points]]"))
    }

    /// The values of `names`, as a key for what depends on those alone.
    pub fn key(&self, names: &[&str]) -> String {
        format!(
            "{:?}",
            names
                .iter()
                .map(|name| self.0.get(*name))
                .collect::<Vec<_>>()
        )
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let pairs: Vec<String> = self
            .0
            .iter()
            .map(|(name, value)| {
                format!(
                    "{name} = {}",
                    skywander_query::text::shortened(&value.to_string(), 40)
                )
            })
            .collect();
        out.write_str(&pairs.join(", "))
    }
}

/// A list's values, or the one value.
pub(super) fn listed(value: &toml::Value) -> Vec<Json> {
    match serde_json::to_value(value).unwrap_or_default() {
        Json::Array(values) => values,
        single => vec![single],
    }
}
