//! Parquet. polars decodes its pages, and its values are converted as those of any data frame are.

mod categories;
mod declared;
mod exact;
mod export;
mod footer;
mod pages;
mod pieces;
mod plain_types;
mod read;
mod schema;
mod thrift;
mod write;

pub use export::export;
pub use read::Parquet;
pub use write::write;
