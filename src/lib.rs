//! Exploratory decision queries: the algorithms behind the `skywander` command.
//!
//! [`ranges`], [`skyline`] and [`join`] hold one problem each, with a trait for variants of your own.
//! [`protocol`] turns such a variant into a program that the harness can measure, and [`generators`]
//! makes the seeded inputs.

#![warn(missing_docs)]

mod analysis;
mod cli;
mod error;
mod files;
mod harness;
pub mod join;
mod lens;
mod plot;
pub mod protocol;
pub mod ranges;
mod serve;
pub mod skyline;
mod sql;
mod table;
#[cfg(test)]
mod testing;
mod text;

#[doc(hidden)]
pub use cli::run_command_line;
pub use skywander_generators as generators;
