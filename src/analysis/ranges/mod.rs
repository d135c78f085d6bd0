//! A table as a sequence of skylines, and a partition of it in the user's units.
//!
//! A [`Question`] makes a [`Domain`] of a table: one skyline for each value of the column to cut. A
//! [`Search`] finds the sizes of the ranges, and a [`Cut`] summarises each range. An [`Answer`] holds
//! all three steps' results, and [`GroupedAnswers`] has one for each group of rows.

mod answer;
mod cut;
mod domain;
mod error;
mod every;
mod flat;
mod grouped;
mod order;
mod reference;
mod search;
#[cfg(test)]
mod tests;
mod timeline;
mod usable;
mod warning;

pub use answer::Answer;
pub use cut::Cut;
pub use domain::{Domain, Offer};
pub use error::RangesError;
pub use every::Every;
pub use flat::FlatRanges;
pub use grouped::{Extract, GroupedAnswers, GroupedDomains, KeyedDomain};
pub use search::{Count, Search, algorithm_named};
use skywander_query::sql;
pub use timeline::{Lane, Timeline};
pub use warning::RangesWarning;

use super::goals::Goal;

#[derive(Debug, Clone, Default)]
pub struct Question {
    /// The column to cut.
    pub by: String,
    /// Without it, each distinct value stands alone.
    pub every: Option<Every>,
    pub goals: Vec<Goal>,
    /// SQL that removes rows before anything is computed.
    pub condition: Option<String>,
    /// The goals whose reference is not their worst value, each with a value in the user's units.
    pub reference: Vec<(String, f64)>,
    /// How far the other goals' references lie beyond their worst values, as a share of their spans.
    pub margin: f64,
}

impl Question {
    /// Every column that it may need, so that only those are loaded.
    pub fn columns(&self) -> Vec<String> {
        let mut columns: Vec<String> = self.goals.iter().map(|it| it.column.clone()).collect();
        columns.push(self.by.clone());
        if let Some(condition) = &self.condition {
            columns.extend(sql::words(condition));
        }
        columns
    }

    /// Whether its skylines are staircases. Any other number of goals is read as surfaces, whose
    /// limit is then the one that an error gives.
    pub fn has_staircases(&self) -> bool {
        matches!(self.goals.len(), 1 | 2)
    }
}
