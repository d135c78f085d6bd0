//! From a user's table to an algorithm's input, and from its output back to the user's terms.
//!
//! The command line, the server, the Rust API and the experiments all go through here, so they give
//! the same answers. Errors and warnings hold only facts: each of those words them for its own
//! users, through a [`Glossary`].

mod error;
mod flat_table;
pub mod goals;
pub mod grid_rows;
pub mod groups;
pub mod query;
pub mod ranges;
mod setting;
pub mod skyline;
mod warning;

pub use error::{AnalysisError, Result};
pub use flat_table::FlatTable;
pub use setting::{Glossary, QuestionSetting};
pub use warning::AnalysisWarning;
