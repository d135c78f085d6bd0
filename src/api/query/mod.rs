//! Progressive queries: SQL aggregates over joins, estimated by random walks, with intervals.
//!
//! A [`Query`] runs until every interval is narrow enough, or until it meets another limit.
//!
//! ```
//! use skywander::Table;
//! use skywander::query::{Query, Stop};
//!
//! let planes = Table::read("data/planes.csv.gz")?;
//! let flights = Table::read("data/flights.csv.gz")?;
//! let query = Query::new("SELECT AVG(distance) FROM planes JOIN flights USING (tailnum)")
//!     .table("planes", &planes)
//!     .table("flights", &flights);
//!
//! let estimates = query.clone().error(0.05).answer()?;
//! assert_eq!(estimates.stopped(), Some(Stop::Error));
//! let interval = estimates.groups()[0].aggregates()[0];
//! assert!(interval.relative_error() <= 0.05);
//!
//! let exact = query.algorithm("exact").answer()?;
//! let truth = exact.groups()[0].aggregates()[0].estimate.unwrap();
//! assert_eq!(truth.round(), 1069.0);
//! assert!((interval.low.unwrap()..interval.high.unwrap()).contains(&truth));
//! # Ok::<(), skywander::Error>(())
//! ```
//!
//! To watch the estimates settle, and to steer the walks meanwhile, take a [`Run`].
//!
//! # Algorithms
//!
//! | name | the next walk starts | rows that fail a filter | use it to |
//! | --- | --- | --- | --- |
//! | `auto` | in the group with the worst error | are dropped beforehand | get an answer |
//! | `swj` | in a random group | are dropped when a walk meets them | watch and steer |
//! | `preprune` | in a random group | are dropped beforehand | see the paper's extension |
//! | `wj` | at a random row | fail their walk | compare with the paper's baseline |
//! | `wj-textbook` | at a random row, for every group | fail their walk | compare with Li et al. |
//! | `exact` | nowhere: every path is followed | are skipped | know the truth |
//!
//! The paper is Procopio et al., "Selective Wander Join".

mod estimates;
mod input;
mod run;
mod settings;

pub use estimates::{Estimates, GroupEstimates, Stop};
pub use run::Run;
pub use settings::Query;
