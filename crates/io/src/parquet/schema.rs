//! How each column of a Parquet file is to be decoded, and what its values then mean.

use polars_arrow::datatypes::{ArrowDataType as Arrow, ArrowSchema, Field, IntervalUnit, TimeUnit};
use polars_parquet::parquet::schema::types::PrimitiveType;
use polars_parquet::read::schema::{
    parquet_to_arrow_schema, read_custom_key_value_metadata, read_schema_from_metadata,
};
use polars_parquet::read::{FileMetadata, ParquetType, PhysicalType, PrimitiveLogicalType};

use super::footer::Footer;
use crate::error::ColumnFault;
use crate::frame::Meaning;
use crate::panics::catch_panic;

pub struct Schema {
    pub names: Vec<String>,
    /// One for each name.
    pub columns: Vec<Result<Leaf, Undecodable>>,
    /// Whether the file has an Arrow schema that makes no sense to polars.
    pub lost_arrow_schema: bool,
}

/// A column that has one value in each row.
pub struct Leaf {
    /// Its place among the chunks of a row group.
    pub index: usize,
    pub stored: PrimitiveType,
    /// What polars is to decode it to.
    pub decoded: Arrow,
    pub meaning: Meaning,
    /// What it was before it was written, if Arrow wrote it.
    pub in_arrow: Option<Field>,
}

#[derive(Clone, Copy)]
pub enum Undecodable {
    Nested,
    NewerType,
}

impl From<Undecodable> for ColumnFault {
    fn from(cause: Undecodable) -> Self {
        let dtype = match cause {
            Undecodable::Nested => "a list, a map or a struct",
            Undecodable::NewerType => "which is as new as variant and geometry are",
        };
        let dtype = dtype.to_owned();
        Self::UnsupportedType { dtype }
    }
}

impl Schema {
    pub fn of(footer: &Footer) -> Self {
        let arrow = arrow_schema(&footer.metadata);
        let fields = footer.metadata.schema().fields();
        let mut columns = Vec::new();
        let mut index = 0;
        for field in fields {
            let in_arrow = arrow.iter().flatten().find_map(|it| it.get(field.name()));
            let is_newer = footer.of_newer_types.iter().any(|it| it == field.name());
            columns.push(match Leaf::of(field, index, in_arrow) {
                _ if is_newer => Err(Undecodable::NewerType),
                leaf => leaf.ok_or(Undecodable::Nested),
            });
            index += count_leaves(field);
        }
        Self {
            names: fields.iter().map(|it| it.name().to_owned()).collect(),
            columns,
            lost_arrow_schema: arrow.is_none(),
        }
    }
}

/// `None` if there is one that cannot be read.
fn arrow_schema(metadata: &FileMetadata) -> Option<Option<ArrowSchema>> {
    let mut notes = read_custom_key_value_metadata(metadata.key_value_metadata());
    catch_panic(|| read_schema_from_metadata(&mut notes))?.ok()
}

pub fn count_leaves(field: &ParquetType) -> usize {
    match field {
        ParquetType::PrimitiveType(_) => 1,
        ParquetType::GroupType { fields, .. } => fields.iter().map(count_leaves).sum(),
    }
}

impl Leaf {
    /// Parquet's own types come first, since Arrow's may have another unit than what is stored.
    fn of(field: &ParquetType, index: usize, in_arrow: Option<&Field>) -> Option<Self> {
        let ParquetType::PrimitiveType(stored) = field else {
            return None;
        };
        let declared = parquet_to_arrow_schema(std::slice::from_ref(field));
        let declared = declared.iter_values().next()?.dtype.clone();
        let (decoded, meaning) = match stored.logical_type {
            Some(PrimitiveLogicalType::Float16) => (Arrow::Float16, Meaning::Float),
            Some(PrimitiveLogicalType::Uuid) => (declared, Meaning::Uuid),
            Some(PrimitiveLogicalType::Unknown) => (declared, Meaning::Nothing),
            _ => match in_arrow.and_then(|it| only_in_arrow(&declared, &it.dtype)) {
                Some(found) => found,
                None => by_declared_type(declared, stored.physical_type)?,
            },
        };
        Some(Self {
            index,
            stored: stored.clone(),
            decoded,
            meaning,
            in_arrow: in_arrow.cloned(),
        })
    }
}

/// The types that Parquet lacks, and that are stored as bare integers or bytes.
fn only_in_arrow(declared: &Arrow, in_arrow: &Arrow) -> Option<(Arrow, Meaning)> {
    let meaning = match (declared, in_arrow) {
        (Arrow::FixedSizeBinary(16), Arrow::Int128 | Arrow::UInt128) => {
            return Some((in_arrow.clone(), Meaning::Integer));
        }
        (Arrow::Int64, Arrow::Duration(unit)) | (Arrow::Int32, Arrow::Time32(unit)) => {
            Meaning::Duration(*unit)
        }
        (Arrow::Int64, Arrow::Timestamp(unit, _)) => Meaning::Timestamp(*unit),
        (Arrow::Int64, Arrow::Date64) => Meaning::Timestamp(TimeUnit::Millisecond),
        _ => return None,
    };
    Some((declared.clone(), meaning))
}

fn by_declared_type(declared: Arrow, physical: PhysicalType) -> Option<(Arrow, Meaning)> {
    let meaning = match (&declared, physical) {
        (Arrow::Decimal(_, scale), PhysicalType::FixedLenByteArray(length @ 17..)) => {
            return Some((Arrow::FixedSizeBinary(length), Meaning::Decimal(*scale)));
        }
        (Arrow::Decimal(39.., scale), PhysicalType::ByteArray) => {
            return Some((Arrow::BinaryView, Meaning::Decimal(*scale)));
        }
        (Arrow::Interval(IntervalUnit::MonthDayMillis), _) => {
            return Some((Arrow::FixedSizeBinary(12), Meaning::Interval));
        }
        (Arrow::Decimal(_, scale), _) => Meaning::Decimal(*scale),
        (Arrow::Float32 | Arrow::Float64, _) => Meaning::Float,
        (Arrow::Boolean, _) => Meaning::Truth,
        (Arrow::Date32, _) => Meaning::Date,
        (Arrow::Timestamp(unit, _), _) => Meaning::Timestamp(*unit),
        (Arrow::Time32(unit) | Arrow::Time64(unit), _) => Meaning::Duration(*unit),
        (Arrow::Utf8View, _) => Meaning::Text,
        (Arrow::BinaryView | Arrow::FixedSizeBinary(_), _) => Meaning::Bytes,
        (Arrow::LargeList(_), _) => return None,
        _ => Meaning::Integer,
    };
    Some((declared, meaning))
}
