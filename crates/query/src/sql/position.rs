//! Where in a query a mistake is.

use std::fmt;

use serde::Serialize;
use sqlparser::ast::Spanned;

use super::scope::Scope;
use crate::error::{Error, Result};

/// Both count from 1, and the column counts characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, thiserror::Error)]
pub struct SqlError {
    pub message: String,
    pub place: Option<Position>,
}

impl SqlError {
    /// The parser gives its position only inside its message.
    pub fn of_parser(cause: Error) -> Self {
        let split = || {
            let (before, after) = cause.0.rsplit_once(" at Line: ")?;
            let (line, after) = after.split_once(", Column: ")?;
            let (column, after) = after.split_at(after.find(|c: char| !c.is_ascii_digit())?);
            let place = Position {
                line: line.parse().ok()?,
                column: column.parse().ok()?,
            };
            Some(Self {
                message: format!("{before}{after}"),
                place: Some(place),
            })
        };
        split().unwrap_or_else(|| cause.into())
    }
}

impl fmt::Display for SqlError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Position { line, column }) = self.place {
            write!(out, "line {line}, column {column} of the query: ")?;
        }
        out.write_str(&self.message)
    }
}

impl From<Error> for SqlError {
    fn from(cause: Error) -> Self {
        Self {
            message: cause.0,
            place: None,
        }
    }
}

impl From<SqlError> for Error {
    fn from(cause: SqlError) -> Self {
        Self(cause.to_string())
    }
}

impl Scope<'_> {
    /// Notes where `part` starts if `outcome` is an error, unless a part inside it is already to blame.
    pub(super) fn blaming<T>(&self, part: &impl Spanned, outcome: Result<T>) -> Result<T> {
        if outcome.is_ok() {
            self.blamed.set(None);
        } else if self.blamed.get().is_none() {
            let start = part.span().start;
            self.blamed.set((start.line > 0).then_some(Position {
                line: start.line,
                column: start.column,
            }));
        }
        outcome
    }
}
