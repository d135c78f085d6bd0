//! Limits on a run that mean the same for every sampler. A walk does not: one of `auto` may read
//! dozens of rows, where the paper's reads one in each table.

use std::time::Instant;

use serde::{Deserialize, Serialize};
use skywander_harness::task::{Rejection, TaskError};
use skywander_query::join::{MAX_SUMMED_MATCHES, Method, Run, Target};

/// The most rows that a walk of any built-in variant reads in one table.
const MAX_ROWS_PER_TABLE: u64 = MAX_SUMMED_MATCHES as u64;
/// Between looks at the clock. It starts at 1, and doubles while time is plenty.
const MAX_WALKS_PER_STEP: u64 = 1 << 14;
/// A busy machine can hold a process up for this long.
const SLACK_SECONDS: f64 = 0.5;

/// For each run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Budget {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_rows_read: Option<u64>,
    /// Of sampling, without the indexes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_seconds: Option<f64>,
}

impl Budget {
    pub fn is_set(self) -> bool {
        self != Self::default()
    }

    /// A scan gives no answer until it ends, and so cannot keep to a budget.
    pub fn method(self, method: Method) -> Method {
        if self.is_set() {
            method.kept_to_walks()
        } else {
            method
        }
    }

    /// For an estimator that knows only a target, and reads one row in each table.
    pub fn as_walks(self, target: Target, tables: usize) -> Target {
        let affordable = self.max_rows_read.map(|rows| (rows / tables as u64).max(1));
        target.with_max_walks(affordable.into_iter().chain(target.max_walks).min())
    }

    /// Takes a run on so many `tables` to its end, or to that of the budget.
    pub fn spend(self, run: &mut Run, tables: usize) -> Result<(), TaskError> {
        let start = Instant::now();
        let mut timed_walks = 1;
        while run.stop().is_none() {
            let rows_left = self
                .max_rows_read
                .map_or(u64::MAX, |it| it.saturating_sub(run.rows_read));
            let before = start.elapsed().as_secs_f64();
            if rows_left == 0 || self.max_seconds.is_some_and(|it| before >= it) {
                break;
            }
            let affordable = (rows_left / most_rows_of_a_walk(tables)).max(1);
            run.step(if self.max_seconds.is_some() {
                affordable.min(timed_walks)
            } else {
                affordable
            })?;
            let now = start.elapsed().as_secs_f64();
            let has_time = self
                .max_seconds
                .is_some_and(|it| it - now > 8.0 * (now - before));
            timed_walks = if has_time {
                2 * timed_walks
            } else {
                timed_walks / 2
            }
            .clamp(1, MAX_WALKS_PER_STEP);
        }
        Ok(())
    }

    /// A sampler may finish the walk that it has begun.
    pub fn check_rows(self, rows_read: Option<u64>, tables: usize) -> Result<(), Rejection> {
        match (self.max_rows_read, rows_read) {
            (Some(_), None) => Err(Rejection::Malformed(
                "the request has `max_rows_read`, so each run needs `rows_read`".to_owned(),
            )),
            (Some(allowed), Some(read))
                if read > allowed.saturating_add(most_rows_of_a_walk(tables)) =>
            {
                Err(Rejection::Wrong(format!(
                    "it read {read} rows, and {allowed} are allowed"
                )))
            }
            _ => Ok(()),
        }
    }

    pub fn check_time(self, seconds_per_run: Option<f64>) -> Result<(), Rejection> {
        match (self.max_seconds, seconds_per_run) {
            (Some(_), None) => Err(Rejection::Malformed(
                "the request has `max_seconds`, so the answer needs `seconds`".to_owned(),
            )),
            (Some(allowed), Some(seconds)) if seconds > 2.0 * allowed + SLACK_SECONDS => {
                Err(Rejection::Wrong(format!(
                    "it sampled for {seconds:.2} s a run, and {allowed} s are allowed"
                )))
            }
            _ => Ok(()),
        }
    }
}

fn most_rows_of_a_walk(tables: usize) -> u64 {
    MAX_ROWS_PER_TABLE * tables as u64
}
