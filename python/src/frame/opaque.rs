//! Intervals and decimals of 256 bits. polars cannot pass them through Arrow's C interface, so they
//! are held as their bytes, under a field that still has their own type.

use polars_arrow::array::{ArrayRef, FixedSizeBinaryArray, PrimitiveArray};
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, IntervalUnit, TimeUnit};
use skywander::binding::ArrowColumn;

const MICROS_PER_DAY: i64 = 86_400_000_000;

/// That of the pieces of a column of this type.
pub fn held_type(dtype: &Arrow) -> Arrow {
    let held = |part: &Field| Field {
        dtype: held_type(&part.dtype),
        ..part.clone()
    };
    match dtype {
        Arrow::Interval(IntervalUnit::YearMonth) => Arrow::FixedSizeBinary(4),
        Arrow::Interval(IntervalUnit::DayTime) => Arrow::FixedSizeBinary(8),
        Arrow::Interval(IntervalUnit::MonthDayNano) => Arrow::FixedSizeBinary(16),
        Arrow::Decimal256(..) => Arrow::FixedSizeBinary(32),
        Arrow::List(item) => Arrow::List(held(item).into()),
        Arrow::LargeList(item) => Arrow::LargeList(held(item).into()),
        Arrow::FixedSizeList(item, size) => Arrow::FixedSizeList(held(item).into(), *size),
        Arrow::Map(entry, is_sorted) => Arrow::Map(held(entry).into(), *is_sorted),
        Arrow::Struct(parts) => Arrow::Struct(parts.iter().map(held).collect()),
        same => same.clone(),
    }
}

/// The column with pieces that have its field's type, or else the name of that type.
pub fn with_values(column: &ArrowColumn) -> Result<ArrowColumn, String> {
    let Field { name, dtype, .. } = &column.field;
    match dtype {
        _ if held_type(dtype) == *dtype => Ok(column.clone()),
        // This is how DuckDB gives the difference of two times.
        Arrow::Interval(IntervalUnit::MonthDayNano) => {
            let pieces: Option<Vec<_>> = column.pieces.iter().map(durations).collect();
            Ok(ArrowColumn {
                field: Field::new(name.clone(), Arrow::Duration(TimeUnit::Microsecond), true),
                pieces: pieces.ok_or("an interval of months, which differ in length")?,
            })
        }
        Arrow::Decimal256(..) if let Some(digits) = column.as_text() => {
            Ok(ArrowColumn::new(name, digits.boxed()))
        }
        _ => Err("which has intervals or very wide decimals".to_owned()),
    }
}

/// `None` if one has months, or is too long.
fn durations(intervals: &ArrayRef) -> Option<ArrayRef> {
    let micros = |bytes: &[u8]| {
        let (months, rest) = bytes.split_first_chunk()?;
        let (days, nanos) = rest.split_first_chunk()?;
        let days = i64::from(i32::from_ne_bytes(*days)).checked_mul(MICROS_PER_DAY)?;
        let micros = days.checked_add(i64::from_ne_bytes(nanos.try_into().ok()?) / 1000)?;
        (i32::from_ne_bytes(*months) == 0).then_some(micros)
    };
    let cells = intervals
        .as_any()
        .downcast_ref::<FixedSizeBinaryArray>()?
        .iter();
    let cells: Option<Vec<_>> = cells
        .map(|cell| cell.map_or(Some(None), |it| micros(it).map(Some)))
        .collect();
    Some(
        PrimitiveArray::from(cells?)
            .to(Arrow::Duration(TimeUnit::Microsecond))
            .boxed(),
    )
}
