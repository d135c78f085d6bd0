//! The interval that Wander Join should reach, from the exact variance of one walk.
//!
//! It stands in for the original PostgreSQL build, against which the paper checks its own in Fig. 2.

use std::sync::OnceLock;

use skywander_query::join::{Estimate, Estimator, Function, Graph, Interval, Target};

pub const NAME: &str = "exact-variance";

/// The seed plays no part, so the first run serves for all.
#[derive(Default)]
pub struct ExactVariance(OnceLock<Estimate>);

/// For each aggregate, the mean of a walk's yield and of its square.
type Means = Vec<[f64; 2]>;

impl Estimator for ExactVariance {
    fn estimate(&self, join: &Graph, target: Target, _: u64) -> Estimate {
        self.0.get_or_init(|| Self::expected(join, target)).clone()
    }
}

impl ExactVariance {
    /// Only a SUM or a COUNT without GROUP BY, at a set number of walks, gets an interval.
    fn expected(join: &Graph, target: Target) -> Estimate {
        let (mut starts, mut means) = (join.starts(), vec![[0.0; 2]; join.functions().len()]);
        let (Some(rows), None, Some(walks)) = (starts.next(), starts.next(), target.max_walks)
        else {
            return Estimate::default();
        };
        let mut groups = std::collections::BTreeSet::new();
        follow(join, &mut Vec::new(), rows, 1.0, &mut |path, weight| {
            groups.insert(join.group(path));
            add(join, path, weight, &mut means);
        });
        let interval = |([mean, square], function): ([f64; 2], &Function)| match function {
            Function::Avg => Interval::default(),
            _ => Interval::new(
                mean,
                Some(target.z() * ((square - mean * mean).max(0.0) / walks as f64).sqrt()),
            ),
        };
        let intervals: Vec<Interval> = means
            .into_iter()
            .zip(join.functions())
            .map(interval)
            .collect();
        let only = groups.first().filter(|_| groups.len() == 1);
        let mut estimate = Estimate::default();
        estimate.walks = walks;
        estimate.groups = only.map(|group| (*group, intervals)).into_iter().collect();
        estimate
    }
}

/// Calls `arrive` with every whole path that goes on by one of `rows`, and 1 over its probability.
fn follow(
    join: &Graph,
    path: &mut Vec<u32>,
    rows: &[u32],
    weight: f64,
    arrive: &mut dyn FnMut(&[u32], f64),
) {
    let weight = weight * rows.len() as f64;
    for &row in rows {
        path.push(row);
        match join.passes(path) {
            true if path.len() == join.tables() => arrive(path, weight),
            true => follow(join, path, join.matches(path), weight, arrive),
            false => {}
        }
        path.pop();
    }
}

fn add(join: &Graph, path: &[u32], weight: f64, means: &mut Means) {
    for (aggregate, [mean, square]) in means.iter_mut().enumerate() {
        let value = join.value(path, aggregate).unwrap_or(0.0);
        *mean += value;
        *square += value * value * weight;
    }
}
