//! A table as a sequence of skylines, and a partition of it in the user's units.

mod cut;
mod domain;
mod every;
mod order;
mod reference;
mod search;
#[cfg(test)]
mod tests;

pub use cut::Cut;
pub use domain::Domain;
pub use every::Every;
pub use search::{Count, Search};

use super::goals::Goal;
use skywander_query::sql;

#[derive(Debug, Clone, Default)]
pub struct Question {
    pub by: String,
    pub every: Option<Every>,
    pub goals: Vec<Goal>,
    pub condition: Option<String>,
    /// Goals whose reference is not their worst value.
    pub reference: Vec<(String, f64)>,
}

impl Question {
    pub fn columns(&self) -> Vec<String> {
        let named = self
            .goals
            .iter()
            .map(|goal| goal.column.clone())
            .chain([self.by.clone()]);
        named
            .chain(
                self.condition
                    .iter()
                    .flat_map(|condition| sql::words(condition)),
            )
            .collect()
    }
}
