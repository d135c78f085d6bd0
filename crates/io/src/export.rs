//! A result as one flat table, in the format that its file's ending names.

use std::path::{Path, PathBuf};

use skywander_query::table::{Column, Text};
use skywander_query::text::spreadsheet;

use crate::files::{self, FileError};
use crate::write::{self, Reader};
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
    pub fn write(&self, columns: &[(String, Column)], reader: Reader) -> Result<(), FileError> {
        files::write_with(&self.path, |out| match (self.format, reader) {
            (Format::Parquet, _) => parquet::write(out, columns),
            (Format::Workbook, _) => workbook::write(out, columns),
            (Format::Csv, Reader::Program) => write::csv(out, columns, true),
            (Format::Csv, Reader::Spreadsheet) => {
                write::csv(out, &Vec::from_iter(columns.iter().map(guarded)), true)
            }
        })
    }
}

fn guarded((name, column): &(String, Column)) -> (String, Column) {
    let column = match column {
        Column::Text(text) => {
            let cells = (0..column.len()).map(|row| text.word(row).map(spreadsheet));
            Column::Text(Text::from_iter(cells))
        }
        other => other.clone(),
    };
    (spreadsheet(name), column)
}
