//! Exploratory decision queries: the work of the `skywander` command, as a library.
//!
//! Read a [`Table`] from a file or take it from a [`polars`] data frame, and ask it a question.
//! Every answer converts to a data frame, and holds its own [`Warning`]s.
//!
//! | module | answers | as the command |
//! | --- | --- | --- |
//! | [`skyline`] | which rows no other row beats, and why | `skyline` |
//! | [`ranges`] | how to cut an ordered column so that its trade-offs lose least | `ranges` |
//! | [`query`] | what a join's aggregates are, within intervals | `query` |
//! | [`bench`](mod@bench) | how variants compare, on our problems or on your own | `figures`, `plot`, `check`, `compare` |
//!
//! ```
//! use skywander::{Table, skyline::Question};
//!
//! let players = Table::read("data/players.csv.gz")?;
//! let skyline = Question::new().max("HR").max("SB").id("Player").answer(&players)?;
//! assert!(skyline.rows().contains(&skyline.find("Christian Yelich")?));
//! assert_eq!(skyline.to_frame()?.height(), skyline.rows().len());
//! # Ok::<(), skywander::Error>(())
//! ```
//!
//! [`skyline`], [`ranges`] and [`join`] each have a trait for variants of your own. [`protocol`]
//! turns such a variant into a program that the harness can measure, and [`generators`] makes the
//! seeded inputs.
//!
//! Work that uses threads takes them from the current rayon pool.

#![warn(missing_docs)]

mod analysis;
mod api;
mod cli;
mod problems;
pub mod protocol;
mod serve;

#[doc(hidden)]
pub use api::binding;
pub use api::{
    ColumnDescription, Decision, Description, Error, ErrorKind, ReadOptions, Registry, Source,
    Table, Value, Warning, bench, join, query, ranges, skyline,
};
pub use cli::main_with;
#[doc(hidden)]
pub use cli::run_command_line;
pub use skywander_generators as generators;
/// The version of polars whose data frames come in and go out.
pub use skywander_io::polars;

/// Runs the examples of the manual's page as doc tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
