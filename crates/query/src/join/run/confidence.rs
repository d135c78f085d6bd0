//! What a target's confidence means for an interval. It is too costly to work out for each group.

use crate::join::Target;
use crate::join::estimator::normal_quantile;

#[derive(Clone, Copy)]
pub struct Confidence {
    /// The normal quantile.
    pub z: f64,
    /// How many walks' worth of the worst yield an interval allows for: see [`guard`](super::guard).
    pub unseen_walks: f64,
}

impl Confidence {
    pub fn of(target: Target) -> Self {
        Self::with_chance_of_error(1.0 - target.confidence)
    }

    pub fn with_chance_of_error(alpha: f64) -> Self {
        let z = normal_quantile(alpha);
        Self {
            z,
            unseen_walks: (2.0 / alpha).ln().max(z * z),
        }
    }
}
