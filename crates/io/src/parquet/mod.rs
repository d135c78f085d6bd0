//! Parquet. polars decodes its pages, and its values are converted as those of any data frame are.

mod categories;
mod footer;
mod pages;
mod pieces;
mod read;
mod schema;
mod thrift;
mod write;

pub use read::Parquet;
pub use write::write;
