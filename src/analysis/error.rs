//! Why a question has no answer.

use std::fmt;

use skywander_io::{ReadError, StoredReadError};
use skywander_query::join::JoinError;
use skywander_query::sql::SqlError;
use skywander_query::table::TableError;
use skywander_query::text::choices;
use skywander_query::wording::{Plain, Worded};

use super::goals::GoalError;
use super::query::QueryError;
use super::ranges::RangesError;
use super::skyline::SkylineError;
use super::{Glossary, QuestionSetting};

pub type Result<T, E = AnalysisError> = std::result::Result<T, E>;

/// All that can go wrong between a file and an answer. `Display` uses the [`Plain`] vocabulary.
#[derive(Debug)]
pub enum AnalysisError {
    Read(ReadError),
    Table(TableError),
    Sql(SqlError),
    Join(JoinError),
    Goal(GoalError),
    Skyline(SkylineError),
    Ranges(RangesError),
    Query(QueryError),
    UnknownAlgorithm {
        name: String,
        known: Vec<&'static str>,
    },
    /// The cause lies in what was given for this setting.
    InSetting {
        setting: QuestionSetting,
        cause: Box<AnalysisError>,
    },
}

impl AnalysisError {
    pub fn worded(&self, front: &dyn Glossary) -> String {
        match self {
            Self::Read(cause) => cause.worded(front),
            Self::Table(cause) => cause.worded(front),
            Self::Sql(cause) => cause.worded(front),
            Self::Join(cause) => cause.to_string(),
            Self::Goal(cause) => cause.worded(front),
            Self::Skyline(cause) => cause.worded(front),
            Self::Ranges(cause) => cause.worded(front),
            Self::Query(cause) => cause.to_string(),
            Self::UnknownAlgorithm { name, known } => {
                format!("there is no algorithm `{name}`. {}", choices(name, known))
            }
            Self::InSetting { setting, cause } => {
                format!("{}: {}", front.name(*setting), cause.worded(front))
            }
        }
    }
}

impl fmt::Display for AnalysisError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.worded(&Plain))
    }
}

impl std::error::Error for AnalysisError {}

impl QuestionSetting {
    /// Says that `cause` lies in what was given for this setting.
    pub fn blame(self, cause: impl Into<AnalysisError>) -> AnalysisError {
        AnalysisError::InSetting {
            setting: self,
            cause: Box::new(cause.into()),
        }
    }
}

impl From<StoredReadError> for AnalysisError {
    fn from(cause: StoredReadError) -> Self {
        match cause {
            StoredReadError::Read(cause) => Self::Read(cause),
            StoredReadError::Store(cause) => Self::Join(cause.into()),
        }
    }
}

// thiserror's `#[from]` would make each a `source` too, which reports then print a second time.
macro_rules! convert_causes {
    ($($variant:ident($cause:ty)),+ $(,)?) => {$(
        impl From<$cause> for AnalysisError {
            fn from(cause: $cause) -> Self {
                Self::$variant(cause)
            }
        }
    )+};
}

convert_causes!(
    Read(ReadError),
    Table(TableError),
    Sql(SqlError),
    Join(JoinError),
    Goal(GoalError),
    Skyline(SkylineError),
    Ranges(RangesError),
    Query(QueryError),
);
