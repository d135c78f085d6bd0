//! A result as one flat table, in the format that its file's ending names.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use skywander_query::text::{printable, spreadsheet};

use crate::exact::{Cell, ExactColumn, Speller};
use crate::files::{self, FileError};
use crate::write::{Reader, io_error};
use crate::{parquet, workbook};

/// A file whose ending names a format that can be written.
#[derive(Debug, Clone)]
pub struct Export {
    pub path: PathBuf,
    format: Format,
}

#[derive(Debug, Clone, Copy)]
enum Format {
    Csv,
    Parquet,
    Workbook,
}

#[derive(Debug, thiserror::Error)]
#[error("the file's name must end in .csv, .parquet or .xlsx")]
pub struct UnknownEnding;

impl Export {
    pub fn to(path: impl AsRef<Path>) -> Result<Self, UnknownEnding> {
        let path = path.as_ref().to_owned();
        let ending = path.extension().ok_or(UnknownEnding)?.to_ascii_lowercase();
        let format = match ending.to_str() {
            Some("csv") => Format::Csv,
            Some("parquet") => Format::Parquet,
            Some("xlsx") => Format::Workbook,
            _ => return Err(UnknownEnding),
        };
        Ok(Self { path, format })
    }

    /// Only CSV depends on its `reader`. The other formats know text from formulas.
    ///
    /// The columns must have one length, and names that differ.
    pub fn write(&self, columns: &[ExactColumn], reader: Reader) -> Result<(), FileError> {
        files::write_with(&self.path, |out| match self.format {
            Format::Csv => csv(out, columns, reader, false),
            Format::Parquet => parquet::export(out, columns),
            Format::Workbook => workbook::write(out, columns),
        })
    }

    /// CSV on standard output. No cell is a command to a terminal.
    pub fn print(columns: &[ExactColumn], reader: Reader) -> io::Result<()> {
        let out = io::stdout().lock();
        let on_terminal = out.is_terminal();
        csv(out, columns, reader, on_terminal)
    }
}

fn csv(
    out: impl Write,
    columns: &[ExactColumn],
    reader: Reader,
    on_terminal: bool,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let mut write_row = |cells: &mut dyn Iterator<Item = (Cow<str>, bool)>| {
        for (mut cell, is_users_text) in cells {
            if on_terminal {
                cell = printable(&cell).into();
            }
            if is_users_text && matches!(reader, Reader::Spreadsheet) {
                cell = spreadsheet(&cell).into();
            }
            writer.write_field(&*cell).map_err(io_error)?;
        }
        // An empty record ends the row.
        writer.write_record(None::<&[u8]>).map_err(io_error)
    };
    write_row(&mut columns.iter().map(|it| (it.name.as_str().into(), true)))?;
    let spellers = columns.iter().map(Speller::of).collect_vec();
    for row in 0..columns.first().map_or(0, ExactColumn::rows) {
        let is_text = |it: &ExactColumn| matches!(it.cells[row], Cell::Text(_) | Cell::Bytes(_));
        let cells = spellers.iter().map(|speller| speller.cell(row));
        write_row(&mut cells.zip(columns.iter().map(is_text)))?;
    }
    writer.flush()
}
