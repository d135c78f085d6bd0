//! A run's estimates, as the page gets them: the JSON of `skywander query`, and a name for each
//! group.

use itertools::Itertools;
use serde::Serialize;
use serde_json::Value as Json;
use skywander_query::join::{self, GroupRow};
use skywander_query::sql::Selected;
use skywander_query::text::grouped;

use crate::analysis::query::Running;
use crate::serve::failure::{Failure, Reply};

/// Every slice sends them all.
const MAX_GROUPS: usize = 20_000;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Snapshot {
    algorithm: &'static str,
    walks: u64,
    rows_read: u64,
    /// Null while it runs.
    stopped: Option<Stop>,
    /// Whether the join is known to have no rows.
    empty: bool,
    /// Combinations of keys that no walk has met, but that may have a few rows.
    unmet_groups: u64,
    /// Whether walks start from a part of the key, so that groups with that part share them.
    shared_walks: bool,
    /// Why no walks are made, though the algorithm is a sampler.
    exact_because: Option<String>,
    seconds: Seconds,
    columns: ResultColumns,
    /// Whether the query has ORDER BY.
    ordered: bool,
    /// Null unless the query may leave groups out.
    selection: Option<Selection>,
    /// In the order of ORDER BY and then by key, with NULL last.
    groups: Vec<Group>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
enum Stop {
    Error,
    Walks,
    Seconds,
    Interrupted,
    Exact,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Seconds {
    load: f64,
    index: f64,
    sample: f64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ResultColumns {
    key: Vec<String>,
    aggregates: Vec<String>,
    /// Where each of the `aggregates` stands in the SELECT list, from 1.
    positions: Vec<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Selection {
    candidates: usize,
    settled: bool,
    /// The labels of the groups that are left out, but may belong in the result.
    may_enter: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Group {
    #[cfg_attr(test, ts(type = "Array<string | number | null>"))]
    key: Vec<Json>,
    walks: u64,
    hits: u64,
    weight: f64,
    exact: bool,
    may_leave: bool,
    /// The first and the last rank that it may have under ORDER BY, if that hangs on estimates.
    ranks: Option<[usize; 2]>,
    aggregates: Vec<Interval>,
    /// This and `labels` are the key as text, since JavaScript would round long integers.
    id: String,
    labels: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Interval {
    estimate: Option<f64>,
    low: Option<f64>,
    high: Option<f64>,
    relative_error: Option<f64>,
    /// Whether it is the true value, which it can be before its group is exact.
    known: bool,
    /// The value, if it is text, a date or a long integer.
    text: Option<String>,
}

impl Snapshot {
    pub fn of(run: &Running) -> Reply<Self> {
        let snapshot = run.snapshot();
        if snapshot.groups.len() > MAX_GROUPS {
            return Err(Failure::bad_request(format!(
                "the query has {} groups, and the page takes {}. Group by less, filter, or use \
                 `skywander query`",
                grouped(snapshot.groups.len()),
                grouped(MAX_GROUPS)
            )));
        }
        let join::Seconds {
            load,
            index,
            sample,
        } = snapshot.seconds;
        let selected = snapshot.columns.selected.iter();
        let positions = selected.positions(|it| matches!(it, Selected::Output(_)));
        Ok(Self {
            algorithm: snapshot.algorithm,
            walks: snapshot.walks,
            rows_read: snapshot.rows_read,
            stopped: snapshot.stopped.map(Stop::from),
            empty: snapshot.empty,
            unmet_groups: snapshot.unmet_groups,
            shared_walks: run.groups_share_walks(),
            exact_because: snapshot.exact_because,
            ordered: snapshot.columns.is_ordered,
            selection: snapshot.selection.map(|selection| Selection {
                candidates: selection.candidates,
                settled: selection.settled,
                may_enter: selection.entering_labels(),
            }),
            seconds: Seconds {
                load,
                index,
                sample,
            },
            columns: ResultColumns {
                positions: positions.map(|index| index + 1).collect(),
                key: snapshot.columns.key,
                aggregates: snapshot.columns.aggregates,
            },
            groups: snapshot.groups.into_iter().map(Group::from).collect(),
        })
    }
}

impl From<join::Stop> for Stop {
    fn from(stop: join::Stop) -> Self {
        match stop {
            join::Stop::Error => Self::Error,
            join::Stop::Walks => Self::Walks,
            join::Stop::Seconds => Self::Seconds,
            join::Stop::Interrupted => Self::Interrupted,
            join::Stop::Exact => Self::Exact,
        }
    }
}

impl From<GroupRow> for Group {
    fn from(group: GroupRow) -> Self {
        let aggregates = group.aggregates.iter().map(|aggregate| Interval {
            estimate: aggregate.interval.estimate,
            low: aggregate.interval.low,
            high: aggregate.interval.high,
            relative_error: aggregate.relative_error,
            known: aggregate.known.is_some(),
            text: aggregate.beyond_floats().map(|value| value.to_string()),
        });
        Self {
            id: serde_json::json!(group.key).to_string(),
            labels: group.labels(),
            aggregates: aggregates.collect(),
            key: group.key,
            walks: group.walks,
            hits: group.hits,
            weight: group.weight,
            exact: group.exact,
            may_leave: group.may_leave == Some(true),
            ranks: group.ranks,
        }
    }
}
