//! Cells, keys and warnings as Python's objects.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyTuple};
use skywander::{Value, Warning};

/// A time becomes a `datetime`, or its text beyond the years that Python has.
pub fn cell<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Integer(integer) => integer.into_bound_py_any(py),
        Value::Number(number) => number.into_bound_py_any(py),
        Value::Time(micros) => {
            time(py, *micros).or_else(|_| value.to_string().into_bound_py_any(py))
        }
        _ => value.to_string().into_bound_py_any(py),
    }
}

fn time(py: Python<'_>, micros: i64) -> PyResult<Bound<'_, PyAny>> {
    let module = py.import("datetime")?;
    let since = module.call_method1("timedelta", (0, 0, micros))?;
    module.call_method1("datetime", (1970, 1, 1))?.add(since)
}

pub fn cells<'py>(py: Python<'py>, values: &[Value]) -> PyResult<Bound<'py, PyTuple>> {
    let all: PyResult<Vec<_>> = values.iter().map(|it| cell(py, it)).collect();
    PyTuple::new(py, all?)
}

pub fn messages(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(ToString::to_string).collect()
}

/// As 64-bit integers, for NumPy.
pub fn positions<'py>(py: Python<'py>, rows: &[usize]) -> Bound<'py, PyByteArray> {
    let bytes = Vec::from_iter(rows.iter().map(|&row| (row as i64).to_ne_bytes()));
    PyByteArray::new(py, bytes.as_flattened())
}

/// A `dict` with these keys, of values that may differ in type.
macro_rules! dict {
    ($py:expr, $($key:literal: $value:expr),+ $(,)?) => {{
        let dict = pyo3::types::PyDict::new($py);
        $(dict.set_item($key, $value)?;)+
        dict
    }};
}

pub(crate) use dict;
