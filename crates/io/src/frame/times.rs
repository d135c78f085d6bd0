//! Arrays of dates, times and durations to columns.

use chrono::DateTime;
use polars_arrow::array::ArrayRef;
use polars_arrow::datatypes::TimeUnit;
use skywander_query::table::cell::MICROS_PER_DAY;
use skywander_query::table::{Column, NULL_INTEGER};

use super::values::{byte_strings, holds, map_values, values};
use crate::error::ColumnFault;

pub fn dates(arrays: &[ArrayRef]) -> Column {
    let micros = |days: i32| i64::from(days).saturating_mul(MICROS_PER_DAY);
    Column::Time(map_values(arrays, NULL_INTEGER, micros).into())
}

pub fn timestamps(arrays: &[ArrayRef], unit: TimeUnit) -> Column {
    if unit != TimeUnit::Nanosecond {
        let factor = 1_000_000 / ticks_per_second(unit);
        let micros = |ticks: i64| ticks.saturating_mul(factor);
        return Column::Time(map_values(arrays, NULL_INTEGER, micros).into());
    }
    let mut are_whole = true;
    let micros = map_values(arrays, NULL_INTEGER, |nanos: i64| {
        are_whole &= nanos % 1000 == 0;
        nanos.div_euclid(1000)
    });
    if are_whole {
        return Column::Time(micros.into());
    }
    let nanos_past = values::<i64>(arrays).map(|it| it.unwrap_or(0).rem_euclid(1000));
    with_nanoseconds(&micros, nanos_past)
}

/// INT96 spans more years than 64 bits of nanoseconds do. polars gives the greatest integer for
/// those, and they are then decoded again.
pub fn int96_times(
    in_nanos: &[ArrayRef],
    in_micros: impl FnOnce() -> Result<Vec<ArrayRef>, ColumnFault>,
) -> Result<Column, ColumnFault> {
    if !values(in_nanos).any(|nanos| nanos == Some(i64::MAX)) {
        return Ok(timestamps(in_nanos, TimeUnit::Nanosecond));
    }
    let micros = map_values(&in_micros()?, NULL_INTEGER, |micros: i64| micros);
    let nanos_past = map_values(in_nanos, 0, |nanos| match nanos {
        i64::MAX => 0,
        nanos => nanos.rem_euclid(1000),
    });
    Ok(if nanos_past.iter().all(|nanos| *nanos == 0) {
        Column::Time(micros.into())
    } else {
        with_nanoseconds(&micros, nanos_past.into_iter())
    })
}

/// As text, so that times within one microsecond stay apart.
fn with_nanoseconds(micros: &[i64], nanos_past: impl Iterator<Item = i64>) -> Column {
    let written = |(&micros, nanos): (&i64, i64)| {
        let second = DateTime::from_timestamp(micros.div_euclid(1_000_000), 0)?.naive_utc();
        let (day, clock, fraction) = (second.date(), second.time(), micros.rem_euclid(1_000_000));
        Some(format!("{day}T{clock}.{fraction:06}{nanos:03}"))
    };
    // NULL lies outside the calendar.
    Column::Text(micros.iter().zip(nanos_past).map(written).collect())
}

pub fn minutes(arrays: &[ArrayRef], unit: TimeUnit) -> Column {
    let ticks_per_minute = (60 * ticks_per_second(unit)) as f64;
    let minutes = |ticks: i64| match ticks {
        NULL_INTEGER => f64::NAN,
        ticks => ticks as f64 / ticks_per_minute,
    };
    Column::Number(if holds::<i32>(arrays) {
        map_values(arrays, f64::NAN, |ticks: i32| minutes(ticks.into())).into()
    } else {
        map_values(arrays, f64::NAN, minutes).into()
    })
}

/// Months have no length in minutes, so there must be none.
pub fn interval_minutes(arrays: &[ArrayRef]) -> Result<Column, ColumnFault> {
    let minutes = |interval: Option<&[u8]>| match interval.map(|bytes| bytes.as_chunks().0) {
        None => Ok(f64::NAN),
        Some(&[[0, 0, 0, 0], days, millis]) => {
            let [days, millis] = [days, millis].map(|it| f64::from(u32::from_le_bytes(it)));
            Ok((days * 86_400_000.0 + millis) / 60_000.0)
        }
        Some(_) => Err(ColumnFault::UnsupportedType {
            dtype: "an interval with months".to_owned(),
        }),
    };
    let minutes: Result<_, _> = byte_strings(arrays).map(minutes).collect();
    minutes.map(Column::Number)
}

fn ticks_per_second(unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::Second => 1,
        TimeUnit::Millisecond => 1000,
        TimeUnit::Microsecond => 1_000_000,
        TimeUnit::Nanosecond => 1_000_000_000,
    }
}
