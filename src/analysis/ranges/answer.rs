//! A domain with the ranges that a search has found for it.

use serde_json::{Value as Json, json};
use skywander_core::protocol::timed;
use skywander_core::ranges::{Front, Partitioner};

use super::search::Found;
use super::{Count, Cut, Domain, RangesError, RangesWarning, Search};

pub struct Answer<F: Front> {
    pub domain: Domain<F>,
    pub cut: Cut<F>,
    /// Whether it is one range because shuffled values can be cut as well.
    pub is_noise: bool,
    /// For 1 range, for 2, and so on. `None` unless they were asked for, and there was a search.
    pub losses: Option<Vec<f64>>,
    pub warnings: Vec<RangesWarning>,
    /// All that follows the values' skylines, up to the sizes of the ranges.
    pub solve_seconds: f64,
}

impl<F: Front> Answer<F> {
    pub fn find(domain: Domain<F>, search: &Search<F>) -> Result<Self, RangesError> {
        let (sequence, clip_seconds) = timed(|| domain.sequence());
        let (found, search_seconds) = timed(|| search.run(&sequence));
        let found = found?;
        let cut = Cut::new(&domain, &sequence, &found.sizes);
        Ok(Self {
            is_noise: found.is_noise,
            losses: search.keeps_losses.then(|| found.losses()).flatten(),
            warnings: warnings(&domain, search.count, search.min_values, &found, &cut),
            solve_seconds: clip_seconds + search_seconds,
            domain,
            cut,
        })
    }

    /// Rows count from 1 in it.
    pub fn to_json(&self, search: &Search<F>, load_seconds: f64) -> Json {
        let mut document = self.cut.to_json(&self.domain);
        document["losses"] = json!(self.losses);
        document["no_pattern"] = json!(self.is_noise);
        document["algorithm"] = json!(search.variant.name);
        document["exact"] = json!(search.variant.exact());
        document["seconds"] = json!({"load": load_seconds, "solve": self.solve_seconds});
        document
    }
}

fn warnings<F: Front>(
    domain: &Domain<F>,
    count: Count,
    min_values: usize,
    found: &Found,
    cut: &Cut<F>,
) -> Vec<RangesWarning> {
    let mut warnings = Vec::new();
    let values = domain.skylines.len();
    if let Count::Exactly(asked) = count
        && asked > cut.ranges.len()
    {
        warnings.push(RangesWarning::FewerRanges {
            column: domain.by.clone(),
            values,
            min_values,
            asked,
            given: cut.ranges.len(),
        });
    }
    if found.is_noise {
        let column = domain.by.clone();
        warnings.push(RangesWarning::NoPattern { column });
    }
    if cut.distortion.without_area == values {
        warnings.push(RangesWarning::NoArea);
    } else if let Some(on_edge) = RangesWarning::of_edge(domain) {
        warnings.push(on_edge);
    } else if matches!(count, Count::Within { .. }) {
        warnings.extend(RangesWarning::of_distortion(
            cut.distortion.without_area,
            values,
        ));
    }
    warnings
}
