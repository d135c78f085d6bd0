//! The state of a query in the user's terms.

use std::cmp::Ordering;

use itertools::Itertools;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};
use serde_json::{Value as Json, json};

use super::run::{Answer, Place};
use super::{Group, Interval, Method, Run, Standing, Stop};
use crate::sql::{Query, Selected};
use crate::table::cell::plain::MAX_EXACT_INTEGER;
use crate::table::{OwnedValue, Value};

/// All that a run knows at one moment.
#[derive(Debug, Clone, Serialize)]
pub struct Snapshot {
    /// The variant that was asked for.
    pub algorithm: &'static str,
    /// Walks made, failed ones included.
    pub walks: u64,
    /// Rows visited by walks and scans.
    pub rows_read: u64,
    /// `None` while it runs.
    pub stopped: Option<Stop>,
    /// Whether the join is known to have no rows.
    pub empty: bool,
    /// Combinations of keys that no walk has met, but that may have a few rows.
    pub unmet_groups: u64,
    /// Why no walks are made, though the variant is a sampler.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact_because: Option<String>,
    /// A run has no clock, so these are 0 until its caller fills them in.
    pub seconds: Seconds,
    /// The headings of the result.
    pub columns: Columns,
    /// Only for a query that may leave groups out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub selection: Option<Selection>,
    /// Those of the result, in the order of ORDER BY and then by key, with NULL last.
    pub groups: Vec<GroupRow>,
}

/// The time spent in each phase of a query.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Seconds {
    /// Reading the files.
    pub load: f64,
    /// Binding the query and building its indexes.
    pub index: f64,
    /// Walking and scanning.
    pub sample: f64,
}

/// The headings of a result.
#[derive(Debug, Clone, Serialize)]
pub struct Columns {
    /// In the order of GROUP BY.
    pub key: Vec<String>,
    /// The entries of the SELECT list that are no keys, in its order.
    pub aggregates: Vec<String>,
    /// The whole SELECT list.
    #[serde(skip)]
    pub selected: Vec<Selected>,
    /// One for each of those.
    #[serde(skip)]
    pub headings: Vec<String>,
    /// Whether the query has ORDER BY.
    #[serde(skip)]
    pub is_ordered: bool,
}

impl Columns {
    /// The positions of the keys that the SELECT list leaves out.
    pub fn unselected_keys(&self) -> impl Iterator<Item = usize> {
        (0..self.key.len()).filter(|&part| !self.selected.contains(&Selected::Key(part)))
    }
}

/// One row of a result.
#[derive(Debug, Clone, Serialize)]
pub struct GroupRow {
    /// Its number in the run, which has its key with the values' types.
    #[serde(skip)]
    pub group: Group,
    /// The values of the GROUP BY columns.
    pub key: Vec<Json>,
    /// The walks that could have ended in this group.
    pub walks: u64,
    /// The walks that did.
    pub hits: u64,
    /// The user's weight for it. The default is 1.
    pub weight: f64,
    /// Whether its aggregates are the true values.
    pub exact: bool,
    /// Whether it may not belong in the result. Only a query that may leave groups out has this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub may_leave: Option<bool>,
    /// The first and the last rank that it may have under ORDER BY, if that hangs on estimates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ranks: Option<[usize; 2]>,
    /// In the order of the SELECT list.
    pub aggregates: Vec<AggregateEstimate>,
}

/// What is known of one entry of the SELECT list in one group.
#[derive(Debug, Clone)]
pub struct AggregateEstimate {
    /// The estimate and its ends. It is empty for text and dates.
    pub interval: Interval,
    /// [`Interval::relative_error`], if that is finite. That of known text is 0.
    pub relative_error: Option<f64>,
    /// The value with its type, if it is known.
    pub known: Option<OwnedValue>,
}

/// How sure it is which groups HAVING and LIMIT leave in the result.
#[derive(Debug, Clone, Serialize)]
pub struct Selection {
    /// How many groups there are to choose from, as far as is known.
    pub candidates: usize,
    /// Whether only groups within the target's error of a border may be on its wrong side.
    pub settled: bool,
    /// The keys of the groups that are left out, but may belong in the result.
    pub may_enter: Vec<Vec<Json>>,
}

impl Snapshot {
    /// `run` must be one of `query`, and `method` is the name that it goes by.
    pub fn of(query: &Query, method: Method, run: &Run) -> Self {
        let Answer {
            listed,
            contenders,
            groups,
            is_settled,
        } = run.answer();
        let shape = &query.shape;
        let key = |group| run.groups().key(group);
        let row = |(standing, place): (Standing, Place)| GroupRow {
            may_leave: shape.selects().then_some(place.may_swap),
            ranks: place.ranks,
            ..GroupRow::new(&key(standing.group), standing)
        };
        let contenders = contenders
            .into_iter()
            .map(key)
            .sorted_by(|a, b| key_order(a, b));
        Self {
            algorithm: method.name,
            walks: run.walks,
            rows_read: run.rows_read,
            stopped: run.stop(),
            empty: run.is_empty(),
            unmet_groups: run.unmet_groups(),
            exact_because: run.exact_because().map(str::to_owned),
            seconds: Seconds::default(),
            columns: Columns {
                key: query.keys.iter().map(|key| key.name.clone()).collect(),
                aggregates: shape.outputs.iter().map(|it| it.name.clone()).collect(),
                selected: shape.columns.clone(),
                headings: shape.headings.clone(),
                is_ordered: !shape.order.is_empty(),
            },
            selection: shape.selects().then(|| Selection {
                candidates: groups,
                settled: is_settled,
                may_enter: contenders.map(|key| as_json(&key)).collect(),
            }),
            groups: listed.into_iter().map(row).collect(),
        }
    }
}

fn key_order(a: &[Value], b: &[Value]) -> Ordering {
    let mut orders = a.iter().zip(b).map(|(a, b)| a.order(*b));
    orders
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

fn as_json(key: &[Value]) -> Vec<Json> {
    key.iter().map(|value| json!(value)).collect()
}

impl AggregateEstimate {
    fn new((interval, known): (Interval, Option<OwnedValue>)) -> Self {
        let mut estimate = Self {
            interval,
            relative_error: Some(interval.relative_error()).filter(|error| error.is_finite()),
            known,
        };
        if estimate.beyond_floats().is_some() {
            estimate.relative_error = Some(0.0);
        }
        estimate
    }

    /// The known value, or else the estimate. It is NULL while there is none.
    pub fn value(&self) -> Value<'_> {
        let estimate = || {
            self.interval
                .estimate
                .map_or(Value::Null, Value::from_number)
        };
        self.known
            .as_ref()
            .map_or_else(estimate, OwnedValue::as_value)
    }

    /// The value, if it is text, a date or a long integer, which the interval cannot hold.
    pub fn beyond_floats(&self) -> Option<Value<'_>> {
        Some(self.value()).filter(|value| match value {
            Value::Text(_) | Value::Time(_) => true,
            Value::Integer(integer) => integer.unsigned_abs() > MAX_EXACT_INTEGER,
            _ => false,
        })
    }
}

impl Serialize for AggregateEstimate {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Interval {
            estimate,
            low,
            high,
        } = self.interval;
        let mut fields = out.serialize_struct("AggregateEstimate", 4)?;
        for (name, number) in [("estimate", estimate), ("low", low), ("high", high)] {
            match self.beyond_floats() {
                Some(value) => fields.serialize_field(name, &value)?,
                None => fields.serialize_field(name, &number)?,
            }
        }
        fields.serialize_field("relative_error", &self.relative_error)?;
        fields.end()
    }
}

impl GroupRow {
    fn new(key: &[Value], standing: Standing) -> Self {
        let outputs = standing.intervals.into_iter().zip(standing.known);
        Self {
            group: standing.group,
            key: as_json(key),
            walks: standing.walks,
            hits: standing.hits,
            weight: standing.weight,
            exact: standing.exact,
            may_leave: None,
            ranks: None,
            aggregates: outputs.map(AggregateEstimate::new).collect(),
        }
    }

    /// The parts of the key, as they are printed.
    pub fn labels(&self) -> Vec<String> {
        labels(&self.key)
    }

    /// The whole key as it is printed, by which a user names the group.
    pub fn label(&self) -> String {
        self.labels().join(",")
    }
}

impl Selection {
    /// Those of `may_enter`, as [`GroupRow::label`] gives them.
    pub fn entering_labels(&self) -> Vec<String> {
        let keys = self.may_enter.iter();
        keys.map(|key| labels(key).join(",")).collect()
    }
}

fn labels(key: &[Json]) -> Vec<String> {
    let label = |part: &Json| match part {
        Json::Null => "NULL".to_owned(),
        Json::String(text) => text.clone(),
        number => number.to_string(),
    };
    key.iter().map(label).collect()
}
