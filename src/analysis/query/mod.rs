//! SQL on named tables as a running query, which can be advanced in slices, steered and read at
//! any time.

mod error;
mod flat;
mod running;
mod tables;
mod weights;

pub use error::QueryError;
pub use running::Running;
pub use skywander_query::join::{GroupRow, Seconds, Snapshot, Stop, Target};
pub use tables::{bind, by_name, generated, load, require_distinct_names};
pub use weights::HIGH_WEIGHT;
