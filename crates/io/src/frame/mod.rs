//! Data frames of polars to tables, and columns to data frames. Parquet is read and written by the
//! same conversions.
//!
//! polars' own kernels, such as `cast`, are built without optimisation. So what is done for each
//! row is done here, on iterators that are compiled with this crate.

mod export;
mod import;

pub use export::{FrameError, from_columns};
pub(crate) use import::to_column;
pub use import::to_table;
