//! A query in progress, and its estimates.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use skywander::binding;
use skywander::query::{self, GroupEstimates, Query, Stop};

use crate::frame::Frame;
use crate::source::{Reading, Source};
use crate::values::{cells, dict, messages};
use crate::work::{Threads, in_pool};

#[derive(FromPyObject)]
enum Input<'py> {
    Source(Bound<'py, Source>),
    File(PathBuf),
}

/// The attributes of `skywander._query.QueryQuestion`.
#[derive(FromPyObject)]
struct Asked {
    error: f64,
    confidence: f64,
    max_walks: Option<u64>,
    max_seconds: Option<f64>,
    algorithm: String,
    weight: Vec<(String, f64)>,
    seed: u64,
    store: Option<PathBuf>,
    reading: Reading,
    threads: Threads,
}

impl Asked {
    fn query(self, sql: String, tables: Vec<(String, Input)>) -> PyResult<Query> {
        let options = self.reading.options()?;
        let mut query = Query::new(sql)
            .error(self.error)
            .confidence(self.confidence)
            .algorithm(self.algorithm)
            .seed(self.seed);
        query = self.max_walks.into_iter().fold(query, Query::max_walks);
        query = self
            .max_seconds
            .into_iter()
            .map(duration)
            .fold(query, Query::max_time);
        query = self
            .weight
            .into_iter()
            .fold(query, |it, (group, weight)| it.weight(group, weight));
        query = self.store.into_iter().fold(query, Query::store);
        Ok(tables
            .into_iter()
            .fold(query, |query, (name, input)| match input {
                Input::Source(source) => query.source(name, &source.get().0),
                Input::File(path) => query.file(name, path, &options),
            }))
    }
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

#[pyclass(frozen, module = "skywander._native")]
pub struct Run {
    /// Locked only in a pool, so that nobody waits for it with the GIL.
    run: Arc<Mutex<query::Run>>,
    table_warnings: Vec<String>,
    threads: Threads,
}

impl Run {
    fn with<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&mut query::Run) -> Result<T, skywander::Error> + Send + 'static,
    ) -> PyResult<T> {
        let run = self.run.clone();
        in_pool(py, self.threads, move || Ok(work(&mut run.lock())?))
    }
}

#[pymethods]
impl Run {
    #[new]
    fn new(
        py: Python,
        sql: String,
        tables: Vec<(String, Input)>,
        question: Asked,
    ) -> PyResult<Self> {
        let threads = question.threads;
        let query = question.query(sql, tables)?;
        in_pool(py, threads, move || {
            let run = query.start()?;
            Ok(Self {
                table_warnings: messages(run.warnings()),
                run: Arc::new(Mutex::new(run)),
                threads,
            })
        })
    }

    fn table_warnings(&self) -> Vec<String> {
        self.table_warnings.clone()
    }

    fn advance_for(&self, py: Python, seconds: f64) -> PyResult<Estimates> {
        self.with(py, move |run| {
            run.advance_for(duration(seconds))
                .map(|_| Estimates::of(run))
        })
    }

    fn advance(&self, py: Python, walks: u64) -> PyResult<Estimates> {
        self.with(py, move |run| {
            run.advance(walks).map(|_| Estimates::of(run))
        })
    }

    fn finish(&self, py: Python) -> PyResult<Estimates> {
        self.with(py, |run| Ok(Estimates(Arc::new(run.finish()?))))
    }

    fn estimates(&self, py: Python) -> PyResult<Estimates> {
        self.with(py, |run| Ok(Estimates::of(run)))
    }

    fn set_weight(&self, py: Python, group: String, weight: f64) -> PyResult<()> {
        self.with(py, move |run| run.set_weight(&group, weight))
    }

    fn set_error(&self, py: Python, share: f64) -> PyResult<()> {
        self.with(py, move |run| run.set_error(share))
    }

    /// Of estimates that it has given.
    fn flat_table(&self, py: Python, estimates: &Estimates) -> PyResult<Frame> {
        let estimates = estimates.0.clone();
        self.with(py, move |run| {
            binding::flat_table(run, &estimates).map(Frame::of)
        })
    }
}

#[pyclass(frozen, module = "skywander._native")]
pub struct Estimates(Arc<query::Estimates>);

impl Estimates {
    fn of(run: &query::Run) -> Self {
        Self(Arc::new(run.estimates()))
    }
}

#[pymethods]
impl Estimates {
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let stopped = self.0.stopped().map(|stop| match stop {
            Stop::Error => "error",
            Stop::Walks => "walks",
            Stop::Time => "seconds",
            _ => "exact",
        });
        Ok(dict!(py,
            "walks": self.0.walks(), "rows_read": self.0.rows_read(), "stopped": stopped,
            "settled": self.0.is_settled(), "may_enter": self.0.may_enter(),
            "key_names": self.0.key_names(), "aggregate_names": self.0.aggregate_names(),
            "warnings": messages(self.0.warnings()),
        ))
    }

    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let group = |it: &GroupEstimates| {
            let ends = it
                .aggregates()
                .iter()
                .map(|it| (it.low, it.high, it.relative_error()));
            Ok(dict!(py,
                "key": cells(py, it.key())?, "label": it.label(), "values": cells(py, it.values())?,
                "ends": Vec::from_iter(ends), "walks": it.walks(), "hits": it.hits(),
                "weight": it.weight(), "exact": it.is_exact(), "may_leave": it.may_leave(),
            ))
        };
        self.0.groups().iter().map(group).collect()
    }
}
