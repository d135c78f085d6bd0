//! Estimators of your own for aggregates over joins, after Procopio et al., "Selective Wander
//! Join". To run a query with the built-in ones, see [`query`](crate::query).
//!
//! A walk starts at a row of one table and follows the join to a random matching row of each other
//! table. Its value divided by its probability estimates the total without bias, and so does the
//! mean of many walks.
//!
//! To try a sampler of your own, implement [`Estimator`] on a [`Graph`], and let `main` return
//! [`answer_join`](crate::protocol::answer_join).

pub use skywander_query::join::{Estimate, Estimator, Function, Graph, Group, Interval, Target};
