//! Writes columns as a Parquet file.

use std::io::{self, Write};

use polars::prelude::ParquetWriter;
use skywander_query::table::Column;

use crate::frame;

pub const ROW_GROUP_ROWS: usize = 1 << 18;

pub fn write(out: impl Write, columns: &[(String, Column)]) -> io::Result<()> {
    let mut frame = frame::from_columns(columns).map_err(io::Error::other)?;
    // One row group size and one thread keep the bytes the same on every machine.
    ParquetWriter::new(out)
        .with_row_group_size(Some(ROW_GROUP_ROWS))
        .set_parallel(false)
        .finish(&mut frame)
        .map_err(io::Error::other)?;
    Ok(())
}
