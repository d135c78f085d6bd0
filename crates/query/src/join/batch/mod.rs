//! Paths through the join, many at a time, and expressions on them.
//!
//! Each operation is one short loop over a batch. Its reads do not depend on each other, so the
//! processor waits for many cache misses at once.

mod filter;
mod kernels;
mod packed;
mod paths;
mod values;

pub use filter::Filter;
pub use kernels::{gather, integers, pieces, positions};
pub use packed::Packed;
pub use paths::Paths;
pub use values::argument_values;

/// Rows in a batch of a scan. A few columns of that many fit the first-level cache.
pub const SCAN_BATCH: usize = 1024;
