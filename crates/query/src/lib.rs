//! Typed columns, SQL on them, and joins estimated by random walks.
//!
//! This is a part of skywander. Only what the `skywander` crate re-exports stays compatible.

pub mod join;
pub mod sql;
pub mod table;
#[cfg(test)]
mod testing;
pub mod text;
pub mod wording;
