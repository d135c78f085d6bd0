//! What a query has found.

use skywander_io::polars::prelude::DataFrame;
use skywander_query::join::Selection;

use crate::analysis::AnalysisWarning;
use crate::analysis::query::{self, GroupRow, Running, Snapshot};
use crate::api::frame::FrameBuilder;
use crate::api::join::Interval;
use crate::api::{Error, Value, Warning};

/// Why a query has stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// Every group that is not off is within the [`error`](super::Query::error).
    Error,
    /// It has made [`max_walks`](super::Query::max_walks).
    Walks,
    /// It has worked for [`max_time`](super::Query::max_time).
    Time,
    /// The answer is exact.
    Exact,
}

impl Stop {
    /// A run that was interrupted has no reason of its own to stop.
    pub(super) fn of(stop: query::Stop) -> Option<Self> {
        match stop {
            query::Stop::Error => Some(Self::Error),
            query::Stop::Walks => Some(Self::Walks),
            query::Stop::Seconds => Some(Self::Time),
            query::Stop::Exact => Some(Self::Exact),
            query::Stop::Interrupted => None,
        }
    }
}

/// A query's result at one moment: an interval for each aggregate in each group.
#[derive(Debug, Clone)]
pub struct Estimates {
    pub(super) snapshot: Snapshot,
    groups: Vec<GroupEstimates>,
    may_enter: Vec<String>,
    is_settled: bool,
    stopped: Option<Stop>,
    warnings: Vec<Warning>,
}

impl Estimates {
    pub(super) fn new(
        running: &Running,
        stopped: Option<Stop>,
        mut warnings: Vec<Warning>,
    ) -> Self {
        let snapshot = running.snapshot();
        warnings.extend(AnalysisWarning::of_estimates(&snapshot).map(Warning));
        let groups = snapshot.groups.iter().map(|group| {
            let key = running.key(group).into_iter().map(Value::of);
            GroupEstimates::new(group, key.collect())
        });
        let selection = snapshot.selection.as_ref();
        Self {
            groups: groups.collect(),
            may_enter: selection
                .map(Selection::entering_labels)
                .unwrap_or_default(),
            is_settled: selection.is_none_or(|selection| selection.settled),
            snapshot,
            stopped,
            warnings,
        }
    }

    /// The groups that have been found and that HAVING and LIMIT leave in the result. They follow
    /// ORDER BY, and then their keys, with NULL last. Without GROUP BY the key is empty.
    pub fn groups(&self) -> &[GroupEstimates] {
        &self.groups
    }

    /// The [labels](GroupEstimates::label) of the groups that HAVING or LIMIT leaves out, but that
    /// may belong in the result.
    pub fn may_enter(&self) -> &[String] {
        &self.may_enter
    }

    /// Whether any group that is on the wrong side of HAVING or LIMIT is within the
    /// [`error`](super::Query::error) of the border, at the confidence that was asked for.
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// The name of each part of a group's key.
    pub fn key_names(&self) -> &[String] {
        &self.snapshot.columns.key
    }

    /// The name of each entry of the SELECT list that is no key: its alias, or its SQL.
    pub fn aggregate_names(&self) -> &[String] {
        &self.snapshot.columns.aggregates
    }

    /// The walks that were made, failed ones included.
    pub fn walks(&self) -> u64 {
        self.snapshot.walks
    }

    /// The rows that walks and scans have visited. Building the indexes does not count.
    pub fn rows_read(&self) -> u64 {
        self.snapshot.rows_read
    }

    /// `None` if the query has more to do.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// What was left out or guessed on the way.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A row for each group, with a column for each part of the key and for each aggregate's
    /// estimate. After those come `NAME_low` and `NAME_high` for each aggregate, and `walks` and
    /// `hits`. What is not known yet is null. A name that is taken gets `_2` after it.
    ///
    /// ```
    /// # use skywander::{ReadOptions, Table, query::Query};
    /// let sales = Table::from_bytes("sales", "shop,paid\na,1\na,2\nb,5\n", &ReadOptions::new())?;
    /// let query = Query::new("SELECT shop, SUM(paid) AS total FROM sales GROUP BY shop");
    /// let frame = query.table("sales", &sales).algorithm("exact").answer()?.to_frame()?;
    /// assert_eq!(frame.column("total_low")?.f64()?.to_vec(), [Some(3.0), Some(5.0)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        let groups = || self.groups.iter();
        let numbers = |aggregate: usize, part: fn(Interval) -> Option<f64>| {
            groups().map(move |group| part(group.aggregates[aggregate]).unwrap_or(f64::NAN))
        };
        let mut frame = FrameBuilder::default();
        for (part, name) in self.key_names().iter().enumerate() {
            frame.add_values(name, groups().map(|group| &group.key[part]));
        }
        for (aggregate, name) in self.aggregate_names().iter().enumerate() {
            let values = || groups().map(|group| &group.values[aggregate]);
            if groups().any(|group| group.is_beyond_floats[aggregate]) {
                frame.add_values(name, values());
            } else {
                frame.add_numbers(name, numbers(aggregate, |it| it.estimate));
            }
        }
        for (aggregate, name) in self.aggregate_names().iter().enumerate() {
            frame.add_numbers(&format!("{name}_low"), numbers(aggregate, |it| it.low));
            frame.add_numbers(&format!("{name}_high"), numbers(aggregate, |it| it.high));
        }
        frame.add_counts("walks", groups().map(|group| group.walks as usize));
        frame.add_counts("hits", groups().map(|group| group.hits as usize));
        frame.finish()
    }
}

/// What is known of one group of GROUP BY.
#[derive(Debug, Clone)]
pub struct GroupEstimates {
    key: Vec<Value>,
    label: String,
    aggregates: Vec<Interval>,
    values: Vec<Value>,
    is_beyond_floats: Vec<bool>,
    may_leave: bool,
    walks: u64,
    hits: u64,
    weight: f64,
    is_exact: bool,
}

impl GroupEstimates {
    fn new(group: &GroupRow, key: Vec<Value>) -> Self {
        let entries = || group.aggregates.iter();
        Self {
            key,
            label: group.label(),
            aggregates: entries().map(|it| it.interval).collect(),
            values: entries().map(|it| Value::of(it.value())).collect(),
            is_beyond_floats: entries().map(|it| it.beyond_floats().is_some()).collect(),
            may_leave: group.may_leave == Some(true),
            walks: group.walks,
            hits: group.hits,
            weight: group.weight,
            is_exact: group.exact,
        }
    }

    /// A value for each expression of GROUP BY.
    pub fn key(&self) -> &[Value] {
        &self.key
    }

    /// The key as text, with commas between its parts. A weight names its group by this.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// An interval for each entry of the SELECT list that is no key, in its order. That of text or
    /// a date is empty: see [`values`](Self::values).
    pub fn aggregates(&self) -> &[Interval] {
        &self.aggregates
    }

    /// The same entries with their types, such as the date of `MAX(day)`. One that is not known
    /// exactly is its estimate, or NULL while it has none.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Whether it may be on the wrong side of HAVING or LIMIT, at the confidence that was asked for.
    pub fn may_leave(&self) -> bool {
        self.may_leave
    }

    /// The walks that count as a try for this group.
    pub fn walks(&self) -> u64 {
        self.walks
    }

    /// How many of them reached a row of the join in this group.
    pub fn hits(&self) -> u64 {
        self.hits
    }

    /// Its share of the walks, beside the other groups' weights.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Whether its values are exact. That can be so while other groups are still estimated.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }
}
