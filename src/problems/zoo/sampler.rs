//! Wander Join, as first published.

use std::collections::BTreeMap;

use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use skywander_harness::task::Task;
use skywander_query::join::{Estimate, Estimator, Function, Graph, Group, Interval, Target};

use super::examine::{Exam, seeds};
use crate::problems::join::{Estimation, JoinRequest};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Fault {
    None,
    ForgetsTheFanOut,
    CountsOnlyHits,
    DrawsAmong16Matches,
    StartsInTheFirstHalf,
    AveragesWithoutWeights,
    CountsNulls,
    IgnoresTheSeed,
    Is3PercentHigh,
    HasIntervalsOf90Percent,
    CountsHave90Percent,
    ThreeTablesHave90Percent,
    NeverDrawsTheLastRow,
    VarianceLeavesOutFailures,
}

/// Over the hits of one aggregate in one group, with w a walk's weight and y its weighted value.
#[derive(Clone, Default)]
struct Sums {
    hits: f64,
    w: f64,
    y: f64,
    ww: f64,
    wy: f64,
    yy: f64,
}

impl Sums {
    fn add(&mut self, w: f64, y: f64) {
        self.hits += 1.0;
        self.w += w;
        self.y += y;
        self.ww += w * w;
        self.wy += w * y;
        self.yy += y * y;
    }
}

impl Fault {
    /// Leaves a whole path in `path` and returns 1 over its probability, unless the walk fails.
    fn walk(
        self,
        join: &Graph,
        starts: &[u32],
        path: &mut Vec<u32>,
        rng: &mut ChaCha8Rng,
    ) -> Option<f64> {
        path.clear();
        let (mut rows, mut weight) = (starts, 1.0);
        loop {
            let drawn_among = match self {
                Self::StartsInTheFirstHalf if path.is_empty() => rows.len().div_ceil(2),
                Self::DrawsAmong16Matches if !path.is_empty() => rows.len().min(16),
                Self::NeverDrawsTheLastRow if path.is_empty() && rows.len() > 1 => rows.len() - 1,
                _ => rows.len(),
            };
            if self != Self::ForgetsTheFanOut || path.is_empty() {
                weight *= rows.len() as f64;
            }
            path.push(*rows[..drawn_among].choose(rng)?);
            if !join.passes(path) {
                return None;
            }
            if path.len() == join.tables() {
                return Some(weight);
            }
            rows = join.matches(path);
        }
    }

    fn interval(self, sums: &Sums, function: Function, walks: f64, z: f64) -> Interval {
        let Sums {
            hits,
            w,
            y,
            ww,
            wy,
            yy,
        } = *sums;
        if hits == 0.0 {
            return Interval::default();
        }
        let trials = if self == Self::CountsOnlyHits {
            hits
        } else {
            walks
        };
        let (estimate, scatter, divisor) = match (function, self) {
            (Function::Avg, _) => (y / w, yy - 2.0 * y / w * wy + (y / w).powi(2) * ww, w),
            (_, Self::VarianceLeavesOutFailures) => (y / trials, yy - y * y / hits, trials),
            _ => (y / trials, yy - y * y / trials, trials),
        };
        let (factor, z) = match self {
            Self::Is3PercentHigh => (1.03, z),
            Self::HasIntervalsOf90Percent => (1.0, 1.645),
            Self::CountsHave90Percent if function == Function::Count => (1.0, 1.645),
            _ => (1.0, z),
        };
        let half_width = z * scatter.max(0.0).sqrt() / divisor;
        Interval::new(factor * estimate, (hits >= 30.0).then_some(half_width))
    }
}

impl Estimator for Fault {
    fn estimate(&self, join: &Graph, target: Target, seed: u64) -> Estimate {
        let mut rng = ChaCha8Rng::seed_from_u64(if *self == Self::IgnoresTheSeed {
            0
        } else {
            seed
        });
        let starts = join.starts().flatten().copied().collect_vec();
        let (walks, functions) = (target.max_walks.unwrap(), join.functions());
        let mut groups = BTreeMap::<Group, Vec<Sums>>::new();
        let mut path = Vec::new();
        for _ in 0..walks {
            let Some(weight) = self.walk(join, &starts, &mut path, &mut rng) else {
                continue;
            };
            let blank = || vec![Sums::default(); functions.len()];
            let group = groups.entry(join.group(&path)).or_insert_with(blank);
            for (aggregate, sums) in group.iter_mut().enumerate() {
                match (join.value(&path, aggregate), functions[aggregate], self) {
                    (Some(value), Function::Avg, Self::AveragesWithoutWeights) => {
                        sums.add(1.0, value)
                    }
                    (Some(value), ..) => sums.add(weight, value * weight),
                    (None, Function::Count, Self::CountsNulls) => sums.add(weight, weight),
                    (None, ..) => {}
                }
            }
        }
        let z = match self {
            Self::ThreeTablesHave90Percent if join.tables() == 3 => 1.645,
            _ => target.z(),
        };
        let mut estimate = Estimate::default();
        estimate.walks = walks;
        for (group, sums) in groups {
            let interval =
                |(sums, function): (_, &Function)| self.interval(sums, *function, walks as f64, z);
            let intervals = sums.iter().zip(functions).map(interval).collect();
            estimate.groups.push((group, intervals));
        }
        estimate
    }
}

fn exam(seed: u64) -> Exam {
    Exam {
        problem: "join",
        exact: false,
        seed,
    }
}

#[test]
fn each_fault_is_caught_and_shrunk() {
    let complaints = [
        (Fault::ForgetsTheFanOut, "biased"),
        (Fault::CountsOnlyHits, "biased"),
        (Fault::DrawsAmong16Matches, "biased"),
        (Fault::StartsInTheFirstHalf, "the truth is"),
        (Fault::AveragesWithoutWeights, "AVG"),
        (Fault::CountsNulls, "COUNT(amount)"),
        (Fault::IgnoresTheSeed, "biased"),
        (Fault::Is3PercentHigh, "biased"),
        (Fault::HasIntervalsOf90Percent, "intervals miss"),
        (Fault::CountsHave90Percent, "intervals miss"),
        (Fault::ThreeTablesHave90Percent, "intervals miss"),
        (Fault::NeverDrawsTheLastRow, "the truth is"),
        (Fault::VarianceLeavesOutFailures, "intervals miss"),
    ];
    for (fault, complaint) in complaints {
        let caught = exam(1).run(|request: JoinRequest| request.solve_with(&fault).unwrap());
        let caught = caught.unwrap_or_else(|| panic!("{fault:?} passes"));
        assert!(caught.note.contains(complaint), "{fault:?}: {caught:?}");
        assert!(caught.lines_starting("  ") <= 6, "{fault:?}: {caught:?}");
    }
}

#[test]
fn a_right_sampler_raises_no_alarm() {
    for seed in seeds() {
        exam(seed).passes("Wander Join", |request: JoinRequest| {
            request.solve_with(&Fault::None).unwrap()
        });
    }
}

#[test]
fn every_built_in_variant_passes() {
    let variants = Estimation.variants();
    for (seed, variant) in (1..).zip(variants.iter().chain(&variants)) {
        let exam = Exam {
            exact: variant.exact,
            ..exam(seed)
        };
        exam.passes(&variant.name, |request| {
            Estimation.solve(&variant.name, request).unwrap()
        });
    }
}
