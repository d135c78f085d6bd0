//! What a way of estimating a join must offer.

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal};

use super::Graph;
use super::error::{JoinError, Result};

/// An algorithm that estimates a query's aggregates.
pub trait Estimator: Sync {
    /// Works until `target` is met. One `seed` must always give one result.
    fn estimate(&self, join: &Graph, target: Target, seed: u64) -> Estimate;
}

/// When to stop.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Target {
    /// Stop when every [`Interval::relative_error`] is at most this. 0 leaves only `max_walks`.
    pub error: f64,
    /// How often an interval should hold the truth.
    pub confidence: f64,
    /// Stop after this many walks at the latest.
    pub max_walks: Option<u64>,
}

impl Default for Target {
    fn default() -> Self {
        Self {
            error: 0.05,
            confidence: 0.95,
            max_walks: None,
        }
    }
}

impl Target {
    /// The same target with another relative error.
    pub fn with_error(self, error: f64) -> Self {
        Self { error, ..self }
    }

    /// The same target at another confidence.
    pub fn with_confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// The same target with another limit on the walks, or with none.
    pub fn with_max_walks(self, max_walks: impl Into<Option<u64>>) -> Self {
        Self {
            max_walks: max_walks.into(),
            ..self
        }
    }

    /// How many standard errors an interval reaches to each side: 1.96 at a confidence of 0.95.
    pub fn z(&self) -> f64 {
        normal_quantile(1.0 - self.confidence)
    }

    /// The same target, if its error and its confidence are in range. Not a part of the public
    /// API.
    #[doc(hidden)]
    pub fn checked(self) -> Result<Self> {
        let Self {
            error, confidence, ..
        } = self;
        if !(0.0..=1.0).contains(&error) {
            return Err(JoinError::ErrorOutOfRange { error });
        }
        if !(confidence > 0.0 && confidence < 1.0) {
            return Err(JoinError::ConfidenceOutOfRange { confidence });
        }
        Ok(self)
    }
}

/// The number of standard errors beyond which, on both sides together, lies the chance `alpha`.
pub(super) fn normal_quantile(alpha: f64) -> f64 {
    -Normal::standard().inverse_cdf(alpha.clamp(0.0, 1.0) / 2.0)
}

/// One group of GROUP BY, as [`Graph::group`] names it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group(pub(crate) u64);

/// What is known of one aggregate in one group. The default knows nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// `None` before the first hit, and for SQL's NULL.
    pub estimate: Option<f64>,
    /// The lower end, once there are enough hits.
    pub low: Option<f64>,
    /// The upper end, once there are enough hits.
    pub high: Option<f64>,
}

impl Interval {
    /// `estimate ± half_width`. Without a finite half-width it has no ends.
    pub fn new(estimate: f64, half_width: Option<f64>) -> Self {
        let half_width = half_width.filter(|half| half.is_finite());
        // Ends that rounded to the estimate would call it exact.
        let least_step = estimate.abs().next_up() - estimate.abs();
        let reach = half_width.map(|half| {
            if half > 0.0 {
                half.max(least_step)
            } else {
                half
            }
        });
        Self {
            estimate: Some(estimate),
            low: reach.map(|reach| estimate - reach),
            high: reach.map(|reach| estimate + reach),
        }
    }

    /// Half the width, as a share of the estimate. It is infinite while there are no ends.
    pub fn relative_error(&self) -> f64 {
        match (self.estimate, self.low, self.high) {
            (Some(_), Some(low), Some(high)) if low == high => 0.0,
            (Some(estimate), Some(low), Some(high)) if estimate.is_finite() => {
                (high - low) / 2.0 / estimate.abs()
            }
            _ => f64::INFINITY,
        }
    }
}

/// What an [`Estimator`] found.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Estimate {
    /// Walks made, failed ones included.
    pub walks: u64,
    /// Rows that the walks visited, if they were counted.
    pub rows_read: Option<u64>,
    /// Each group, with one interval for each of [`Graph::functions`].
    pub groups: Vec<(Group, Vec<Interval>)>,
}
