//! A query with its tables, and when to stop.

use std::time::Duration;

use super::{Estimates, Run};
use crate::analysis::query::{Running, Target, by_name, require_distinct_names};
use crate::api::{Error, ErrorKind, Table};

/// That of the command line, so that both give the same estimates.
const DEFAULT_SEED: u64 = 1;

/// SQL, the tables that it names, and when to stop.
#[derive(Debug, Clone)]
#[must_use]
pub struct Query {
    sql: String,
    tables: Vec<(String, Table)>,
    target: Target,
    max_time: Duration,
    algorithm: String,
    weights: Vec<(String, f64)>,
    seed: u64,
}

impl Query {
    /// `sql` is a SELECT that joins, groups and aggregates. MIN, MAX and DISTINCT make it exact.
    pub fn new(sql: impl Into<String>) -> Self {
        Self {
            sql: sql.into(),
            tables: Vec::new(),
            target: Target::default(),
            max_time: Duration::MAX,
            algorithm: "auto".to_owned(),
            weights: Vec::new(),
            seed: DEFAULT_SEED,
        }
    }

    /// Adds a table under its name in the SQL. Its columns are shared, not copied.
    pub fn table(mut self, name: impl Into<String>, table: &Table) -> Self {
        self.tables.push((name.into(), table.clone()));
        self
    }

    /// Stops when each interval reaches at most this share of its estimate to each side. The
    /// default is 0.05. With 0 it runs until another limit.
    pub fn error(mut self, share: f64) -> Self {
        self.target = self.target.with_error(share);
        self
    }

    /// How often an interval should hold the truth. The default is 0.95.
    pub fn confidence(mut self, share: f64) -> Self {
        self.target = self.target.with_confidence(share);
        self
    }

    /// Stops after this many walks.
    pub fn max_walks(mut self, walks: u64) -> Self {
        self.target = self.target.with_max_walks(walks);
        self
    }

    /// Stops after this much work. Building the indexes does not count, nor does the time between
    /// the steps of a [`Run`].
    #[doc(alias = "max_seconds")]
    pub fn max_time(mut self, time: Duration) -> Self {
        self.max_time = time;
        self
    }

    /// One of the [algorithms](super#algorithms). The default is `auto`.
    pub fn algorithm(mut self, name: impl Into<String>) -> Self {
        self.algorithm = name.into();
        self
    }

    /// Starts a group with another weight: see [`Run::set_weight`]. It is an error to turn
    /// off every group that is known at the start.
    pub fn weight(mut self, group: impl Into<String>, weight: f64) -> Self {
        self.weights.push((group.into(), weight));
        self
    }

    /// One seed gives the same walks at any number of threads. The default is 1.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Runs the query until it has a reason to stop.
    pub fn answer(&self) -> Result<Estimates, Error> {
        self.start()?.finish()
    }

    /// Binds the query and builds its indexes, but makes no walk.
    pub fn start(&self) -> Result<Run, Error> {
        if self.tables.is_empty() {
            let advice = "the query has no tables. Add each with `table`";
            return Err(Error::new(ErrorKind::BadSetting, advice));
        }
        require_distinct_names(&self.tables).map_err(Error::of)?;
        let share = |(name, table): &(String, Table)| (name.clone(), table.share());
        let shared: Vec<_> = self.tables.iter().map(share).collect();
        let tables = by_name(&shared);
        let mut running =
            Running::start(&self.sql, &tables, &self.algorithm, self.target, self.seed)
                .map_err(Error::of)?;
        running
            .set_first_weights(&self.weights)
            .map_err(Error::of)?;
        let mut warnings = Vec::new();
        for ((_, table), (_, shared)) in self.tables.iter().zip(&shared) {
            warnings.extend(table.warnings_with(shared));
        }
        Ok(Run::new(running, self.target, self.max_time, warnings))
    }
}
