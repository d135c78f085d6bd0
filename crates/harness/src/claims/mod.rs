//! Judges what a paper says against a result table.

mod judge;
mod judgement;

pub use judge::judge;
pub use judgement::{Judgement, Measured, tally};
