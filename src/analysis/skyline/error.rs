//! Why a skyline cannot be found, or a question about its rows cannot be answered.

use skywander_core::skyline::{InvalidRows, MAX_DECISIVE_ATTRIBUTES};
use skywander_query::table::TableError;
use skywander_query::text::{choices, first_rows, printable, shortened};
use skywander_query::wording::Worded;

use super::names::MAX_ID_CHARS;
use super::{MAX_COMPARED_ROWS, Scale};
use crate::analysis::{Glossary, QuestionSetting};

/// Rows count from 0. `file` is the table as messages name it, and `name` is a row as they name it.
#[derive(Debug)]
pub enum SkylineError {
    NoGoals {
        columns: Vec<String>,
    },
    /// A goal is text, has no order, and cannot be read as numbers.
    UnorderedText {
        column: String,
        cause: Box<TableError>,
    },
    RepeatedOrder {
        column: String,
    },
    RepeatedLevel {
        column: String,
        level: String,
    },
    /// A cell is none of the `levels` of its column's order.
    UnknownLevel {
        file: String,
        column: String,
        row: usize,
        cell: String,
        levels: Vec<String>,
    },
    /// What a goal should be near to is no value of its `scale`.
    InvalidTarget {
        column: String,
        target: String,
        scale: Scale,
    },
    InvalidTolerance {
        column: String,
        tolerance: String,
        scale: Scale,
    },
    InvalidWeights,
    /// It has two weights, or two tolerances.
    GoalNamedTwice {
        column: String,
    },
    AllExcluded {
        file: String,
    },
    InvalidRows {
        file: String,
        cause: InvalidRows,
    },
    TooManyGoals(TooManyGoals),
    NotAGoal {
        column: String,
        goals: Vec<String>,
    },
    /// A subspace is empty, or holds more than these many `goals`.
    InvalidSubspace {
        goals: usize,
    },
    NoSuchRow {
        row: usize,
        table_rows: usize,
    },
    RowLacksValue {
        name: String,
    },
    RowFilteredOut {
        name: String,
    },
    RowOfAnotherGroup {
        name: String,
    },
    /// There is no column of ids, so a row can be named by its number alone.
    NotARowNumber {
        id: String,
        table_rows: usize,
    },
    UnknownId {
        id: String,
        /// The name of the row that may have been meant.
        nearest: Option<String>,
        /// The name of some row.
        example: String,
    },
    /// Two or more `rows` have this id.
    AmbiguousId {
        id: String,
        rows: Vec<usize>,
    },
    RepeatedRow {
        name: String,
    },
    /// Lists of ids name no row, or more than can be compared.
    WrongNumberOfIds {
        ids: usize,
    },
    /// No row was given to compare, or more than can be.
    WrongNumberOfRows {
        rows: usize,
    },
}

impl SkylineError {
    pub fn worded(&self, front: &dyn Glossary) -> String {
        let filter = front.name(QuestionSetting::Filter);
        match self {
            Self::NoGoals { columns } => format!(
                "a skyline needs at least one goal. Name each with {} or {}. The columns are: {}",
                front.set_to(QuestionSetting::Min, "COLUMN"),
                front.set_to(QuestionSetting::Max, "COLUMN"),
                shortened(&columns.join(", "), 400)
            ),
            Self::UnorderedText { column, cause } => {
                let levels = ["LOWEST", "…", "HIGHEST"];
                format!(
                    "{}. If they are categories, rank them with {}",
                    cause.worded(front),
                    front.set_for_column(QuestionSetting::Order, &printable(column), &levels)
                )
            }
            Self::RepeatedOrder { column } => {
                format!("`{}` has two orders. Give it one", printable(column))
            }
            Self::RepeatedLevel { column, level } => format!(
                "`{}` is listed twice for `{}`. Give it one place",
                printable(level),
                printable(column)
            ),
            Self::UnknownLevel {
                file,
                column,
                row,
                cell,
                levels,
            } => {
                let cell = shortened(cell, 40);
                format!(
                    "column `{}` of {file}: row {} holds `{cell}`, which the order lacks. \
                     Add it, or leave such rows out with {filter}. {}",
                    printable(column),
                    row + 1,
                    choices(&cell, levels)
                )
            }
            Self::InvalidTarget {
                column,
                target,
                scale,
            } => {
                let advice = match scale {
                    Scale::Numbers => {
                        "Give a plain number, or an amount with a unit as the column's cells write it"
                    }
                    Scale::Times => "Give a date such as 2025-03-15",
                    Scale::Levels(_) => "Categories have no distances, so give them an order",
                };
                let target = shortened(target, 40);
                format!(
                    "`{}` cannot be near `{target}`. {advice}",
                    printable(column)
                )
            }
            Self::InvalidTolerance {
                column,
                tolerance,
                scale,
            } => {
                let advice = match scale {
                    Scale::Numbers => {
                        "a plain number from 0, or an amount with a unit as the column's cells write it"
                    }
                    Scale::Times => "a duration such as 3d or 2h",
                    Scale::Levels(_) => "a number of levels from 0",
                };
                format!(
                    "`{}` is no difference in `{}`. Give {advice}",
                    shortened(tolerance, 40),
                    printable(column)
                )
            }
            Self::InvalidWeights => {
                "weights are numbers from 0, and not all may be 0. Give some goal more".to_owned()
            }
            Self::GoalNamedTwice { column } => {
                format!("`{}` is named twice. Give it one value", printable(column))
            }
            Self::AllExcluded { file } => {
                format!("{file} has no usable row: all are excluded. Take some back in")
            }
            Self::InvalidRows { file, cause } => format!("{file}: {cause}"),
            Self::TooManyGoals(cause) => cause.to_string(),
            Self::NotAGoal { column, goals } => {
                let name = printable(column);
                format!("`{name}` is not a goal. {}", choices(column, goals))
            }
            Self::InvalidSubspace { goals } => {
                format!("a subspace is one or more of the {goals} goals")
            }
            Self::NoSuchRow { row, table_rows } => format!(
                "there is no row {}: the table has {table_rows}",
                row.saturating_add(1)
            ),
            Self::RowLacksValue { name } => format!(
                "{name} takes no part, because one of its goals is missing or not finite. \
                 Fill it in, or choose other goals"
            ),
            Self::RowFilteredOut { name } => format!(
                "{name} takes no part, because a filter removes it. \
                 Loosen {filter}, or take the row back in"
            ),
            Self::RowOfAnotherGroup { name } => format!(
                "{name} is in another group. Name rows of one group, or leave out {}",
                front.name(QuestionSetting::GroupBy)
            ),
            Self::NotARowNumber { id, table_rows } => format!(
                "`{}` is not a row number from 1 to {table_rows}. \
                 To use names, give their column with {}",
                shortened(id, MAX_ID_CHARS),
                front.name(QuestionSetting::Id)
            ),
            Self::UnknownId {
                id,
                nearest,
                example,
            } => {
                let advice = match nearest {
                    Some(nearest) => format!("Did you mean `{nearest}`?"),
                    None => format!("Give one like `{example}`, or a row's number as in '#1'"),
                };
                let id = shortened(id, MAX_ID_CHARS);
                format!("no row has the id `{id}`. {advice}")
            }
            Self::AmbiguousId { id, rows } => format!(
                "`{}` is the id of {}. Name one by its number, as in '#{}'",
                shortened(id, MAX_ID_CHARS),
                first_rows(rows),
                rows[0] + 1
            ),
            Self::RepeatedRow { name } => format!("{name} is named twice. Name each row once"),
            Self::WrongNumberOfIds { ids } => {
                format!("name 1 to {MAX_COMPARED_ROWS} rows, not {ids}, with commas between them")
            }
            Self::WrongNumberOfRows { rows } => {
                format!("from 1 to {MAX_COMPARED_ROWS} rows can be compared, not {rows}")
            }
        }
    }
}

/// There are too many goals to search their subsets. It is an error for whoever asks for decisive
/// subspaces alone, and a warning where they are one part of an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error(
    "decisive subspaces are left out: {goals} goals have too many. \
     Use at most {MAX_DECISIVE_ATTRIBUTES} goals to get them"
)]
pub struct TooManyGoals {
    goals: usize,
}

impl TooManyGoals {
    pub fn check(goals: usize) -> Result<(), Self> {
        if goals > MAX_DECISIVE_ATTRIBUTES {
            return Err(Self { goals });
        }
        Ok(())
    }
}
