//! Reads a stream of Arrow's C interface.
//!
//! polars' reader takes a batch as one array, so a single column of a type that it does not know
//! would spoil the table. Here each column is moved out of its batch, as the specification allows,
//! and imported by itself. That needs the fields of the C structs, which polars keeps private.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::{ptr, slice};

use polars_arrow::datatypes::ArrowDataType as Arrow;
use polars_arrow::ffi::{self, ArrowArray, ArrowArrayStream, ArrowSchema};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use skywander::ErrorKind;
use skywander::binding::ArrowColumn;
use skywander::binding::interrupt::outcome_of;

use super::export::CAPSULE_NAME;
use super::opaque::held_type;
use super::{Frame, Unknown};
use crate::errors::{Failure, Outcome};

/// The start of an `ArrowSchema`.
#[repr(C)]
struct SchemaHead {
    format: *const c_char,
    name: *const c_char,
    metadata: *const c_char,
    flags: i64,
    n_children: i64,
    children: *const *const ArrowSchema,
}

/// The start of an `ArrowArray`.
#[repr(C)]
struct ArrayHead {
    length: i64,
    null_count: i64,
    offset: i64,
    n_buffers: i64,
    n_children: i64,
    buffers: *const *const c_void,
    children: *const *mut ArrowArray,
    dictionary: *const ArrowArray,
    release: *const c_void,
}

/// The start of an `ArrowArrayStream`. All are null once it has been released, or moved.
#[repr(C)]
struct StreamHead {
    get_schema: Option<unsafe extern "C" fn(*mut ArrowArrayStream, *mut ArrowSchema) -> c_int>,
    get_next: Option<unsafe extern "C" fn(*mut ArrowArrayStream, *mut ArrowArray) -> c_int>,
    get_last_error: Option<unsafe extern "C" fn(*mut ArrowArrayStream) -> *const c_char>,
    release: *const c_void,
}

/// # Safety
/// `Head` must be the start of `T`.
unsafe fn head<T, Head>(whole: &T) -> &Head {
    unsafe { &*ptr::from_ref(whole).cast() }
}

/// # Safety
/// It must be null, or end with a zero byte.
unsafe fn text(start: *const c_char) -> String {
    match start.is_null() {
        true => String::new(),
        false => unsafe { CStr::from_ptr(start) }
            .to_string_lossy()
            .into_owned(),
    }
}

/// # Safety
/// Unless `count` is 0, so many must lie at `first`.
unsafe fn children<'a, T>(first: *const T, count: i64) -> &'a [T] {
    match count {
        ..=0 => &[],
        _ => unsafe { slice::from_raw_parts(first, count as usize) },
    }
}

/// A stream that is ours to read and to release.
struct Stream(ArrowArrayStream);

// Each block below relies on the producer to keep to the interface, as its capsule's name promises.
impl Stream {
    fn take_from(capsule: &Bound<PyCapsule>) -> PyResult<Self> {
        let pointer = capsule.pointer_checked(Some(CAPSULE_NAME))?.cast();
        // SAFETY: the capsule holds a stream, and does not release one that is left empty.
        let stream = Self(unsafe { ptr::replace(pointer.as_ptr(), ArrowArrayStream::empty()) });
        if stream.head().release.is_null() {
            return Err(unreadable("it has been read already").into());
        }
        Ok(stream)
    }

    fn head(&self) -> &StreamHead {
        // SAFETY: that is how a stream starts.
        unsafe { head(&self.0) }
    }

    /// Has one of its functions fill `out`.
    fn fill<T>(
        &mut self,
        function: Option<unsafe extern "C" fn(*mut ArrowArrayStream, *mut T) -> c_int>,
        mut out: T,
    ) -> Outcome<T> {
        let (Some(function), Some(last_error)) = (function, self.head().get_last_error) else {
            return Err(unreadable("it lacks a function"));
        };
        // SAFETY: both are the stream's own, and the message lasts until the next call.
        unsafe {
            match function(&mut self.0, &mut out) {
                0 => Ok(out),
                _ => Err(unreadable(&text(last_error(&mut self.0)))),
            }
        }
    }

    /// With no pieces yet.
    fn columns(&mut self) -> Outcome<Vec<Result<ArrowColumn, Unknown>>> {
        let schema = self.fill(self.head().get_schema, ArrowSchema::empty())?;
        // SAFETY: the schema is filled, and outlives its children here.
        unsafe {
            let table: &SchemaHead = head(&schema);
            if text(table.format) != "+s" {
                return Err(unreadable("it is one column, and a table is needed"));
            }
            let column = |&child: &*const ArrowSchema| match outcome_of(|| {
                ffi::import_field_from_c(&*child)
            }) {
                Ok(Ok(field)) if !has_union(&field.dtype) => Ok(ArrowColumn {
                    field,
                    pieces: Vec::new(),
                }),
                _ => {
                    let child: &SchemaHead = head(&*child);
                    Err(Unknown {
                        name: text(child.name),
                        dtype: format!("`{}` in Arrow's notation", text(child.format)),
                    })
                }
            };
            Ok(children(table.children, table.n_children)
                .iter()
                .map(column)
                .collect())
        }
    }

    /// Adds a piece to each column. Gives their length, or `None` at the end.
    fn read_batch(
        &mut self,
        columns: &mut [Result<ArrowColumn, Unknown>],
    ) -> Outcome<Option<usize>> {
        let batch = self.fill(self.head().get_next, ArrowArray::empty())?;
        // SAFETY: that is how an array starts.
        let table: &ArrayHead = unsafe { head(&batch) };
        if table.release.is_null() {
            return Ok(None);
        }
        if table.n_children as usize != columns.len() {
            return Err(unreadable("a batch has other columns than its schema"));
        }
        // SAFETY: the batch is filled. Its one buffer, unless it is null, says which rows are there.
        let may_lack_rows = unsafe { children(table.buffers, table.n_buffers) }
            .iter()
            .any(|it| !it.is_null());
        if may_lack_rows && table.null_count != 0 {
            return Err(unreadable(
                "whole rows of it are null, so it is a column of structs and no table",
            ));
        }
        let (offset, rows) = (table.offset as usize, table.length as usize);
        // SAFETY: the batch is filled.
        let children = unsafe { children(table.children, table.n_children) };
        for (column, &child) in columns.iter_mut().zip(children) {
            let Ok(known) = column else { continue };
            // SAFETY: the batch does not release a child that is left empty. It has the schema's type.
            let piece = outcome_of(|| unsafe {
                let moved = ptr::replace(child, ArrowArray::empty());
                let piece = ffi::import_array_from_c(moved, held_type(&known.field.dtype));
                piece.map(|it| it.sliced(offset, rows))
            });
            match piece {
                Ok(Ok(piece)) => known.pieces.push(piece),
                _ => {
                    let (name, dtype) = (known.field.name.to_string(), "in this layout".to_owned());
                    *column = Err(Unknown { name, dtype });
                }
            }
        }
        Ok(Some(rows))
    }
}

/// polars misreads the offset of one.
fn has_union(dtype: &Arrow) -> bool {
    match dtype.to_storage() {
        Arrow::Union(_) => true,
        Arrow::Dictionary(_, values, _) => has_union(values),
        Arrow::Struct(parts) => parts.iter().any(|it| has_union(&it.dtype)),
        Arrow::List(item)
        | Arrow::LargeList(item)
        | Arrow::FixedSizeList(item, _)
        | Arrow::Map(item, _) => has_union(&item.dtype),
        _ => false,
    }
}

fn unreadable(cause: &str) -> Failure {
    Failure::new(
        ErrorKind::BadFile,
        format!("the table's Arrow stream cannot be read: {cause}"),
    )
}

/// On this thread, to which the producer may be bound. Ctrl-C stops it between two batches.
pub fn import(capsule: &Bound<PyCapsule>) -> PyResult<Frame> {
    let py = capsule.py();
    let mut stream = Stream::take_from(capsule)?;
    let mut columns = py.detach(|| stream.columns())?;
    let mut height = 0;
    loop {
        let read = py.detach(|| stream.read_batch(&mut columns));
        // A producer that has met the signal itself reports it as an error of its own.
        py.check_signals()?;
        let Some(rows) = read? else {
            let columns = columns.into();
            return Ok(Frame { columns, height });
        };
        height += rows;
    }
}
