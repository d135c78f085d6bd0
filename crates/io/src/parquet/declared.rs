//! The types that a written file declares for a column of a plain type.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::PolarsResult;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field};
use polars_parquet::parquet::schema::Repetition;
use polars_parquet::parquet::schema::types::{
    GroupConvertedType, GroupLogicalType, PrimitiveConvertedType, PrimitiveLogicalType,
};
use polars_parquet::read::ParquetType;
use polars_parquet::write::{SchemaDescriptor, to_parquet_type};

use crate::exact::{INTERVAL, UUID, is_extension, stored_field};

/// The `original` one, if its values are stored as ours are.
pub fn parquet_type(field: &Field, original: Option<&ParquetType>) -> PolarsResult<ParquetType> {
    let mut ours = to_parquet_type(&stored_field(field))?;
    annotate(&mut ours, &field.dtype);
    let storage = |declared: &ParquetType| {
        let schema = SchemaDescriptor::new("".into(), vec![declared.clone()]);
        let leaves = schema.columns().iter().map(|leaf| &leaf.descriptor);
        let leaves = leaves.map(|it| {
            (
                it.primitive_type.physical_type,
                it.max_def_level,
                it.max_rep_level,
            )
        });
        (declared.name().to_owned(), leaves.collect_vec())
    };
    let original = original.filter(|it| storage(it) == storage(&ours));
    Ok(original.cloned().unwrap_or(ours))
}

/// Says what the bytes and lists of a stored type stand for.
fn annotate(stored: &mut ParquetType, dtype: &Arrow) {
    match stored {
        ParquetType::PrimitiveType(leaf) => match *dtype {
            Arrow::Decimal256(digits, scale) => {
                leaf.logical_type = Some(PrimitiveLogicalType::Decimal(digits, scale));
                leaf.converted_type = Some(PrimitiveConvertedType::Decimal(digits, scale));
            }
            _ if is_extension(dtype, UUID) => leaf.logical_type = Some(PrimitiveLogicalType::Uuid),
            _ => {}
        },
        ParquetType::GroupType {
            fields,
            logical_type,
            converted_type,
            ..
        } => match dtype {
            Arrow::Struct(parts) => {
                for (field, part) in fields.iter_mut().zip(parts) {
                    annotate(field, &part.dtype);
                }
            }
            Arrow::LargeList(item) => annotate(&mut children(&mut fields[0])[0], &item.dtype),
            // A list of entries has the same levels as a map, which lacks the group round each.
            Arrow::Map(entry, _) => {
                let entry_group = &mut children(&mut fields[0])[0];
                annotate(entry_group, &entry.dtype);
                let pair = children(entry_group).to_vec();
                let name = "key_value".into();
                fields[0] =
                    ParquetType::from_group(name, Repetition::Repeated, None, None, pair, None);
                *logical_type = Some(GroupLogicalType::Map);
                *converted_type = Some(GroupConvertedType::Map);
            }
            _ => {}
        },
    }
}

fn children(group: &mut ParquetType) -> &mut [ParquetType] {
    match group {
        ParquetType::GroupType { fields, .. } => fields,
        ParquetType::PrimitiveType(_) => &mut [],
    }
}

/// The `original` one, or else one in the layouts that every version of Arrow knows.
pub fn arrow_field(field: &Field, original: Option<&Field>) -> Field {
    let mut declared = original.map_or_else(|| portable(field), without_repeated_notes);
    declared.name = field.name.clone();
    declared.is_nullable = field.is_nullable;
    declared
}

fn portable(field: &Field) -> Field {
    let dtype = match &field.dtype {
        Arrow::Utf8View => Arrow::Utf8,
        Arrow::BinaryView => Arrow::Binary,
        Arrow::LargeList(item) => Arrow::List(Box::new(portable(item))),
        Arrow::Map(entry, is_sorted) => Arrow::Map(Box::new(portable(entry)), *is_sorted),
        Arrow::Struct(fields) => Arrow::Struct(fields.iter().map(portable).collect()),
        interval if is_extension(interval, INTERVAL) => interval.to_storage().clone(),
        other => other.clone(),
    };
    Field::new(field.name.clone(), dtype, field.is_nullable)
}

/// polars has an extension both in the type and in the notes that it came from, and writes both.
fn without_repeated_notes(field: &Field) -> Field {
    let mut field = field.clone();
    if let (Arrow::Extension(_), Some(notes)) = (&field.dtype, &mut field.metadata) {
        Arc::make_mut(notes).retain(|key, _| !key.starts_with("ARROW:extension:"));
    }
    field
}
