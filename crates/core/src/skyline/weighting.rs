//! One score for each row, from weighted goals, and how far a weight may move before another row wins.
//!
//! A value's *merit* is 1 at the skyline's best and 0 at its worst, so that units do not matter, and
//! nor do the rows that nobody would choose. A score is the weighted mean of a row's merits.

use super::{Bounds, Rows};
use crate::keyed::sort_key;

/// Weights that differ by at most this share differ only by rounding.
const ROUNDING: f64 = 1e-12;

/// A score has twelve decimals.
const SCORE_STEPS: f64 = 1e12;

/// Scores for the rows of one table.
pub struct Weighting<'a> {
    rows: Rows<'a>,
    weights: &'a [f64],
    /// By dimension: the values that have the merits 1 and 0.
    scales: Vec<Bounds>,
}

/// A weight at which another row draws level with the winner. Beyond it, that row wins.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Takeover {
    /// In the terms of the weights that were given.
    pub weight: f64,
    /// Of the row that wins.
    pub index: usize,
}

/// How far one weight may fall and rise, with the others unchanged. `None` is no limit.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Leeway {
    /// It is above 0.
    pub below: Option<Takeover>,
    /// It is finite.
    pub above: Option<Takeover>,
}

impl<'a> Weighting<'a> {
    /// `weights` has one for each dimension. None is negative, and not all are 0.
    ///
    /// Where the `skyline` has just one value, the scale reaches to the worst of all rows, which
    /// keeps the later layers in order.
    pub fn new(rows: Rows<'a>, skyline: &[usize], weights: &'a [f64]) -> Self {
        debug_assert_eq!(weights.len(), rows.dimensions());
        let of_skyline = rows.bounds(skyline.iter().copied());
        let scales = of_skyline.into_iter().zip(rows.bounds(0..rows.len()));
        let scales = scales.map(|(narrow, wide)| if narrow.has_width() { narrow } else { wide });
        Self {
            rows,
            weights,
            scales: scales.collect(),
        }
    }

    /// At most 1, and from 0 for a row of the skyline. No row scores more than one that dominates it.
    pub fn score(&self, index: usize) -> f64 {
        let weighted = |(dimension, weight): (usize, &f64)| weight * self.merit(index, dimension);
        let total: f64 = self.weights.iter().enumerate().map(weighted).sum();
        let score = total / self.weights.iter().sum::<f64>();
        // Scores that are equal on paper should tie.
        ((score * SCORE_STEPS).round() / SCORE_STEPS).max(f64::MIN) + 0.0
    }

    /// By dimension. No row of the `contenders` may score more than the `winner`.
    pub fn leeway(&self, winner: usize, contenders: &[usize]) -> Vec<Leeway> {
        let of_weight = |dimension| self.leeway_of(dimension, winner, contenders);
        (0..self.weights.len()).map(of_weight).collect()
    }

    /// The winner's lead over each row is a line in the weight, and the nearest zeros are the limits.
    fn leeway_of(&self, dimension: usize, winner: usize, contenders: &[usize]) -> Leeway {
        let own_weight = self.weights[dimension];
        let mut falling = Vec::new();
        let mut rising = Vec::new();
        for &index in contenders {
            let lead_in = |it| self.merit(winner, it) - self.merit(index, it);
            let others = (0..self.weights.len()).filter(|&it| it != dimension);
            let lead_elsewhere: f64 = others.map(|it| self.weights[it] * lead_in(it)).sum();
            let slope = lead_in(dimension);
            let level_at = -lead_elsewhere / slope + 0.0;
            // Rounding may put the zero of a row that is level now just on the wrong side.
            if slope > 0.0 && level_at > ROUNDING * own_weight {
                let weight = level_at.min(own_weight);
                falling.push((Takeover { weight, index }, slope));
            } else if slope < 0.0 && level_at.is_finite() {
                let weight = level_at.max(own_weight);
                rising.push((Takeover { weight, index }, slope));
            }
        }
        Leeway {
            below: first_takeover(falling, -1.0),
            above: first_takeover(rising, 1.0),
        }
    }

    fn merit(&self, index: usize, dimension: usize) -> f64 {
        let scale = self.scales[dimension];
        if !scale.has_width() {
            return 1.0;
        }
        let value = self.rows.row(index)[dimension];
        if scale.width().is_finite() {
            return ((scale.max - value) / scale.width()).max(f64::MIN);
        }
        (scale.max / 2.0 - value / 2.0) / (scale.max / 2.0 - scale.min / 2.0)
    }
}

/// The first that a weight meets as it moves in `direction`, which is 1 or -1. Of rows that draw
/// level together, the one with the steepest slope wins.
fn first_takeover(with_slopes: Vec<(Takeover, f64)>, direction: f64) -> Option<Takeover> {
    let weights = with_slopes.iter().map(|(takeover, _)| takeover.weight);
    let first = weights.min_by_key(|weight| sort_key(direction * weight))?;
    let together = |(it, _): &(Takeover, f64)| (it.weight - first).abs() <= ROUNDING * first;
    let level = with_slopes.into_iter().filter(together);
    let (steepest, _) = level.min_by_key(|(_, slope)| sort_key(direction * slope))?;
    Some(Takeover {
        weight: first,
        ..steepest
    })
}
