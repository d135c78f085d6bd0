//! What the user should know about a table that could be read.

use super::column::Kind;
use super::error::{bad_cells, place};
use super::file_note::FileNote;
use super::infer::Guess;
use super::setting::ReadSetting;
use crate::display_plainly;
use crate::text::{choices, counted, first_rows};
use crate::wording::{Vocabulary, Worded};

/// Something that was left out or guessed while a table was read or used.
///
/// In each variant, `file` is the table as messages name it. Rows count the data from 0, and lines
/// count the file from 1. An `example` is cut short if it is long. A `cause` is for display only,
/// and is a part of the message: its type may change in any release.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// A part of the file is not in the table: notes, totals, ragged rows or the like.
    #[non_exhaustive]
    LeftOut {
        /// The table.
        file: String,
        /// How many of its rows or lines are left out, wholly or in part.
        count: usize,
        /// The first of those lines, if it is known.
        line: Option<usize>,
        /// Some of what is left out.
        example: Option<String>,
        /// What it was taken for.
        cause: Box<FileNote>,
    },
    /// A guess about the file may be wrong: its sheet, encoding or header, or what a row is.
    #[non_exhaustive]
    FileGuess {
        /// The table.
        file: String,
        /// The first line that raises the doubt, if it is known.
        line: Option<usize>,
        /// Text that raises it.
        example: Option<String>,
        /// What was guessed.
        cause: Box<FileNote>,
    },
    /// A guess about a column may be wrong: what its cells mean, or how they are ordered.
    #[non_exhaustive]
    ColumnGuess {
        /// The table.
        file: String,
        /// The column.
        column: String,
        /// A cell that raises the doubt.
        example: Option<String>,
        /// What was guessed.
        cause: Box<Guess>,
    },
    /// Some cells are not numbers or dates like the rest of their column, and count as missing.
    #[non_exhaustive]
    BadCells {
        /// The table.
        file: String,
        /// The column.
        column: String,
        /// What the other cells are.
        wanted: Kind,
        /// The rows of the bad cells.
        rows: Vec<usize>,
        /// The first of them.
        example: String,
    },
    /// A setting names a column that the file lacks. With several files, it may be in another.
    #[non_exhaustive]
    NoSuchColumn {
        /// The table.
        file: String,
        /// The name that was given.
        column: String,
        /// The names that there are.
        known: Vec<String>,
        /// The setting that gave it.
        setting: ReadSetting,
    },
    /// Rows take no part in the answer, because a value that it needs is missing or not finite.
    #[non_exhaustive]
    SkippedRows {
        /// The table.
        file: String,
        /// The column that lacks the values.
        column: String,
        /// The rows.
        rows: Vec<usize>,
    },
    /// Values have more digits than are compared, so close ones may count as equal.
    #[non_exhaustive]
    LostDigits {
        /// The table.
        file: String,
        /// The column.
        column: String,
        /// The row of the example.
        row: usize,
        /// Such a value.
        example: String,
    },
    /// Numbers are compared with text as text, so that 7 equals `7`, but not `007`.
    #[non_exhaustive]
    MatchedAsText {
        /// The table of the numbers.
        file: String,
        /// The column of numbers, as the query writes it.
        column: String,
        /// The column of text, as the query writes it.
        other_column: String,
    },
}

// Another crate cannot build a variant that is not exhaustive, so it calls these.
impl Warning {
    #[doc(hidden)]
    pub fn skipped_rows(file: &str, column: &str, rows: &[usize]) -> Self {
        Self::SkippedRows {
            file: file.to_owned(),
            column: column.to_owned(),
            rows: rows.to_vec(),
        }
    }

    #[doc(hidden)]
    pub fn lost_digits(file: &str, column: &str, row: usize, example: impl ToString) -> Self {
        Self::LostDigits {
            file: file.to_owned(),
            column: column.to_owned(),
            row,
            example: example.to_string(),
        }
    }

    pub(super) fn about_file(file: &str, note: FileNote) -> Self {
        if let FileNote::InPart { file, note } = note {
            return Self::about_file(&file, *note);
        }
        let file = file.to_owned();
        let line = note.line();
        let example = note.example().map(str::to_owned);
        let cause = Box::new(note);
        match cause.left_out() {
            Some(count) => Self::LeftOut {
                file,
                count,
                line,
                example,
                cause,
            },
            None => Self::FileGuess {
                file,
                line,
                example,
                cause,
            },
        }
    }

    pub(super) fn about_column(file: &str, column: &str, guess: &Guess) -> Self {
        Self::ColumnGuess {
            file: file.to_owned(),
            column: column.to_owned(),
            example: guess.example().map(str::to_owned),
            cause: Box::new(guess.clone()),
        }
    }
}

impl Worded<ReadSetting> for Warning {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::LeftOut { file, cause, .. } | Self::FileGuess { file, cause, .. } => {
                format!("{file}: {}", cause.worded(front))
            }
            Self::ColumnGuess {
                file,
                column,
                cause,
                ..
            } => {
                format!("{}: {}", place(file, column), cause.worded(front))
            }
            Self::BadCells {
                file,
                column,
                wanted,
                rows,
                example,
            } => format!(
                "{}: {}. They count as missing",
                place(file, column),
                bad_cells(*wanted, rows, example)
            ),
            Self::NoSuchColumn {
                file,
                column,
                known,
                setting,
            } => format!(
                "{}: {file} has no column `{column}`. {}",
                front.name(*setting),
                choices(column, known)
            ),
            Self::SkippedRows { column, rows, .. } => format!(
                "skipped {} where `{column}` is missing or not finite ({})",
                counted(rows.len(), "row"),
                first_rows(rows)
            ),
            Self::LostDigits {
                column,
                row,
                example,
                ..
            } => format!(
                "`{column}` holds values with more digits than are compared, such as {example} \
                 (row {}). Close ones may count as equal",
                row + 1
            ),
            Self::MatchedAsText {
                column,
                other_column,
                ..
            } => format!(
                "`{column}` holds numbers and `{other_column}` holds text, so they are matched as \
                 text: 7 equals '7', but not '007'"
            ),
        }
    }
}

display_plainly!(Warning);
