//! Computing off the server's threads, and no longer than the client waits.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde_json::json;
use tokio::sync::mpsc;

use super::failure::{Failure, Reply};

struct RaiseOnDrop(Arc<AtomicBool>);

impl Drop for RaiseOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Runs `job` on a thread of its own. Its flag is raised when the client leaves, so that it can stop early.
pub async fn compute<T: Send + 'static>(job: impl FnOnce(&AtomicBool) -> Reply<T> + Send + 'static) -> Reply<T> {
    let abandoned = Arc::new(AtomicBool::new(false));
    // The server drops this future when the connection closes.
    let _waiting = RaiseOnDrop(abandoned.clone());
    let crashed = "the server met a fault of its own. Its terminal has the details";
    let outcome = tokio::task::spawn_blocking(move || job(&abandoned)).await;
    outcome.map_err(|_| Failure::new(StatusCode::INTERNAL_SERVER_ERROR, crashed))?
}

/// Where a streaming job sends its updates.
pub struct Updates(mpsc::Sender<String>);

impl Updates {
    /// Waits if the client is behind. False once it has left.
    pub fn send(&self, update: &impl Serialize) -> bool {
        serde_json::to_string(update).is_ok_and(|line| self.0.blocking_send(line + "\n").is_ok())
    }

    pub fn abandoned(&self) -> bool {
        self.0.is_closed()
    }
}

/// Answers with one line of JSON for each update of `job`. If it fails, the last line is `{"error": …}`.
pub fn stream(job: impl FnOnce(&Updates) -> Reply<()> + Send + 'static) -> Response {
    let (sender, mut lines) = mpsc::channel(2);
    tokio::task::spawn_blocking(move || {
        let updates = Updates(sender);
        if let Err(failure) = job(&updates) {
            updates.send(&json!({"error": failure.message}));
        }
    });
    let body =
        futures_util::stream::poll_fn(move |task| lines.poll_recv(task).map(|line| line.map(Ok::<_, Infallible>)));
    ([(header::CONTENT_TYPE, "application/x-ndjson")], Body::from_stream(body)).into_response()
}
