//! Requests and answers for joins.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use skywander_core::protocol::{exchange, timed, with_threads};
use skywander_harness::task::TaskError;
use skywander_io::ReadOptions;
use skywander_query::join::{
    Estimate, Estimator, Function, Graph, Interval, Method, Prepared, Run, Snapshot, Stop, Target,
};
use skywander_query::sql::{Outline, Query};
use skywander_query::table::Table;
use skywander_store::Store;
use tempfile::TempDir;

use super::budget::Budget;
use super::parameters::FileFormat;
use crate::analysis::query::{bind, load};

/// Answers one `join` request from standard input with `variant`. Call it from `main`.
pub fn answer_join(variant: &dyn Estimator) -> io::Result<()> {
    exchange(|request: JoinRequest| request.solve_with(variant).map_err(io::Error::other))
}

/// Other fields, such as the harness's `protocol` and `problem`, are ignored.
#[derive(Clone, Serialize, Deserialize)]
pub struct JoinRequest {
    pub sql: String,
    /// The same query, for a variant that parses no SQL.
    pub query: Outline,
    pub format: FileFormat,
    pub tables: BTreeMap<String, PathBuf>,
    #[serde(flatten)]
    pub target: Target,
    #[serde(flatten)]
    pub budget: Budget,
    /// One run for each.
    pub seeds: Vec<u64>,
    pub threads: usize,
    /// The keys of the groups that are scored. None means all.
    pub watch: Vec<Vec<Json>>,
    pub count_repeated_failures: bool,
    /// For a whole statement, which `query` does not state: the position of each key in its SELECT
    /// list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub key_columns: Option<Vec<usize>>,
    /// Only for the task that times whole commands.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub commands: Option<CommandsWanted>,
    /// A variant may give itself one.
    #[serde(skip)]
    pub store: Option<Store>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct CommandsWanted {
    /// Whether to build a store or a database too, and query that.
    pub store: bool,
    /// The most private memory that building it may take.
    pub memory_mb: Option<u64>,
}

/// Each time is that of a whole process.
#[derive(Default, Serialize, Deserialize)]
pub struct CommandTimes {
    pub files_seconds: f64,
    pub build_seconds: Option<f64>,
    pub store_bytes: Option<u64>,
    pub stored_seconds: Option<f64>,
    /// Until an estimate is on the terminal.
    pub first_seconds: Option<f64>,
    /// With none of the store in the page cache.
    pub cold_seconds: Option<f64>,
    /// What the store answered.
    pub stored_run: Option<Outcome>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct JoinAnswer {
    /// One for each seed.
    pub runs: Vec<Outcome>,
    /// For the indexes and all runs, but not for reading the files.
    pub seconds: Option<f64>,
    pub index_seconds: Option<f64>,
    pub load_seconds: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub commands: Option<CommandTimes>,
    /// Why the request is declined.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub skipped: Option<&'static str>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Outcome {
    #[serde(default)]
    pub walks: u64,
    pub rows_read: Option<u64>,
    pub repeated_failures: Option<u64>,
    pub stopped: Option<Stop>,
    pub groups: Vec<GroupOutcome>,
    /// The keys of the groups that HAVING or LIMIT leaves out, but that may belong in the result.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub may_enter: Vec<Vec<Json>>,
}

#[derive(Serialize, Deserialize)]
pub struct GroupOutcome {
    pub key: Vec<Json>,
    pub aggregates: Vec<Interval>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub may_leave: bool,
}

impl JoinRequest {
    pub(super) fn read_tables(&self) -> Result<Vec<(String, Table)>, TaskError> {
        let files = self.tables.clone().into_iter().collect_vec();
        Ok(load(
            &self.sql,
            &files,
            &ReadOptions::default(),
            self.store.as_ref(),
        )?)
    }

    /// Beside the tables, so that it is on their disk, and goes with them if the process is killed.
    pub(super) fn scratch_folder(&self) -> io::Result<TempDir> {
        let beside = self.tables.values().next().and_then(|file| file.parent());
        beside.map_or_else(TempDir::new, TempDir::new_in)
    }

    /// A table counts each time that the query names it.
    pub(super) fn table_count(&self) -> usize {
        self.query.from.len().max(1)
    }

    /// Answers with an estimator on a plain [`Graph`].
    pub fn solve_with(&self, variant: &dyn Estimator) -> Result<JoinAnswer, TaskError> {
        self.solve_on_graph(|graph, target, seed| (variant.estimate(graph, target, seed), None))
    }

    /// `run` takes a seed, and gives an estimate with its repeated failures, if it counts them.
    pub(super) fn solve_on_graph(
        &self,
        run: impl Fn(&Graph, Target, u64) -> (Estimate, Option<u64>) + Sync,
    ) -> Result<JoinAnswer, TaskError> {
        if self.budget.max_seconds.is_some() {
            let skipped = Some("an estimator on a graph cannot keep to `max_seconds`");
            return Ok(JoinAnswer {
                skipped,
                ..JoinAnswer::default()
            });
        }
        let target = self.budget.as_walks(self.target, self.table_count());
        self.solve(
            |query| Ok(Graph::new(query)?),
            |graph, seed| Ok(run(graph, target, seed)),
            |query, graph, (estimate, repeated_failures)| Outcome {
                repeated_failures,
                rows_read: estimate.rows_read.or(self
                    .budget
                    .max_rows_read
                    .map(|_| estimate.walks * self.table_count() as u64)),
                ..Outcome::of_estimate(estimate, query, graph)
            },
        )
    }

    /// Answers with a built-in variant, whose runs go on to their end or to that of the budget.
    pub fn solve_within_budget(&self, method: Method) -> Result<JoinAnswer, TaskError> {
        let method = self.budget.method(method);
        self.solve_by(method, |run| {
            if self.budget.is_set() && !method.is_exact() {
                return self.budget.spend(run, self.table_count());
            }
            run.finish()?;
            Ok(())
        })
    }

    /// Answers with a built-in variant, whose runs `drive` takes to their end.
    pub fn solve_by(
        &self,
        method: Method,
        drive: impl Fn(&mut Run) -> Result<(), TaskError> + Sync,
    ) -> Result<JoinAnswer, TaskError> {
        let run = |prepared: &Prepared, seed| {
            let mut run = Run::new(prepared.clone(), self.target, seed);
            if self.count_repeated_failures {
                run.record_failures();
            }
            drive(&mut run)?;
            Ok(run)
        };
        self.solve(
            |query| Ok(Prepared::new(query, method, self.target)?),
            run,
            |query, _, run| Outcome::of_run(&run, query, method),
        )
    }

    /// Reads the tables, builds the indexes once, and makes each run. `describe` is off the clock.
    fn solve<Indexes, Found>(
        &self,
        index: impl FnOnce(&Query) -> Result<Indexes, TaskError> + Send,
        run: impl Fn(&Indexes, u64) -> Result<Found, TaskError> + Sync,
        describe: impl Fn(&Query, &Indexes, Found) -> Outcome + Sync,
    ) -> Result<JoinAnswer, TaskError> {
        let (tables, load_seconds) = timed(|| self.read_tables());
        let tables = tables?;
        with_threads(self.threads, || {
            let (query, bind_seconds) = timed(|| bind(&self.sql, &tables));
            let query = query?;
            let (indexes, build_seconds) = timed(|| index(&query));
            let indexes = indexes?;
            let index_seconds = bind_seconds + build_seconds;
            let mut seconds = index_seconds;
            let mut runs = Vec::new();
            for &seed in &self.seeds {
                let (found, run_seconds) = timed(|| run(&indexes, seed));
                runs.push(describe(&query, &indexes, found?));
                seconds += run_seconds;
            }
            Ok(JoinAnswer {
                runs,
                seconds: Some(seconds),
                index_seconds: Some(index_seconds),
                load_seconds: Some(load_seconds),
                ..JoinAnswer::default()
            })
        })?
    }
}

impl GroupOutcome {
    fn of_no_rows(functions: &[Function]) -> Self {
        let value = |function: &Function| match function {
            Function::Count => Interval::new(0.0, None),
            _ => Interval::default(),
        };
        Self {
            key: Vec::new(),
            aggregates: functions.iter().map(value).collect(),
            may_leave: false,
        }
    }
}

impl Outcome {
    fn of_estimate(estimate: Estimate, query: &Query, graph: &Graph) -> Self {
        let groups = estimate
            .groups
            .into_iter()
            .map(|(group, aggregates)| GroupOutcome {
                key: graph.key(group).iter().map(|value| json!(value)).collect(),
                aggregates,
                may_leave: false,
            });
        let mut groups = groups.collect_vec();
        // An estimator can only name a group by a row of it.
        if groups.is_empty() && query.keys.is_empty() {
            groups.push(GroupOutcome::of_no_rows(graph.functions()));
        }
        Self {
            walks: estimate.walks,
            rows_read: estimate.rows_read,
            groups,
            ..Self::default()
        }
    }

    fn of_run(run: &Run, query: &Query, method: Method) -> Self {
        let snapshot = Snapshot::of(query, method, run);
        let groups = snapshot.groups.into_iter().map(|group| GroupOutcome {
            key: group.key,
            may_leave: group.may_leave == Some(true),
            aggregates: group
                .aggregates
                .iter()
                .map(|aggregate| aggregate.interval)
                .collect(),
        });
        Self {
            walks: snapshot.walks,
            rows_read: Some(snapshot.rows_read),
            repeated_failures: run.repeated_failures(),
            stopped: snapshot.stopped,
            may_enter: snapshot
                .selection
                .map(|it| it.may_enter)
                .unwrap_or_default(),
            groups: groups.collect(),
        }
    }
}
