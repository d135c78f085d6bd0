//! One short stretch of a running query's work, and its outcome.

use std::collections::HashMap;
use std::time::Duration;

use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value as Document, json};

use crate::analysis::query::{Running, Target};
use skywander_query::error::{Result, fail};
use skywander_query::text::grouped;

/// Every slice sends them all.
const MOST_GROUPS: usize = 20_000;
const LONGEST_SLICE: f64 = 1.0;

/// How far to go, and all that steers the run. Only `exact` outlasts the slice.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Slice {
    walks: Option<u64>,
    seconds: f64,
    error: f64,
    confidence: f64,
    /// By group id.
    weights: HashMap<String, f64>,
    /// The weight of every group that `weights` leaves out.
    others: f64,
    exact: bool,
}

impl Default for Slice {
    fn default() -> Self {
        let Target {
            error, confidence, ..
        } = Target::default();
        Self {
            walks: None,
            seconds: 0.05,
            error,
            confidence,
            weights: HashMap::new(),
            others: 1.0,
            exact: false,
        }
    }
}

impl Slice {
    pub fn advance(&self, run: &mut Running) -> Result<Document> {
        if !(0.0..=LONGEST_SLICE).contains(&self.seconds) {
            fail!("`seconds` must be from 0 to {LONGEST_SLICE}. Ask again for more");
        }
        run.set_target(
            Target::default()
                .with_error(self.error)
                .with_confidence(self.confidence),
        )?;
        self.weigh(run)?;
        if self.exact {
            run.finish_exactly()?;
        }
        run.advance(
            self.walks.unwrap_or(u64::MAX),
            Duration::from_secs_f64(self.seconds),
        )?;
        snapshot(run)
    }

    /// Goes through the groups at every slice, since walks may have found new ones.
    fn weigh(&self, run: &mut Running) -> Result<()> {
        let changed = run.snapshot().groups.into_iter().filter_map(|group| {
            let weight = self
                .weights
                .get(&id(&group.key))
                .copied()
                .unwrap_or(self.others);
            (weight != group.weight).then_some((group.key, weight))
        });
        Ok(run.set_weights(&changed.collect_vec())?)
    }
}

/// Each group gains an `id` and its key's `labels`. Both are text, since JavaScript would round long integers.
pub fn snapshot(run: &Running) -> Result<Document> {
    let snapshot = run.snapshot();
    if snapshot.groups.len() > MOST_GROUPS {
        fail!(
            "the query has {} groups, and the page takes {}. Group by less, filter, or use `skywander query`",
            grouped(snapshot.groups.len()),
            grouped(MOST_GROUPS)
        );
    }
    let mut document = json!(snapshot);
    for (at, group) in snapshot.groups.iter().enumerate() {
        document["groups"][at]["id"] = json!(id(&group.key));
        document["groups"][at]["labels"] = json!(group.labels());
    }
    Ok(document)
}

fn id(key: &[Document]) -> String {
    json!(key).to_string()
}
