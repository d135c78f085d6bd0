//! Writes a stream of Arrow's C interface.
//!
//! polars' writer converts each batch inside the consumer's call, where a panic would end the process.
//! Here all are converted beforehand, and the callbacks only move them out.

use std::ffi::{CStr, c_char, c_int};
use std::{ptr, vec};

use polars_arrow::array::{ArrayRef, StructArray};
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field};
use polars_arrow::ffi::{ArrowArray, ArrowSchema, export_array_to_c, export_field_to_c};
use skywander::binding::ArrowColumn;

use super::batches::batches;
use super::sliced_text::safe_to_export;

pub const CAPSULE_NAME: &CStr = c"arrow_array_stream";

/// An `ArrowArrayStream`.
#[repr(C)]
pub struct Stream {
    get_schema: unsafe extern "C" fn(*mut Self, *mut ArrowSchema) -> c_int,
    get_next: unsafe extern "C" fn(*mut Self, *mut ArrowArray) -> c_int,
    get_last_error: unsafe extern "C" fn(*mut Self) -> *const c_char,
    /// `None` once it has been released, or a consumer has moved it.
    release: Option<unsafe extern "C" fn(*mut Self)>,
    contents: *mut Contents,
}

struct Contents {
    schema: Field,
    batches: vec::IntoIter<ArrowArray>,
}

// SAFETY: it alone points to its contents, which any thread may have.
unsafe impl Send for Stream {}

impl Stream {
    pub fn of(columns: &[ArrowColumn]) -> Self {
        let fields = columns.iter().map(|it| it.field.clone()).collect();
        let schema = Field::new("".into(), Arrow::Struct(fields), false);
        // If this panics, it does so here.
        drop(export_field_to_c(&schema));
        let batches = Vec::from_iter(batches(columns).into_iter().map(exported)).into_iter();
        Self {
            get_schema,
            get_next,
            get_last_error,
            release: Some(release),
            contents: Box::into_raw(Box::new(Contents { schema, batches })),
        }
    }
}

/// An array has no type of its own in the interface, so bytes pass for whatever the schema says.
fn exported((rows, arrays): (usize, Vec<ArrayRef>)) -> ArrowArray {
    let field = |array: &ArrayRef| Field::new("".into(), array.dtype().clone(), true);
    let dtype = Arrow::Struct(arrays.iter().map(field).collect());
    export_array_to_c(safe_to_export(
        &StructArray::new(dtype, rows, arrays, None).boxed(),
    ))
}

impl Drop for Stream {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: it has been neither released nor moved.
            unsafe { release(self) }
        }
    }
}

// A consumer calls these only on a stream that is not released, and with room for the result.

unsafe extern "C" fn get_schema(stream: *mut Stream, out: *mut ArrowSchema) -> c_int {
    unsafe { out.write(export_field_to_c(&(*(*stream).contents).schema)) };
    0
}

unsafe extern "C" fn get_next(stream: *mut Stream, out: *mut ArrowArray) -> c_int {
    unsafe {
        let next = (*(*stream).contents).batches.next();
        out.write(next.unwrap_or_else(ArrowArray::empty));
    }
    0
}

unsafe extern "C" fn get_last_error(_: *mut Stream) -> *const c_char {
    ptr::null()
}

unsafe extern "C" fn release(stream: *mut Stream) {
    unsafe {
        drop(Box::from_raw((*stream).contents));
        (*stream).release = None;
    }
}
