//! The one error of the API.

use std::fmt;

use skywander_io::ReadError;
use skywander_query::join::JoinError;
use skywander_query::sql::SqlCause;
use skywander_query::table::TableError;

use super::vocabulary::Words;
use crate::analysis::AnalysisError;
use crate::analysis::goals::GoalError;
use crate::analysis::ranges::RangesError;
use crate::analysis::skyline::SkylineError;

/// Why a table cannot be read, a question cannot be answered, or an experiment cannot be run.
///
/// Its message says what to do, and calls each setting by the method that sets it. Rows count from
/// 1 there, as people count them. Messages may change in any release, so let a program go by
/// [`kind`](Self::kind).
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What sort of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be opened, read or written.
    Io,
    /// The file is damaged, is no table, or has a row that does not fit its header. Or a definition
    /// has a mistake.
    BadFile,
    /// A setting is missing, is out of range, or does not suit the data.
    BadSetting,
    /// A query or a condition cannot be parsed, names what is not there, or is not supported.
    BadSql,
    /// A setting names a column that the table lacks.
    NoSuchColumn,
    /// A column does not hold what is needed, or its cells can be read in more than one way.
    BadColumn,
    /// No row is left to answer with.
    NoRows,
    /// A row that was asked about is not there, takes no part, or shares its id with another.
    BadRow,
    /// The work is over a limit on its size.
    TooLarge,
    /// Anything else.
    Other,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
        }
    }

    // A `From` would show the inner errors in the API.
    pub(crate) fn of(cause: impl Into<AnalysisError>) -> Self {
        let cause = cause.into();
        Self::new(kind_of(&cause), cause.worded(&Words))
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

fn kind_of(error: &AnalysisError) -> ErrorKind {
    match error {
        AnalysisError::Read(cause) => kind_of_read(cause),
        AnalysisError::Table(cause) => kind_of_table(cause),
        AnalysisError::Sql(cause) => match cause.cause() {
            SqlCause::Table(cause) if kind_of_table(cause) == ErrorKind::BadColumn => {
                ErrorKind::BadColumn
            }
            _ => ErrorKind::BadSql,
        },
        AnalysisError::Join(
            JoinError::TooManyGroups { .. } | JoinError::TooManyKeyCombinations,
        ) => ErrorKind::TooLarge,
        AnalysisError::Goal(GoalError::RepeatedGoal { .. })
        | AnalysisError::Join(_)
        | AnalysisError::Query(_)
        | AnalysisError::UnknownAlgorithm { .. } => ErrorKind::BadSetting,
        AnalysisError::Goal(_) => ErrorKind::NoRows,
        AnalysisError::Skyline(cause) => kind_of_skyline(cause),
        AnalysisError::Ranges(cause) => kind_of_ranges(cause),
        AnalysisError::InSetting { cause, .. } => kind_of(cause),
    }
}

fn kind_of_read(error: &ReadError) -> ErrorKind {
    match error {
        ReadError::BadOption { .. } | ReadError::NoSuchSheet { .. } => ErrorKind::BadSetting,
        ReadError::Io { .. } | ReadError::Changed { .. } => ErrorKind::Io,
        ReadError::TooLarge { .. } => ErrorKind::TooLarge,
        _ => ErrorKind::BadFile,
    }
}

fn kind_of_table(error: &TableError) -> ErrorKind {
    match error {
        TableError::NoSuchColumn { .. } | TableError::NotLoaded { .. } => ErrorKind::NoSuchColumn,
        _ => ErrorKind::BadColumn,
    }
}

fn kind_of_skyline(error: &SkylineError) -> ErrorKind {
    use SkylineError::*;
    match error {
        NoGoals { .. }
        | RepeatedOrder { .. }
        | RepeatedLevel { .. }
        | UnknownLevel { .. }
        | NotAGoal { .. }
        | InvalidSubspace { .. }
        | InvalidTarget { .. }
        | InvalidTolerance { .. }
        | InvalidWeights
        | GoalNamedTwice { .. }
        | RepeatedRow { .. }
        | WrongNumberOfIds { .. }
        | WrongNumberOfRows { .. } => ErrorKind::BadSetting,
        UnorderedText { .. } => ErrorKind::BadColumn,
        AllExcluded { .. } => ErrorKind::NoRows,
        InvalidRows { .. } | TooManyGoals(_) => ErrorKind::TooLarge,
        NoSuchRow { .. }
        | RowLacksValue { .. }
        | RowFilteredOut { .. }
        | RowOfAnotherGroup { .. }
        | NotARowNumber { .. }
        | UnknownId { .. }
        | AmbiguousId { .. } => ErrorKind::BadRow,
    }
}

fn kind_of_ranges(error: &RangesError) -> ErrorKind {
    use RangesError::*;
    match error {
        WrongNumberOfGoals { .. }
        | ZeroCount(_)
        | InvalidDistortion(_)
        | InvalidMargin(_)
        | InvalidBins { .. }
        | UnsuitableBins { .. }
        | ReferenceIsNoGoal { .. }
        | ReferenceNotFinite { .. }
        | TooFewValues { .. }
        | MinValuesNotKept { .. }
        | GroupedByColumnToCut { .. }
        | DistortionNotMet { .. }
        | DistortionOutOfReach { .. } => ErrorKind::BadSetting,
        NoUsableRow { .. } => ErrorKind::NoRows,
        InGroup { cause, .. } => kind_of_ranges(cause),
        MixedKinds { .. } => ErrorKind::BadColumn,
        AreasOverflow | MatrixTooLarge { .. } | TableTooLarge { .. } => ErrorKind::TooLarge,
    }
}
