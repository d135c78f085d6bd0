//! One short stretch of a running query's work.

use std::collections::HashMap;
use std::time::Duration;

use serde::Deserialize;

use crate::analysis::query::{Running, Target};
use crate::serve::failure::{Failure, Reply};

const MAX_SECONDS: f64 = 1.0;

/// How far to go, and all that steers the run. Only `exact` outlasts the slice.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Slice {
    walks: Option<u64>,
    seconds: f64,
    error: f64,
    confidence: f64,
    /// By group id.
    weights: HashMap<String, f64>,
    /// The weight of every group that `weights` leaves out.
    others: f64,
    exact: bool,
}

impl Default for Slice {
    fn default() -> Self {
        let Target {
            error, confidence, ..
        } = Target::default();
        Self {
            walks: None,
            seconds: 0.05,
            error,
            confidence,
            weights: HashMap::new(),
            others: 1.0,
            exact: false,
        }
    }
}

impl Slice {
    pub fn advance(&self, run: &mut Running) -> Reply<()> {
        if !(0.0..=MAX_SECONDS).contains(&self.seconds) {
            return Err(Failure::bad_request(format!(
                "`seconds` must be from 0 to {MAX_SECONDS}. Ask again for more"
            )));
        }
        let target = Target::default().with_error(self.error);
        run.set_target(target.with_confidence(self.confidence))?;
        run.steer(&self.weights, self.others)?;
        if self.exact {
            run.finish_exactly()?;
        }
        run.advance(
            self.walks.unwrap_or(u64::MAX),
            Duration::from_secs_f64(self.seconds),
        )?;
        Ok(())
    }
}
