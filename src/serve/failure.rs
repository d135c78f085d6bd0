//! Whatever goes wrong reaches the client as a status and `{"error": "what to do"}`.

use axum::Json;
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;
use serde_json::json;

use super::vocabulary::Page;
use crate::analysis::AnalysisError;
use skywander_query::error::Error;

#[derive(Debug)]
pub struct Failure {
    pub status: StatusCode,
    pub message: String,
}

pub type Reply<T> = Result<T, Failure>;

impl Failure {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self {
            status,
            message: message.into(),
        }
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, message)
    }
}

impl From<Error> for Failure {
    fn from(cause: Error) -> Self {
        Self::new(StatusCode::BAD_REQUEST, cause.to_string())
    }
}

impl From<AnalysisError> for Failure {
    fn from(cause: AnalysisError) -> Self {
        Self::new(StatusCode::BAD_REQUEST, Page::error(&cause))
    }
}

impl From<skywander_io::ReadError> for Failure {
    fn from(cause: skywander_io::ReadError) -> Self {
        AnalysisError::from(cause).into()
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.status, Json(json!({"error": self.message}))).into_response()
    }
}

/// A JSON body, like axum's `Json`, but refused as a [`Failure`].
pub struct Asked<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Asked<T> {
    type Rejection = Failure;

    async fn from_request(request: Request, state: &S) -> Reply<Self> {
        match Json::from_request(request, state).await {
            Ok(Json(body)) => Ok(Self(body)),
            Err(refusal) => Err(Failure::new(refusal.status(), refusal.body_text())),
        }
    }
}
