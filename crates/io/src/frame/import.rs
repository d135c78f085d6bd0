//! The columns of polars to ours.

use std::sync::Arc;

use polars::prelude::{self as pl, CategoricalPhysical, DataFrame, DataType, PolarsResult};
use polars_arrow::datatypes::TimeUnit;
use skywander_query::table::build::{Declared, FileDecimal, RawColumn, RawTable, TableBuilder};
use skywander_query::table::{Column, Table, Text};
use skywander_query::text::printable;

use super::arrays::{Meaning, to_column};
use crate::error::{ColumnFault, Fault, ReadError};
use crate::limits::{Limit, MAX_COLUMNS, MAX_ROWS};
use crate::options::ReadOptions;
use crate::panics::catch_panic;

/// The table that the frame would give if it were read from a Parquet file with these options.
/// `origin` is what messages call it.
///
/// A column of a type that is not supported, such as lists, is an error only for whoever uses it.
pub fn to_table(
    origin: &str,
    frame: &DataFrame,
    options: &ReadOptions,
) -> Result<Table, ReadError> {
    let origin = printable(origin);
    if frame.width() > MAX_COLUMNS {
        return Err(Fault::TooLarge(Limit::TypedColumns).in_file(&origin));
    }
    if frame.height() > MAX_ROWS {
        return Err(Fault::TooLarge(Limit::Rows).in_file(&origin));
    }
    let conventions = options.conventions(FileDecimal::Assumed);
    let builder = TableBuilder::for_typed(&origin, &frame.get_column_names(), conventions);
    let order = |(position, column): (usize, &pl::Column)| {
        Some((position, Declared::Order(levels_of(column.dtype())?)))
    };
    let raw = RawTable {
        rows: frame.height(),
        columns: frame.columns().iter().map(to_raw_column).collect(),
        declared: (frame.columns().iter().enumerate().filter_map(order)).collect(),
        ..RawTable::default()
    };
    Ok(builder.build(&builder.all_columns(), raw))
}

/// The categories of an enum, lowest first.
pub fn levels_of(dtype: &DataType) -> Option<Vec<String>> {
    let DataType::Enum(levels, _) = dtype else {
        return None;
    };
    Some((levels.categories().values_iter().map(str::to_owned)).collect())
}

fn to_raw_column(column: &pl::Column) -> RawColumn {
    let convert = || match meaning_of(column.dtype()) {
        Some(meaning) => to_column(column.as_materialized_series().chunks(), meaning).ok(),
        None => as_text(column).ok().map(Column::Text),
    };
    match catch_panic(convert).flatten() {
        Some(column) => Ok(column),
        None => Err(Arc::new(ColumnFault::UnsupportedType {
            dtype: column.dtype().to_string(),
        })),
    }
}

fn meaning_of(dtype: &DataType) -> Option<Meaning> {
    Some(match dtype {
        _ if dtype.is_integer() => Meaning::Integer,
        _ if dtype.is_float() => Meaning::Float,
        DataType::Decimal(_, scale) => Meaning::Decimal(*scale),
        DataType::Date => Meaning::Date,
        DataType::Datetime(unit, _) => Meaning::Timestamp(unit.to_arrow()),
        DataType::Duration(unit) => Meaning::Duration(unit.to_arrow()),
        DataType::Time => Meaning::Duration(TimeUnit::Nanosecond),
        DataType::Boolean => Meaning::Truth,
        DataType::String => Meaning::Text,
        DataType::Binary => Meaning::Bytes,
        DataType::Null => Meaning::Nothing,
        _ => return None,
    })
}

fn as_text(column: &pl::Column) -> PolarsResult<Text> {
    Ok(match column.dtype().cat_physical() {
        Ok(CategoricalPhysical::U8) => column.cat8()?.iter_str().collect(),
        Ok(CategoricalPhysical::U16) => column.cat16()?.iter_str().collect(),
        Ok(CategoricalPhysical::U32) => column.cat32()?.iter_str().collect(),
        // What remains is rare, or has no text either.
        Err(_) => (column.strict_cast(&DataType::String)?.str()?.iter()).collect(),
    })
}
