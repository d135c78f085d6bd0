//! What a reader left out of a file or guessed about it, and how that is put to the user.

use serde::{Deserialize, Serialize};

use super::setting::ReadSetting;
use crate::display_plainly;
use crate::text::{counted, first_numbers, first_rows, shortened};
use crate::wording::{Vocabulary, Worded};

/// The cause of a warning about a file as a whole. Lines count from 1, and rows from 0.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum FileNote {
    /// The first sheet was read, and others have cells too.
    OtherSheets {
        read: String,
        others: Vec<String>,
    },
    /// Some line is not UTF-8.
    Windows1252,
    /// The header has numbers and dates just where the first row has.
    HeaderLikeData {
        example: String,
    },
    /// The line under the header gives units, and was left out.
    Units {
        line: usize,
        example: String,
    },
    /// Single spaces were taken for separators.
    SpacesSeparate,
    /// The header has a name for all columns but the first, as R writes it.
    RowNames,
    /// Numbers are in cells that are merged over rows. `cell` is the first, such as `C3`.
    MergedNumbers {
        cell: String,
        are_filled: bool,
    },
    /// Formulas have no stored value, or all have 0.
    Uncalculated {
        formulas: usize,
        cell: String,
        are_zero: bool,
    },
    /// Only that schema tells a Parquet file's durations from its integers.
    LostArrowSchema,
    OddLines(Oddity, OddLines),
    Totals {
        rows: Vec<usize>,
        /// Of the last row that has one.
        label: Option<String>,
        action: TotalsAction,
    },
    /// It is about that file of a folder or a glob.
    InPart {
        file: String,
        note: Box<FileNote>,
    },
    /// So many more files have notes, of kinds that have been given.
    MoreParts {
        count: usize,
        first: String,
    },
    /// Files of a folder or a glob that do not look like its tables.
    FilesPassedOver {
        count: usize,
        first: String,
    },
    /// Some files lack these columns. That `file` lacks the first.
    ColumnsMissing {
        columns: Vec<String>,
        file: String,
    },
    /// Two files declare types for one column that do not mean the same.
    MixedMeasures {
        column: String,
        files: [(String, Measure); 2],
    },
}

/// What the numbers or times of a typed column stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Measure {
    Number,
    Duration,
    TimeOfDay,
    ZonedTime,
    /// Also a date.
    LocalTime,
}

impl Measure {
    fn as_read(self) -> &'static str {
        match self {
            Self::Number => "bare numbers",
            Self::Duration => "durations (read as minutes)",
            Self::TimeOfDay => "times of day (read as minutes)",
            Self::ZonedTime => "times with a zone (read in UTC)",
            Self::LocalTime => "dates or times without a zone",
        }
    }
}

/// What is odd about a line. Warnings come in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Oddity {
    /// It has values, and lies above the header. It is left out.
    AboveHeader,
    /// A comment or a footer, which is left out.
    Note,
    /// A row that starts with `#`, which is left out.
    CommentedOut,
    /// Another table starts here. It is left out, with all that follows.
    NextTable,
    /// It is left out.
    RepeatedHeader,
    /// It has too few or too many cells, and the user has such rows left out.
    Ragged,
    /// It has more or fewer trailing separators than the other rows.
    UnevenEnd,
    /// It has a value in a column without a name, and that value is left out.
    UnnamedValue,
    /// A quoted cell in it seems to hold whole rows.
    QuotedRows,
}

/// The lines that are odd in one way.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OddLines {
    pub count: usize,
    /// As many as a message lists.
    pub first_lines: Vec<usize>,
    /// The start of the first.
    pub example: String,
}

/// What was done with rows that look like totals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum TotalsAction {
    Kept,
    DroppedAsSums,
    DroppedOnRequest,
}

impl FileNote {
    /// How many rows or lines are left out, wholly or in part. `None` if all is read.
    pub(super) fn left_out(&self) -> Option<usize> {
        match self {
            Self::OtherSheets { .. }
            | Self::Windows1252
            | Self::HeaderLikeData { .. }
            | Self::SpacesSeparate
            | Self::RowNames
            | Self::MergedNumbers { .. }
            | Self::Uncalculated { .. }
            | Self::LostArrowSchema
            | Self::MoreParts { .. }
            | Self::FilesPassedOver { .. }
            | Self::ColumnsMissing { .. }
            | Self::MixedMeasures { .. }
            | Self::OddLines(Oddity::UnevenEnd | Oddity::QuotedRows, _)
            | Self::Totals {
                action: TotalsAction::Kept,
                ..
            } => None,
            Self::InPart { note, .. } => note.left_out(),
            Self::Units { .. } => Some(1),
            Self::OddLines(_, lines) => Some(lines.count),
            Self::Totals { rows, .. } => Some(rows.len()),
        }
    }

    pub(super) fn line(&self) -> Option<usize> {
        match self {
            Self::Units { line, .. } => Some(*line),
            Self::OddLines(_, lines) => lines.first_lines.first().copied(),
            _ => None,
        }
    }

    pub(super) fn example(&self) -> Option<&str> {
        match self {
            Self::HeaderLikeData { example } | Self::Units { example, .. } => Some(example),
            Self::MergedNumbers { cell, .. } | Self::Uncalculated { cell, .. } => Some(cell),
            Self::OddLines(_, lines) => Some(&lines.example),
            Self::Totals { label, .. } => label.as_deref(),
            _ => None,
        }
    }
}

impl Worded<ReadSetting> for FileNote {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::OtherSheets { read, others } => format!(
                "read its first sheet, `{}`. It also has `{}`: choose with {}",
                shortened(read, 60),
                shortened(&others.join("`, `"), 200),
                front.name(ReadSetting::Sheet)
            ),
            Self::Windows1252 => format!(
                "it is not UTF-8, and is read as Windows-1252. If its letters look wrong, add {}",
                front.name(ReadSetting::Encoding)
            ),
            Self::HeaderLikeData { example } => format!(
                "its header looks like data (`{example}`). If it has no header, add {}",
                front.set_to(ReadSetting::HeaderRow, "0")
            ),
            Self::Units { line, example } => {
                format!("left out line {line}, which gives units (`{example}`)")
            }
            Self::SpacesSeparate => format!(
                "its spaces are taken to separate cells. If it has one column, add {}",
                front.set_to(ReadSetting::Separator, "comma")
            ),
            Self::RowNames => format!(
                "its header has a name too few, so the first cell of each row is taken for the \
                 row's name, in `column_1`. If a later name is missing, add it, or {}",
                front.set_to(ReadSetting::HeaderRow, "0")
            ),
            Self::MergedNumbers { cell, are_filled } => word_merged(cell, *are_filled, front),
            Self::Uncalculated {
                formulas,
                cell,
                are_zero,
            } => word_uncalculated(*formulas, cell, *are_zero),
            Self::LostArrowSchema => "its Arrow schema cannot be read, so any durations in it are \
                                      bare counts, and its categories have no order"
                .to_owned(),
            Self::OddLines(oddity, lines) => word_odd_lines(*oddity, lines, front),
            Self::Totals {
                rows,
                label,
                action,
            } => word_totals(rows, label.as_deref(), *action, front),
            Self::InPart { file, note } => format!("{file}: {}", note.worded(front)),
            Self::MoreParts { count, first } => format!(
                "there are such warnings for {}, from {first} on",
                counted(*count, "more file")
            ),
            Self::FilesPassedOver { count, first } => format!(
                "left out {} not named like its tables, such as {first}",
                counted(*count, "file")
            ),
            Self::ColumnsMissing { columns, file } => format!(
                "not every file has `{}`. What a file lacks is missing in its rows, as `{}` is in \
                 those of {file}",
                shortened(&columns.join("`, `"), 200),
                shortened(&columns[0], 60)
            ),
            Self::MixedMeasures {
                column,
                files: [(file, measure), (other, its)],
            } => format!(
                "`{}` has {} in {file}, but {} in {other}. If they cannot be compared so, give \
                 the column one type in all files",
                shortened(column, 60),
                measure.as_read(),
                its.as_read()
            ),
        }
    }
}

display_plainly!(FileNote);

fn word_merged(cell: &str, are_filled: bool, front: &dyn Vocabulary<ReadSetting>) -> String {
    let (outcome, otherwise, value) = if are_filled {
        ("stand in each of their rows", "amounts", "once")
    } else {
        ("stand in their first row only", "labels", "fill")
    };
    format!(
        "numbers in merged cells such as {cell} {outcome}. If they are {otherwise}, add {}",
        front.set_to(ReadSetting::Merged, value)
    )
}

fn word_uncalculated(formulas: usize, cell: &str, are_zero: bool) -> String {
    let count = counted(formulas, "formula");
    let finding = if are_zero {
        format!(
            "every formula has the stored value 0, as if never calculated ({count}, from {cell})"
        )
    } else {
        format!("a formula with no stored value counts as missing ({count}, from {cell})")
    };
    format!("{finding}. Open the workbook in a spreadsheet, recalculate it and save it")
}

fn word_odd_lines(oddity: Oddity, odd: &OddLines, front: &dyn Vocabulary<ReadSetting>) -> String {
    let numbers = first_numbers("line", odd.first_lines.iter().copied(), odd.count);
    let place = format!("({numbers}: `{}`)", odd.example);
    let rows = counted(odd.count, "row");
    let lines = counted(odd.count, "line");
    match oddity {
        Oddity::Note => format!("left out {lines} of notes {place}"),
        Oddity::AboveHeader => format!(
            "left out {lines} with values above the header {place}. \
             If the table starts earlier, give its line with {}",
            front.name(ReadSetting::HeaderRow)
        ),
        Oddity::CommentedOut => format!(
            "left out {rows} as commented out {place}. {} reads such rows as data",
            front.set_to(ReadSetting::Comments, "keep")
        ),
        Oddity::NextTable => format!(
            "another table seems to start {place}, so all from there on is left out. {} reads \
             that one. If it is a row, remove the empty line above it",
            front.set_to(ReadSetting::HeaderRow, &odd.first_lines[0].to_string())
        ),
        Oddity::RepeatedHeader => format!("left out {lines} where the header is repeated {place}"),
        Oddity::Ragged => format!("skipped {rows} with too few or too many cells {place}"),
        Oddity::UnevenEnd => format!(
            "the last separators differ from the others' in {rows} {place}. \
             Check that no cell has moved"
        ),
        Oddity::UnnamedValue => format!(
            "left out values under no name in {rows} {place}. Name their column to read them"
        ),
        Oddity::QuotedRows => format!(
            "a quoted cell seems to hold whole rows in {rows} {place}. \
             If its quotes are part of the text, add {}",
            front.set_to(ReadSetting::Quotes, "none")
        ),
    }
}

fn word_totals(
    rows: &[usize],
    label: Option<&str>,
    action: TotalsAction,
    front: &dyn Vocabulary<ReadSetting>,
) -> String {
    let count = counted(rows.len(), "row");
    let place = match label {
        Some(label) => format!("({}: `{label}`)", first_rows(rows)),
        None => format!("({}: no label)", first_rows(rows)),
    };
    let keep = front.set_to(ReadSetting::Totals, "keep");
    let drop = front.set_to(ReadSetting::Totals, "drop");
    match action {
        TotalsAction::Kept => {
            format!("kept {count} that may be totals {place}. Add {drop} or {keep}")
        }
        TotalsAction::DroppedAsSums => {
            format!("left out {count} of totals {place}. {keep} reads them as data")
        }
        TotalsAction::DroppedOnRequest => format!("left out {count} of totals {place}"),
    }
}
