//! Computing off the server's threads, and no longer than the client waits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::http::StatusCode;

use super::failure::{Failure, Reply};

struct RaiseOnDrop(Arc<AtomicBool>);

impl Drop for RaiseOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Runs `job` on a thread of its own. Its flag is raised when the client leaves, so that it can
/// stop early.
pub async fn compute<T: Send + 'static>(
    job: impl FnOnce(&AtomicBool) -> Reply<T> + Send + 'static,
) -> Reply<T> {
    let abandoned = Arc::new(AtomicBool::new(false));
    // The server drops this future when the connection closes.
    let _waiting = RaiseOnDrop(abandoned.clone());
    let crashed = "the server met a fault of its own. Its terminal has the details";
    let outcome = tokio::task::spawn_blocking(move || job(&abandoned)).await;
    outcome.map_err(|_| Failure::new(StatusCode::INTERNAL_SERVER_ERROR, crashed))?
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;
    use std::task::{Context, Waker};
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_job_learns_that_nobody_waits_for_it() {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .build()
            .unwrap();
        let _entered = runtime.enter();
        let (go, start) = mpsc::channel();
        let (report, seen) = mpsc::channel();
        let mut request = Box::pin(compute(move |abandoned| {
            start
                .iter()
                .for_each(|()| report.send(abandoned.load(Ordering::Relaxed)).unwrap());
            Ok(())
        }));
        let abandoned = || {
            go.send(())
                .map(|()| seen.recv_timeout(Duration::from_secs(20)).unwrap())
                .unwrap()
        };
        let mut context = Context::from_waker(Waker::noop());
        assert!(request.as_mut().poll(&mut context).is_pending());
        assert!(!abandoned());
        drop(request);
        assert!(abandoned());
    }
}
