//! Exploratory decision queries: the algorithms behind the `skywander` command.

#![warn(missing_docs)]

mod analysis;
mod error;
mod files;
pub mod ranges;
pub mod skyline;
mod sql;
mod table;
#[cfg(test)]
mod testing;
mod text;

pub use skywander_generators as generators;
