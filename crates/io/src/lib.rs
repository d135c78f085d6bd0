//! Files to typed columns, and back. Every command reads its tables through [`Source`].
//!
//! A file is unpacked (`unpack`), and split into cells (`delimited`, `workbook`) or decoded
//! (`parquet`). Each column's type is then decided from all its cells.
//!
//! This is a part of skywander. Only what the `skywander` crate re-exports stays compatible.

mod delimited;
mod describe;
pub mod files;
mod guard;
mod limits;
mod options;
mod parquet;
mod source;
mod storage;
#[cfg(test)]
mod tests;
mod unpack;
mod workbook;
pub mod write;

pub use describe::{ColumnDescription, Description};
pub use options::ReadOptions;
pub use source::Source;
