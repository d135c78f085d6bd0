//! What a point of a ranges experiment may set.

use serde::{Deserialize, Deserializer};
use skywander_generators::Distribution;
use skywander_harness::task::{Count, Share, Text, one_of};

/// What `data` may name, beside a data set.
pub const SEQUENCES: &[&str] = &[
    "normal",
    "zipf",
    "exponential",
    "normal-shifts",
    "random-shifts",
    "worsening",
    "diverging",
];

#[derive(Default, Deserialize)]
pub struct Parameters {
    pub data: Option<Text>,
    /// Of the points in a generated grid.
    #[serde(default, deserialize_with = "distribution")]
    pub distribution: Option<Distribution>,
    /// In each generated grid.
    pub points: Option<Count>,
    /// The size that each generated skyline is given.
    pub skyline: Option<Count>,
    /// The number of values.
    pub n: Option<Count>,
    /// The number of ranges.
    pub b: Option<Count>,
    /// `b` as a share of the values.
    pub compression: Option<Share>,
    /// How many range ends a heuristic may choose among.
    pub m: Option<Count>,
    /// `m` as a share of the values.
    pub trade_off: Option<Share>,
}

fn distribution<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Distribution>, D::Error> {
    one_of(input, Distribution::NAMES).map(Some)
}

impl Parameters {
    /// For estimates of time, which are made before a data set's length is known.
    pub fn rough_values(&self) -> f64 {
        self.n.map_or(300, Count::get) as f64
    }

    pub fn rough_matrix_seconds(&self) -> f64 {
        const SECONDS_PER_MERGED_POINT: f64 = 2e-9;
        let skyline_size = self.skyline.map_or(20, Count::get) as f64;
        self.rough_values().powi(2) * skyline_size * SECONDS_PER_MERGED_POINT
    }
}
