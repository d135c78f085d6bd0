//! Summaries of measurements. Each gives NaN when there is too little to summarise.

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Interpolates between the two nearest values.
pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let Some(last) = sorted.len().checked_sub(1) else {
        return f64::NAN;
    };
    let place = share * last as f64;
    let (below, above) = (
        sorted[place.floor() as usize],
        sorted[place.ceil() as usize],
    );
    if below == above {
        below
    } else {
        below + (above - below) * place.fract()
    }
}

pub fn median(values: &[f64]) -> f64 {
    quantile(values, 0.5)
}

/// The k of y = c xᵏ, by least squares on the logarithms. Pairs that are not positive are left out.
pub fn growth_exponent(pairs: &[(f64, f64)]) -> f64 {
    let (x, y): (Vec<f64>, Vec<f64>) = pairs
        .iter()
        .filter(|(x, y)| *x > 0.0 && *y > 0.0)
        .map(|(x, y)| (x.ln(), y.ln()))
        .unzip();
    if x.iter().all(|value| *value == x[0]) {
        return f64::NAN;
    }
    let (mean_x, mean_y) = (mean(&x), mean(&y));
    x.iter()
        .zip(&y)
        .map(|(x, y)| (x - mean_x) * (y - mean_y))
        .sum::<f64>()
        / x.iter().map(|x| (x - mean_x).powi(2)).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn summaries_match_worked_examples() {
        assert_eq!(median(&[9.0, 1.0, 2.0, 4.0]), 3.0);
        assert_eq!(quantile(&[1.0, 2.0, 3.0, 4.0, 5.0], 0.25), 2.0);
        assert!(
            (growth_exponent(&[(1.0, 3.0), (10.0, 300.0), (100.0, 30_000.0)]) - 2.0).abs() < 1e-12
        );
        assert!(median(&[]).is_nan() && growth_exponent(&[(2.0, 1.0), (2.0, 5.0)]).is_nan());
    }
}
