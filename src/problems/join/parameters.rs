//! What a point of a join experiment may set.

use serde::{Deserialize, Deserializer, Serialize};
use skywander_generators::tpch::Skew;
use skywander_harness::task::{Count, Positive, Share, TaskError, Text, one_of, required};

use super::budget::Budget;
use super::clustered::{self, Pattern};
use super::tpch_queries;

pub const GRAPH: &str = "graph";
/// What `data` may name, beside a data set.
pub const GENERATORS: &[&str] = &["tpch", clustered::NAME, GRAPH];

#[derive(Deserialize)]
pub struct Parameters {
    #[expect(dead_code, reason = "it only names the point in figures and claims")]
    pub case: Option<Text>,
    pub data: Option<Text>,
    /// Of the generated tables.
    pub scale: Option<Positive>,
    #[serde(default, deserialize_with = "skew")]
    pub skew: Option<Skew>,
    /// Of the clustered tables.
    pub pattern: Option<Pattern>,
    /// Of the graph.
    pub exponent: Option<Positive>,
    pub sql: Option<Text>,
    /// In place of `sql`: the number of one of the benchmark's queries.
    pub tpch_query: Option<Count>,
    /// The harness sets `sql` and `query` for each statement of this file.
    pub sql_file: Option<Text>,
    pub query: Option<Count>,
    /// The relative error at which to stop.
    pub error: Option<Share>,
    pub max_walks: Option<Count>,
    pub max_rows_read: Option<Count>,
    pub max_seconds: Option<Positive>,
    /// How many seeds one cell runs.
    pub runs: Option<Count>,
    pub threads: Option<Count>,
    #[serde(default)]
    pub format: FileFormat,
    /// The labels of the groups that are scored, with semicolons. Without it, all are.
    pub watch: Option<Text>,
    /// An estimate that is off by more than this share is wrong.
    pub tolerance: Option<Share>,
    pub record: Option<Record>,
    /// Whether a task that times commands builds a store too. The default is that it does.
    pub store: Option<bool>,
    /// The most private memory that building it may take.
    pub memory_mb: Option<Count>,
}

/// Of the files that a variant gets.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FileFormat {
    #[default]
    Csv,
    Parquet,
}

/// What is kept only on request.
#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Record {
    /// Counting them costs time.
    RepeatedFailures,
    /// A row for each run, group and aggregate, as a file of queries has unasked.
    Estimates,
}

fn skew<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Skew>, D::Error> {
    one_of(input, Skew::NAMES).map(Some)
}

impl FileFormat {
    pub fn ending(self) -> &'static str {
        match self {
            Self::Csv => ".csv",
            Self::Parquet => ".parquet",
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("set only one of `sql`, `sql_file` and `tpch_query` under [[points]]")]
struct TwoQueries;

impl Parameters {
    pub fn sql(&self) -> Result<String, TaskError> {
        match (&self.sql, self.tpch_query) {
            (sql, None) => Ok(required("sql", sql.as_ref())?.to_string()),
            (None, Some(number)) => Ok(tpch_queries::text(number.get())?),
            _ => Err(TwoQueries.into()),
        }
    }

    pub fn budget(&self) -> Budget {
        Budget {
            max_rows_read: self.max_rows_read.map(|rows| rows.get() as u64),
            max_seconds: self.max_seconds.map(Positive::get),
        }
    }

    pub fn keeps_estimates(&self) -> bool {
        self.sql_file.is_some() || self.record == Some(Record::Estimates)
    }

    pub fn run_count(&self) -> usize {
        self.runs.map_or(1, Count::get)
    }

    pub fn rough_seconds(&self) -> f64 {
        const SECONDS_PER_WALK: f64 = 1e-7;
        let loading = 0.02 + 0.5 * self.scale.map_or(0.05, Positive::get);
        let walks = self.max_walks.map_or(20_000, Count::get) as f64 * self.run_count() as f64;
        loading + SECONDS_PER_WALK * walks
    }
}
