//! A table's skyline, and everything that explains it, in the user's rows and units.
//!
//! Three kinds of number are used here, and each counts from 0:
//!
//! | name | counts in |
//! | --- | --- |
//! | row | the table, before any filter |
//! | goal | [`Study::goals`] |
//! | place | [`Study::skyline`] |

mod comparison;
mod error;
mod explanation;
mod measures;
mod names;
mod order;
mod question;
mod study;
#[cfg(test)]
mod tests;

pub use comparison::{ComparedRow, Comparison, Difference, Overlap};
pub use error::{SkylineError, TooManyGoals};
pub use explanation::{Explanation, Membership};
pub use measures::MAX_COMPARED_ROWS;
pub use order::Order;
pub use question::Question;
pub use study::{Study, algorithm_named};
