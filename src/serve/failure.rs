//! Whatever goes wrong reaches the client as a status and `{"error": "what to do"}`.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use skywander_io::ReadError;
use skywander_query::sql::Position;

use super::vocabulary::Page;
use crate::analysis::AnalysisError;

pub type Reply<T> = Result<T, Failure>;

#[derive(Debug)]
pub struct Failure {
    status: StatusCode,
    body: Refusal,
}

/// The body of every answer that is no success.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Refusal {
    error: String,
    /// Only for a query that cannot start, and null if no one place is to blame.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    place: Option<Option<Place>>,
}

/// Where in the SQL a mistake is. Both count from 1.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Place {
    line: u64,
    column: u64,
}

impl Failure {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self {
            status,
            body: Refusal {
                error: message.into(),
                place: None,
            },
        }
    }

    pub fn bad_request(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, message)
    }

    /// The client has asked about a table as it no longer is.
    pub fn table_changed(file: &str) -> Self {
        let message = format!(
            "{file} has changed since it was shown. Look at it as it is now, and try again"
        );
        Self::new(StatusCode::CONFLICT, message)
    }

    pub fn in_query(message: String, position: Option<Position>) -> Self {
        let mut failure = Self::bad_request(message);
        failure.body.place = Some(position.map(|Position { line, column }| Place { line, column }));
        failure
    }
}

impl From<AnalysisError> for Failure {
    fn from(cause: AnalysisError) -> Self {
        Self::bad_request(Page::error(&cause))
    }
}

impl From<ReadError> for Failure {
    fn from(cause: ReadError) -> Self {
        AnalysisError::from(cause).into()
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.status, Json(self.body)).into_response()
    }
}
