//! Result folders, and figures as files.

use std::path::PathBuf;

use pyo3::prelude::*;
use skywander::bench::{Bench, Results};
use skywander::{Registry, binding};

use crate::errors::{Failure, Outcome};
use crate::frame::Frame;
use crate::work::in_pool;

#[derive(IntoPyObject)]
pub struct Experiment {
    id: String,
    title: String,
    rows: Frame,
    /// As `skywander check` prints them in JSON.
    claims: String,
    warnings: Vec<String>,
}

impl Experiment {
    fn of(results: &Results) -> Outcome<Self> {
        Ok(Self {
            id: results.id().to_owned(),
            title: results.title().to_owned(),
            rows: Frame::of_polars(results.to_frame()?),
            claims: serde_json::to_string(&results.claims()).map_err(Failure::internal)?,
            warnings: results.warnings(),
        })
    }
}

#[pyfunction]
pub fn open_results(
    py: Python,
    folder: PathBuf,
    definitions: Option<PathBuf>,
) -> PyResult<Vec<Experiment>> {
    in_pool(py, None, move || {
        // It runs no cell, so it never starts that program.
        let bench = Bench::with_program(Registry::builtin(), "skywander");
        let bench = definitions.into_iter().fold(bench, Bench::definitions);
        bench.open(folder)?.iter().map(Experiment::of).collect()
    })
}

/// Gives a warning, if there is one.
#[pyfunction]
pub fn save_figure(py: Python, path: PathBuf, svg: String) -> PyResult<Option<String>> {
    in_pool(py, Some(1), move || Ok(binding::save_figure(&path, &svg)?))
}
