//! The algorithms of skywander that take slices and return values.
//!
//! [`skyline`] and [`ranges`] hold one problem each, with a trait for variants of your own, and
//! [`protocol`] turns such a variant into a program that the harness can measure. This crate is all
//! that a variant needs. The `skywander` crate has the same items under the same paths, but takes
//! far longer to build.
//!
//! # A variant of your own
//!
//! ```
//! use skywander_core::skyline::{Algorithm, Rows, Work, variant};
//!
//! /// Holds the skyline of the rows so far.
//! struct Window;
//!
//! impl Algorithm for Window {
//!     fn skyline(&self, rows: Rows<'_>, work: &mut Work) -> Vec<usize> {
//!         let mut window: Vec<usize> = Vec::new();
//!         for (index, row) in rows.iter().enumerate() {
//!             if !window.iter().any(|&member| work.dominates(rows.row(member), row)) {
//!                 window.retain(|&member| !work.dominates(row, rows.row(member)));
//!                 window.push(index);
//!             }
//!         }
//!         window
//!     }
//! }
//!
//! // Price and distance of four hotels.
//! let rows = Rows::new(&[90.0, 3.0, 60.0, 5.0, 80.0, 2.0, 85.0, 2.5], 2)?;
//! let skyline = Window.skyline(rows, &mut Work::default());
//! assert_eq!(skyline, [1, 2]);
//! assert_eq!(skyline, variant("naive").unwrap().skyline(rows, &mut Work::default()));
//! # Ok::<(), skywander_core::skyline::InvalidRows>(())
//! ```
//!
//! To have it measured, let `main` return [`protocol::answer_skyline(&Window)`][answer], and list
//! the program in a variants file.
//!
//! [answer]: protocol::answer_skyline

#![warn(missing_docs)]

#[doc(hidden)]
pub mod interrupt;
mod keyed;
#[cfg(feature = "lens")]
#[doc(hidden)]
pub mod lens;
pub mod protocol;
pub mod ranges;
mod simd;
pub mod skyline;
#[cfg(test)]
mod testing;
