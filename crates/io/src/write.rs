//! Columns to CSV or Parquet.

use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::parquet;
use crate::files;
use skywander_query::error::Result;
use skywander_query::table::Column;
use skywander_query::text::{printable, spreadsheet};

pub fn is_parquet(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("parquet"))
}

/// The file's ending chooses the format.
pub fn save(path: &Path, columns: &[(String, Column)]) -> Result<()> {
    files::write_with(path, |out| {
        if is_parquet(path) {
            parquet::write(out, columns)
        } else {
            csv(out, columns, true)
        }
    })
}

pub fn csv(out: impl Write, columns: &[(String, Column)], header: bool) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    if header {
        writer
            .write_record(columns.iter().map(|(name, _)| name))
            .map_err(io_error)?;
    }
    let mut cell = String::new();
    for row in 0..columns.first().map_or(0, |(_, column)| column.len()) {
        for (_, column) in columns {
            cell.clear();
            write!(cell, "{}", column.value(row)).map_err(io::Error::other)?;
            writer.write_field(&cell).map_err(io_error)?;
        }
        writer.write_record(None::<&[u8]>).map_err(io_error)?;
    }
    writer.flush()
}

/// Rows of users' text as CSV for standard output. No cell is a formula to a spreadsheet, or a command to a terminal.
pub fn cells(out: impl Write, names: &[String], rows: &[Vec<String>]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let on_terminal = io::stdout().is_terminal();
    let safe = |cell: &String| {
        if on_terminal {
            spreadsheet(&printable(cell))
        } else {
            spreadsheet(cell)
        }
    };
    for row in [names].into_iter().chain(rows.iter().map(Vec::as_slice)) {
        writer
            .write_record(row.iter().map(safe))
            .map_err(io_error)?;
    }
    writer.flush()
}

/// Keeps the kind of the error, which the conversion in `csv` hides, so that a closed pipe is known as one.
pub fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}
