//! The interval that Wander Join should reach, from the exact variance of one walk.
//!
//! It stands in for the original PostgreSQL build, against which the paper checks its own in Fig. 2.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use itertools::Itertools;
use skywander_query::join::{Estimate, Estimator, Function, Graph, Group, Interval, Target};

pub const NAME: &str = "exact-variance";

/// The seed plays no part, so the first run serves for all.
#[derive(Default)]
pub struct ExactVariance(OnceLock<Estimate>);

impl Estimator for ExactVariance {
    fn estimate(&self, join: &Graph, target: Target, _: u64) -> Estimate {
        self.0
            .get_or_init(|| expected_estimate(join, target))
            .clone()
    }
}

/// Only a SUM or a COUNT without GROUP BY, at a set number of walks, gets an interval.
fn expected_estimate(join: &Graph, target: Target) -> Estimate {
    let mut estimate = Estimate::default();
    let (Ok(first_rows), Some(walks)) = (join.starts().exactly_one(), target.max_walks) else {
        return estimate;
    };
    let mut paths = AllPaths {
        join,
        groups: BTreeSet::new(),
        moments: vec![Moments::default(); join.functions().len()],
    };
    paths.follow(&mut Vec::new(), first_rows, 1.0);
    estimate.walks = walks;
    if let Ok(group) = paths.groups.into_iter().exactly_one() {
        let interval = |(moments, function): (&Moments, &Function)| match function {
            Function::Avg => Interval::default(),
            _ => Interval::new(
                moments.mean,
                Some(target.z() * moments.standard_error(walks)),
            ),
        };
        let intervals = paths
            .moments
            .iter()
            .zip(join.functions())
            .map(interval)
            .collect();
        estimate.groups.extend([(group, intervals)]);
    }
    estimate
}

/// Of what one walk yields: its value over its probability.
#[derive(Clone, Default)]
struct Moments {
    mean: f64,
    mean_square: f64,
}

impl Moments {
    fn standard_error(&self, walks: u64) -> f64 {
        let variance = (self.mean_square - self.mean * self.mean).max(0.0);
        (variance / walks as f64).sqrt()
    }
}

/// Sums over every path that a walk could take.
struct AllPaths<'a> {
    join: &'a Graph,
    groups: BTreeSet<Group>,
    /// One for each aggregate.
    moments: Vec<Moments>,
}

impl AllPaths<'_> {
    /// Takes `path` on by each of `rows`. `weight` is 1 over the probability of `path`.
    fn follow(&mut self, path: &mut Vec<u32>, rows: &[u32], weight: f64) {
        let join = self.join;
        let weight = weight * rows.len() as f64;
        for &row in rows {
            path.push(row);
            if join.passes(path) {
                if path.len() == join.tables() {
                    self.add(path, weight);
                } else {
                    self.follow(path, join.matches(path), weight);
                }
            }
            path.pop();
        }
    }

    /// The path yields `value * weight`, with the probability `1 / weight`.
    fn add(&mut self, path: &[u32], weight: f64) {
        self.groups.insert(self.join.group(path));
        for (aggregate, moments) in self.moments.iter_mut().enumerate() {
            let value = self.join.value(path, aggregate).unwrap_or(0.0);
            moments.mean += value;
            moments.mean_square += value * value * weight;
        }
    }
}
