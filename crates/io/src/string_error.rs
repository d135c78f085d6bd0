//! Conversions for the callers whose errors are strings.

use skywander_query::error::{Error, Flags};
use skywander_query::wording::Worded;

use crate::ReadError;
use crate::files::FileError;

impl From<ReadError> for Error {
    fn from(cause: ReadError) -> Self {
        Self(cause.worded(&Flags))
    }
}

impl From<FileError> for Error {
    fn from(cause: FileError) -> Self {
        Self(cause.to_string())
    }
}
