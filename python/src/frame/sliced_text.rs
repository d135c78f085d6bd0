//! Works round a fault of polars-arrow 0.55. It exports a slice of text or bytes with its offset
//! applied twice, so that the consumer reads other rows, or past the end.

use polars_arrow::array::{
    ArrayRef, BinaryArray, DictionaryArray, FixedSizeListArray, ListArray, MapArray, StructArray,
    Utf8Array,
};
use polars_arrow::datatypes::PhysicalType;
use polars_arrow::match_integer_type;
use polars_arrow::offset::{Offset, OffsetsBuffer};

/// The same values, with the offsets of all text and bytes in it at the start of their buffers.
pub fn safe_to_export(array: &ArrayRef) -> ArrayRef {
    let (dtype, validity) = (array.dtype().clone(), array.validity().cloned());
    match dtype.to_physical_type() {
        PhysicalType::Utf8 => text::<i32>(of(array)),
        PhysicalType::LargeUtf8 => text::<i64>(of(array)),
        PhysicalType::Binary => bytes::<i32>(of(array)),
        PhysicalType::LargeBinary => bytes::<i64>(of(array)),
        PhysicalType::List => list::<i32>(of(array)),
        PhysicalType::LargeList => list::<i64>(of(array)),
        PhysicalType::FixedSizeList => {
            let items = safe_to_export(of::<FixedSizeListArray>(array).values());
            FixedSizeListArray::new(dtype, array.len(), items, validity).boxed()
        }
        PhysicalType::Struct => {
            let parts = of::<StructArray>(array).values().iter().map(safe_to_export);
            StructArray::new(dtype, array.len(), parts.collect(), validity).boxed()
        }
        PhysicalType::Map => {
            let map: &MapArray = of(array);
            MapArray::new(
                dtype,
                map.offsets().clone(),
                safe_to_export(map.field()),
                validity,
            )
            .boxed()
        }
        PhysicalType::Dictionary(key) => match_integer_type!(key, |$K| {
            let old: &DictionaryArray<$K> = of(array);
            let new = DictionaryArray::try_new(dtype, old.keys().clone(), safe_to_export(old.values()));
            new.expect("each key still has its value").boxed()
        }),
        _ => array.clone(),
    }
}

fn of<A: 'static>(array: &ArrayRef) -> &A {
    array
        .as_any()
        .downcast_ref()
        .expect("an array has the layout of its type")
}

fn text<O: Offset>(array: &Utf8Array<O>) -> ArrayRef {
    let (dtype, offsets, values, validity) = array.clone().into_inner();
    // SAFETY: they are the same offsets into the same text. A check would read all of it for each slice.
    unsafe { Utf8Array::new_unchecked(dtype, unsliced(offsets), values, validity) }.boxed()
}

fn bytes<O: Offset>(array: &BinaryArray<O>) -> ArrayRef {
    let (dtype, offsets, values, validity) = array.clone().into_inner();
    BinaryArray::new(dtype, unsliced(offsets), values, validity).boxed()
}

fn list<O: Offset>(array: &ListArray<O>) -> ArrayRef {
    let (dtype, items, offsets, validity) = array.clone().into_inner();
    ListArray::new(dtype, offsets, safe_to_export(&items), validity).boxed()
}

fn unsliced<O: Offset>(offsets: OffsetsBuffer<O>) -> OffsetsBuffer<O> {
    match offsets.buffer().offset() {
        0 => offsets,
        _ => offsets.to_vec().try_into().expect("they still ascend"),
    }
}
