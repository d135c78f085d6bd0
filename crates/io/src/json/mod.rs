//! JSON Lines: an object on each line, whose keys are the columns.
//!
//! Each pass goes over the `lines`, and takes each one's `members`. A value stays as it is written,
//! its *token*, until the whole of its column is known, so that no digit is lost before the `tokens`
//! get their type.

mod exact;
mod lines;
mod members;
mod read;
mod tokens;

pub use read::JsonLines;
