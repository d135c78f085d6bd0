//! A mistake in SQL, and where it is.

use std::fmt::Display;

use serde::Serialize;
use sqlparser::tokenizer::Location;

use super::cause::SqlCause;
use super::term::Written;
use crate::display_plainly;
use crate::table::{ReadSetting, TableError};
use crate::text::shortened;
use crate::wording::{Vocabulary, Worded};

pub(super) type Result<T> = std::result::Result<T, SqlError>;

/// Why a query or an expression cannot be parsed, or bound to its tables.
#[derive(Debug, Clone)]
pub struct SqlError {
    /// Boxed, because binding is recursive and every frame holds a result.
    cause: Box<SqlCause>,
    position: Option<Position>,
}

/// A place in the text of a query.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Position {
    /// Counts from 1.
    pub line: u64,
    /// Counts characters, from 1.
    pub column: u64,
}

impl Position {
    /// Where `part` starts, if the parser knows.
    pub(super) fn of(part: &dyn Written) -> Option<Self> {
        let Location { line, column } = part.span().start;
        (line > 0).then_some(Self { line, column })
    }
}

impl SqlError {
    pub(super) fn at(part: &dyn Written, cause: SqlCause) -> Self {
        Self::from(cause).or_at(|| Position::of(part))
    }

    /// A lone expression is short enough to do without a position.
    pub(super) fn unplaced(self) -> Self {
        Self {
            position: None,
            ..self
        }
    }

    /// What is wrong.
    pub fn cause(&self) -> &SqlCause {
        &self.cause
    }

    /// Where the part at fault starts. Only errors in a whole query have a position, and only if
    /// one part is at fault.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// Keeps a position that the error already has, since that of an inner part is more exact.
    pub(super) fn or_at(mut self, position: impl FnOnce() -> Option<Position>) -> Self {
        self.position = self.position.or_else(position);
        self
    }
}

/// The message alone, for a front that shows the position in its own way.
impl Worded<ReadSetting> for SqlCause {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::Table(cause) => cause.worded(front),
            other => other.to_string(),
        }
    }
}

impl Worded<ReadSetting> for SqlError {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        let message = self.cause.worded(front);
        match self.position {
            Some(Position { line, column }) => {
                format!("line {line}, column {column} of the query: {message}")
            }
            None => message,
        }
    }
}

display_plainly!(SqlError);

impl std::error::Error for SqlError {}

impl From<SqlCause> for SqlError {
    fn from(cause: SqlCause) -> Self {
        Self {
            cause: Box::new(cause),
            position: None,
        }
    }
}

impl From<TableError> for SqlError {
    fn from(cause: TableError) -> Self {
        SqlCause::Table(cause).into()
    }
}

/// Places an error at the start of `part`, unless it already has a place inside it.
pub(super) fn located<T>(part: &dyn Written, outcome: Result<T>) -> Result<T> {
    outcome.map_err(|error| error.or_at(|| Position::of(part)))
}

/// A part of the SQL, short enough to quote in a message.
pub(super) fn excerpt(part: &(impl Display + ?Sized)) -> String {
    const MAX_CHARS: usize = 80;
    shortened(&part.to_string(), MAX_CHARS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sql::{Call, Query, Scope, matching_rows, parse_expression};
    use crate::table::{Column, Table};

    fn table() -> Table {
        Table::new(
            "t.csv",
            vec![("price".into(), Column::Integer(vec![1, 2].into()))],
        )
    }

    #[test]
    fn a_query_is_faulted_at_its_innermost_wrong_part() {
        let error = Query::bind("SELECT\n  SUM(1 + prize) FROM t", &[("t", &table())]).unwrap_err();
        assert!(matches!(error.cause(), SqlCause::NoSuchColumn { name, .. } if name == "prize"));
        assert_eq!(
            error.position(),
            Some(Position {
                line: 2,
                column: 11
            })
        );
        let message = error.to_string();
        assert!(message.starts_with("line 2, column 11 of the query: there is no column `prize`"));
    }

    #[test]
    fn the_parsers_position_moves_out_of_its_message() {
        let error = Query::bind("SELECT SUM(price) FROM t )", &[]).unwrap_err();
        assert_eq!(
            error.position(),
            Some(Position {
                line: 1,
                column: 26
            })
        );
        assert!(!error.cause().to_string().contains("Line"), "{error}");
    }

    #[test]
    fn a_tables_advice_is_in_the_fronts_own_words() {
        struct Form;
        impl Vocabulary<ReadSetting> for Form {
            fn name(&self, setting: ReadSetting) -> String {
                format!("the field {setting:?}")
            }

            fn set_to(&self, setting: ReadSetting, value: &str) -> String {
                format!("{value} in {}", self.name(setting))
            }
        }
        let error = matching_rows(&table(), Some("price > '2020-01-01'")).unwrap_err();
        assert_eq!(error.position(), None);
        assert!(error.worded(&Form).contains("in the field DateFormat"));
        assert!(!error.to_string().contains("--"), "{error}");
    }

    #[test]
    fn a_callers_function_gives_a_value_or_its_own_error() {
        let arity = |call: &Call| match call.name.as_str() {
            "arity" => Ok(call.arguments.len() as f64),
            _ => Err(format!("no {}", call.text).into()),
        };
        let scope = Scope::default().with_functions(&arity);
        let bind = |text| scope.scalar(&parse_expression(text).unwrap());
        assert_eq!(bind("1 + arity(a, b)").unwrap().value(&[]).number(), 3.0);
        assert_eq!(bind("f(a)").unwrap_err().to_string(), "no f(a)");
    }
}
