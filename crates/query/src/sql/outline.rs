//! A query taken apart, for programs that have no SQL parser.

use serde::{Deserialize, Serialize};

use super::aggregate::Function;

/// The parts of a query, as the protocol sends them. Pairs are arrays there.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Outline {
    /// Each alias, and the table that it stands for.
    pub from: Vec<[String; 2]>,
    /// Columns that must be equal, each as an alias and a name.
    pub joins: Vec<[[String; 2]; 2]>,
    /// The other conditions, as SQL.
    pub filters: Vec<String>,
    /// The keys, as SQL.
    pub group_by: Vec<String>,
    /// Each function, and its argument as SQL.
    pub aggregates: Vec<(Function, String)>,
}
