//! Columns as Arrow's arrays: the form in which tables cross between Python and Rust.
//!
//! They come by `import` from a stream, or from `numpy`. They leave by `export`, for `numpy`, or as
//! a file.

mod batches;
mod export;
mod import;
mod numpy;
mod opaque;
mod sliced_text;

use std::path::PathBuf;
use std::sync::Arc;

use polars_arrow::array::ArrayRef;
use polars_arrow::datatypes::{ArrowDataType, Field};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use skywander::ErrorKind;
use skywander::binding::ArrowColumn;
use skywander::polars::prelude::{CompatLevel, DataFrame};

use crate::arrays::Items;
use crate::errors::{Failure, Outcome};
use crate::work::{at_once, in_pool};

/// A column of a type that polars does not know. It spoils no other.
#[derive(Clone)]
struct Unknown {
    name: String,
    /// In words for people.
    dtype: String,
}

#[pyclass(frozen, from_py_object, module = "skywander._native")]
#[derive(Clone)]
pub struct Frame {
    columns: Arc<[Result<ArrowColumn, Unknown>]>,
    #[pyo3(get)]
    height: usize,
}

impl Frame {
    /// The columns must have one length.
    pub fn of(columns: Vec<ArrowColumn>) -> Self {
        let pieces = columns.first().into_iter().flat_map(|it| &it.pieces);
        Self {
            height: pieces.map(|it| it.len()).sum(),
            columns: columns.into_iter().map(Ok).collect(),
        }
    }

    pub fn of_arrays<'a>(arrays: impl IntoIterator<Item = (&'a str, ArrayRef)>) -> Self {
        let column = |(name, array)| ArrowColumn::new(name, array);
        Self::of(arrays.into_iter().map(column).collect())
    }

    pub fn of_polars(frame: DataFrame) -> Self {
        let columns = frame.columns().iter();
        Self::of_arrays(columns.map(|it| {
            (
                it.name().as_str(),
                it.clone().rechunk_to_arrow(CompatLevel::oldest()),
            )
        }))
    }

    /// One whose values can be read, or else the name of its type.
    pub fn column_at(&self, position: usize) -> Result<ArrowColumn, String> {
        match &self.columns[position] {
            Ok(column) => opaque::with_values(column),
            Err(unknown) => Err(unknown.dtype.clone()),
        }
    }

    fn readable_column(&self, position: usize) -> Outcome<ArrowColumn> {
        let column = self.column_at(position);
        column.map_err(|dtype| unreadable(self.names()[position], &dtype))
    }

    /// All its columns, as they are handed on.
    fn known_columns(&self) -> Outcome<Vec<ArrowColumn>> {
        let known = |column: &Result<_, Unknown>| {
            column.clone().map_err(|it| unreadable(&it.name, &it.dtype))
        };
        self.columns.iter().map(known).collect()
    }
}

fn unreadable(name: &str, dtype: &str) -> Failure {
    let advice =
        format!("column `{name}`: its type, {dtype}, cannot be read. Cast it, or leave it out");
    Failure::new(ErrorKind::BadColumn, advice)
}

#[pymethods]
impl Frame {
    /// Reads all of what `__arrow_c_stream__` has returned.
    #[staticmethod]
    fn from_stream(capsule: &Bound<PyCapsule>) -> PyResult<Self> {
        import::import(capsule)
    }

    /// One column, which shares the array's memory. `kind` is NumPy's name for its type.
    #[staticmethod]
    fn from_numbers(
        kind: &str,
        values: &Bound<PyAny>,
        nulls: Option<Items<u8>>,
        zone: Option<&str>,
    ) -> PyResult<Self> {
        Ok(Self::of_arrays([(
            "",
            numpy::numbers(kind, values, nulls.as_deref(), zone)?,
        )]))
    }

    /// One column of text. A negative code is a null. With `is_ordered`, the words are categories.
    #[staticmethod]
    fn from_words(
        codes: Items<i32>,
        words: Vec<String>,
        is_ordered: Option<bool>,
    ) -> PyResult<Self> {
        Ok(Self::of_arrays([(
            "",
            at_once(|| numpy::words(&codes, &words, is_ordered))?,
        )]))
    }

    /// The columns of all the frames, which must have one height, under these names.
    #[staticmethod]
    fn side_by_side(frames: Vec<Self>, names: Vec<String>) -> Self {
        let columns = frames.iter().flat_map(|it| it.columns.iter().cloned());
        let named = columns.zip(names).map(|(column, name)| match column {
            Ok(ArrowColumn { field, pieces }) => {
                let field = Field {
                    name: name.into(),
                    ..field
                };
                Ok(ArrowColumn { field, pieces })
            }
            Err(unknown) => Err(Unknown { name, ..unknown }),
        });
        Self {
            columns: named.collect(),
            height: frames.first().map_or(0, |it| it.height),
        }
    }

    fn names(&self) -> Vec<&str> {
        let names = self.columns.iter().map(|column| match column {
            Ok(known) => known.field.name.as_str(),
            Err(unknown) => unknown.name.as_str(),
        });
        names.collect()
    }

    fn select(&self, position: usize) -> Self {
        Self {
            columns: [self.columns[position].clone()].into(),
            height: self.height,
        }
    }

    fn is_readable(&self, position: usize) -> bool {
        self.column_at(position).is_ok()
    }

    /// Whether the column holds times with a zone.
    fn is_zoned(&self, position: usize) -> bool {
        let column = self.columns[position].as_ref();
        column.is_ok_and(|it| matches!(it.field.dtype, ArrowDataType::Timestamp(_, Some(_))))
    }

    fn take(&self, py: Python, positions: Items<i64>) -> PyResult<Self> {
        let columns = self.known_columns()?;
        in_pool(py, Some(1), move || {
            Ok(Self::of(
                columns
                    .iter()
                    .map(|it| batches::take(it, &positions))
                    .collect(),
            ))
        })
    }

    /// The capsule for `__arrow_c_stream__`.
    fn to_stream<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        let stream = at_once(|| Ok(export::Stream::of(&self.known_columns()?)))?;
        PyCapsule::new_with_value(py, stream, export::CAPSULE_NAME)
    }

    /// One column in NumPy's terms: see `Frame.to_numpy` in the stubs.
    fn to_numpy<'py>(&self, py: Python<'py>, position: usize) -> PyResult<Bound<'py, PyAny>> {
        let column = self.readable_column(position)?;
        let plain = in_pool(py, Some(1), move || numpy::Plain::of(&column))?;
        plain.into_python(py)
    }

    /// As a stream in Arrow's IPC format.
    fn write(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let columns = (0..self.columns.len()).map(|it| self.readable_column(it));
        let columns = columns.collect::<Outcome<Vec<_>>>()?;
        in_pool(py, Some(1), move || {
            batches::write(&path, &columns).map_err(|cause| {
                Failure::new(
                    ErrorKind::Io,
                    format!("cannot write {}: {cause}", path.display()),
                )
            })
        })
    }
}
