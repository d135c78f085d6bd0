//! How the values of one attribute are spread: the column heads of SkyLens (section 6.2).

use serde::Serialize;

/// Counts in bins of equal width. The names of the fields are those of the explorer's JSON.
#[derive(Debug, PartialEq, Serialize)]
pub struct Distribution {
    /// The smallest value, where the first bin begins. It is NaN if there are no values.
    pub least: f64,
    /// The largest value, where the last bin ends.
    pub most: f64,
    /// If all values are equal, they fall in the first bin.
    pub counts: Vec<usize>,
}

impl Distribution {
    pub fn new(values: impl Iterator<Item = f64> + Clone, bins: usize) -> Self {
        let mut min = f64::NAN;
        let mut max = f64::NAN;
        for value in values.clone() {
            min = value.min(min);
            max = value.max(max);
        }
        let mut counts = vec![0; bins.max(1)];
        let last_bin = counts.len() - 1;
        for value in values {
            // Halves, because the whole range can overflow.
            let share = (value / 2.0 - min / 2.0) / (max / 2.0 - min / 2.0);
            let bin = (share * bins as f64) as usize;
            counts[bin.min(last_bin)] += 1;
        }
        Self {
            least: min,
            most: max,
            counts,
        }
    }
}
