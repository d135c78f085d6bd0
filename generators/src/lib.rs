//! Seeded synthetic data. One seed gives the same values on every machine and at any thread count.
//!
//! ```
//! use skywander_generators::{Distribution, Points};
//!
//! let points = Points::new(Distribution::AntiCorrelated, 1000, 3, 42)?.generate();
//! assert_eq!(points.len(), 3000);
//! # Ok::<(), skywander_generators::Error>(())
//! ```

#![warn(missing_docs)]

mod distribution;
mod factor;
mod graph;
mod grids;
mod marginals;
mod named;
mod points;
mod rounding;
mod sequence;
mod skyline;
mod stream;
pub mod tpch;

pub use distribution::Distribution;
pub use factor::{Domain, Skewness};
pub use graph::{Edge, Graph};
pub use grids::Grids;
pub use points::Points;
pub use sequence::{Law, Sequence, Shifts};

/// A request that no data can meet. The message says what to change.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);
