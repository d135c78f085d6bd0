//! Progressive aggregates over joins, after Procopio et al., "Selective Wander Join".
//!
//! A walk starts at a row of one table and follows the join to a random matching row of each other
//! table. Its value divided by its probability estimates the total without bias, and so does the
//! mean of many walks.
//!
//! | variant | the next walk starts | rows that fail a filter | use it to |
//! | --- | --- | --- | --- |
//! | `auto` | in the group with the worst error | are dropped beforehand | get an answer |
//! | `swj` | in a random group | are dropped when a walk meets them | watch and steer, as in the paper |
//! | `preprune` | in a random group | are dropped beforehand | see the paper's extension |
//! | `wj` | at a random row | fail their walk | compare with the paper's baseline |
//! | `wj-textbook` | at a random row, and counts for every group | fail their walk | compare with Li et al. |
//! | `exact` | nowhere: every path is followed | are skipped | know the truth |
//!
//! To try a sampler of your own, implement [`Estimator`] on a [`Graph`].

mod batch;
mod error;
mod estimator;
mod graph;
mod method;
mod plan;
mod run;
mod snapshot;
#[cfg(test)]
mod tests;

pub use error::JoinError;
pub use estimator::{Estimate, Estimator, Group, Interval, Target};
pub use graph::Graph;
pub use method::{Method, VARIANTS};
pub use plan::Groups;
pub use run::{MAX_SUMMED_MATCHES, Prepared, Run, Standing, Stop};
pub use snapshot::{AggregateEstimate, GroupRow, Seconds, Selection, Snapshot};

pub use crate::sql::Function;
