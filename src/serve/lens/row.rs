//! Rows in requests and answers.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::{Map, Value as Json};

use super::context::Context;

/// Counts from 1 in JSON, and from 0 in Rust.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RowNumber(pub usize);

impl<'de> Deserialize<'de> for RowNumber {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let index = usize::deserialize(input)?.checked_sub(1);
        index
            .map(Self)
            .ok_or_else(|| de::Error::custom("rows count from 1"))
    }
}

impl Serialize for RowNumber {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        (self.0 + 1).serialize(out)
    }
}

impl std::fmt::Display for RowNumber {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        (self.0 + 1).fmt(out)
    }
}

pub fn numbered(rows: Vec<usize>) -> Vec<RowNumber> {
    rows.into_iter().map(RowNumber).collect()
}

pub fn indices(rows: &[RowNumber]) -> Vec<usize> {
    rows.iter().map(|row| row.0).collect()
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct OneRow {
    pub row: RowNumber,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SomeRows {
    pub rows: Vec<RowNumber>,
}

/// What a row of the table goes by.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RowName {
    row: RowNumber,
    id: String,
    /// A hash of all its values, by which it can be found in an edited table.
    key: String,
    /// Whether there is a label column, in which no other row has its label.
    unique_id: bool,
}

impl RowName {
    pub fn of(context: &Context, row: usize) -> Self {
        Self {
            row: RowNumber(row),
            id: context.study.entrants.id(row),
            key: context.answered.keys.key(row),
            unique_id: (context.answered.labels.as_ref()).is_some_and(|it| it.are_unique[row]),
        }
    }
}

/// Any row that takes part, in the skyline or not.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Row {
    #[serde(flatten)]
    name: RowName,
    /// Whether it is in that of its own group.
    skyline: bool,
    /// Its values in the columns to group by.
    group: Vec<String>,
    /// By attribute, in the order of the attributes.
    #[cfg_attr(test, ts(as = "std::collections::BTreeMap<String, f64>"))]
    values: Map<String, Json>,
}

impl Row {
    pub fn of(context: &Context, row: usize) -> Self {
        let decision = &context.answered.decision;
        let group = decision.group_of(row).unwrap_or(context.answered.group);
        let study = &decision.fronts[group].study;
        let names = study.goals().iter().map(|goal| goal.column.clone());
        let values = (0..study.goals().len()).map(|goal| study.value(row, goal).into());
        Self {
            name: RowName::of(context, row),
            skyline: study.place(row).is_some(),
            group: decision.groups.key_as_text(group),
            values: names.zip(values).collect(),
        }
    }
}
