//! What a binding for another language needs beside the API. The Python module is built with this
//! very version, so none of it stays compatible.

use std::path::Path;

pub use skywander_core::interrupt;
pub use skywander_core::skyline::layers;
pub use skywander_harness::contenders::{Loaded, Program};
use skywander_harness::drawing::{DrawingError, write_image};
use skywander_io::ExactColumn;
pub use skywander_io::{ArrowColumn, FetchColumn};

use super::query::{Estimates, Run};
use super::skyline::Fronts;
pub use super::vocabulary::{Spelling, spell_settings};
use super::{Error, ErrorKind, ReadOptions, Source};
pub use crate::analysis::grid_rows::{GridDraw, GridRows};

/// A table in memory. `fetch` is called only for the columns that a question needs.
pub fn source_of(
    origin: &str,
    names: Vec<String>,
    rows: usize,
    fetch: FetchColumn,
    options: &ReadOptions,
) -> Result<Source, Error> {
    let source = skywander_io::Source::from_arrow(origin, names, rows, fetch, &options.parsed()?);
    source.map(Source::new).map_err(Error::of)
}

/// Those rows, with the file's own values and types.
pub fn rows_of(source: &Source, rows: &[usize]) -> Result<Vec<ArrowColumn>, Error> {
    Ok(in_arrow(&source.0.exact_rows(rows).map_err(Error::of)?))
}

/// What [`Fronts::to_frame`] has after the table's own columns.
pub fn added_columns(fronts: &Fronts) -> Vec<ArrowColumn> {
    in_arrow(&fronts.added().exact_columns())
}

/// Estimates of that run, as the command writes them to a file.
pub fn flat_table(run: &Run, estimates: &Estimates) -> Result<Vec<ArrowColumn>, Error> {
    Ok(in_arrow(&run.exact_table(estimates).map_err(Error::of)?))
}

/// Writes SVG, PNG or PDF, by the path's ending. It returns a warning, if there is one.
pub fn save_figure(path: &Path, svg: &str) -> Result<Option<String>, Error> {
    let missing = write_image(path, svg).map_err(|cause| match cause {
        DrawingError::File(_) => Error::new(ErrorKind::Io, cause),
        _ => Error::new(ErrorKind::BadSetting, cause),
    })?;
    Ok(missing.map(|it| it.to_string()))
}

fn in_arrow(columns: &[ExactColumn]) -> Vec<ArrowColumn> {
    columns.iter().map(ArrowColumn::of).collect()
}
