//! Requests and answers for joins.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::{exchange, timed};
use crate::analysis::query::{Snapshot, bind, load};
use skywander_io::ReadOptions;
use skywander_query::error::{Context, Result};
use skywander_query::join::{Estimator, Graph, Interval, Stop, Target};
use skywander_query::sql::{Outline, Query};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Request {
    pub protocol: u32,
    pub problem: String,
    pub sql: String,
    pub query: Outline,
    /// `csv` or `parquet`.
    pub format: String,
    pub tables: BTreeMap<String, PathBuf>,
    #[serde(flatten)]
    pub target: Target,
    /// One run for each.
    pub seeds: Vec<u64>,
    pub threads: usize,
    /// The keys of the groups that are scored. None means all.
    pub watch: Vec<Vec<Json>>,
    pub count_repeated_failures: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Answer {
    pub runs: Vec<Outcome>,
    /// For the indexes and all runs, but not for reading the files.
    pub seconds: Option<f64>,
    pub index_seconds: Option<f64>,
    pub load_seconds: Option<f64>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Outcome {
    #[serde(default)]
    pub walks: u64,
    pub rows_read: Option<u64>,
    pub repeated_failures: Option<u64>,
    pub stopped: Option<Stop>,
    pub groups: Vec<GroupOutcome>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct GroupOutcome {
    pub key: Vec<Json>,
    pub aggregates: Vec<Interval>,
}

impl Request {
    /// Reads the tables, builds the indexes once, and makes each run. What `run` returns is put in words
    /// by `describe`, off the clock.
    pub fn solve<Indexes: Send, Found>(
        &self,
        index: impl FnOnce(&Query) -> Result<Indexes> + Send,
        run: impl Fn(&Indexes, u64) -> Result<Found> + Sync,
        describe: impl Fn(&Query, &Indexes, Found) -> Outcome + Sync,
    ) -> Result<Answer> {
        let files = self.tables.clone().into_iter().collect_vec();
        let (tables, load_seconds) = timed(|| load(&self.sql, &files, &ReadOptions::default()));
        let (tables, pool) = (
            tables?,
            rayon::ThreadPoolBuilder::new()
                .num_threads(self.threads)
                .build(),
        );
        pool.context("cannot start threads")?.install(|| {
            let (indexed, index_seconds) = timed(|| -> Result<_> {
                let query = bind(&self.sql, &tables)?;
                Ok((index(&query)?, query))
            });
            let ((indexes, query), mut runs, mut seconds) = (indexed?, Vec::new(), index_seconds);
            for &seed in &self.seeds {
                let (found, run_seconds) = timed(|| run(&indexes, seed));
                runs.push(describe(&query, &indexes, found?));
                seconds += run_seconds;
            }
            let [seconds, index_seconds, load_seconds] =
                [seconds, index_seconds, load_seconds].map(Some);
            Ok(Answer {
                runs,
                seconds,
                index_seconds,
                load_seconds,
            })
        })
    }

    pub fn solve_with(&self, variant: &dyn Estimator) -> Result<Answer> {
        self.solve(
            |query| Ok(Graph::new(query)?),
            |graph, seed| Ok(variant.estimate(graph, self.target, seed)),
            |_, graph, estimate| {
                let key = |group| graph.key(group).iter().map(|value| json!(value)).collect();
                let groups = estimate
                    .groups
                    .into_iter()
                    .map(|(group, aggregates)| GroupOutcome {
                        key: key(group),
                        aggregates,
                    });
                Outcome {
                    walks: estimate.walks,
                    rows_read: estimate.rows_read,
                    groups: groups.collect(),
                    ..Outcome::default()
                }
            },
        )
    }
}

impl From<Snapshot> for Outcome {
    fn from(
        Snapshot {
            walks,
            rows_read,
            stopped,
            groups,
            ..
        }: Snapshot,
    ) -> Self {
        let groups = groups.into_iter().map(|group| GroupOutcome {
            key: group.key,
            aggregates: group
                .aggregates
                .iter()
                .map(|aggregate| aggregate.interval)
                .collect(),
        });
        Self {
            walks,
            rows_read: Some(rows_read),
            repeated_failures: None,
            stopped,
            groups: groups.collect(),
        }
    }
}

/// Answers one `join` request from standard input with `variant`. Call it from `main`.
pub fn answer_join(variant: &dyn Estimator) -> io::Result<()> {
    exchange(|request: Request| request.solve_with(variant).map_err(io::Error::other))
}
