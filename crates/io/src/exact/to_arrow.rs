//! Cells of a plain type to Arrow's arrays.

use polars_arrow::array::{
    ArrayRef, BinaryViewArray, BooleanArray, DictionaryArray, FixedSizeBinaryArray, ListArray,
    NullArray, PrimitiveArray, StructArray, Utf8ViewArray,
};
use polars_arrow::bitmap::Bitmap;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, PhysicalType, PrimitiveType};
use polars_arrow::offset::Offsets;
use polars_arrow::types::NativeType;
use polars_utils::float16::pf16;
use rustc_hash::FxHashMap;

use super::column::Cell;

/// The field of the arrays that [`array_of`] makes. polars writes no maps, extensions or wide
/// decimals, but it writes the lists and bytes that they are stored as.
pub fn stored_field(field: &Field) -> Field {
    let dtype = match field.dtype.to_storage() {
        Arrow::Decimal256(..) => Arrow::FixedSizeBinary(32),
        Arrow::LargeList(item) | Arrow::Map(item, _) => {
            Arrow::LargeList(Box::new(stored_part(item)))
        }
        Arrow::Struct(fields) => Arrow::Struct(fields.iter().map(stored_part).collect()),
        other => other.clone(),
    };
    Field::new(field.name.clone(), dtype, field.is_nullable)
}

/// Nor does it write bytes of a fixed length inside a list or a struct. It stores its widest
/// integers as 16 of them, which serves for UUIDs.
fn stored_part(part: &Field) -> Field {
    let mut stored = stored_field(part);
    match stored.dtype {
        Arrow::FixedSizeBinary(16) => stored.dtype = Arrow::Int128,
        Arrow::FixedSizeBinary(_) => stored.dtype = Arrow::BinaryView,
        _ => {}
    }
    stored
}

/// `dtype` is that of a [`stored_field`].
pub fn array_of(dtype: &Arrow, cells: &[&Cell]) -> ArrayRef {
    let validity: Bitmap = cells.iter().map(|cell| **cell != Cell::Null).collect();
    let validity = Some(validity).filter(|it| it.unset_bits() > 0);
    match (dtype, dtype.to_physical_type()) {
        (_, PhysicalType::Primitive(primitive)) => {
            numbers(dtype, primitive, cells).with_validity(validity)
        }
        (Arrow::Boolean, _) => {
            let truths = cells.iter().map(|cell| **cell == Cell::Truth(true));
            BooleanArray::new(Arrow::Boolean, truths.collect(), validity).boxed()
        }
        (Arrow::Utf8View, _) => {
            Utf8ViewArray::from_slice(Vec::from_iter(cells.iter().map(|it| text_in(it)))).boxed()
        }
        (Arrow::BinaryView, _) => {
            BinaryViewArray::from_slice(Vec::from_iter(cells.iter().map(|it| bytes_in(it)))).boxed()
        }
        (Arrow::FixedSizeBinary(width), _) => {
            let bytes = fixed_width(cells, *width).into();
            FixedSizeBinaryArray::new(dtype.clone(), bytes, validity).boxed()
        }
        (Arrow::LargeList(item), _) => {
            let lengths = cells.iter().map(|cell| items_in(cell).len());
            let offsets = Offsets::<i64>::try_from_lengths(lengths).expect("they are in memory");
            let items = Vec::from_iter(cells.iter().flat_map(|cell| items_in(cell)));
            let items = array_of(&item.dtype, &items);
            ListArray::new(dtype.clone(), offsets.into(), items, validity).boxed()
        }
        (Arrow::Struct(fields), _) => {
            let array = |(index, field): (usize, &Field)| {
                let parts = (cells.iter()).map(|it| items_in(it).get(index).unwrap_or(&Cell::Null));
                let array = array_of(&field.dtype, &Vec::from_iter(parts));
                // Where the struct is null, a required field has a value that counts for nothing.
                if field.is_nullable {
                    array
                } else {
                    array.with_validity(None)
                }
            };
            let arrays = fields.iter().enumerate().map(array).collect();
            StructArray::new(dtype.clone(), cells.len(), arrays, validity).boxed()
        }
        _ => NullArray::new(Arrow::Null, cells.len()).boxed(),
    }
}

/// Cells of text, each of which must be among the `categories`.
pub fn dictionary_of(categories: &[String], cells: &[&Cell]) -> ArrayRef {
    let codes: FxHashMap<&str, u32> = categories.iter().map(String::as_str).zip(0..).collect();
    let keys: PrimitiveArray<u32> = cells.iter().map(|it| Some(codes[text_in(it)?])).collect();
    let words = Utf8ViewArray::from_slice_values(categories).boxed();
    let dictionary = DictionaryArray::try_from_keys(keys, words, false);
    dictionary.expect("each key has its word").boxed()
}

pub(super) fn text_in(cell: &Cell) -> Option<&str> {
    match cell {
        Cell::Text(text) => Some(text),
        _ => None,
    }
}

fn bytes_in(cell: &Cell) -> Option<&[u8]> {
    match cell {
        Cell::Bytes(bytes) => Some(bytes),
        _ => None,
    }
}

/// None, unless it is nested.
pub fn items_in(cell: &Cell) -> &[Cell] {
    match cell {
        Cell::Nested(items) => items,
        _ => &[],
    }
}

/// Only a decimal may be shorter, and its sign fills the rest.
fn fixed_width(cells: &[&Cell], width: usize) -> Vec<u8> {
    let mut all = Vec::with_capacity(cells.len() * width);
    for cell in cells {
        let bytes = bytes_in(cell).unwrap_or_default();
        let is_negative = bytes.first().is_some_and(|byte| *byte >= 0x80);
        let sign = if is_negative { 0xff } else { 0 };
        all.resize(all.len() + width - bytes.len(), sign);
        all.extend(bytes);
    }
    all
}

/// With 0 for each null. Every value must fit the type.
fn numbers(dtype: &Arrow, primitive: PrimitiveType, cells: &[&Cell]) -> ArrayRef {
    fn array<T: NativeType>(dtype: &Arrow, values: impl Iterator<Item = T>) -> ArrayRef {
        PrimitiveArray::new(dtype.clone(), Vec::from_iter(values).into(), None).boxed()
    }
    let integers = cells.iter().map(|cell| match cell {
        Cell::Integer(integer) => *integer,
        Cell::Bytes(bytes) => bytes[..].try_into().map_or(0, i128::from_be_bytes),
        _ => 0,
    });
    let floats = cells.iter().map(|cell| match cell {
        Cell::Float(float) => *float,
        _ => 0.0,
    });
    match primitive {
        PrimitiveType::Float16 => array(dtype, floats.map(pf16::from)),
        PrimitiveType::Float32 => array(dtype, floats.map(|it| it as f32)),
        PrimitiveType::Float64 => array(dtype, floats),
        PrimitiveType::Int8 => array(dtype, integers.map(|it| it as i8)),
        PrimitiveType::Int16 => array(dtype, integers.map(|it| it as i16)),
        PrimitiveType::Int32 => array(dtype, integers.map(|it| it as i32)),
        PrimitiveType::Int64 => array(dtype, integers.map(|it| it as i64)),
        PrimitiveType::UInt8 => array(dtype, integers.map(|it| it as u8)),
        PrimitiveType::UInt16 => array(dtype, integers.map(|it| it as u16)),
        PrimitiveType::UInt32 => array(dtype, integers.map(|it| it as u32)),
        PrimitiveType::UInt64 => array(dtype, integers.map(|it| it as u64)),
        PrimitiveType::UInt128 => array(dtype, integers.map(i128::cast_unsigned)),
        _ => array(dtype, integers),
    }
}
