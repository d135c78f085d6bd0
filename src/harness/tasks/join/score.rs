//! Scores estimates against the exact answer.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value as Json, json};

use crate::analysis::query::Snapshot;
use crate::harness::statistics::{mean, median};
use crate::harness::tasks::{Fault, Measures, measures};
use crate::protocol::join::{Outcome, Request};
use skywander_query::join::{Interval, Stop, Target};
use skywander_query::table::Value;

/// Sums in another order round differently.
const ROUNDING: f64 = 1e-9;

pub struct Judge {
    truths: Vec<Truth>,
    target: Target,
    /// An estimate that is off by more than this share is wrong.
    tolerance: Option<f64>,
}

struct Truth {
    key: String,
    values: Vec<Option<f64>>,
    watched: bool,
}

/// One aggregate of one watched group, and its true value.
type Pair = (Interval, f64);

impl Judge {
    pub fn new(exact: &Snapshot, request: &Request, tolerance: Option<f64>) -> Self {
        let truths = exact.groups.iter().map(|group| Truth {
            key: written(&group.key),
            values: group
                .aggregates
                .iter()
                .map(|aggregate| aggregate.interval.estimate)
                .collect(),
            watched: request.watch.is_empty() || request.watch.contains(&group.key),
        });
        Self {
            truths: truths.collect(),
            target: request.target,
            tolerance,
        }
    }

    /// One row for all the runs. Counts are means, and reported errors are medians.
    pub fn score(&self, runs: &[Outcome], exact: bool) -> Result<Measures, Fault> {
        let by_run: Vec<Vec<Pair>> = runs
            .iter()
            .map(|run| self.verified(run, exact))
            .collect::<Result<_, _>>()
            .map_err(Fault::Wrong)?;
        let pairs = || by_run.iter().flatten();
        let reported = |pick: fn(f64, f64) -> f64| {
            let error = |run: &Vec<Pair>| {
                run.iter()
                    .map(|(interval, _)| interval.relative_error())
                    .reduce(pick)
            };
            median(&by_run.iter().filter_map(error).collect::<Vec<_>>())
        };
        let off = |(interval, truth): &Pair| {
            (*truth != 0.0).then(|| interval.estimate.unwrap_or(0.0) / truth - 1.0)
        };
        let share = |test: fn(&Pair) -> bool| {
            pairs().filter(|pair| test(pair)).count() as f64 / pairs().count() as f64
        };
        let counted = |count: fn(&Outcome) -> Option<u64>| {
            runs.iter()
                .map(|run| Some(count(run)? as f64))
                .collect::<Option<Vec<_>>>()
                .map(|counts| mean(&counts))
        };
        Ok(measures(json!({
            "groups": self.truths.len(),
            "walks": counted(|run| Some(run.walks)),
            "rows_read": counted(|run| run.rows_read),
            "repeated_failures": counted(|run| run.repeated_failures),
            "relative_error": reported(f64::max),
            "least_error": reported(f64::min),
            "actual_error": mean(&pairs().filter_map(off).map(|off| off * off).collect::<Vec<_>>()).sqrt(),
            "bias": mean(&pairs().filter_map(off).collect::<Vec<_>>()),
            "coverage": share(holds),
            "exact_share": share(|pair| pair.0.low == pair.0.high && holds(pair)),
        })))
    }

    /// A group that is left out counts as one without an estimate.
    fn verified(&self, run: &Outcome, exact: bool) -> Result<Vec<Pair>, String> {
        if let Some(most) = self.target.max_walks.filter(|most| run.walks > *most) {
            return Err(format!(
                "it made {} walks, and {most} are allowed",
                run.walks
            ));
        }
        let mut answered: FxHashMap<String, &[Interval]> = FxHashMap::default();
        let known: FxHashSet<&String> = self.truths.iter().map(|truth| &truth.key).collect();
        for group in &run.groups {
            let key = written(&group.key);
            if !known.contains(&key)
                && group
                    .aggregates
                    .iter()
                    .any(|found| found.estimate.is_some_and(|value| value != 0.0))
            {
                return Err(format!(
                    "it has an estimate for {key}, which is no group of the result"
                ));
            }
            if answered.insert(key.clone(), &group.aggregates).is_some() {
                return Err(format!("it has the group {key} twice"));
            }
        }
        let mut pairs = Vec::new();
        for Truth {
            key,
            values,
            watched,
        } in &self.truths
        {
            let blank = vec![Interval::default(); values.len()];
            let intervals = answered.get(key).copied().unwrap_or(&blank);
            if intervals.len() != values.len() {
                return Err(format!(
                    "group {key} has {} aggregates, and the query {}",
                    intervals.len(),
                    values.len()
                ));
            }
            for (&interval, &truth) in intervals.iter().zip(values) {
                let exact = exact || run.stopped == Some(Stop::Exact);
                let claims_target =
                    run.stopped == Some(Stop::Error) && *watched && answered.contains_key(key);
                self.check(interval, truth, exact, claims_target)
                    .map_err(|fault| format!("in group {key}, {fault}"))?;
                let interval = interval
                    .estimate
                    .filter(|_| exact)
                    .map_or(interval, |value| Interval::new(value, Some(0.0)));
                pairs.extend(truth.filter(|_| *watched).map(|truth| (interval, truth)));
            }
        }
        Ok(pairs)
    }

    fn check(
        &self,
        interval: Interval,
        truth: Option<f64>,
        exact: bool,
        claims_target: bool,
    ) -> Result<(), String> {
        let Interval {
            estimate,
            low,
            high,
            ..
        } = interval;
        let within = |share: f64| match estimate.zip(truth) {
            Some((estimate, truth)) => (estimate - truth).abs() <= share * truth.abs() + ROUNDING,
            None => estimate == truth,
        };
        let found = || {
            format!(
                "it has {} where the truth is {}",
                json!(estimate),
                json!(truth)
            )
        };
        match self.tolerance {
            _ if exact && !within(ROUNDING) => {
                Err(format!("{}. A sampler needs `exact = false`", found()))
            }
            Some(tolerance) if !within(tolerance) => {
                Err(format!("{}, which is beyond the tolerance", found()))
            }
            _ if low.is_some() && !(low <= estimate && estimate <= high) => {
                Err("its estimate is not between its `low` and its `high`".to_owned())
            }
            _ if claims_target
                && truth.is_some()
                && interval.relative_error() > self.target.error + ROUNDING =>
            {
                Err(
                    "it says that it stopped at the target error, but its interval is wider"
                        .to_owned(),
                )
            }
            _ => Ok(()),
        }
    }
}

fn holds((interval, truth): &Pair) -> bool {
    let slack = ROUNDING * truth.abs();
    interval
        .low
        .zip(interval.high)
        .is_some_and(|(low, high)| (low - slack..=high + slack).contains(truth))
}

/// One spelling for each key: 7.0 is 7.
fn written(key: &[Json]) -> String {
    let part = |part: &Json| {
        part.as_f64()
            .filter(|_| part.is_f64())
            .map_or_else(|| part.clone(), |number| json!(Value::Number(number)))
    };
    Json::from_iter(key.iter().map(part)).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn score(run: Json, exact: bool) -> Result<Measures, Fault> {
        let truth = |key: Json, value| Truth {
            key: written(&[key]),
            values: vec![Some(value)],
            watched: true,
        };
        let target = Target::default().with_max_walks(100);
        let judge = Judge {
            truths: vec![truth(json!(7), 100.0), truth(json!("b"), 10.0)],
            target,
            tolerance: Some(0.5),
        };
        judge.score(&[serde_json::from_value(run).unwrap()], exact)
    }

    fn groups(first: Json, key: &str) -> Json {
        json!([{"key": [7.0], "aggregates": [first]}, {"key": [key], "aggregates": [{"estimate": 10, "low": 10, "high": 10}]}])
    }

    #[test]
    fn a_miss_is_scored_and_a_false_claim_is_wrong() {
        let missing = json!({"estimate": 120, "low": 110, "high": 130});
        let row = score(
            json!({"walks": 50, "groups": groups(missing.clone(), "b")}),
            false,
        )
        .unwrap();
        assert_eq!(
            [
                &row["coverage"],
                &row["exact_share"],
                &row["relative_error"]
            ],
            [0.5, 0.5, 1.0 / 12.0]
        );
        assert_eq!(
            score(
                json!({"groups": groups(json!({"estimate": 100}), "b")}),
                true
            )
            .unwrap()["coverage"],
            1.0
        );
        let lies = [
            json!({"walks": 101, "groups": groups(missing.clone(), "b")}),
            json!({"stopped": "exact", "groups": groups(missing.clone(), "b")}),
            json!({"stopped": "error", "groups": groups(missing.clone(), "b")}),
            json!({"groups": groups(missing, "c")}),
            json!({"groups": groups(json!({"estimate": 200}), "b")}),
            json!({"groups": groups(json!({"estimate": 100, "low": 101, "high": 102}), "b")}),
            json!({"groups": []}),
        ];
        for lie in lies {
            assert!(
                matches!(score(lie.clone(), false), Err(Fault::Wrong(_))),
                "{lie}"
            );
        }
    }
}
