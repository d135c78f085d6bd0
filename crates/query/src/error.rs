//! The one error of the layers that face users: bad input, in words that say what to do.

use std::fmt::Display;

use crate::join::JoinError;
use crate::sql::SqlError;
use crate::table::{ReadSetting, Table, TableError};
use crate::wording::{Setting, Vocabulary, Worded};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub String);

pub type Result<T> = std::result::Result<T, Error>;

#[macro_export]
macro_rules! error_message {
    ($($message:tt)*) => { $crate::error::Error(format!($($message)*)) };
}

#[macro_export]
macro_rules! fail {
    ($($message:tt)*) => { return Err($crate::error::Error(format!($($message)*))) };
}

pub use crate::{error_message as error, fail};

pub trait Context<T> {
    /// Puts what was being done, or where, before the cause.
    fn context(self, context: impl Display) -> Result<T>;
}

impl<T, E: Display> Context<T> for std::result::Result<T, E> {
    fn context(self, context: impl Display) -> Result<T> {
        self.map_err(|cause| error!("{context}: {cause}"))
    }
}

impl From<skywander_generators::Error> for Error {
    fn from(cause: skywander_generators::Error) -> Self {
        Self(cause.to_string())
    }
}

/// The vocabulary of the command line: `--date-format dmy`.
pub struct Flags;

impl Vocabulary<ReadSetting> for Flags {
    fn name(&self, setting: ReadSetting) -> String {
        format!("--{}", setting.key().replace('_', "-"))
    }

    fn set_to(&self, setting: ReadSetting, value: &str) -> String {
        format!("`{} {value}`", self.name(setting))
    }
}

impl Flags {
    /// Takes the table's warnings, and words them.
    pub fn warnings(table: &Table) -> Vec<String> {
        let warnings = table.take_warnings();
        warnings.iter().map(|it| it.worded(&Self)).collect()
    }
}

impl From<TableError> for Error {
    fn from(cause: TableError) -> Self {
        Self(cause.worded(&Flags))
    }
}

impl From<SqlError> for Error {
    fn from(cause: SqlError) -> Self {
        Self(cause.worded(&Flags))
    }
}

impl From<JoinError> for Error {
    fn from(cause: JoinError) -> Self {
        Self(cause.to_string())
    }
}
