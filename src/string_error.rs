//! A conversion for the callers whose errors are strings.

use crate::analysis::AnalysisError;

impl From<AnalysisError> for skywander_query::error::Error {
    fn from(cause: AnalysisError) -> Self {
        Self(cause.to_string())
    }
}
