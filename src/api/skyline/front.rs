//! One group's skyline, in sum.

use skywander_core::skyline::Leeway;

use crate::analysis::skyline::{Decision, Reference};
use crate::api::Value;

/// The summary of one group of [`Fronts`](super::Fronts).
#[derive(Debug, Clone)]
pub struct Front {
    key: Vec<Value>,
    used_rows: usize,
    skyline_rows: usize,
    hypervolume: Option<f64>,
    covered_rows: Option<usize>,
    winner: Option<usize>,
    weights: Vec<WeightRange>,
}

impl Front {
    pub(super) fn new(decision: &Decision, group: usize, reference: Option<&Reference>) -> Self {
        let front = &decision.fronts[group];
        let weights = decision.steps.weights.as_ref();
        let with_leeway = weights
            .into_iter()
            .flatten()
            .zip(front.leeway.iter().flatten());
        let range = |(&weight, &leeway)| WeightRange { weight, leeway };
        Self {
            key: decision
                .groups
                .key(group)
                .into_iter()
                .map(Value::of)
                .collect(),
            used_rows: front.study.rows.len(),
            skyline_rows: front.study.skyline.len(),
            hypervolume: reference.and_then(|it| decision.hypervolume(front, it)),
            covered_rows: decision.steps.pick.map(|_| front.cover().covered_rows),
            winner: weights.and(front.chosen().next()).map(|it| it.row),
            weights: with_leeway.map(range).collect(),
        }
    }

    /// Its value in each column that makes the groups.
    pub fn key(&self) -> &[Value] {
        &self.key
    }

    /// How many of its rows take part.
    pub fn used_rows(&self) -> usize {
        self.used_rows
    }

    /// How many rows its whole skyline has, before any step.
    pub fn skyline_rows(&self) -> usize {
        self.skyline_rows
    }

    /// What that skyline dominates, up to the [`reference`](super::Fronts::reference), if there is
    /// one.
    pub fn hypervolume(&self) -> Option<f64> {
        self.hypervolume
    }

    /// How many rows its shortlist beats, if one was [picked](super::Narrowing::pick).
    pub fn covered_rows(&self) -> Option<usize> {
        self.covered_rows
    }

    /// The listed row with the best score, if there are [weights](super::Narrowing::weight).
    pub fn winner(&self) -> Option<usize> {
        self.winner
    }

    /// One for each goal, if there is a winner.
    pub fn weights(&self) -> &[WeightRange] {
        &self.weights
    }
}

/// How far one goal's weight may move, with the others unchanged, before another row wins.
#[derive(Debug, Clone, Copy)]
pub struct WeightRange {
    weight: f64,
    leeway: Leeway,
}

impl WeightRange {
    /// The weight that it has.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// A lower weight, and the row that wins below it. `None` if the winner holds down to 0.
    pub fn below(&self) -> Option<(f64, usize)> {
        self.leeway.below.map(|it| (it.weight, it.index))
    }

    /// A higher weight, and the row that wins above it. `None` if the winner holds at any.
    pub fn above(&self) -> Option<(f64, usize)> {
        self.leeway.above.map(|it| (it.weight, it.index))
    }
}
