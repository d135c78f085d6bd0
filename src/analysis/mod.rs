//! From a user's table to an algorithm's input, and from its output back to the user's terms.
//! Commands and experiments both go through here.

pub mod goals;
pub mod query;
pub mod ranges;
pub mod skyline;
