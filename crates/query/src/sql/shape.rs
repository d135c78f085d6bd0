//! From the groups of a query to the rows of its result.
//!
//! The expressions here are on whole groups: they read aggregates, and columns only within keys.

use super::expression::{Condition, Scalar};

#[derive(Debug, Clone, Default)]
pub struct Shape {
    /// The SELECT list.
    pub columns: Vec<Selected>,
    /// One for each of those.
    pub headings: Vec<String>,
    /// Its entries that are not keys.
    pub outputs: Vec<Output>,
    pub having: Option<Condition>,
    /// Whether rows that are alike must be merged. They cannot be alike if all keys are selected.
    pub is_distinct: bool,
    /// Ties go by the groups' keys.
    pub order: Vec<SortKey>,
    pub offset: usize,
    pub limit: Option<usize>,
}

/// An entry of the SELECT list, by its position among the keys or among the outputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Selected {
    Key(usize),
    Output(usize),
}

#[derive(Debug, Clone)]
pub struct Output {
    /// The heading of its column.
    pub name: String,
    pub value: Scalar,
}

#[derive(Debug, Clone)]
pub struct SortKey {
    pub value: Scalar,
    pub is_descending: bool,
    pub has_nulls_first: bool,
    /// As SQL.
    pub text: String,
}

impl Shape {
    /// Whether some groups may be left out of the result.
    pub fn selects(&self) -> bool {
        self.having.is_some() || self.limit.is_some() || self.offset > 0 || self.is_distinct
    }

    /// Whether each output is an aggregate as it stands.
    pub fn has_plain_outputs(&self) -> bool {
        let mut values = self.outputs.iter().map(|output| &output.value);
        values.all(|value| matches!(value, Scalar::Aggregate { .. }))
    }
}
