//! The one error of the layers that face users: bad input, in words that say what to do.

use std::fmt::Display;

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

/// The end of a message about an unknown name: the nearest known one, and then all of them.
pub fn choices<S: AsRef<str>>(unknown: &str, known: impl IntoIterator<Item = S>) -> String {
    const MOST_LISTED: usize = 40;
    let known: Vec<String> = known
        .into_iter()
        .map(|name| crate::text::printable(name.as_ref()))
        .collect();
    let likeness = |name: &String| {
        strsim::normalized_damerau_levenshtein(&unknown.to_lowercase(), &name.to_lowercase())
    };
    let nearest = known
        .iter()
        .rev()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .filter(|name| likeness(name) >= 0.4);
    let hint = nearest
        .map(|name| format!("Did you mean `{name}`? "))
        .unwrap_or_default();
    let more = if known.len() > MOST_LISTED {
        ", …"
    } else {
        ""
    };
    format!(
        "{hint}Choose from: {}{more}",
        known[..known.len().min(MOST_LISTED)].join(", ")
    )
}
