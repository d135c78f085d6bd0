//! What a point of a skyline experiment may set.

use serde::Deserialize;
use skywander_harness::task::{Count, Positive, Text};

#[derive(Default, Deserialize)]
pub struct Parameters {
    /// A generator, or a data set.
    pub data: Option<Text>,
    pub rows: Option<Count>,
    pub dimensions: Option<Count>,
    pub threads: Option<Count>,
    /// For how many seconds a variant may solve again, to report its median time.
    pub repeat_for: Option<Positive>,
}

/// These serve estimates of time, which are made before a data set's size is known.
impl Parameters {
    pub fn rough_rows(&self) -> f64 {
        self.rows.map_or(500, Count::get) as f64
    }

    pub fn rough_skyline_size(&self) -> f64 {
        let exponent_per_dimension = match self.data.as_deref() {
            Some("correlated" | "correlated-tied") => 0.05,
            Some("anti-correlated" | "tied") => 0.13,
            _ => 0.1,
        };
        let dimensions = self.dimensions.map_or(8, Count::get) as f64;
        self.rough_rows()
            .powf((exponent_per_dimension * dimensions).min(1.0))
    }
}
