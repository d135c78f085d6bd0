//! The two directions in which points vary most, by power iteration.

use crate::skyline::Rows;

const ITERATIONS: usize = 100;

/// The coordinates of centred `points` on their first two principal components.
pub fn principal_components(points: Rows) -> Vec<[f64; 2]> {
    let width = points.dimensions();
    let mut covariance = vec![vec![0.0; width]; width];
    for point in points.iter() {
        covariance
            .iter_mut()
            .zip(point)
            .for_each(|(row, &factor)| add_multiple(row, point, factor));
    }
    let total: f64 = (0..width).map(|at| covariance[at][at]).sum();
    let axes = [(); 2].map(|()| {
        // No plain pattern of correlations is at right angles to this start.
        let mut axis: Vec<f64> = (0..width)
            .map(|at| 1.0 / (at as f64 + std::f64::consts::PI))
            .collect();
        let mut variance = 0.0;
        for _ in 0..ITERATIONS {
            axis = covariance.iter().map(|row| dot(row, &axis)).collect();
            variance = dot(&axis, &axis).sqrt();
            // What is left of the variance may be only rounding.
            let scale = if variance > 1e-12 * total {
                1.0 / variance
            } else {
                0.0
            };
            axis.iter_mut().for_each(|value| *value *= scale);
        }
        covariance
            .iter_mut()
            .zip(&axis)
            .for_each(|(row, value)| add_multiple(row, &axis, -variance * value));
        axis
    });
    points
        .iter()
        .map(|point| [dot(point, &axes[0]), dot(point, &axes[1])])
        .collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(sum: &mut [f64], values: &[f64], factor: f64) {
    sum.iter_mut()
        .zip(values)
        .for_each(|(sum, value)| *sum += factor * value);
}
