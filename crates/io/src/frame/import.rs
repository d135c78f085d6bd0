//! The columns of polars to ours.

use std::fmt::Write;
use std::sync::Arc;

use polars::prelude::{
    self as pl, BinaryChunked, CategoricalPhysical, ChunkedArray, DataFrame, DataType,
    Float32Chunked, Int64Chunked, Int128Chunked, PolarsNumericType, PolarsResult, TimeUnit,
};
use skywander_query::table::build::{FileDecimal, RawColumn, RawTable, TableBuilder};
use skywander_query::table::cell::MICROS_PER_DAY;
use skywander_query::table::{Column, NULL_INTEGER, Table, Text};
use skywander_query::text::printable;

use crate::error::{ColumnFault, Fault, ReadError};
use crate::files::hexadecimal;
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
    let raw = RawTable {
        rows: frame.height(),
        columns: frame.columns().iter().map(to_raw_column).collect(),
        notes: Vec::new(),
    };
    Ok(builder.build(&builder.all_columns(), raw))
}

fn to_raw_column(column: &pl::Column) -> RawColumn {
    match catch_panic(|| to_column(column)) {
        Some(Ok(column)) => Ok(column),
        Some(Err(_)) | None => Err(Arc::new(ColumnFault::UnsupportedType {
            dtype: column.dtype().to_string(),
        })),
    }
}

/// Text stays text here. Durations and times of day become minutes.
pub fn to_column(column: &pl::Column) -> PolarsResult<Column> {
    Ok(match column.dtype() {
        DataType::Int8 => integers(column.i8()?),
        DataType::Int16 => integers(column.i16()?),
        DataType::Int32 => integers(column.i32()?),
        DataType::Int64 => integers(column.i64()?),
        DataType::Int128 => integers(column.i128()?),
        DataType::UInt8 => integers(column.u8()?),
        DataType::UInt16 => integers(column.u16()?),
        DataType::UInt32 => integers(column.u32()?),
        DataType::UInt64 => integers(column.u64()?),
        DataType::Decimal(_, 0) => integers(column.decimal()?.physical()),
        DataType::Decimal(_, scale) => decimals(column.decimal()?.physical(), *scale),
        DataType::Float32 => short_floats(column.f32()?),
        DataType::Float64 => Column::Number(map_values(column.f64()?, f64::NAN, |it| it)),
        DataType::Date => {
            let micros = |days| i64::from(days).saturating_mul(MICROS_PER_DAY);
            Column::Time(map_values(column.date()?.physical(), NULL_INTEGER, micros))
        }
        DataType::Datetime(unit, _) => {
            let micros = |time| to_micros(time, *unit);
            Column::Time(map_values(
                column.datetime()?.physical(),
                NULL_INTEGER,
                micros,
            ))
        }
        DataType::Duration(unit) => minutes(column.duration()?.physical(), *unit),
        DataType::Time => {
            let times = column.as_materialized_series().time()?;
            minutes(times.physical(), TimeUnit::Nanoseconds)
        }
        DataType::Boolean => {
            let word = |truth| if truth { "true" } else { "false" };
            Column::Text(column.bool()?.iter().map(|it| it.map(word)).collect())
        }
        DataType::String => Column::Text(column.str()?.iter().collect()),
        DataType::Categorical(..) | DataType::Enum(..) => Column::Text(categories(column)?),
        DataType::Binary => Column::Text(binary(column.binary()?)),
        // What remains is rare, or has no text either.
        dtype if dtype.is_float() => to_column(&column.cast(&DataType::Float64)?)?,
        _ => Column::Text(
            column
                .strict_cast(&DataType::String)?
                .str()?
                .iter()
                .collect(),
        ),
    })
}

/// What `convert` makes of each value, and `null` for each null.
fn map_values<T: PolarsNumericType, U: Copy>(
    values: &ChunkedArray<T>,
    null: U,
    mut convert: impl FnMut(T::Native) -> U,
) -> Vec<U> {
    let mut converted = Vec::with_capacity(values.len());
    for chunk in values.downcast_iter() {
        let values = chunk.values().iter().copied();
        match chunk.validity() {
            None => converted.extend(values.map(&mut convert)),
            Some(validity) => converted.extend(
                (values.zip(validity))
                    .map(|(value, is_valid)| if is_valid { convert(value) } else { null }),
            ),
        }
    }
    converted
}

/// If any is past 64 bits, all keep their digits as text.
fn integers<T>(values: &ChunkedArray<T>) -> Column
where
    T: PolarsNumericType<Native: TryInto<i64> + ToString>,
{
    let mut all_fit = true;
    let integers = map_values(values, NULL_INTEGER, |value| {
        let integer = value.try_into();
        all_fit &= integer.is_ok();
        integer.unwrap_or(NULL_INTEGER)
    });
    if all_fit {
        return Column::Integer(integers);
    }
    let digits = values.iter().map(|value| Some(value?.to_string()));
    Column::Text(digits.collect())
}

/// Each is stored as an integer, with `scale` digits after the decimal mark.
fn decimals(values: &Int128Chunked, scale: usize) -> Column {
    let divisor = 10i128.pow(scale as u32) as f64;
    Column::Number(map_values(values, f64::NAN, |it| it as f64 / divisor))
}

/// They go by way of their shortest digits. Widening alone would turn 0.1 into 0.10000000149.
fn short_floats(values: &Float32Chunked) -> Column {
    let mut digits = String::new();
    Column::Number(map_values(values, f64::NAN, |value| {
        digits.clear();
        let _ = write!(digits, "{value}");
        digits.parse().unwrap_or(f64::NAN)
    }))
}

#[inline]
fn to_micros(time: i64, unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::Nanoseconds => time.div_euclid(1000),
        TimeUnit::Microseconds => time,
        TimeUnit::Milliseconds => time.saturating_mul(1000),
    }
}

fn minutes(durations: &Int64Chunked, unit: TimeUnit) -> Column {
    const MICROS_PER_MINUTE: f64 = 6e7;
    let minutes = |duration| match to_micros(duration, unit) {
        NULL_INTEGER => f64::NAN,
        micros => micros as f64 / MICROS_PER_MINUTE,
    };
    Column::Number(map_values(durations, f64::NAN, minutes))
}

fn categories(column: &pl::Column) -> PolarsResult<Text> {
    Ok(match column.dtype().cat_physical()? {
        CategoricalPhysical::U8 => column.cat8()?.iter_str().collect(),
        CategoricalPhysical::U16 => column.cat16()?.iter_str().collect(),
        CategoricalPhysical::U32 => column.cat32()?.iter_str().collect(),
    })
}

/// As it is if all of it is UTF-8. UUIDs and hashes are keys like any other, in hexadecimal.
fn binary(cells: &BinaryChunked) -> Text {
    let as_utf8 = cells
        .iter()
        .map(|cell| cell.map(str::from_utf8).transpose());
    let text: Result<Text, _> = as_utf8.collect();
    text.unwrap_or_else(|_| cells.iter().map(|cell| cell.map(hexadecimal)).collect())
}
