//! The measurements of the data-range paper.

mod input;
mod matrix;
mod partition;
mod session;

pub use matrix::MATRIX;
pub use partition::PARTITION;
pub use session::{EXTEND, ONE_MORE};
