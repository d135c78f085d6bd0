//! The algorithms of skywander that take slices and return values.
//!
//! [`skyline`] and [`ranges`] hold one problem each, with a trait for variants of your own, and
//! [`protocol`] turns such a variant into a program that the harness can measure. The `skywander`
//! crate has the same items under the same paths, but takes far longer to build.

#![warn(missing_docs)]

#[cfg(feature = "lens")]
#[doc(hidden)]
pub mod lens;
pub mod protocol;
pub mod ranges;
pub mod skyline;
#[cfg(test)]
mod testing;
