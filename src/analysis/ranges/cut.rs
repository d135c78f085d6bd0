//! A partition of a domain, as it is reported.

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::Domain;
use skywander_core::ranges::{Distortion, Front, RangeSummary};
use skywander_core::skyline::Staircase;

/// A domain, cut into ranges.
pub struct Cut<F = Staircase> {
    pub ranges: Vec<RangeSummary<F>>,
    pub loss: f64,
    pub distortion: Distortion,
    /// The ranges' interestingness, the greatest first.
    scores: Vec<f64>,
}

impl<F: Front> Cut<F> {
    pub fn new(domain: &Domain<F>, sizes: &[usize]) -> Self {
        let sequence = domain.sequence();
        let (ranges, distortion) = rayon::join(
            || RangeSummary::of_partition(&domain.skylines, &sequence, sizes),
            || sequence.distortion(sizes),
        );
        Self::of_ranges(ranges, distortion)
    }

    pub fn of_ranges(ranges: Vec<RangeSummary<F>>, distortion: Distortion) -> Self {
        let scores = ranges
            .iter()
            .map(|range| range.interestingness)
            .sorted_by(|a, b| b.total_cmp(a))
            .collect();
        Self {
            loss: ranges.iter().map(|range| range.loss).sum(),
            ranges,
            distortion,
            scores,
        }
    }

    /// 1 for the most interesting range. Equal ranges share a rank.
    pub fn rank(&self, range: &RangeSummary<F>) -> usize {
        1 + self
            .scores
            .partition_point(|score| *score > range.interestingness)
    }

    pub fn to_json(&self, domain: &Domain<F>) -> Json {
        let range = |range: &RangeSummary<F>| {
            let origins = domain.origins(range.values.clone(), &range.skyline);
            json!({
                "first": domain.value(range.values.start),
                "last": domain.value(range.values.end - 1),
                "until": domain.until(range),
                "values": range.values.len(),
                "loss": range.loss,
                "interestingness": range.interestingness,
                "rank": self.rank(range),
                "skyline": range.skyline.points().iter().map(|point| domain.named(*point)).collect_vec(),
                "skyline_rows": origins.iter().map(|(_, origin)| origin.row + 1).collect_vec(),
            })
        };
        json!({
            "rows": domain.rows,
            "skipped_rows": domain.skipped_rows,
            "values": domain.skylines.len(),
            "every": domain.every.map(|every| every.to_string()),
            "reference": domain.named(domain.reference),
            "loss": self.loss,
            "distortion": self.distortion.mean,
            "values_without_area": self.distortion.without_area,
            "ranges": self.ranges.iter().map(range).collect_vec(),
        })
    }
}
