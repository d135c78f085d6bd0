//! A mistake in SQL, and where it is.

use std::fmt::Display;

use serde::Serialize;

use super::cause::SqlCause;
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

impl SqlError {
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

/// A part of the SQL, short enough to quote in a message.
pub(super) fn excerpt(part: &impl Display) -> String {
    const MAX_CHARS: usize = 80;
    shortened(&part.to_string(), MAX_CHARS)
}
