//! Why a table cannot give a column.

use std::sync::Arc;

use super::column::Kind;
use super::infer::Ambiguity;
use super::setting::ReadSetting;
use crate::display_plainly;
use crate::text::{choices, counted, first_rows, shortened};
use crate::wording::{Vocabulary, Worded};

/// Why a table cannot give the column that was asked for.
///
/// In each variant, `file` is the table as messages name it, and `column` is the column's name. An
/// `example` is a cell, cut short if it is long. A `cause` is for display only, and is a part of
/// the message: its type may change in any release.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum TableError {
    /// No column has this name.
    #[non_exhaustive]
    NoSuchColumn {
        /// The table.
        file: String,
        /// The name that was asked for.
        column: String,
        /// The names that there are.
        known: Vec<String>,
        /// The line that they were read from, counting from 1, if the file has lines and a header.
        header_line: Option<usize>,
    },
    /// The file has the column, but it was not among those that were read.
    #[non_exhaustive]
    NotLoaded {
        /// The table.
        file: String,
        /// The column.
        column: String,
    },
    /// The column is damaged, too large, or of a type that is not supported, such as lists.
    #[non_exhaustive]
    Unreadable {
        /// The table.
        file: String,
        /// The column.
        column: String,
        /// What the reader found.
        cause: Arc<dyn std::error::Error + Send + Sync>,
    },
    /// The column holds numbers or dates, where something else is needed.
    #[non_exhaustive]
    WrongKind {
        /// The table.
        file: String,
        /// The column.
        column: String,
        /// What is needed.
        wanted: Kind,
        /// What it holds.
        found: Kind,
    },
    /// The column is text, and most of its cells are not the numbers or dates that are needed.
    #[non_exhaustive]
    BadCells {
        /// The table.
        file: String,
        /// The column.
        column: String,
        /// What is needed.
        wanted: Kind,
        /// The rows of those cells, counting from 0.
        rows: Vec<usize>,
        /// The first of them.
        example: String,
    },
    /// The numbers have no one reading: `1,234` or `2:10` may mean two things, or units are mixed.
    #[non_exhaustive]
    AmbiguousNumbers {
        /// The table.
        file: String,
        /// The column.
        column: String,
        /// A cell that shows it.
        example: String,
        /// What is in doubt.
        cause: Box<Ambiguity>,
    },
    /// No one order of day, month and year can be told, or the one that was stated does not fit.
    #[non_exhaustive]
    AmbiguousDates {
        /// The table.
        file: String,
        /// The column.
        column: String,
        /// A cell that shows it.
        example: String,
        /// What is in doubt.
        cause: Box<Ambiguity>,
    },
}

impl Worded<ReadSetting> for TableError {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::NoSuchColumn {
                file,
                column,
                known,
                header_line,
            } => format!(
                "{file} has no column `{}`. {}{}",
                shortened(column, MAX_NAME_CHARS),
                choices(column, known),
                header_advice(*header_line, known.len(), front)
            ),
            Self::NotLoaded { file, column } => format!("{} was not loaded", place(file, column)),
            Self::Unreadable {
                file,
                column,
                cause,
            } => format!("{}: {cause}", place(file, column)),
            Self::WrongKind {
                file,
                column,
                wanted,
                found,
            } => format!(
                "{} holds {found}, where {wanted} are needed. {}",
                place(file, column),
                kind_advice(*wanted, front)
            ),
            Self::BadCells {
                file,
                column,
                wanted,
                rows,
                example,
            } => format!(
                "{} does not hold {wanted}: {}. Choose another column, or correct them",
                place(file, column),
                bad_cells(*wanted, rows, example)
            ),
            Self::AmbiguousNumbers {
                file,
                column,
                cause,
                ..
            }
            | Self::AmbiguousDates {
                file,
                column,
                cause,
                ..
            } => {
                format!("{}: {}", place(file, column), cause.worded(front))
            }
        }
    }
}

display_plainly!(TableError);

impl std::error::Error for TableError {}

/// A name may be unknown because the wrong line was taken for the header, or was split wrongly.
fn header_advice(
    header_line: Option<usize>,
    columns: usize,
    front: &dyn Vocabulary<ReadSetting>,
) -> String {
    let header_row = front.name(ReadSetting::HeaderRow);
    match header_line {
        Some(1) if columns == 1 => {
            let separator = front.name(ReadSetting::Separator);
            format!(". If that is several columns, add {separator} or {header_row}")
        }
        Some(1) | None => String::new(),
        Some(line) => format!(". If the header is not on line {line}, add {header_row}"),
    }
}

fn kind_advice(wanted: Kind, front: &dyn Vocabulary<ReadSetting>) -> String {
    match wanted {
        Kind::Time => format!(
            "If they are dates, add {}, {} for milliseconds since 1970, {} for seconds, or a \
             pattern such as {}",
            front.set_to(ReadSetting::DateFormat, "excel"),
            front.set_to(ReadSetting::DateFormat, "unix-ms"),
            front.set_to(ReadSetting::DateFormat, "unix"),
            front.set_to(ReadSetting::DateFormat, "%Y%m%d")
        ),
        Kind::Number | Kind::Text => "Choose another column".to_owned(),
    }
}

const MAX_NAME_CHARS: usize = 80;

/// How a message about one column starts.
pub(super) fn place(file: &str, column: &str) -> String {
    format!("column `{}` of {file}", shortened(column, MAX_NAME_CHARS))
}

/// What a message says of the cells that are not of the `wanted` kind.
pub(super) fn bad_cells(wanted: Kind, rows: &[usize], example: &str) -> String {
    format!(
        "{} cannot be read as {wanted}, such as `{example}` ({})",
        counted(rows.len(), "cell"),
        first_rows(rows)
    )
}
