//! Arrow's arrays from NumPy's, and back, for where no library of Arrow is installed.

use itertools::Itertools;
use polars_arrow::array::{
    Array, ArrayRef, BooleanArray, DictionaryArray, PrimitiveArray, Utf8Array,
};
use polars_arrow::bitmap::Bitmap;
use polars_arrow::datatypes::{ArrowDataType as Arrow, PhysicalType, TimeUnit};
use polars_arrow::match_integer_type;
use polars_arrow::types::NativeType;
use polars_buffer::{Buffer, SharedStorage};
use pyo3::IntoPyObjectExt;
use pyo3::buffer::Element;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use skywander::ErrorKind;
use skywander::binding::ArrowColumn;

use crate::arrays::Items;
use crate::errors::{Failure, Outcome};
use crate::values::dict;

const UNITS: [(&str, TimeUnit); 4] = [
    ("s", TimeUnit::Second),
    ("ms", TimeUnit::Millisecond),
    ("us", TimeUnit::Microsecond),
    ("ns", TimeUnit::Nanosecond),
];

/// Truths come as bytes, and times and durations as 64-bit integers.
pub fn numbers(
    kind: &str,
    values: &Bound<PyAny>,
    nulls: Option<&[u8]>,
    zone: Option<&str>,
) -> PyResult<ArrayRef> {
    let with_unit = |prefix: &str| {
        let unit = kind.strip_prefix(prefix)?.strip_suffix(']')?;
        UNITS
            .iter()
            .find(|(name, _)| *name == unit)
            .map(|&(_, unit)| unit)
    };
    let array = match (kind, with_unit("datetime64["), with_unit("timedelta64[")) {
        ("float64", ..) => shared::<f64>(Arrow::Float64, values)?,
        ("float32", ..) => shared::<f32>(Arrow::Float32, values)?,
        ("int64", ..) => shared::<i64>(Arrow::Int64, values)?,
        ("uint64", ..) => shared::<u64>(Arrow::UInt64, values)?,
        ("bool", ..) => {
            let truths = values
                .extract::<Items<u8>>()?
                .iter()
                .map(|it| *it != 0)
                .collect();
            BooleanArray::new(Arrow::Boolean, truths, None).boxed()
        }
        (_, Some(unit), _) => shared::<i64>(Arrow::Timestamp(unit, zone.map(Into::into)), values)?,
        (_, _, Some(unit)) => shared::<i64>(Arrow::Duration(unit), values)?,
        _ => return Err(Failure::internal(format!("an array of {kind} was not converted")).into()),
    };
    let validity = nulls.map(|nulls| Bitmap::from_iter(nulls.iter().map(|it| *it == 0)));
    Ok(array.with_validity(validity))
}

fn shared<T: NativeType + Element>(dtype: Arrow, values: &Bound<PyAny>) -> PyResult<ArrayRef> {
    let items: Items<T> = values.extract()?;
    let slice = std::ptr::from_ref::<[T]>(&items);
    // SAFETY: the values are the NumPy array's, which stays where it is while `items` lives.
    let storage = unsafe { SharedStorage::from_slice_with_owner(&*slice, items) };
    Ok(PrimitiveArray::new(dtype, Buffer::from_storage(storage), None).boxed())
}

pub fn words(codes: &[i32], words: &[String], is_ordered: Option<bool>) -> Outcome<ArrayRef> {
    let codes = codes.iter().map(|&code| (code >= 0).then_some(code));
    let Some(is_ordered) = is_ordered else {
        let cells = codes.map(|code| Some(&words[code? as usize]));
        return Ok(Utf8Array::<i64>::from_iter(cells).boxed());
    };
    let categories = Utf8Array::<i64>::from_slice(words).boxed();
    let dictionary =
        DictionaryArray::try_from_keys(PrimitiveArray::from_iter(codes), categories, is_ordered);
    Ok(dictionary.map_err(Failure::internal)?.boxed())
}

/// A column in a form that NumPy or a list can hold.
pub enum Plain {
    Numbers {
        /// NumPy's name for their type.
        kind: String,
        bytes: Vec<u8>,
        /// A byte for each row, which is 1 for a null.
        nulls: Vec<u8>,
        zone: Option<String>,
    },
    Text {
        /// `text`, `category`, or `spelt` if the cells were something else.
        kind: &'static str,
        cells: Utf8Array<i64>,
        categories: Vec<String>,
        is_ordered: bool,
    },
}

impl Plain {
    pub fn of(column: &ArrowColumn) -> Outcome<Self> {
        let pieces = &column.pieces;
        let unit_name = |unit| UNITS.iter().find(|it| it.1 == unit).map_or("", |it| it.0);
        let (kind, bytes) = match column.field.dtype {
            Arrow::Float64 => ("float64".into(), bytes_of::<f64>(pieces)),
            Arrow::Float32 => ("float32".into(), bytes_of::<f32>(pieces)),
            Arrow::Int64 => ("int64".into(), bytes_of::<i64>(pieces)),
            Arrow::Int32 => ("int32".into(), bytes_of::<i32>(pieces)),
            Arrow::Int16 => ("int16".into(), bytes_of::<i16>(pieces)),
            Arrow::Int8 => ("int8".into(), bytes_of::<i8>(pieces)),
            Arrow::UInt64 => ("uint64".into(), bytes_of::<u64>(pieces)),
            Arrow::UInt32 => ("uint32".into(), bytes_of::<u32>(pieces)),
            Arrow::UInt16 => ("uint16".into(), bytes_of::<u16>(pieces)),
            Arrow::UInt8 => ("uint8".into(), bytes_of::<u8>(pieces)),
            Arrow::Boolean => {
                let truths = of_type::<BooleanArray>(pieces).flat_map(|it| it.values().iter());
                ("bool".into(), truths.map(u8::from).collect())
            }
            Arrow::Date32 => {
                let days = of_type::<PrimitiveArray<i32>>(pieces).flat_map(|it| it.values().iter());
                (
                    "datetime64[D]".into(),
                    days.flat_map(|&it| i64::from(it).to_ne_bytes()).collect(),
                )
            }
            Arrow::Timestamp(unit, _) => (
                format!("datetime64[{}]", unit_name(unit)),
                bytes_of::<i64>(pieces),
            ),
            Arrow::Duration(unit) => (
                format!("timedelta64[{}]", unit_name(unit)),
                bytes_of::<i64>(pieces),
            ),
            _ => return Self::of_text(column),
        };
        let nulls = pieces
            .iter()
            .flat_map(|it| (0..it.len()).map(|row| u8::from(it.is_null(row))));
        let zone = match &column.field.dtype {
            Arrow::Timestamp(_, zone) => zone.as_ref().map(ToString::to_string),
            _ => None,
        };
        Ok(Self::Numbers {
            kind,
            bytes,
            nulls: nulls.collect(),
            zone,
        })
    }

    fn of_text(column: &ArrowColumn) -> Outcome<Self> {
        let is_text = |dtype: &Arrow| {
            matches!(
                dtype,
                Arrow::Utf8 | Arrow::LargeUtf8 | Arrow::Utf8View | Arrow::Null
            )
        };
        let (kind, is_ordered) = match &column.field.dtype {
            Arrow::Dictionary(_, words, is_ordered) if is_text(words) => ("category", *is_ordered),
            dtype if is_text(dtype) => ("text", false),
            _ => ("spelt", false),
        };
        let cells = column.as_text().ok_or_else(|| {
            let name = &column.field.name;
            Failure::new(
                ErrorKind::BadColumn,
                format!("column `{name}`: NumPy has no such type. Use `to_arrow`"),
            )
        })?;
        let lists = column.pieces.iter().filter_map(|it| categories_of(&**it));
        let categories = lists.flat_map(|it| it.iter().flatten().map(str::to_owned).collect_vec());
        Ok(Self::Text {
            kind,
            cells,
            categories: categories.unique().collect(),
            is_ordered,
        })
    }

    pub fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        match self {
            Self::Numbers {
                kind,
                bytes,
                nulls,
                zone,
            } => dict!(py,
                "kind": kind, "bytes": PyByteArray::new(py, &bytes),
                "nulls": PyByteArray::new(py, &nulls), "zone": zone,
            ),
            Self::Text {
                kind,
                cells,
                categories,
                is_ordered,
            } => dict!(py,
                "kind": kind, "cells": cells.iter().collect_vec(),
                "categories": categories, "ordered": is_ordered,
            ),
        }
        .into_bound_py_any(py)
    }
}

fn categories_of(array: &dyn Array) -> Option<Utf8Array<i64>> {
    let PhysicalType::Dictionary(key) = array.dtype().to_physical_type() else {
        return None;
    };
    let words = match_integer_type!(key, |$K| array.as_any().downcast_ref::<DictionaryArray<$K>>()?.values());
    ArrowColumn::new("", words.clone()).as_text()
}

fn of_type<A: 'static>(pieces: &[ArrayRef]) -> impl Iterator<Item = &A> {
    pieces.iter().filter_map(|it| it.as_any().downcast_ref())
}

fn bytes_of<T: NativeType>(pieces: &[ArrayRef]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for value in of_type::<PrimitiveArray<T>>(pieces).flat_map(|it| it.values().iter()) {
        bytes.extend_from_slice(value.to_le_bytes().as_ref());
    }
    bytes
}
