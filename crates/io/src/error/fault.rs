//! An error before it has its file's name.

use std::io;

use super::causes::{ColumnFault, Damage, IoStep, MissingHeader, RowFault, Unsupported};
use super::read_error::ReadError;
use crate::limits::Limit;

/// Each variant becomes the [`ReadError`] of the same name.
#[derive(Debug)]
pub enum Fault {
    Io(IoStep, io::Error),
    Unsupported(Unsupported),
    Damaged(Damage),
    TooLarge(Limit),
    NoSuchSheet {
        sheet: String,
        known: Vec<String>,
    },
    NoHeader(MissingHeader),
    BadRow {
        row: usize,
        line: usize,
        cause: RowFault,
    },
    Changed,
}

impl Fault {
    pub fn while_reading(cause: io::Error) -> Self {
        Self::Io(IoStep::Read, cause)
    }

    pub fn of_column(name: &str, cause: ColumnFault) -> Self {
        let name = name.to_owned();
        Self::Unsupported(Unsupported::Column { name, cause })
    }

    /// A copy also fails when it grows past its limit.
    pub fn while_copying(cause: io::Error) -> Self {
        match cause.downcast() {
            Ok(limit) => Self::TooLarge(limit),
            Err(cause) => Self::Io(IoStep::Copy, cause),
        }
    }

    pub fn in_file(self, file: &str) -> ReadError {
        let file = file.to_owned();
        match self {
            Self::Io(step, cause) => ReadError::Io { file, cause, step },
            Self::Unsupported(cause) => ReadError::Unsupported { file, cause },
            Self::Damaged(cause) => ReadError::Damaged { file, cause },
            Self::TooLarge(cause) => ReadError::TooLarge { file, cause },
            Self::NoSuchSheet { sheet, known } => ReadError::NoSuchSheet { file, sheet, known },
            Self::NoHeader(cause) => ReadError::NoHeader { file, cause },
            Self::BadRow { row, line, cause } => ReadError::BadRow {
                file,
                row,
                line,
                example: cause.example().map(str::to_owned),
                cause,
            },
            Self::Changed => ReadError::Changed { file, row: None },
        }
    }
}
