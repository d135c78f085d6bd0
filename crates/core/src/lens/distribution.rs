//! How the values of one attribute are spread.

use serde::Serialize;

/// Counts in bins of equal width, from the least value to the most. Equal values all fall in the first.
#[derive(Debug, PartialEq, Serialize)]
pub struct Distribution {
    pub least: f64,
    pub most: f64,
    pub counts: Vec<usize>,
}

impl Distribution {
    pub fn new(values: impl Iterator<Item = f64> + Clone, bins: usize) -> Self {
        let (least, most) = values
            .clone()
            .fold((f64::NAN, f64::NAN), |(least, most), value| {
                (value.min(least), value.max(most))
            });
        let mut counts = vec![0; bins.max(1)];
        let last = counts.len() - 1;
        for value in values {
            // Halves, because the whole range can overflow.
            let share = (value / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0);
            counts[((share * bins as f64) as usize).min(last)] += 1;
        }
        Self {
            least,
            most,
            counts,
        }
    }
}
