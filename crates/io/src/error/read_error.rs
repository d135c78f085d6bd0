//! The error that callers see.

use std::io;

use skywander_query::display_plainly;
use skywander_query::table::ReadSetting;
use skywander_query::text::{choices, shortened};
use skywander_query::wording::{Vocabulary, Worded};

use super::causes::{Damage, Expected, IoStep, MissingHeader, RowFault, Unsupported};
use crate::limits::Limit;

/// Why a table cannot be opened or read, or an option for reading it cannot be set.
///
/// In each variant, `file` is the table as messages name it. A `cause` is a part of the message.
/// Unless it is an [`io::Error`], it is for display only: its type may change in any release.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// An option cannot have this value.
    #[non_exhaustive]
    BadOption {
        /// The option.
        setting: ReadSetting,
        /// The value that was given.
        value: String,
        /// What it could be.
        cause: Expected,
    },
    /// The file cannot be opened, or its bytes cannot be read or copied.
    #[non_exhaustive]
    Io {
        /// The table.
        file: String,
        /// What the system said.
        cause: io::Error,
        /// What was being done.
        #[doc(hidden)]
        step: IoStep,
    },
    /// It is no table in a format that can be read: a PDF, say, or a folder without tables.
    #[non_exhaustive]
    Unsupported {
        /// The path or name that was given.
        file: String,
        /// What it is.
        cause: Unsupported,
    },
    /// An archive, a workbook, a Parquet or an Arrow file is damaged or cut short.
    #[non_exhaustive]
    Damaged {
        /// The table.
        file: String,
        /// What is wrong with it.
        cause: Damage,
    },
    /// The file is over a limit on its columns, its rows or its size.
    #[non_exhaustive]
    TooLarge {
        /// The table.
        file: String,
        /// The limit.
        cause: Limit,
    },
    /// The workbook has no sheet of this name or number.
    #[non_exhaustive]
    NoSuchSheet {
        /// The workbook.
        file: String,
        /// What was asked for.
        sheet: String,
        /// The sheets that there are.
        known: Vec<String>,
    },
    /// There is no header: the file is empty, or the header's line is missing or broken.
    #[non_exhaustive]
    NoHeader {
        /// The table.
        file: String,
        /// Which of those it is.
        cause: MissingHeader,
    },
    /// A row cannot be split into as many cells as the header has, or a line is not JSON.
    #[non_exhaustive]
    BadRow {
        /// The table.
        file: String,
        /// The row, counting the data from 0.
        row: usize,
        /// Its line in the file, counting from 1.
        line: usize,
        /// The start of its text, if its end could be found.
        example: Option<String>,
        /// What is wrong with it.
        cause: RowFault,
    },
    /// The file is not as it was when it was first read.
    #[non_exhaustive]
    Changed {
        /// The table.
        file: String,
        /// A row that was asked for and is not there, counting from 0.
        row: Option<usize>,
    },
}

impl Worded<ReadSetting> for ReadError {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::BadOption {
                setting,
                value,
                cause,
            } => format!(
                "{} cannot be `{}`: {cause}",
                front.name(*setting),
                shortened(value, 40)
            ),
            Self::Io { file, cause, step } => match step {
                IoStep::Open => format!("cannot read {file}: {cause}"),
                IoStep::Read => format!("{file}: cannot read it: {cause}"),
                IoStep::Decode => format!("{file}: cannot decode it: {cause}"),
                IoStep::Copy => format!("{file}: {cause}"),
            },
            Self::Unsupported { file, cause } => format!("{file}: {cause}"),
            Self::Damaged { file, cause } => format!("{file}: {cause}"),
            Self::TooLarge { file, cause } => format!("{file}: {cause}"),
            Self::NoSuchSheet { file, sheet, known } => format!(
                "{file}: it has no sheet `{}`. {}",
                shortened(sheet, 60),
                choices(sheet, known)
            ),
            Self::NoHeader { file, cause } => format!("{file}: {}", cause.worded(front)),
            Self::BadRow {
                file,
                row,
                line,
                cause,
                ..
            } => {
                let subject = format!("row {} (line {line})", row + 1);
                format!("{file}: {}", cause.said_of(&subject, front))
            }
            Self::Changed { file, row: None } => format!(
                "{file}: the file changed while it was being read. Try again when it is saved"
            ),
            Self::Changed {
                file,
                row: Some(row),
            } => format!(
                "{file} has no row {}. It may have changed since it was read",
                row + 1
            ),
        }
    }
}

display_plainly!(ReadError);

impl std::error::Error for ReadError {}
