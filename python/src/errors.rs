//! Errors as the exceptions of `skywander._errors`, in which every setting is a keyword.

use std::fmt::Display;

use itertools::Itertools;
use pyo3::prelude::*;
use skywander::binding::Spelling;
use skywander::{Error, ErrorKind};

/// What work gives up with. It needs no interpreter until it is raised.
pub struct Failure {
    class: &'static str,
    message: String,
}

pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        let class = match kind {
            ErrorKind::Io => "FileError",
            ErrorKind::BadFile => "BadFileError",
            ErrorKind::BadSetting => "SettingError",
            ErrorKind::BadSql => "SqlError",
            ErrorKind::NoSuchColumn => "NoSuchColumnError",
            ErrorKind::BadColumn => "ColumnError",
            ErrorKind::NoRows => "NoRowsError",
            ErrorKind::BadRow => "RowError",
            ErrorKind::TooLarge => "TooLargeError",
            _ => "Error",
        };
        let message = message.to_string();
        Self { class, message }
    }

    /// Of a fault of ours, such as a panic.
    pub fn internal(cause: impl Display) -> Self {
        Self {
            class: "InternalError",
            message: format!("this is a bug in skywander, so please report it: {cause}"),
        }
    }
}

impl From<Error> for Failure {
    fn from(cause: Error) -> Self {
        Self::new(cause.kind(), cause)
    }
}

impl From<skywander::generators::Error> for Failure {
    fn from(cause: skywander::generators::Error) -> Self {
        Self::new(ErrorKind::BadSetting, cause)
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { class, message }: Failure) -> Self {
        Python::attach(|py| {
            let errors = py.import("skywander._errors");
            let raised = errors.and_then(|it| it.getattr(class)?.call1((message,)));
            raised.map_or_else(|cause| cause, PyErr::from_value)
        })
    }
}

/// `date_format="dmy"`.
pub struct Keywords;

fn keyword(key: &str) -> &str {
    match key {
        "filter" => "where",
        "ranges" => "b",
        same => same,
    }
}

impl Spelling for Keywords {
    fn name(&self, key: &str) -> String {
        format!("`{}`", keyword(key))
    }

    fn set_to(&self, key: &str, value: &str) -> String {
        match key {
            // No call runs experiments.
            "out" => "the command `skywander figures`".to_owned(),
            "header_row" => format!("`header_row={value}`"),
            _ => format!("`{}={value:?}`", keyword(key)),
        }
    }

    fn set_for_column(&self, key: &str, column: &str, values: &[&str]) -> String {
        let values = values.iter().map(|value| format!("{value:?}")).join(", ");
        format!("`{}={{{column:?}: [{values}]}}`", keyword(key))
    }
}
