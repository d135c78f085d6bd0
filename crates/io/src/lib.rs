//! Files and data frames to typed columns, and back.
//!
//! Every command reads its tables through [`Source`]. A file is unpacked (`unpack`), and split into
//! cells (`delimited`, `workbook`, `json`) or decoded (`parquet`, `ipc`). A folder or a glob is a
//! table in parts. The query crate then decides each column's type from all its cells. A data
//! frame of polars comes in and goes out by [`frame`], and rows go out `exact`ly by [`Export`].
//!
//! This is a part of skywander. Only what the `skywander` crate re-exports stays compatible.

mod decision;
mod delimited;
mod describe;
mod error;
mod exact;
mod export;
pub mod files;
pub mod frame;
mod ipc;
mod json;
mod limits;
mod options;
mod panics;
mod parquet;
mod source;
mod storage;
mod stored;
#[cfg(test)]
mod tests;
mod unpack;
mod workbook;
pub mod write;

pub use decision::Decision;
pub use describe::Description;
pub use error::ReadError;
pub use exact::ExactColumn;
pub use export::{Export, UnknownEnding};
pub use ipc::{ArrowColumn, FetchColumn};
pub use options::ReadOptions;
pub use polars;
pub use skywander_query::table::ColumnDescription;
pub use source::{FileStamps, Source, is_read_by};
pub use stored::{Choice, StoredReadError, read_with_store};

/// Hears how far a reader is, from 0 to 1.
type Advanced<'a> = &'a (dyn Fn(f64) + Sync);
