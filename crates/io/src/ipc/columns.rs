//! The arrays of one field as a column of ours.

use std::sync::Arc;

use itertools::Itertools;
use polars_arrow::array::{Array, ArrayRef, DictionaryArray, FixedSizeBinaryArray, PrimitiveArray};
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, PhysicalType};
use polars_arrow::match_integer_type;
use polars_arrow::types::{NativeType, i256};
use skywander_query::table::Column;
use skywander_query::table::build::{Declared, Dictionary, RawTable, Wanted};

use crate::error::ColumnFault;
use crate::exact::{
    ExactColumn, UUID, array_of, cell_at, is_extension, plain_field, stored_field, words_of,
};
use crate::frame::{Meaning, to_column};

/// `found` has an entry for each of `wanted`.
pub fn raw_table(
    rows: usize,
    wanted: &[Wanted],
    found: Vec<Result<(Column, Option<Declared>), ColumnFault>>,
) -> RawTable {
    let mut table = RawTable {
        rows,
        ..RawTable::default()
    };
    for (wanted, found) in wanted.iter().zip(found) {
        table.add(wanted.position, found.map_err(|fault| Arc::new(fault) as _));
    }
    table
}

/// With the order of its categories, if it declares one.
pub fn column_with_order(
    field: &Field,
    arrays: &[ArrayRef],
) -> Result<(Column, Option<Declared>), ColumnFault> {
    let order = categories(field, arrays).filter(|(_, is_ordered)| *is_ordered);
    let declared = order.map(|(levels, _)| Declared::Order(levels));
    Ok((column_of(field, arrays)?, declared))
}

/// `rows` must be sorted, and in the arrays.
pub fn exact_column_of(
    field: &Field,
    arrays: &[ArrayRef],
    rows: &[usize],
) -> Result<ExactColumn, ColumnFault> {
    let plain = plain_field(field).ok_or_else(unknown_type)?;
    let mut cells = Vec::with_capacity(rows.len());
    let mut first_row = 0;
    for array in arrays {
        let end = first_row + array.len();
        let wanted = rows[cells.len()..].iter().take_while(|row| **row < end);
        cells.extend(wanted.map(|row| cell_at(&**array, row - first_row)));
        first_row = end;
    }
    let mut column = ExactColumn::new(&field.name, plain.dtype, cells);
    let in_arrow = column.original.in_arrow.insert(field.clone());
    let categories = categories(field, arrays);
    if let Arrow::Dictionary(_, _, is_ordered) = &mut in_arrow.dtype {
        *is_ordered &= matches!(categories, Some((_, true)));
    }
    column.original.categories = categories.map(|(all, _)| all);
    Ok(column)
}

fn column_of(field: &Field, arrays: &[ArrayRef]) -> Result<Column, ColumnFault> {
    let plain = plain_field(field).ok_or_else(unknown_type)?;
    let meaning = meaning_of(&plain.dtype).ok_or_else(|| ColumnFault::UnsupportedType {
        dtype: "a list, a map or a struct".to_owned(),
    })?;
    if let Some(pieces) = arrays
        .iter()
        .map(|it| words(&**it))
        .collect::<Option<Vec<_>>>()
    {
        let mut all = Dictionary::default();
        pieces.into_iter().for_each(|piece| all.append(piece));
        return Ok(Column::Text(all.finish()));
    }
    let stored = stored_field(&plain).dtype;
    let as_stored = |array: &ArrayRef| match array.dtype().to_storage() {
        Arrow::Utf8 | Arrow::LargeUtf8 => array.clone(),
        dtype if *dtype == stored => array.clone(),
        // The rarer layouts go by way of their cells.
        _ => {
            let cells = (0..array.len())
                .map(|row| cell_at(&**array, row))
                .collect_vec();
            array_of(&stored, &cells.iter().collect_vec())
        }
    };
    to_column(&arrays.iter().map(as_stored).collect_vec(), meaning)
}

/// polars cannot read a decimal of 256 bits, but it can read its bytes.
pub fn as_decoded(field: &Field) -> Field {
    let mut decoded = field.clone();
    if let Arrow::Decimal256(..) = field.dtype {
        decoded.dtype = Arrow::FixedSizeBinary(32);
    }
    decoded
}

/// Undoes [`as_decoded`].
pub fn as_declared(field: &Field, arrays: Vec<ArrayRef>) -> Vec<ArrayRef> {
    let as_decimals = |array: ArrayRef| {
        let (Arrow::Decimal256(..), Some(bytes)) = (&field.dtype, array.as_any().downcast_ref())
        else {
            return array;
        };
        let digits = FixedSizeBinaryArray::values(bytes).as_chunks().0.iter();
        let digits = Vec::from_iter(digits.copied().map(i256::from_le_bytes));
        PrimitiveArray::new(
            field.dtype.clone(),
            digits.into(),
            array.validity().cloned(),
        )
        .boxed()
    };
    arrays.into_iter().map(as_decimals).collect()
}

/// For a field that has no plain type.
fn unknown_type() -> ColumnFault {
    let dtype = "which is as rare as unions and intervals are".to_owned();
    ColumnFault::UnsupportedType { dtype }
}

/// Of a plain type.
fn meaning_of(dtype: &Arrow) -> Option<Meaning> {
    Some(match *dtype {
        Arrow::LargeList(_) | Arrow::Map(..) | Arrow::Struct(_) => return None,
        Arrow::Null => Meaning::Nothing,
        Arrow::Boolean => Meaning::Truth,
        Arrow::Float16 | Arrow::Float32 | Arrow::Float64 => Meaning::Float,
        Arrow::Decimal(_, scale) | Arrow::Decimal256(_, scale) => Meaning::Decimal(scale),
        Arrow::Date32 => Meaning::Date,
        Arrow::Timestamp(unit, _) => Meaning::Timestamp(unit),
        Arrow::Time32(unit) | Arrow::Time64(unit) | Arrow::Duration(unit) => {
            Meaning::Duration(unit)
        }
        Arrow::Utf8View => Meaning::Text,
        Arrow::BinaryView | Arrow::FixedSizeBinary(_) => Meaning::Bytes,
        _ if is_extension(dtype, UUID) => Meaning::Uuid,
        _ => Meaning::Integer,
    })
}

/// The cells of a dictionary of text.
fn words(array: &dyn Array) -> Option<Dictionary> {
    let PhysicalType::Dictionary(key) = array.dtype().to_physical_type() else {
        return None;
    };
    let words = words_of(array).filter(|words| !words.is_empty())?;
    match_integer_type!(key, |$K| {
        let keys = array.as_any().downcast_ref::<DictionaryArray<$K>>()?.keys_iter();
        Some(Dictionary::of(keys.map(|key| words.get(key?))))
    })
}

/// The categories of a dictionary of text, and whether the file gives them that order.
fn categories(field: &Field, arrays: &[ArrayRef]) -> Option<(Vec<String>, bool)> {
    let Arrow::Dictionary(_, values, is_ordered) = &field.dtype else {
        return None;
    };
    if !matches!(**values, Arrow::Utf8 | Arrow::LargeUtf8 | Arrow::Utf8View) {
        return None;
    }
    let lists: Vec<Vec<String>> = arrays
        .iter()
        .map(|it| words_of(&**it))
        .dedup()
        .collect::<Option<_>>()?;
    let all = lists.iter().flatten().unique().cloned().collect_vec();
    // A stream may add to its dictionary, but may also start another.
    let has_one_order = lists.iter().all(|list| all.starts_with(list));
    Some((all, has_one_order && (*is_ordered || field.is_enum())))
}
