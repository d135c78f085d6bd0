//! Skylines and layers of a NumPy array, which is read where it lies.

use std::ops::Deref;
use std::slice;

use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use skywander::binding;
use skywander::skyline::{Rows, Work, variant};

use crate::errors::{Failure, Outcome};
use crate::work::{Threads, at_once, in_pool, is_own_pool};

/// Up to so many values take less time than it takes to get the GIL back from another thread.
const MAX_VALUES_WITH_GIL: usize = 4096;
/// Up to so many take a few milliseconds at most, and other threads would not help.
const MAX_VALUES_AT_ONCE: usize = 32_768;

/// The items of a contiguous array, which stays alive and in place for as long as this does.
pub struct Items<T: Element>(PyBuffer<T>);

impl<'py, T: Element> FromPyObject<'_, 'py> for Items<T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let buffer = PyBuffer::get(&array)?;
        if !buffer.is_c_contiguous() {
            return Err(Failure::internal("an array is not contiguous").into());
        }
        Ok(Self(buffer))
    }
}

impl<T: Element> Deref for Items<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self.0.item_count() {
            0 => &[],
            // SAFETY: PyO3 has checked the type and the alignment, and `extract` the layout. As with
            // NumPy's own functions, the caller must not write to the array meanwhile.
            count => unsafe { slice::from_raw_parts(self.0.buf_ptr().cast(), count) },
        }
    }
}

/// A byte for each row, which is 1 in the skyline. `None` if a value is not finite.
#[pyfunction]
pub fn is_skyline<'py>(
    py: Python<'py>,
    array: Items<f64>,
    maximised: Vec<usize>,
    threads: Threads,
) -> PyResult<Option<Bound<'py, PyByteArray>>> {
    solve(py, array, maximised, threads, |rows| {
        let auto = variant("auto").expect("it is built in");
        let mut mask = vec![0; rows.len()];
        for index in auto.skyline(rows, &mut Work::default()) {
            mask[index] = 1;
        }
        mask
    })
}

/// Each row's layer as a 64-bit integer. `None` if a value is not finite.
#[pyfunction]
pub fn layers<'py>(
    py: Python<'py>,
    array: Items<f64>,
    maximised: Vec<usize>,
    threads: Threads,
) -> PyResult<Option<Bound<'py, PyByteArray>>> {
    solve(py, array, maximised, threads, |rows| {
        let layers = binding::layers(rows).into_iter();
        Vec::from_iter(layers.map(|it| i64::from(it).to_ne_bytes())).into_flattened()
    })
}

fn solve<'py>(
    py: Python<'py>,
    array: Items<f64>,
    maximised: Vec<usize>,
    threads: Threads,
    answer: fn(Rows) -> Vec<u8>,
) -> PyResult<Option<Bound<'py, PyByteArray>>> {
    let dimensions = array.0.shape().last().copied().unwrap_or(1);
    let work = move |values: &[f64]| -> Outcome<_> {
        let turned = (!maximised.is_empty()).then(|| turned(values, dimensions, &maximised));
        let rows = Rows::new(turned.as_deref().unwrap_or(values), dimensions);
        Ok(rows.ok().map(answer))
    };
    let bytes = if array.len() > MAX_VALUES_AT_ONCE || !is_own_pool() {
        in_pool(py, threads, move || work(&array))?
    } else if array.len() > MAX_VALUES_WITH_GIL {
        py.detach(|| at_once(|| work(&array)))?
    } else {
        at_once(|| work(&array))?
    };
    Ok(bytes.map(|it| PyByteArray::new(py, &it)))
}

/// A copy in which smaller is better.
fn turned(values: &[f64], dimensions: usize, maximised: &[usize]) -> Vec<f64> {
    /// Enough for the loop to take several values at a time, however short a row is.
    const ROWS_AT_A_TIME: usize = 32;
    let mut signs = vec![1.0; dimensions];
    maximised.iter().for_each(|&it| signs[it] = -1.0);
    let signs = signs.repeat(ROWS_AT_A_TIME);
    let mut turned = Vec::with_capacity(values.len());
    for chunk in values.chunks(signs.len()) {
        // Adding 0 makes -0 into 0.
        turned.extend(
            chunk
                .iter()
                .zip(&signs)
                .map(|(value, sign)| value * sign + 0.0),
        );
    }
    turned
}
