//! Summaries of measurements. Each gives NaN when there is too little to summarise.

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    let logarithms: Vec<f64> = values.iter().map(|value| value.ln()).collect();
    mean(&logarithms).exp()
}

/// Interpolates between the two nearest values.
pub fn quantile(values: &[f64], share: f64) -> f64 {
    debug_assert!((0.0..=1.0).contains(&share));
    if values.is_empty() {
        return f64::NAN;
    }
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let position = share * (sorted.len() - 1) as f64;
    let below = sorted[position.floor() as usize];
    let above = sorted[position.ceil() as usize];
    // Interpolating between two infinities would give NaN.
    if below == above {
        below
    } else {
        below + (above - below) * position.fract()
    }
}

pub fn median(values: &[f64]) -> f64 {
    quantile(values, 0.5)
}

/// One measurement `y` at `x`.
#[derive(Debug, Clone, Copy)]
pub struct Observation {
    pub x: f64,
    pub y: f64,
}

/// The k of y = c xᵏ, by least squares on the logarithms of the positive observations.
pub fn growth_exponent(observations: impl IntoIterator<Item = Observation>) -> f64 {
    let (log_x, log_y): (Vec<f64>, Vec<f64>) = observations
        .into_iter()
        .filter(|seen| seen.x > 0.0 && seen.y > 0.0)
        .map(|seen| (seen.x.ln(), seen.y.ln()))
        .unzip();
    if log_x.iter().all(|x| *x == log_x[0]) {
        return f64::NAN;
    }
    let mean_x = mean(&log_x);
    let mean_y = mean(&log_y);
    let covariance: f64 = log_x
        .iter()
        .zip(&log_y)
        .map(|(x, y)| (x - mean_x) * (y - mean_y))
        .sum();
    let variance: f64 = log_x.iter().map(|x| (x - mean_x).powi(2)).sum();
    covariance / variance
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exponent<const N: usize>(pairs: [(f64, f64); N]) -> f64 {
        growth_exponent(pairs.map(|(x, y)| Observation { x, y }))
    }

    #[test]
    fn summaries_match_worked_examples() {
        assert_eq!(median(&[9.0, 1.0, 2.0, 4.0]), 3.0);
        assert_eq!(quantile(&[1.0, 2.0, 3.0, 4.0, 5.0], 0.25), 2.0);
        assert!((geometric_mean(&[10.0, 40.0]) - 20.0).abs() < 1e-12);
        assert!((exponent([(1.0, 3.0), (10.0, 300.0), (100.0, 30_000.0)]) - 2.0).abs() < 1e-12);
    }

    #[test]
    fn too_little_gives_nan() {
        assert!(median(&[]).is_nan());
        assert!(exponent([(2.0, 1.0), (2.0, 5.0)]).is_nan());
    }
}
