//! Data frames of polars to tables, and columns to data frames. Parquet is read and written by the
//! same conversions.
//!
//! polars' own kernels, such as `cast`, are built without optimisation. So what is done for each
//! row is done here, on iterators that are compiled with this crate.

mod arrays;
mod export;
mod import;
mod numbers;
mod times;
mod values;

pub(crate) use arrays::{Meaning, to_column, to_words};
pub use export::{FrameError, from_columns};
pub(crate) use import::levels_of;
pub use import::to_table;
pub(crate) use numbers::{MAX_DECIMAL_DIGITS, digits_of, shortest_of_half};
pub(crate) use times::int96_times;
