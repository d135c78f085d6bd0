//! One range, in the user's terms.

use skywander_core::ranges::{Front, RangeSummary};

use crate::analysis::ranges::{Cut, Domain};
use crate::api::Value;

/// Neighbouring values of the column to cut, and the trade-offs that they offer together.
#[derive(Debug, Clone)]
pub struct Range {
    first: Value,
    last: Value,
    until: Option<Value>,
    values: usize,
    loss: f64,
    interestingness: f64,
    rank: usize,
    skyline: Vec<Vec<f64>>,
    /// One for each point of `skyline`, as in `available`.
    skyline_rows: Vec<usize>,
    available: Vec<usize>,
}

impl Range {
    pub(super) fn new<F: Front>(domain: &Domain<F>, cut: &Cut<F>, range: &RangeSummary<F>) -> Self {
        let points = range.skyline.points().iter();
        let offers = domain.offers(range.values.clone(), &range.skyline);
        Self {
            first: Value::of(domain.first(range)),
            last: Value::of(domain.last(range)),
            until: domain.until(range).map(Value::of),
            values: range.values.len(),
            loss: range.loss,
            interestingness: range.interestingness,
            rank: cut.rank(range),
            skyline: points.map(|&point| domain.in_user_units(point)).collect(),
            skyline_rows: offers.iter().map(|offer| offer.origin.row).collect(),
            available: offers.iter().map(|offer| offer.available).collect(),
        }
    }

    /// Its first value. A bin goes by its start.
    pub fn first(&self) -> &Value {
        &self.first
    }

    /// Its last value. A bin goes by its start.
    pub fn last(&self) -> &Value {
        &self.last
    }

    /// Where its last bin ends, if the values are binned. The range stops just before that.
    pub fn until(&self) -> Option<&Value> {
        self.until.as_ref()
    }

    /// How many distinct values, or bins, it has.
    pub fn values(&self) -> usize {
        self.values
    }

    /// What its values lose by being shown as its skyline.
    pub fn loss(&self) -> f64 {
        self.loss
    }

    /// The area that its skyline covers, up to the reference point.
    pub fn interestingness(&self) -> f64 {
        self.interestingness
    }

    /// 1 for the most interesting range. Equal ranges share a rank.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The points that no row of the range beats, from the best in the first goal to the worst.
    /// Each has a number for each of the [`goals`](super::Cut::goals), in the table's units.
    pub fn skyline(&self) -> &[Vec<f64>] {
        &self.skyline
    }

    /// For each of those points, a row of the table that has it, counting from 0.
    pub fn skyline_rows(&self) -> &[usize] {
        &self.skyline_rows
    }

    /// For each of those points, how many of its [`values`](Self::values) have a row that is at
    /// least as good in every goal.
    pub fn available(&self) -> &[usize] {
        &self.available
    }
}
