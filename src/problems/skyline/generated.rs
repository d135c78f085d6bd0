//! The generated rows of the skyline experiments.

use skywander_generators::{Distribution, Points};
use skywander_harness::task::TaskError;

const TIED: &str = "tied";
const CORRELATED_TIED: &str = "correlated-tied";
const LOW_CARDINALITY: &str = "low-cardinality";

/// What `data` may name, beside a data set.
pub const GENERATORS: &[&str] = &[
    "correlated",
    "independent",
    "anti-correlated",
    TIED,
    LOW_CARDINALITY,
    CORRELATED_TIED,
];

/// Row after row.
pub fn values(
    data: &str,
    rows: usize,
    dimensions: usize,
    seed: u64,
) -> Result<Vec<f64>, TaskError> {
    let drawn = |distribution| Points::new(distribution, rows, dimensions, seed);
    Ok(match data {
        TIED => {
            let values = in_levels(drawn(Distribution::AntiCorrelated)?.generate(), 100.0);
            with_equal_rows(values, dimensions)
        }
        LOW_CARDINALITY => in_levels(drawn(Distribution::Independent)?.generate(), 5.0),
        CORRELATED_TIED => in_levels(drawn(Distribution::Correlated)?.generate(), 10.0),
        distribution => drawn(distribution.parse()?)?.generate(),
    })
}

/// Values from 0 to 1 become whole numbers below `levels`.
fn in_levels(values: Vec<f64>, levels: f64) -> Vec<f64> {
    let level = |value: f64| (value * levels).floor().min(levels - 1.0);
    values.into_iter().map(level).collect()
}

/// The last tenth of the rows repeats the first. With many goals, levels alone give no equal rows.
fn with_equal_rows(mut values: Vec<f64>, dimensions: usize) -> Vec<f64> {
    let repeated = values.len() / dimensions / 10 * dimensions;
    let start_of_copy = values.len() - repeated;
    values.copy_within(..repeated, start_of_copy);
    values
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn every_name_generates_and_no_distribution_is_left_out() {
        assert!(Distribution::NAMES.iter().all(|it| GENERATORS.contains(it)));
        for data in GENERATORS {
            assert_eq!(values(data, 7, 3, 1).unwrap().len(), 21);
        }
    }

    #[test]
    fn tied_data_has_equal_rows_and_low_cardinality_five_values() {
        let bits = |data| -> Vec<u64> {
            let values = values(data, 1000, 16, 1).unwrap();
            values.into_iter().map(f64::to_bits).collect()
        };
        assert_eq!(bits(TIED).chunks(16).unique().count(), 900);
        assert_eq!(bits(TIED).iter().unique().count(), 100);
        assert_eq!(bits(LOW_CARDINALITY).iter().unique().count(), 5);
        assert!(bits(CORRELATED_TIED).iter().unique().count() <= 10);
    }
}
