//! The finer causes of errors, and how each is put to the user. These are not public API.

use std::io;

use skywander_query::display_plainly;
use skywander_query::table::ReadSetting;
use skywander_query::table::cell::UnknownDateFormat;
use skywander_query::text::{choices, counted, shortened};
use skywander_query::wording::{Vocabulary, Worded};

use crate::limits::Limit;

/// What an option's value should have been.
#[derive(Debug, thiserror::Error)]
pub enum Expected {
    #[error("{}", choices(given, known))]
    OneOf {
        given: String,
        known: Vec<&'static str>,
    },
    #[error(transparent)]
    DateFormat(#[from] UnknownDateFormat),
    #[error("use comma, semicolon, tab, bar, space or one punctuation mark")]
    Separator,
    #[error("use a name such as utf-8, windows-1251 or shift_jis")]
    Encoding,
    #[error("use a line number, or 0")]
    Line,
}

/// What was being done to a file when the system failed.
#[derive(Debug, Clone, Copy)]
pub enum IoStep {
    Open,
    Read,
    /// Copying it from another encoding to UTF-8.
    Decode,
    /// Copying it out of an archive or a workbook.
    Copy,
}

#[derive(Debug, thiserror::Error)]
pub enum Unsupported {
    #[error("it is a folder with no table in it")]
    Folder,
    #[error("no file has that name, and none fits it as a pattern")]
    NoMatch,
    #[error(
        "it is a Delta table, whose folder also has the files of earlier versions. \
         Export it as plain Parquet"
    )]
    DeltaTable,
    #[error(
        "{} is {}, and {} is {}. Choose the files of one format with a pattern, such as '*.csv'",
        files[0], formats[0], files[1], formats[1]
    )]
    MixedFormats {
        files: Box<[String; 2]>,
        formats: [&'static str; 2],
    },
    #[error(
        "{commas} has decimal commas, and {points} has not. Save them alike, or read them apart"
    )]
    MixedDecimals { commas: String, points: String },
    #[error("two of its columns have one name. Give each its own")]
    RepeatedNames,
    #[error(
        "it is one JSON document, which cannot be read. Save it as JSON Lines, \
         with one object on each line"
    )]
    JsonDocument,
    /// With what it is called, such as `a PDF document`.
    #[error(
        "it is {0}, which cannot be read. Save the table as CSV in UTF-8, as xlsx or as Parquet"
    )]
    Format(&'static str),
    #[error("it is a zip archive of {files} files. Unpack it, and name the table to read")]
    Archive { files: usize },
    /// One that is needed for whole rows.
    #[error("column `{}`: {cause}", shortened(name, 60))]
    Column { name: String, cause: ColumnFault },
}

const DAMAGE_ADVICE: &str =
    "It may be damaged or cut short. Fetch it again, or save the table as CSV";

/// A `report` is what the library that reads the format said.
#[derive(Debug, thiserror::Error)]
pub enum Damage {
    #[error(
        "it is a {format} file that is damaged or cut short ({report}). Fetch or save it again"
    )]
    Archive {
        format: &'static str,
        report: io::Error,
    },
    #[error(
        "it cannot be read as an xlsx workbook ({}). Save it again, as xlsx or CSV",
        shortened(report, 200)
    )]
    Workbook { report: String },
    #[error("it is a damaged xlsx workbook. Save it again")]
    WorkbookPanic,
    #[error("the rows of its sheet are out of order. Save it again from a spreadsheet")]
    RowsOutOfOrder,
    #[error(
        "its sheet has a cell past Excel's last row or column. Save it again from a spreadsheet"
    )]
    CellOutsideSheet,
    #[error(
        "it cannot be read as Parquet ({}). {DAMAGE_ADVICE}",
        shortened(report, 200)
    )]
    Parquet { report: String },
    #[error("it cannot be read as Parquet. {DAMAGE_ADVICE}")]
    ParquetPanic,
    #[error(
        "it cannot be read as Arrow ({}). {DAMAGE_ADVICE}",
        shortened(report, 200)
    )]
    Arrow { report: String },
}

/// Why one column of a typed file or a data frame cannot be read, though the others may be.
#[derive(Debug, thiserror::Error)]
pub enum ColumnFault {
    #[error(transparent)]
    Damaged(#[from] Damage),
    #[error(transparent)]
    TooLarge(#[from] Limit),
    #[error("its pages do not add up. {DAMAGE_ADVICE}")]
    BadPages,
    #[error("it has {rows} of the file's {file_rows} rows. {DAMAGE_ADVICE}")]
    WrongLength { rows: usize, file_rows: usize },
    #[error("its type, {dtype}, cannot be read. Cast it to numbers, dates or text")]
    UnsupportedType { dtype: String },
}

#[derive(Debug)]
pub enum MissingHeader {
    EmptyFile,
    EmptySheets,
    /// Every file of a folder or a glob.
    EmptyParts,
    /// The user put the header on this line.
    NothingFrom {
        line: usize,
    },
    BadQuote(BadQuote),
}

impl Worded<ReadSetting> for MissingHeader {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::EmptyFile => "the file is empty. It needs a header, and rows under it".to_owned(),
            Self::EmptySheets => {
                "its sheets are empty. One needs a header, and rows under it".to_owned()
            }
            Self::EmptyParts => "its files are all empty".to_owned(),
            Self::NothingFrom { line } => format!(
                "it has nothing from line {line} on. Correct {}",
                front.name(ReadSetting::HeaderRow)
            ),
            Self::BadQuote(quote) => quote.said_of("its header", front),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BadQuote {
    /// The text ends inside quotes.
    Unclosed,
    /// A line ends inside a cell whose quotes do not pair.
    Stray,
}

impl BadQuote {
    fn said_of(self, subject: &str, front: &dyn Vocabulary<ReadSetting>) -> String {
        let fault = match self {
            Self::Unclosed => "opens a quote that is never closed. The file may be cut short",
            Self::Stray => "has a stray quote",
        };
        format!(
            "{subject} {fault}. Put the cell in quotes and double each quote inside it, \
             or add {} if quotes are plain text",
            front.set_to(ReadSetting::Quotes, "none")
        )
    }
}

#[derive(Debug, Clone)]
pub enum RowFault {
    BadQuote(BadQuote),
    Ragged {
        cells: usize,
        header_cells: usize,
        example: String,
    },
    /// It is over [`Limit::RowBytes`].
    TooLong,
    /// Padding it and the rows before it would take too much memory.
    TooSparse,
    /// A line of JSON Lines. The `report` is the parser's.
    NotJson {
        report: String,
        example: String,
    },
    RepeatedKey {
        key: String,
    },
}

impl RowFault {
    pub(super) fn example(&self) -> Option<&str> {
        match self {
            Self::Ragged { example, .. } | Self::NotJson { example, .. } => Some(example),
            Self::BadQuote(_) | Self::TooLong | Self::TooSparse | Self::RepeatedKey { .. } => None,
        }
    }

    /// A sentence about `subject`, such as `row 2 (line 3)`, and advice.
    pub(super) fn said_of(&self, subject: &str, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::BadQuote(quote) => quote.said_of(subject, front),
            Self::Ragged {
                cells,
                header_cells,
                example,
            } => {
                let pad = front.set_to(ReadSetting::Ragged, "pad");
                let skip = front.set_to(ReadSetting::Ragged, "skip");
                let advice = if cells < header_cells {
                    format!("Add {pad} if its last cells are empty, or {skip}")
                } else {
                    format!("Put cells that hold the separator in quotes, or add {skip}")
                };
                format!(
                    "{subject} has {}, and the header has {header_cells}: `{example}`. \
                     {advice} to leave such rows out",
                    counted(*cells, "cell")
                )
            }
            Self::NotJson { report, example } => format!(
                "{subject} is not one JSON object ({report}): `{example}`. \
                 JSON Lines has a whole object on each line. Mend or remove this one"
            ),
            Self::RepeatedKey { key } => {
                format!("{subject} has two values for `{key}`. Remove or rename one")
            }
            Self::TooLong => format!("{subject}: {}", Limit::RowBytes),
            Self::TooSparse => format!(
                "{subject} is in a table whose cells are nearly all empty. \
                 Remove the columns that are not in use"
            ),
        }
    }
}

impl Worded<ReadSetting> for RowFault {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        self.said_of("the row", front)
    }
}

display_plainly!(MissingHeader, RowFault);
