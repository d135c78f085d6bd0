//! The plain type of a column, from what polars decodes it to and what the file says beside that.

use itertools::Itertools;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, TimeUnit};
use polars_parquet::parquet::schema::types::{GroupConvertedType, GroupLogicalType};
use polars_parquet::read::ParquetType;

use super::schema::Leaf;
use crate::exact::{INTERVAL, UUID, extension};
use crate::frame::{MAX_DECIMAL_DIGITS, Meaning};

/// The plain type of a column that is decoded as bare bytes.
pub fn only_in_parquet(leaf: &Leaf, declared: &Arrow) -> Option<Arrow> {
    match (leaf.meaning, declared) {
        (Meaning::Uuid, Arrow::FixedSizeBinary(16)) => Some(extension(UUID, 16)),
        (Meaning::Interval, _) => Some(extension(INTERVAL, 12)),
        (_, Arrow::Decimal(digits, scale @ ..=MAX_DECIMAL_DIGITS)) if leaf.decoded != *declared => {
            Some(Arrow::Decimal256(*digits, *scale))
        }
        _ => None,
    }
}

/// Adds to a plain type what only Arrow's schema says: which integers are durations, and zones.
pub fn refined(plain: Arrow, stored: Option<&ParquetType>, in_arrow: Option<&Field>) -> Arrow {
    let in_arrow = in_arrow.map(|field| match field.dtype.to_storage() {
        Arrow::Dictionary(_, values, _) => values,
        other => other,
    });
    let child = |mut field: Field, stored, in_arrow| {
        field.dtype = refined(field.dtype, stored, in_arrow);
        field
    };
    match (plain, in_arrow) {
        (Arrow::Int64, Some(time @ (Arrow::Duration(_) | Arrow::Timestamp(..))))
        | (Arrow::Int32, Some(time @ Arrow::Time32(_))) => time.clone(),
        (Arrow::Int64, Some(Arrow::Date64)) => Arrow::Timestamp(TimeUnit::Millisecond, None),
        (Arrow::Timestamp(unit, _), Some(Arrow::Timestamp(_, zone))) => {
            Arrow::Timestamp(unit, zone.clone())
        }
        // polars calls it `+00:00`.
        (Arrow::Timestamp(unit, Some(_)), _) => Arrow::Timestamp(unit, Some("UTC".into())),
        (Arrow::Struct(fields), _) => {
            let part = |(index, field)| {
                let in_arrow = match in_arrow {
                    Some(Arrow::Struct(parts)) => parts.get(index),
                    _ => None,
                };
                child(
                    field,
                    stored.and_then(|it| children(it).get(index)),
                    in_arrow,
                )
            };
            Arrow::Struct(fields.into_iter().enumerate().map(part).collect())
        }
        (Arrow::LargeList(item), _) => {
            let in_arrow = match in_arrow {
                Some(
                    Arrow::List(item)
                    | Arrow::LargeList(item)
                    | Arrow::FixedSizeList(item, _)
                    | Arrow::Map(item, _),
                ) => Some(&**item),
                _ => None,
            };
            let repeated = stored.and_then(|it| children(it).first());
            if stored.is_some_and(is_map) {
                return Arrow::Map(Box::new(child(*item, repeated, in_arrow)), false);
            }
            let element = repeated.and_then(|it| children(it).iter().exactly_one().ok());
            Arrow::LargeList(Box::new(child(*item, element, in_arrow)))
        }
        (plain, _) => plain,
    }
}

fn children(stored: &ParquetType) -> &[ParquetType] {
    match stored {
        ParquetType::GroupType { fields, .. } => fields,
        ParquetType::PrimitiveType(_) => &[],
    }
}

/// polars decodes it as a list of its entries.
fn is_map(stored: &ParquetType) -> bool {
    let ParquetType::GroupType {
        logical_type,
        converted_type,
        fields,
        ..
    } = stored
    else {
        return false;
    };
    let is_called_so = *logical_type == Some(GroupLogicalType::Map)
        || *converted_type == Some(GroupConvertedType::Map);
    is_called_so
        && fields
            .first()
            .is_some_and(|entry| children(entry).len() == 2)
}
