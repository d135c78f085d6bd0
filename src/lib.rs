//! Exploratory decision queries: the algorithms behind the `skywander` command.
//!
//! [`ranges`], [`skyline`] and [`join`] hold one problem each, with a trait for variants of your own.
//! [`protocol`] turns such a variant into a program that the harness can measure, and [`generators`]
//! makes the seeded inputs.

#![warn(missing_docs)]

mod analysis;
mod cli;
mod harness;
mod plot;
pub mod protocol;
mod serve;
mod string_error;

#[doc(hidden)]
pub use cli::run_command_line;
pub use skywander_core::{ranges, skyline};
pub use skywander_generators as generators;
pub use skywander_query::join;
