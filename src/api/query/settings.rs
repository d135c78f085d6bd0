//! A query with its tables, and when to stop.

use std::path::PathBuf;
use std::time::Duration;

use skywander_store::{Silent, Store};

use super::input::Input;
use super::{Estimates, Run};
use crate::analysis;
use crate::analysis::query::{Running, Target, by_name, load_with};
use crate::api::{Error, ErrorKind, ReadOptions, Source, Table, store};

/// That of the command line, so that both give the same estimates.
const DEFAULT_SEED: u64 = 1;

/// SQL, the tables that it names, and when to stop.
#[derive(Debug, Clone)]
#[must_use]
pub struct Query {
    sql: String,
    tables: Vec<(String, Input)>,
    store: Option<PathBuf>,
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
            store: None,
            target: Target::default(),
            max_time: Duration::MAX,
            algorithm: "auto".to_owned(),
            weights: Vec::new(),
            seed: DEFAULT_SEED,
        }
    }

    /// Adds a table under its name in the SQL. Its columns are shared, not copied.
    pub fn table(mut self, name: impl Into<String>, table: &Table) -> Self {
        self.tables.push((name.into(), Input::Table(table.clone())));
        self
    }

    /// Adds a table of which only the columns that the SQL mentions are read, at the start.
    pub fn source(mut self, name: impl Into<String>, source: &Source) -> Self {
        self.tables
            .push((name.into(), Input::Source(source.clone())));
        self
    }

    /// The same for a file, which is not even opened if the [`store`](Self::store) has them.
    pub fn file(
        mut self,
        name: impl Into<String>,
        path: impl Into<PathBuf>,
        options: &ReadOptions,
    ) -> Self {
        self.tables
            .push((name.into(), Input::File(path.into(), options.clone())));
        self
    }

    /// Keeps the columns and indexes of each [`file`](Self::file) in this folder, and uses those that
    /// earlier queries have left there. What is missing is built in memory.
    pub fn store(mut self, folder: impl Into<PathBuf>) -> Self {
        self.store = Some(folder.into());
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
        let open = |folder: &PathBuf| Store::open(folder, &store::version(), Silent);
        let store = self.store.as_ref().map(open).transpose();
        let store =
            store.map_err(|cause| Error::new(ErrorKind::Io, format!("`store`: {cause}")))?;
        self.start_with(store.as_ref()).map_err(Error::of)
    }

    fn start_with(&self, store: Option<&Store>) -> analysis::Result<Run> {
        let target = self.target.checked()?;
        let read = |input: &Input, columns: &[String]| input.read(columns, store);
        let tables = load_with(&self.sql, &self.tables, read)?;
        let mut running = Running::start(
            &self.sql,
            &by_name(&tables),
            &self.algorithm,
            target,
            self.seed,
        )?;
        running.set_first_weights(&self.weights)?;
        let inputs = self.tables.iter().map(|(_, input)| input.clone()).collect();
        Ok(Run::new(running, target, self.max_time, inputs, tables))
    }
}
