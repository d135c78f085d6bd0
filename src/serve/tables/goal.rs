//! What a column would be as a goal. The command line's own reader decides, so that both agree.

use serde::Serialize;
use skywander_query::table::cell::Amount;
use skywander_query::table::{Column, Kind, Table, Text, Value};
use skywander_query::text::grouped;

use crate::analysis::AnalysisError;
use crate::analysis::skyline::{GoalColumn, Scale, SkylineError};
use crate::serve::vocabulary::Page;

/// More than these are too many to put in order by hand.
const MAX_CATEGORIES: usize = 12;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "scale", rename_all = "lowercase")]
pub enum AsGoal {
    Numbers {
        /// Such as `minutes`, `%` or a currency, if the cells say so.
        unit: Option<String>,
    },
    Times,
    /// Names of months or of weekdays, which count from 1.
    Calendar,
    /// Categories that have an order of their own. The lowest comes first.
    Levels {
        levels: Vec<String>,
    },
    /// A few words, to which a question must give an order.
    Categories,
    /// It cannot be a goal.
    None {
        reason: String,
        /// Whether it looks like numbers, so that a user would miss it among the goals.
        doubtful: bool,
    },
}

impl AsGoal {
    pub fn of(table: &Table, position: usize) -> Self {
        match GoalColumn::unordered(table, position) {
            Ok(column) => Self::of_readable(column, table, position),
            Err(AnalysisError::Skyline(SkylineError::UnorderedText { cause, .. })) => {
                match table.column(position).as_deref() {
                    // Numbers among which too many cells are broken are no categories.
                    Ok(Column::Text(text)) if !are_mostly_amounts(text) => Self::of_words(text),
                    _ => Self::misread(&(*cause).into()),
                }
            }
            Err(cause) => Self::misread(&cause),
        }
    }

    fn of_readable(column: GoalColumn, table: &Table, position: usize) -> Self {
        if (0..table.rows).all(|row| column.cells.value(row) == Value::Null) {
            return Self::refused("it has no values".to_owned());
        }
        match column.scale {
            Scale::Levels(levels) => Self::Levels { levels },
            Scale::Times => Self::Times,
            Scale::Numbers if table.column_as(position, Kind::Number).is_err() => Self::Calendar,
            Scale::Numbers => Self::Numbers { unit: column.unit },
        }
    }

    fn of_words(text: &Text) -> Self {
        match text.words.len() {
            0..=1 => Self::refused("it is text that is the same in every row".to_owned()),
            2..=MAX_CATEGORIES => Self::Categories,
            words => Self::refused(format!(
                "it is text with {} different values, which are too many to put in order",
                grouped(words)
            )),
        }
    }

    fn refused(reason: String) -> Self {
        Self::None {
            reason,
            doubtful: false,
        }
    }

    fn misread(cause: &AnalysisError) -> Self {
        Self::None {
            reason: Page::error(cause),
            doubtful: true,
        }
    }
}

fn are_mostly_amounts(text: &Text) -> bool {
    let amounts = text
        .words
        .iter()
        .filter(|it| Amount::in_any_convention(it).is_some());
    amounts.count() * 2 > text.words.len()
}
