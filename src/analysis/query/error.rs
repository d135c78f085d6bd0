//! Why a query cannot be given its tables or its weights.

use skywander_query::text::choices;

use super::weights::{MAX_WEIGHT, MIN_WEIGHT};

#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    #[error("two tables are called `{name}`. Give each its own name")]
    RepeatedTable { name: String },
    #[error("a weight must be 0, or from {MIN_WEIGHT} to {MAX_WEIGHT}, not {weight}")]
    WeightOutOfRange { weight: f64 },
    #[error("the query has no GROUP BY, so there are no groups to weigh")]
    NoGroups,
    #[error("there is no group `{label}`{}", group_choices(.label, .known))]
    UnknownGroup {
        label: String,
        /// The labels of the groups that have been found so far.
        known: Vec<String>,
    },
    #[error("every group is off. Leave at least one with a weight above 0")]
    AllGroupsOff,
}

fn group_choices(label: &str, known: &[String]) -> String {
    if known.is_empty() {
        return String::new();
    }
    format!(". {}", choices(label, known))
}
