//! Parquet, through polars. Its columns are converted as those of any data frame are.

mod pages;
mod read;
mod write;

pub use read::Parquet;
pub use write::write;
