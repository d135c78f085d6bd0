//! A file or a data frame, from which a question loads its columns.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use skywander::ReadOptions;
use skywander::binding::{self, ArrowColumn};

use crate::arrays::Items;
use crate::errors::Failure;
use crate::frame::Frame;
use crate::values::{cell, dict, messages};
use crate::work::{Threads, by_caller, in_pool};

/// The keywords on reading, each with its value as text. One that has several comes again.
#[derive(FromPyObject)]
pub struct Reading(Vec<(String, String)>);

impl Reading {
    pub fn options(self) -> PyResult<ReadOptions> {
        self.0
            .into_iter()
            .try_fold(ReadOptions::new(), |options, (keyword, value)| {
                Ok(match keyword.as_str() {
                    "sheet" => options.sheet(value),
                    "date_format" => options.date_format(value),
                    "decimal" => options.decimal(value),
                    "clock" => options.clock(value),
                    "separator" => options.separator(value),
                    "encoding" => options.encoding(value),
                    "header_row" => options.header_row(value.parse()?),
                    "ragged" => options.ragged(value),
                    "totals" => options.totals(value),
                    "quotes" => options.quotes(value),
                    "missing" => options.missing(value),
                    "text" => options.text(value),
                    "comments" => options.comments(value),
                    "merged" => options.merged(value),
                    _ => return Err(Failure::internal(format!("`{keyword}` is unknown")).into()),
                })
            })
    }
}

#[pyclass(frozen, module = "skywander._native")]
pub struct Source(pub skywander::Source);

#[pymethods]
impl Source {
    #[staticmethod]
    fn open(py: Python, path: PathBuf, reading: Reading, threads: Threads) -> PyResult<Self> {
        let options = reading.options()?;
        in_pool(py, threads, move || {
            Ok(Self(skywander::Source::open(path, &options)?))
        })
    }

    /// `fetch` takes a column's position, and gives a `Frame` of that column, or else its type's name.
    #[staticmethod]
    fn held(
        origin: &str,
        names: Vec<String>,
        rows: usize,
        fetch: Py<PyAny>,
        reading: Reading,
    ) -> PyResult<Self> {
        let fetch = Arc::new(fetch);
        let fetch = Box::new(move |position| {
            let fetch = fetch.clone();
            let column = by_caller(move |py| fetched(fetch.bind(py), position));
            column.unwrap_or_else(|| Err("unknown, since the call has ended".to_owned()))
        });
        let source = binding::source_of(origin, names, rows, fetch, &reading.options()?);
        Ok(Self(source.map_err(Failure::from)?))
    }

    /// No two are the same, and none is empty.
    fn names(&self) -> Vec<&str> {
        self.0.columns()
    }

    fn take(&self, py: Python, positions: Items<i64>, threads: Threads) -> PyResult<Frame> {
        let (source, rows) = (
            self.0.clone(),
            Vec::from_iter(positions.iter().map(|&it| it as usize)),
        );
        in_pool(py, threads, move || {
            Ok(Frame::of(binding::rows_of(&source, &rows)?))
        })
    }

    /// Reads every column, and says how it was understood.
    fn describe<'py>(&self, py: Python<'py>, threads: Threads) -> PyResult<Bound<'py, PyAny>> {
        let source = self.0.clone();
        let (table, about) = in_pool(py, threads, move || {
            let table = source.read()?;
            let about = table.describe();
            Ok((table, about))
        })?;
        let column = |it: &skywander::ColumnDescription| -> PyResult<_> {
            Ok(dict!(py,
                "name": it.name(), "type": it.type_name(), "spelling": it.spelling(),
                "missing": it.missing(), "bad": it.bad(), "distinct": it.distinct(),
                "min": cell(py, &it.min())?, "max": cell(py, &it.max())?, "notes": it.notes(),
            ))
        };
        let columns: PyResult<Vec<_>> = about.columns().iter().map(column).collect();
        let described = dict!(py,
            "format": about.format(), "compression": about.compression(),
            "encoding": about.encoding(), "separator": about.separator(), "sheet": about.sheet(),
            "sheets": about.sheets(), "header_row": about.header_row(), "rows": table.height(),
            "columns": columns?, "warnings": messages(table.warnings()),
        );
        Ok(described.into_any())
    }
}

fn fetched(fetch: &Bound<PyAny>, position: usize) -> PyResult<Result<ArrowColumn, String>> {
    let given = fetch.call1((position,))?;
    Ok(match given.cast::<Frame>() {
        Ok(frame) => frame.get().column_at(0),
        Err(_) => Err(given.to_string()),
    })
}
