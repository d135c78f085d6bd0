//! Arrow's arrays to cells. Arrow has several layouts for one kind of value, and the *plain* type
//! is the one of them that is written to Parquet.

use polars_arrow::array::{
    Array, BinaryArray, BinaryViewArray, BooleanArray, DictionaryArray, FixedSizeBinaryArray,
    FixedSizeListArray, ListArray, MapArray, PrimitiveArray, StructArray, Utf8Array, Utf8ViewArray,
};
use polars_arrow::datatypes::{
    ArrowDataType as Arrow, Field, PhysicalType, PrimitiveType, TimeUnit,
};
use polars_arrow::match_integer_type;
use polars_arrow::types::{NativeType, i256};
use polars_utils::float16::pf16;

use super::column::Cell;
use super::types::{UUID, is_extension};
use crate::frame::MAX_DECIMAL_DIGITS;

const MILLIS_PER_DAY: i128 = 86_400_000;

/// `None` for what Parquet cannot hold, such as a union.
pub fn plain_field(field: &Field) -> Option<Field> {
    let dtype = plain_type(&field.dtype)?;
    Some(Field::new(field.name.clone(), dtype, field.is_nullable))
}

fn plain_type(dtype: &Arrow) -> Option<Arrow> {
    Some(match dtype {
        _ if is_extension(dtype, UUID) && *dtype.to_storage() == Arrow::FixedSizeBinary(16) => {
            dtype.clone()
        }
        Arrow::Extension(extension) => plain_type(&extension.inner)?,
        Arrow::Dictionary(_, values, _) => plain_type(values)?,
        Arrow::Utf8 | Arrow::LargeUtf8 => Arrow::Utf8View,
        Arrow::Binary | Arrow::LargeBinary => Arrow::BinaryView,
        Arrow::Decimal32(_, scale)
        | Arrow::Decimal64(_, scale)
        | Arrow::Decimal(_, scale)
        | Arrow::Decimal256(_, scale)
            if *scale > MAX_DECIMAL_DIGITS =>
        {
            return None;
        }
        Arrow::Decimal32(digits, scale) | Arrow::Decimal64(digits, scale) => {
            Arrow::Decimal(*digits, *scale)
        }
        Arrow::Date64 => Arrow::Date32,
        Arrow::Time32(_) => Arrow::Time32(TimeUnit::Millisecond),
        Arrow::Timestamp(TimeUnit::Second, zone) => {
            Arrow::Timestamp(TimeUnit::Millisecond, zone.clone())
        }
        Arrow::List(item) | Arrow::LargeList(item) | Arrow::FixedSizeList(item, _) => {
            // Writers call it `item` or `element`.
            let item = Field::new("element".into(), plain_type(&item.dtype)?, item.is_nullable);
            Arrow::LargeList(Box::new(item))
        }
        Arrow::Map(entry, is_sorted) => Arrow::Map(Box::new(plain_field(entry)?), *is_sorted),
        Arrow::Struct(fields) if !fields.is_empty() => {
            Arrow::Struct(fields.iter().map(plain_field).collect::<Option<_>>()?)
        }
        Arrow::Struct(_) | Arrow::Union(_) | Arrow::Interval(_) | Arrow::Unknown => return None,
        plain => plain.clone(),
    })
}

/// As a value of the array's plain type, which it must have.
pub fn cell_at(array: &dyn Array, row: usize) -> Cell {
    if array.is_null(row) {
        return Cell::Null;
    }
    let text = |text: &str| Cell::Text(text.to_owned());
    let bytes = |bytes: &[u8]| Cell::Bytes(bytes.to_vec());
    let items = |items: Box<dyn Array>| {
        Cell::Nested((0..items.len()).map(|it| cell_at(&*items, it)).collect())
    };
    match array.dtype().to_physical_type() {
        PhysicalType::Null | PhysicalType::Union => Cell::Null,
        PhysicalType::Boolean => Cell::Truth(of::<BooleanArray>(array).value(row)),
        PhysicalType::Primitive(primitive) => number_at(array, primitive, row),
        PhysicalType::Utf8 => text(of::<Utf8Array<i32>>(array).value(row)),
        PhysicalType::LargeUtf8 => text(of::<Utf8Array<i64>>(array).value(row)),
        PhysicalType::Utf8View => text(of::<Utf8ViewArray>(array).value(row)),
        PhysicalType::Binary => bytes(of::<BinaryArray<i32>>(array).value(row)),
        PhysicalType::LargeBinary => bytes(of::<BinaryArray<i64>>(array).value(row)),
        PhysicalType::BinaryView => bytes(of::<BinaryViewArray>(array).value(row)),
        PhysicalType::FixedSizeBinary => bytes(of::<FixedSizeBinaryArray>(array).value(row)),
        PhysicalType::List => items(of::<ListArray<i32>>(array).value(row)),
        PhysicalType::LargeList => items(of::<ListArray<i64>>(array).value(row)),
        PhysicalType::FixedSizeList => items(of::<FixedSizeListArray>(array).value(row)),
        PhysicalType::Map => items(of::<MapArray>(array).value(row)),
        PhysicalType::Struct => {
            let fields = of::<StructArray>(array).values().iter();
            Cell::Nested(fields.map(|field| cell_at(&**field, row)).collect())
        }
        PhysicalType::Dictionary(key) => match_integer_type!(key, |$K| {
            let dictionary = of::<DictionaryArray<$K>>(array);
            cell_at(&**dictionary.values(), dictionary.key_value(row))
        }),
    }
}

/// The categories of a dictionary of text, in their order.
pub fn words_of(array: &dyn Array) -> Option<Vec<String>> {
    let PhysicalType::Dictionary(key) = array.dtype().to_physical_type() else {
        return None;
    };
    let words = match_integer_type!(key, |$K| of::<DictionaryArray<$K>>(array).values());
    let word = |index| match cell_at(&**words, index) {
        Cell::Text(word) => Some(word),
        _ => None,
    };
    (0..words.len()).map(word).collect()
}

/// The array in the layout that its type has.
pub fn of<A: 'static>(array: &dyn Array) -> &A {
    let array = array.as_any().downcast_ref();
    array.expect("an array has the layout of its type")
}

fn number_at(array: &dyn Array, primitive: PrimitiveType, row: usize) -> Cell {
    fn at<T: NativeType>(array: &dyn Array, row: usize) -> T {
        of::<PrimitiveArray<T>>(array).value(row)
    }
    let integer: i128 = match primitive {
        PrimitiveType::Float16 => return Cell::Float(at::<pf16>(array, row).into()),
        PrimitiveType::Float32 => return Cell::Float(at::<f32>(array, row).into()),
        PrimitiveType::Float64 => return Cell::Float(at(array, row)),
        PrimitiveType::Int256 => return Cell::Bytes(at::<i256>(array, row).0.to_be_bytes().into()),
        PrimitiveType::Int8 => at::<i8>(array, row).into(),
        PrimitiveType::Int16 => at::<i16>(array, row).into(),
        PrimitiveType::Int32 => at::<i32>(array, row).into(),
        PrimitiveType::Int64 => at::<i64>(array, row).into(),
        PrimitiveType::Int128 => at(array, row),
        PrimitiveType::UInt8 => at::<u8>(array, row).into(),
        PrimitiveType::UInt16 => at::<u16>(array, row).into(),
        PrimitiveType::UInt32 => at::<u32>(array, row).into(),
        PrimitiveType::UInt64 => at::<u64>(array, row).into(),
        // It keeps its bits, and its type gives them their meaning again.
        PrimitiveType::UInt128 => at::<u128>(array, row).cast_signed(),
        // Intervals have no plain type.
        _ => return Cell::Null,
    };
    Cell::Integer(match array.dtype().to_storage() {
        Arrow::Date64 => integer.div_euclid(MILLIS_PER_DAY),
        Arrow::Time32(TimeUnit::Second) | Arrow::Timestamp(TimeUnit::Second, _) => integer * 1000,
        _ => integer,
    })
}
