//! The two directions in which points vary most, by power iteration, in O(n d²).

use std::f64::consts::PI;

use crate::skyline::Rows;

const ITERATIONS: usize = 100;
/// A direction with a smaller share of all variance may be only rounding.
const MIN_VARIANCE_SHARE: f64 = 1e-12;

/// The coordinates of centred `points` on their first two principal components.
pub(super) fn principal_components(points: Rows) -> Vec<[f64; 2]> {
    let mut covariance = Covariance::of(points);
    let min_variance = MIN_VARIANCE_SHARE * covariance.total_variance();
    let first = covariance.take_component(min_variance);
    let second = covariance.take_component(min_variance);
    points
        .iter()
        .map(|point| [dot(point, &first), dot(point, &second)])
        .collect()
}

/// The covariance matrix, times the number of points.
struct Covariance {
    rows: Vec<Vec<f64>>,
}

impl Covariance {
    fn of(centred: Rows) -> Self {
        let dimensions = centred.dimensions();
        let mut rows = vec![vec![0.0; dimensions]; dimensions];
        for point in centred.iter() {
            for (row, &factor) in rows.iter_mut().zip(point) {
                add_multiple(row, point, factor);
            }
        }
        Self { rows }
    }

    fn total_variance(&self) -> f64 {
        let diagonal = self.rows.iter().enumerate().map(|(index, row)| row[index]);
        diagonal.sum()
    }

    /// The direction with the most variance, which it takes out of the matrix. The direction has
    /// length 1, or is all zeros if its variance is no more than `min_variance`.
    fn take_component(&mut self, min_variance: f64) -> Vec<f64> {
        // No plain pattern of correlations is at right angles to this start.
        let start = (0..self.rows.len()).map(|dimension| 1.0 / (dimension as f64 + PI));
        let mut direction: Vec<f64> = start.collect();
        let mut variance = 0.0;
        for _ in 0..ITERATIONS {
            direction = self.rows.iter().map(|row| dot(row, &direction)).collect();
            variance = dot(&direction, &direction).sqrt();
            let scale = if variance > min_variance {
                1.0 / variance
            } else {
                0.0
            };
            for value in &mut direction {
                *value *= scale;
            }
        }
        for (row, value) in self.rows.iter_mut().zip(&direction) {
            add_multiple(row, &direction, -variance * value);
        }
        direction
    }
}

#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[inline]
fn add_multiple(sums: &mut [f64], values: &[f64], factor: f64) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += factor * value;
    }
}
