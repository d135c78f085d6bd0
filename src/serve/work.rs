//! Computing off the server's threads, and no longer than the client waits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::http::StatusCode;
use parking_lot::Mutex;
use skywander_core::interrupt::InterruptiblePool;
use tokio::sync::oneshot;

use super::failure::{Failure, Reply};

const MAX_IDLE_POOLS: usize = 4;

/// Each request gets a pool of threads to itself, so that it can be stopped alone.
#[derive(Default)]
pub struct Workers {
    idle: Mutex<Vec<InterruptiblePool>>,
}

/// Stops the job when it is dropped, unless the pool has been taken back.
struct Waiting {
    pool: Option<InterruptiblePool>,
    abandoned: Arc<AtomicBool>,
}

impl Drop for Waiting {
    fn drop(&mut self) {
        if let Some(pool) = self.pool.take() {
            self.abandoned.store(true, Ordering::Relaxed);
            pool.interrupt();
        }
    }
}

impl Workers {
    /// When the client leaves, the job's flag is raised, and it unwinds at its next checkpoint. So
    /// it must leave nothing that is shared half changed at one.
    pub async fn compute<T: Send + 'static>(
        &self,
        job: impl FnOnce(&AtomicBool) -> Reply<T> + Send + 'static,
    ) -> Reply<T> {
        let pool = self.take_pool()?;
        let abandoned = Arc::new(AtomicBool::new(false));
        let (deliver, outcome) = oneshot::channel();
        let flag = abandoned.clone();
        pool.spawn(move || job(&flag), |it| drop(deliver.send(it)));
        // The server drops this future when the connection closes.
        let mut waiting = Waiting {
            pool: Some(pool),
            abandoned,
        };
        let outcome = outcome.await.ok().and_then(Result::ok);
        let mut idle = self.idle.lock();
        idle.extend(waiting.pool.take());
        idle.truncate(MAX_IDLE_POOLS);
        let crashed = "the server met a fault of its own. Its terminal has the details";
        outcome.ok_or_else(|| Failure::new(StatusCode::INTERNAL_SERVER_ERROR, crashed))?
    }

    fn take_pool(&self) -> Reply<InterruptiblePool> {
        if let Some(pool) = self.idle.lock().pop() {
            return Ok(pool);
        }
        InterruptiblePool::new(rayon::current_num_threads()).map_err(|cause| {
            let message = format!("the server cannot start threads: {cause}. Close some tabs");
            Failure::new(StatusCode::SERVICE_UNAVAILABLE, message)
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{self, RecvTimeoutError};
    use std::task::{Context, Waker};
    use std::time::Duration;

    use skywander_core::interrupt::checkpoint;

    use super::*;

    #[test]
    fn a_job_stops_when_nobody_waits_for_it() {
        let workers = Workers::default();
        let (go, start) = mpsc::channel();
        let (report, seen) = mpsc::channel();
        let mut request = Box::pin(workers.compute(move |abandoned| {
            for () in start {
                // Read once: the request may be dropped as soon as the report is sent.
                let is_abandoned = abandoned.load(Ordering::Relaxed);
                report.send(is_abandoned).unwrap();
                if is_abandoned {
                    checkpoint();
                }
            }
            Ok(())
        }));
        let next = || seen.recv_timeout(Duration::from_secs(20));
        let mut context = Context::from_waker(Waker::noop());
        assert!(request.as_mut().poll(&mut context).is_pending());
        go.send(()).unwrap();
        assert_eq!(next(), Ok(false));
        drop(request);
        go.send(()).unwrap();
        assert_eq!(next(), Ok(true));
        assert_eq!(next(), Err(RecvTimeoutError::Disconnected));
    }
}
