//! A table's skyline, and everything that explains it, in the user's rows and units.
//!
//! A [`Question`] picks the [`Entrants`], and a [`Study`] holds their skyline. A [`Decision`] has a
//! study for each group, as a [`Front`] that the steps of a [`Narrowing`] have cut down.
//!
//! Three kinds of number are used here, and each counts from 0:
//!
//! | name | counts in |
//! | --- | --- |
//! | row | the table, before any filter |
//! | goal | [`Entrants::goals`] |
//! | place | [`Study::skyline`] |

pub mod added;
mod comparison;
mod decision;
mod entrants;
mod error;
mod explanation;
mod front;
mod goal_column;
mod lineup;
mod measures;
mod names;
mod narrowing;
mod order;
mod question;
mod study;
#[cfg(test)]
mod tests;
mod threshold;

pub use comparison::{ComparedRow, Comparison, Difference, Overlap};
pub use decision::{Decision, Listed, Reference};
pub use entrants::{Absence, Entrants};
pub use error::{SkylineError, TooManyGoals};
pub use explanation::{Explanation, Membership};
pub use front::{Front, Placing};
pub use goal_column::{GoalColumn, Scale};
pub use lineup::Lineup;
pub use measures::MAX_COMPARED_ROWS;
pub use narrowing::{Narrowing, Steps};
pub use order::Order;
pub use question::Question;
pub use study::{Study, algorithm_named};
pub use threshold::Threshold;
