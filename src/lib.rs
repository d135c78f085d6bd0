//! Exploratory decision queries: the algorithms behind the `skywander` command.
//!
//! [`ranges`], [`skyline`] and [`join`] hold one problem each, with a trait for variants of your own.
//! [`protocol`] turns such a variant into a program that the harness can measure, and [`generators`]
//! makes the seeded inputs.

#![warn(missing_docs)]

mod analysis;
pub mod bench;
mod cli;
mod problems;
pub mod protocol;
mod registry;
mod serve;
mod string_error;

pub use cli::main_with;
#[doc(hidden)]
pub use cli::run_command_line;
pub use registry::Registry;
pub use skywander_core::{ranges, skyline};
pub use skywander_generators as generators;
pub use skywander_query::join;
