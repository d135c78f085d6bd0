//! Columns to CSV or Parquet.

use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use skywander_query::table::Column;
use skywander_query::text::{printable, spreadsheet};

use crate::files::{self, FileError};
use crate::parquet;

pub fn is_parquet(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("parquet"))
}

/// The file's ending chooses the format.
pub fn save(path: &Path, columns: &[(String, Column)]) -> Result<(), FileError> {
    files::write_with(path, |out| {
        if is_parquet(path) {
            parquet::write(out, columns)
        } else {
            csv(out, columns, true)
        }
    })
}

/// Each value as it is, for a program to read. The columns must have one length.
pub fn csv(out: impl Write, columns: &[(String, Column)], with_header: bool) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    if with_header {
        writer
            .write_record(columns.iter().map(|(name, _)| name))
            .map_err(io_error)?;
    }
    let rows = columns.first().map_or(0, |(_, column)| column.len());
    let mut cell = String::new();
    for row in 0..rows {
        for (_, column) in columns {
            cell.clear();
            write!(cell, "{}", column.value(row)).map_err(io::Error::other)?;
            writer.write_field(&cell).map_err(io_error)?;
        }
        // An empty record ends the row.
        writer.write_record(None::<&[u8]>).map_err(io_error)?;
    }
    writer.flush()
}

/// Who may read some CSV.
#[derive(Clone, Copy)]
pub enum Reader {
    /// No cell may run as a formula.
    Spreadsheet,
    Program,
}

impl Reader {
    /// A spreadsheet, unless the user has asked for the cells as they are.
    pub fn unless_raw(is_raw: bool) -> Self {
        if is_raw {
            Self::Program
        } else {
            Self::Spreadsheet
        }
    }
}

/// Rows of users' text as CSV for standard output. No cell is a command to a terminal.
pub fn cells(
    out: impl Write,
    names: &[String],
    rows: &[Vec<String>],
    reader: Reader,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let on_terminal = io::stdout().is_terminal();
    let safe = |cell: &String| {
        let cell = if on_terminal {
            printable(cell)
        } else {
            cell.clone()
        };
        match reader {
            Reader::Spreadsheet => spreadsheet(&cell),
            Reader::Program => cell,
        }
    };
    writer
        .write_record(names.iter().map(safe))
        .map_err(io_error)?;
    for row in rows {
        writer
            .write_record(row.iter().map(safe))
            .map_err(io_error)?;
    }
    writer.flush()
}

/// Keeps the kind of the error, which the conversion in `csv` hides, so that a closed pipe is
/// known as one.
pub fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}
