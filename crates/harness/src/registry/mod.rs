//! The problems that a program knows, with all that it has built in for them.

mod conflict;
mod known;
mod problem;

pub use conflict::Conflict;
pub(crate) use conflict::is_plain_name;
pub use known::{Build, Registry};
pub use problem::Problem;
