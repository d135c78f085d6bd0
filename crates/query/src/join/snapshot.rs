//! The state of a query in the user's terms.

use std::cmp::Ordering;

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Value as Json, json};

use crate::join::{Interval, Method, Run, Standing, Stop};
use crate::sql::Query;
use crate::table::Value;

#[derive(Debug, Clone, Serialize)]
pub struct Snapshot {
    pub algorithm: &'static str,
    pub walks: u64,
    pub rows_read: u64,
    /// `None` while it runs.
    pub stopped: Option<Stop>,
    /// Whether the join is known to have no rows.
    pub empty: bool,
    pub seconds: Seconds,
    pub columns: Columns,
    /// Sorted by key, with NULL last.
    pub groups: Vec<GroupRow>,
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Seconds {
    pub load: f64,
    pub index: f64,
    pub sample: f64,
}

#[derive(Debug, Clone, Serialize)]
pub struct Columns {
    pub key: Vec<String>,
    pub aggregates: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct GroupRow {
    pub key: Vec<Json>,
    pub walks: u64,
    pub hits: u64,
    pub weight: f64,
    pub exact: bool,
    pub aggregates: Vec<Estimate>,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Estimate {
    #[serde(flatten)]
    pub interval: Interval,
    pub relative_error: Option<f64>,
}

impl Snapshot {
    pub fn of(query: &Query, method: Method, run: &Run) -> Self {
        let keyed = run
            .standings()
            .into_iter()
            .map(|standing| (run.groups().key(standing.group), standing));
        let in_order = |a: &[Value], b: &[Value]| {
            a.iter()
                .zip(b)
                .map(|(a, b)| a.order(*b))
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        };
        Self {
            algorithm: method.name,
            walks: run.walks,
            rows_read: run.rows_read,
            stopped: run.stop(),
            empty: run.is_empty(),
            seconds: Seconds::default(),
            columns: Columns {
                key: query.keys.iter().map(|key| key.name.clone()).collect(),
                aggregates: query
                    .aggregates
                    .iter()
                    .map(|aggregate| aggregate.name.clone())
                    .collect(),
            },
            groups: keyed
                .sorted_by(|a, b| in_order(&a.0, &b.0))
                .map(|(key, group)| GroupRow::new(&key, group))
                .collect(),
        }
    }
}

impl GroupRow {
    fn new(
        key: &[Value],
        Standing {
            walks,
            hits,
            weight,
            exact,
            intervals,
            ..
        }: Standing,
    ) -> Self {
        let estimate = |interval: Interval| Estimate {
            interval,
            relative_error: Some(interval.relative_error()).filter(|error| error.is_finite()),
        };
        let key = key.iter().map(|value| json!(value)).collect();
        Self {
            key,
            walks,
            hits,
            weight,
            exact,
            aggregates: intervals.into_iter().map(estimate).collect(),
        }
    }

    /// The parts of the key, as they are printed.
    pub fn labels(&self) -> Vec<String> {
        let label = |part: &Json| match part {
            Json::Null => "NULL".to_owned(),
            Json::String(text) => text.clone(),
            number => number.to_string(),
        };
        self.key.iter().map(label).collect()
    }
}
