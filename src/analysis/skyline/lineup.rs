//! The rows of a front side by side, as SkyLens sets those of a skyline: it may hold runners-up.

use std::sync::atomic::AtomicBool;

use skywander_core::lens::{self, Standardised};
use skywander_core::skyline::{Rows, dominating_scores};

use super::Front;

/// Its lists run in the order of [`Front::placings`].
pub struct Lineup {
    /// How many rows of its group each dominates.
    pub scores: Vec<usize>,
    /// The goals, in standard deviations of these rows.
    pub standardised: Standardised,
    /// By goal: 1 for the best of these rows. Equal values share a rank.
    pub ranks: Vec<Vec<usize>>,
}

impl Lineup {
    pub fn of(front: &Front) -> Self {
        let all = front.study.points();
        let indices: Vec<usize> = front.placings.iter().map(|it| it.index).collect();
        let values = all.gather(indices.iter().copied());
        let points = Rows::trusted(&values, all.dimensions());
        Self {
            scores: dominating_scores(all, &indices),
            standardised: Standardised::new(points),
            ranks: (0..all.dimensions()).map(|it| points.ranks(it)).collect(),
        }
    }

    /// A position in the plane for each, by t-SNE. `None` if it was cancelled.
    pub fn projection(&self, seed: u64, cancelled: &AtomicBool) -> Option<Vec<[f64; 2]>> {
        lens::projection(&self.standardised, seed, cancelled)
    }

    /// The principal components that [`projection`](Self::projection) starts from.
    pub fn first_projection(&self) -> Vec<[f64; 2]> {
        lens::first_projection(&self.standardised)
    }
}
