//! SQL on named tables as a running query, which can be advanced in slices, steered and read at
//! any time.

mod error;
mod flat;
mod own_keys;
mod running;
mod tables;
mod weights;

pub use error::QueryError;
pub use own_keys::reopened;
pub use running::Running;
pub use skywander_query::join::{GroupRow, Seconds, Snapshot, Stop, Target};
pub use tables::{
    USUAL_EXPONENT, bind, by_name, edge_table, generated, load, load_with, read_file, usual_nodes,
};
pub use weights::HIGH_WEIGHT;
