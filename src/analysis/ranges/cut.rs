//! A partition of a domain, as it is reported.

use itertools::Itertools;
use serde_json::{Value as Json, json};
use skywander_core::ranges::{Distortion, Front, RangeSummary, Sequence};
use skywander_core::skyline::Staircase;

use super::Domain;

/// A domain, cut into ranges.
pub struct Cut<F = Staircase> {
    pub ranges: Vec<RangeSummary<F>>,
    /// The sum of the ranges' losses.
    pub loss: f64,
    pub distortion: Distortion,
    interestingness_descending: Vec<f64>,
}

impl<F: Front> Cut<F> {
    /// `sequence` is the domain's, and `sizes` holds the number of values in each range.
    pub fn new(domain: &Domain<F>, sequence: &Sequence<F>, sizes: &[usize]) -> Self {
        let (ranges, distortion) = rayon::join(
            || RangeSummary::of_partition(&domain.skylines, sequence, sizes),
            || sequence.distortion(sizes),
        );
        Self::of_ranges(ranges, distortion)
    }

    pub fn of_ranges(ranges: Vec<RangeSummary<F>>, distortion: Distortion) -> Self {
        let interestingness_descending = ranges
            .iter()
            .map(|range| range.interestingness)
            .sorted_by(|a, b| b.total_cmp(a))
            .collect();
        Self {
            loss: ranges.iter().map(|range| range.loss).sum(),
            ranges,
            distortion,
            interestingness_descending,
        }
    }

    /// 1 for the most interesting range. Equal ranges share a rank.
    pub fn rank(&self, range: &RangeSummary<F>) -> usize {
        let is_ahead = |other: &f64| *other > range.interestingness;
        1 + self.interestingness_descending.partition_point(is_ahead)
    }

    /// Rows count from 1 in it.
    pub fn to_json(&self, domain: &Domain<F>) -> Json {
        let ranges = self.ranges.iter().map(|it| self.range_as_json(domain, it));
        json!({
            "rows": domain.rows,
            "skipped_rows": domain.skipped_rows,
            "values": domain.skylines.len(),
            "every": domain.every.map(|every| every.to_string()),
            "reference": domain.point_as_json(domain.reference),
            "loss": self.loss,
            "distortion": self.distortion.mean,
            "values_without_area": self.distortion.without_area,
            "ranges": ranges.collect_vec(),
        })
    }

    fn range_as_json(&self, domain: &Domain<F>, range: &RangeSummary<F>) -> Json {
        let points = range.skyline.points().iter();
        let offers = domain.offers(range.values.clone(), &range.skyline);
        json!({
            "first": domain.first(range),
            "last": domain.last(range),
            "until": domain.until(range),
            "values": range.values.len(),
            "loss": range.loss,
            "interestingness": range.interestingness,
            "rank": self.rank(range),
            "skyline": points.map(|point| domain.point_as_json(*point)).collect_vec(),
            "skyline_rows": offers.iter().map(|offer| offer.origin.row + 1).collect_vec(),
            "available": offers.iter().map(|offer| offer.available).collect_vec(),
        })
    }
}
