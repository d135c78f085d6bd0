//! Skylines: the points that no other point beats. Smaller is better in every dimension.

mod merge;
mod staircase;

pub use staircase::{Point, Staircase};
