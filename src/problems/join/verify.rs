//! Holds each run of a variant to the exact answer, and to what the run says of itself.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value as Json, json};
use skywander_query::join::{Interval, Stop, Target};
use skywander_query::table::Value;

use super::protocol::{JoinRequest, Outcome};

/// Sums in another order round differently.
pub const ROUNDING: f64 = 1e-9;

pub struct Verifier {
    groups: Vec<TrueGroup>,
    target: Target,
    /// An estimate that is off by more than this share is wrong.
    tolerance: Option<f64>,
}

/// One row of the query's result.
#[derive(Clone)]
pub struct TrueRow {
    pub key: Vec<Json>,
    /// One for each aggregate. `None` is NULL.
    pub values: Vec<Option<f64>>,
}

struct TrueGroup {
    row: TrueRow,
    /// As [`spelling`] writes it.
    key: String,
    is_watched: bool,
}

/// One aggregate of one watched group, beside its true value.
pub struct Checked<'a> {
    pub key: &'a str,
    /// Its position in the query.
    pub aggregate: usize,
    pub interval: Interval,
    pub truth: f64,
}

/// What a run says of an interval.
#[derive(Clone, Copy)]
struct Promises {
    is_exact: bool,
    meets_target: bool,
}

impl Verifier {
    pub fn new(rows: Vec<TrueRow>, request: &JoinRequest, tolerance: Option<f64>) -> Self {
        let groups = rows.into_iter().map(|row| TrueGroup {
            key: spelling(&row.key),
            is_watched: request.watch.is_empty() || request.watch.contains(&row.key),
            row,
        });
        Self {
            groups: groups.collect(),
            target: request.target,
            tolerance,
        }
    }

    pub fn group_count(&self) -> usize {
        self.groups.len()
    }

    /// That of each group, as [`spelling`] writes it.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.groups.iter().map(|group| group.key.as_str())
    }

    pub fn rows(&self) -> impl Iterator<Item = &TrueRow> {
        self.groups.iter().map(|group| &group.row)
    }

    /// The answer of an exact variant to this many seeds.
    pub fn expected(&self, runs: usize) -> Json {
        let group = |TrueGroup { row, .. }: &TrueGroup| {
            let aggregates = row.values.iter().map(|value| json!({"estimate": value}));
            json!({"key": row.key, "aggregates": Json::from_iter(aggregates)})
        };
        let run = json!({"groups": Json::from_iter(self.groups.iter().map(group))});
        json!({"runs": vec![run; runs]})
    }

    /// The error says what is wrong.
    pub fn verify_all(
        &self,
        runs: &[Outcome],
        is_exact_variant: bool,
    ) -> Result<Vec<Vec<Checked<'_>>>, String> {
        let verified = runs.iter().map(|run| self.verify(run, is_exact_variant));
        verified.collect()
    }

    /// A group that a sampler leaves out counts as one without an estimate.
    pub fn verify(
        &self,
        run: &Outcome,
        is_exact_variant: bool,
    ) -> Result<Vec<Checked<'_>>, String> {
        if let Some(allowed) = self.target.max_walks.filter(|allowed| run.walks > *allowed) {
            return Err(format!(
                "it made {} walks, and {allowed} are allowed",
                run.walks
            ));
        }
        let answered = self.intervals_by_key(run, is_exact_variant)?;
        let mut checked = Vec::new();
        for TrueGroup {
            row: TrueRow { values, .. },
            key,
            is_watched,
        } in &self.groups
        {
            if is_exact_variant && !answered.contains_key(key) {
                return Err(format!(
                    "it leaves out the group {key}, whose values are {}",
                    json!(values)
                ));
            }
            let blank = vec![Interval::default(); values.len()];
            let intervals = answered.get(key).copied().unwrap_or(&blank);
            if intervals.len() != values.len() {
                return Err(format!(
                    "group {key} has {} aggregates, and the query {}",
                    intervals.len(),
                    values.len()
                ));
            }
            let promises = Promises {
                is_exact: is_exact_variant || run.stopped == Some(Stop::Exact),
                meets_target: run.stopped == Some(Stop::Error)
                    && *is_watched
                    && answered.contains_key(key),
            };
            for (aggregate, (&interval, &truth)) in intervals.iter().zip(values).enumerate() {
                self.check(interval, truth, promises)
                    .map_err(|fault| format!("in group {key}, {fault}"))?;
                // An exact value needs no `low` and `high` of its own.
                let interval = match interval.estimate {
                    Some(value) if promises.is_exact => Interval::new(value, Some(0.0)),
                    _ => interval,
                };
                if *is_watched && let Some(truth) = truth {
                    checked.push(Checked {
                        key,
                        aggregate,
                        interval,
                        truth,
                    });
                }
            }
        }
        Ok(checked)
    }

    /// A sampler may list a group that has no rows, but only with nothing in it.
    fn intervals_by_key<'a>(
        &self,
        run: &'a Outcome,
        is_exact_variant: bool,
    ) -> Result<FxHashMap<String, &'a [Interval]>, String> {
        let true_keys: FxHashSet<&String> = self.groups.iter().map(|group| &group.key).collect();
        let mut answered = FxHashMap::default();
        for group in &run.groups {
            let key = spelling(&group.key);
            let is_empty = group
                .aggregates
                .iter()
                .all(|interval| interval.estimate.is_none_or(|value| value == 0.0));
            if (is_exact_variant || !is_empty) && !true_keys.contains(&key) {
                return Err(format!(
                    "it has a value for {key}, which is no group of the result"
                ));
            }
            if answered
                .insert(key.clone(), group.aggregates.as_slice())
                .is_some()
            {
                return Err(format!("it has the group {key} twice"));
            }
        }
        Ok(answered)
    }

    fn check(
        &self,
        interval: Interval,
        truth: Option<f64>,
        promises: Promises,
    ) -> Result<(), String> {
        let Interval {
            estimate,
            low,
            high,
            ..
        } = interval;
        let is_within = |share: f64| match estimate.zip(truth) {
            Some((estimate, truth)) => (estimate - truth).abs() <= share * truth.abs() + ROUNDING,
            None => estimate == truth,
        };
        let mismatch = || {
            format!(
                "it has {} where the truth is {}",
                json!(estimate),
                json!(truth)
            )
        };
        if promises.is_exact && !is_within(ROUNDING) {
            return Err(format!("{}. A sampler needs `exact = false`", mismatch()));
        }
        if truth.is_none() && estimate.is_some_and(|estimate| estimate != 0.0) {
            return Err(mismatch());
        }
        if self
            .tolerance
            .is_some_and(|tolerance| !is_within(tolerance))
        {
            return Err(format!("{}, which is beyond the tolerance", mismatch()));
        }
        if low.is_some() && !(low <= estimate && estimate <= high) {
            return Err("its estimate is not between its `low` and its `high`".to_owned());
        }
        let is_too_wide = interval.relative_error() > self.target.error + ROUNDING;
        if promises.meets_target && truth.is_some() && is_too_wide {
            return Err(
                "it says that it stopped at the target error, but its interval is wider".to_owned(),
            );
        }
        Ok(())
    }
}

impl Checked<'_> {
    /// The first aggregate of a query without groups.
    #[cfg(test)]
    pub fn of(interval: Interval, truth: f64) -> Self {
        Self {
            key: "[]",
            aggregate: 0,
            interval,
            truth,
        }
    }

    pub fn holds_truth(&self) -> bool {
        let slack = ROUNDING * (1.0 + self.truth.abs());
        let bounds = self.interval.low.zip(self.interval.high);
        bounds.is_some_and(|(low, high)| (low - slack..=high + slack).contains(&self.truth))
    }

    pub fn is_exact(&self) -> bool {
        self.interval.low == self.interval.high && self.holds_truth()
    }

    /// With its sign. A true value of 0 has none.
    pub fn relative_deviation(&self) -> Option<f64> {
        (self.truth != 0.0).then(|| self.interval.estimate.unwrap_or(0.0) / self.truth - 1.0)
    }
}

/// One spelling for each key: 7.0 is 7.
pub fn spelling(key: &[Json]) -> String {
    let part = |part: &Json| match part.as_f64() {
        Some(number) if part.is_f64() => json!(Value::Number(number)),
        _ => part.clone(),
    };
    Json::from_iter(key.iter().map(part)).to_string()
}
