//! The plain type that holds the values of two others, and a cell in that type.

use itertools::izip;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, TimeUnit};
use skywander_query::table::cell::MICROS_PER_DAY;
use skywander_query::table::cell::plain::MAX_EXACT_INTEGER;

use crate::exact::{Cell, ExactColumn, items_in, nanos_per_tick, shortest_float};
use crate::frame::digits_of;

/// Those of a decimal of 128 bits.
const MAX_DIGITS: usize = 38;

/// The column's type, with `Null` for each part of it that no cell has a value of.
pub fn type_in_use(column: &ExactColumn) -> Arrow {
    in_use(&column.dtype, column.cells.iter().collect())
}

fn in_use(dtype: &Arrow, mut cells: Vec<&Cell>) -> Arrow {
    cells.retain(|cell| **cell != Cell::Null);
    let part = |field: &Field, cells| {
        let dtype = in_use(&field.dtype, cells);
        let is_nullable = field.is_nullable || dtype == Arrow::Null;
        Field::new(field.name.clone(), dtype, is_nullable)
    };
    match dtype {
        _ if cells.is_empty() => Arrow::Null,
        Arrow::LargeList(item) => {
            let items = cells.into_iter().flat_map(items_in).collect();
            Arrow::LargeList(Box::new(part(item, items)))
        }
        Arrow::Struct(fields) => {
            let at = |index| {
                cells
                    .iter()
                    .filter_map(|it| items_in(it).get(index))
                    .collect()
            };
            let parts = fields.iter().enumerate();
            Arrow::Struct(parts.map(|(index, field)| part(field, at(index))).collect())
        }
        other => other.clone(),
    }
}

/// `None` if they meet only in text.
pub fn wider(a: &Arrow, b: &Arrow) -> Option<Arrow> {
    let finer = |a: &TimeUnit, b: &TimeUnit| std::cmp::min_by_key(*a, *b, |it| nanos_per_tick(*it));
    Some(match (a, b) {
        _ if a == b => a.clone(),
        (Arrow::Null, other) | (other, Arrow::Null) => other.clone(),
        _ if is_integer(a) && is_integer(b) => Arrow::Int64,
        _ if (is_float(a) && is_number(b)) || (is_number(a) && is_float(b)) => Arrow::Float64,
        (Arrow::Duration(a), Arrow::Duration(b)) => Arrow::Duration(finer(a, b)),
        (Arrow::Time32(a) | Arrow::Time64(a), Arrow::Time32(b) | Arrow::Time64(b)) => {
            Arrow::Time64(finer(a, b))
        }
        (Arrow::Timestamp(a, zone), Arrow::Timestamp(b, other)) if zone == other => {
            Arrow::Timestamp(finer(a, b), zone.clone())
        }
        (Arrow::Timestamp(a, Some(_)), Arrow::Timestamp(b, Some(_))) => {
            Arrow::Timestamp(finer(a, b), Some("UTC".into()))
        }
        (Arrow::Date32, time @ Arrow::Timestamp(_, None))
        | (time @ Arrow::Timestamp(_, None), Arrow::Date32) => time.clone(),
        (Arrow::LargeList(a), Arrow::LargeList(b)) => {
            Arrow::LargeList(Box::new(wider_field(a, b)?))
        }
        (Arrow::Struct(a), Arrow::Struct(b)) if a.len() == b.len() => Arrow::Struct(
            izip!(a, b)
                .map(|(a, b)| wider_field(a, b))
                .collect::<Option<_>>()?,
        ),
        _ => {
            let ((a_digits, a_scale), (b_digits, b_scale)) =
                (digits_and_scale(a)?, digits_and_scale(b)?);
            let whole = (a_digits.saturating_sub(a_scale)).max(b_digits.saturating_sub(b_scale));
            let scale = Some(a_scale.max(b_scale)).filter(|it| *it <= MAX_DIGITS)?;
            Arrow::Decimal((whole + scale).min(MAX_DIGITS), scale)
        }
    })
}

fn wider_field(a: &Field, b: &Field) -> Option<Field> {
    let dtype = wider(&a.dtype, &b.dtype).filter(|_| a.name == b.name)?;
    Some(Field::new(
        a.name.clone(),
        dtype,
        a.is_nullable || b.is_nullable,
    ))
}

/// A cell of its `own` type in a [`wider`] one. `None` if that would change its value.
pub fn converted(cell: &Cell, own: &Arrow, wide: &Arrow) -> Option<Cell> {
    match (cell, own, wide) {
        _ if own == wide || *cell == Cell::Null => Some(cell.clone()),
        (Cell::Nested(items), Arrow::LargeList(own), Arrow::LargeList(wide)) => {
            let items = items
                .iter()
                .map(|it| converted(it, &own.dtype, &wide.dtype));
            items.collect::<Option<_>>().map(Cell::Nested)
        }
        (Cell::Nested(parts), Arrow::Struct(own), Arrow::Struct(wide)) => {
            let parts = izip!(parts, own, wide)
                .map(|(it, own, wide)| converted(it, &own.dtype, &wide.dtype));
            parts.collect::<Option<_>>().map(Cell::Nested)
        }
        (&Cell::Float(float), ..) => Some(Cell::Float(shortest_float(float, own))),
        (Cell::Bytes(digits), Arrow::Decimal256(..), _) => {
            converted_integer(digits_of(digits).parse().ok()?, own, wide)
        }
        (&Cell::Integer(integer), ..) => converted_integer(integer, own, wide),
        _ => None,
    }
}

/// Also the digits of a decimal, and the ticks of a time.
fn converted_integer(integer: i128, own: &Arrow, wide: &Arrow) -> Option<Cell> {
    let own_scale = digits_and_scale(own).map_or(0, |(_, scale)| scale);
    match *wide {
        Arrow::Float64 => {
            // A float gives back any fraction of 15 digits.
            let max = if own_scale == 0 {
                MAX_EXACT_INTEGER
            } else {
                10u64.pow(15)
            };
            let float = format!("{integer}e-{own_scale}").parse().ok()?;
            (integer.unsigned_abs() <= u128::from(max)).then_some(Cell::Float(float))
        }
        Arrow::Decimal(digits, scale) => {
            let scaled = integer.checked_mul(10i128.pow((scale - own_scale) as u32))?;
            (scaled.unsigned_abs() < 10u128.pow(digits as u32)).then_some(Cell::Integer(scaled))
        }
        _ => {
            let ticks = integer * nanos_in(own) / nanos_in(wide);
            i64::try_from(ticks).is_ok().then_some(Cell::Integer(ticks))
        }
    }
}

/// In one tick of a time. It is 1 for any other type.
fn nanos_in(dtype: &Arrow) -> i128 {
    match dtype {
        Arrow::Date32 => i128::from(MICROS_PER_DAY) * 1000,
        Arrow::Timestamp(unit, _)
        | Arrow::Duration(unit)
        | Arrow::Time32(unit)
        | Arrow::Time64(unit) => nanos_per_tick(*unit),
        _ => 1,
    }
}

/// Of a decimal or an integer.
fn digits_and_scale(dtype: &Arrow) -> Option<(usize, usize)> {
    match *dtype {
        Arrow::Decimal(digits, scale) | Arrow::Decimal256(digits, scale) => Some((digits, scale)),
        _ => is_integer(dtype).then_some((u64::MAX.ilog10() as usize + 1, 0)),
    }
}

pub fn is_number(dtype: &Arrow) -> bool {
    is_float(dtype) || digits_and_scale(dtype).is_some()
}

fn is_integer(dtype: &Arrow) -> bool {
    use Arrow::{Int8, Int16, Int32, Int64, UInt8, UInt16, UInt32, UInt64};
    matches!(
        dtype,
        Int8 | Int16 | Int32 | Int64 | UInt8 | UInt16 | UInt32 | UInt64
    )
}

fn is_float(dtype: &Arrow) -> bool {
    matches!(dtype, Arrow::Float16 | Arrow::Float32 | Arrow::Float64)
}
