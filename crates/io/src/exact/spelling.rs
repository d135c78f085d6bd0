//! Cells as the text that pandas, R, a spreadsheet and our own reader take for their values.

use std::borrow::Cow;

use chrono::{DateTime, FixedOffset, NaiveDate, Offset, TimeZone};
use chrono_tz::Tz;
use itertools::Itertools;
use polars_arrow::datatypes::{ArrowDataType as Arrow, TimeUnit};
use polars_utils::float16::pf16;
use serde_json::Value as Json;
use skywander_query::table::cell::with_uuid_dashes;

use super::column::{Cell, ExactColumn};
use super::types::{INTERVAL, UUID, is_extension, nanos_per_tick};
use crate::files::hexadecimal;
use crate::frame::{digits_of, shortest_of_half};

const NANOS_PER_SECOND: i128 = 1_000_000_000;

/// Spells the cells of one column alike, since pandas takes a column's format from its first cell.
pub struct Speller<'a> {
    column: &'a ExactColumn,
    style: Style,
}

#[derive(Clone, Copy)]
struct Style {
    /// Of a second: 0, 3, 6 or 9.
    places: usize,
    bytes_are_text: bool,
    floats_have_a_point: bool,
}

impl<'a> Speller<'a> {
    pub fn of(column: &'a ExactColumn) -> Self {
        let style = Style {
            floats_have_a_point: !column.is_computed,
            ..Style::of(&column.dtype, &column.cells)
        };
        Self { column, style }
    }

    /// Empty for a null. What is nested is JSON.
    pub fn cell(&self, row: usize) -> Cow<'a, str> {
        match &self.column.spelt {
            Some(spelt) => Cow::Borrowed(&spelt[row]),
            None => self
                .style
                .spell(&self.column.cells[row], &self.column.dtype),
        }
    }
}

/// The cells of a column of so many `rows`, or a word in their place if it cannot be read.
pub fn spelt_out(column: Option<ExactColumn>, rows: usize) -> Vec<String> {
    let Some(column) = column else {
        return vec!["(unreadable)".to_owned(); rows];
    };
    let speller = Speller::of(&column);
    (0..rows)
        .map(|row| speller.cell(row).into_owned())
        .collect()
}

impl Style {
    fn of(dtype: &Arrow, cells: &[Cell]) -> Self {
        let tick = unit_of(dtype).map_or(0, nanos_per_tick);
        let has_finer = |places: &u32| {
            let step = 10i128.pow(9 - places);
            (cells.iter()).any(|cell| matches!(cell, Cell::Integer(it) if it * tick % step != 0))
        };
        let is_binary =
            |cell: &Cell| matches!(cell, Cell::Bytes(it) if str::from_utf8(it).is_err());
        Self {
            places: 3 * [0, 3, 6].into_iter().take_while(has_finer).count(),
            bytes_are_text: !cells.iter().any(is_binary),
            floats_have_a_point: true,
        }
    }

    fn spell<'a>(self, cell: &'a Cell, dtype: &Arrow) -> Cow<'a, str> {
        Cow::Owned(match (cell, dtype) {
            (Cell::Null, _) => String::new(),
            (Cell::Text(text), _) => return Cow::Borrowed(text),
            (Cell::Truth(truth), _) => truth.to_string(),
            (Cell::Float(float), _) => float_text(*float, dtype, self.floats_have_a_point),
            (Cell::Integer(integer), _) => self.integer_text(*integer, dtype),
            (Cell::Bytes(digits), Arrow::Decimal256(_, scale)) => {
                decimal_text(&digits_of(digits), *scale)
            }
            (Cell::Bytes(id), _) if is_extension(dtype, UUID) => with_uuid_dashes(&hexadecimal(id)),
            (Cell::Bytes(bytes), _) if is_extension(dtype, INTERVAL) => interval_text(bytes),
            (Cell::Bytes(bytes), _) if self.bytes_are_text => {
                return String::from_utf8_lossy(bytes);
            }
            (Cell::Bytes(bytes), _) => hexadecimal(bytes),
            (Cell::Nested(_), _) => json(cell, dtype),
        })
    }

    fn integer_text(self, integer: i128, dtype: &Arrow) -> String {
        let nanos = |unit: &TimeUnit| integer * nanos_per_tick(*unit);
        let spelt = match dtype {
            Arrow::UInt128 => Some(integer.cast_unsigned().to_string()),
            Arrow::Decimal(_, scale) => Some(decimal_text(&integer.to_string(), *scale)),
            Arrow::Date32 => NaiveDate::from_epoch_days(integer as i32).map(|day| day.to_string()),
            Arrow::Timestamp(unit, zone) => self.timestamp_text(nanos(unit), zone.as_deref()),
            Arrow::Duration(unit) | Arrow::Time32(unit) | Arrow::Time64(unit) => {
                Some(self.clock_text(nanos(unit)))
            }
            _ => None,
        };
        spelt.unwrap_or_else(|| integer.to_string())
    }

    /// In the zone's own time, with its offset. `None` outside the calendar.
    fn timestamp_text(self, nanos: i128, zone: Option<&str>) -> Option<String> {
        let seconds = nanos.div_euclid(NANOS_PER_SECOND).try_into().ok()?;
        let utc = DateTime::from_timestamp(seconds, 0)?.naive_utc();
        let fraction = self.fraction_text(nanos.rem_euclid(NANOS_PER_SECOND));
        let Some(zone) = zone.filter(|zone| !zone.is_empty()) else {
            return Some(format!("{}T{}{fraction}", utc.date(), utc.time()));
        };
        let named = || {
            Some(
                zone.parse::<Tz>()
                    .ok()?
                    .offset_from_utc_datetime(&utc)
                    .fix(),
            )
        };
        // Offsets of the 19th century have seconds, which few readers take.
        let offset = (zone.parse().ok().or_else(named))
            .filter(|offset: &FixedOffset| offset.local_minus_utc() % 60 == 0)
            .unwrap_or(chrono::Utc.fix());
        let local = utc.checked_add_offset(offset)?;
        Some(format!(
            "{}T{}{fraction}{offset}",
            local.date(),
            local.time()
        ))
    }

    /// Such as `26:05:00`.
    fn clock_text(self, nanos: i128) -> String {
        let sign = if nanos < 0 { "-" } else { "" };
        let seconds = nanos.abs() / NANOS_PER_SECOND;
        let fraction = self.fraction_text(nanos.abs() % NANOS_PER_SECOND);
        let hours = seconds / 3600;
        let minutes = seconds / 60 % 60;
        format!(
            "{sign}{hours:02}:{minutes:02}:{:02}{fraction}",
            seconds % 60
        )
    }

    fn fraction_text(self, nanos: i128) -> String {
        match self.places {
            0 => String::new(),
            places => format!(".{nanos:09}")[..=places].to_owned(),
        }
    }
}

fn unit_of(dtype: &Arrow) -> Option<TimeUnit> {
    match dtype {
        Arrow::Timestamp(unit, _)
        | Arrow::Duration(unit)
        | Arrow::Time32(unit)
        | Arrow::Time64(unit) => Some(*unit),
        _ => None,
    }
}

/// With the fewest digits that give it back in its own width.
pub fn shortest_float(float: f64, dtype: &Arrow) -> f64 {
    match dtype {
        Arrow::Float16 => shortest_of_half(pf16::from(float)),
        Arrow::Float32 => (float as f32).to_string().parse().unwrap_or(float),
        _ => float,
    }
}

fn float_text(float: f64, dtype: &Arrow, has_point: bool) -> String {
    let float = shortest_float(float, dtype);
    // Written out, a large one would pass for an integer, and pandas drops digits of a small one.
    if float == 0.0 || (1e-4..1e15).contains(&float.abs()) {
        if has_point {
            format!("{float:?}")
        } else {
            float.to_string()
        }
    } else {
        format!("{float:e}")
    }
}

/// `-50` at a scale of 3 is `-0.050`.
fn decimal_text(integer: &str, scale: usize) -> String {
    let (sign, digits) = integer.split_at(usize::from(integer.starts_with('-')));
    let padded = format!("{digits:0>width$}", width = scale + 1);
    let (whole, fraction) = padded.split_at(padded.len() - scale);
    let mark = if scale == 0 { "" } else { "." };
    format!("{sign}{whole}{mark}{fraction}")
}

/// As ISO 8601 has it.
fn interval_text(bytes: &[u8]) -> String {
    let part = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]);
    format!("P{}M{}DT{}S", part(0), part(1), f64::from(part(2)) / 1000.0)
}

fn json(cell: &Cell, dtype: &Arrow) -> String {
    let text = |cell, dtype| Style::of(dtype, std::slice::from_ref(cell)).spell(cell, dtype);
    let member = |key: &str, value, dtype| format!("{}:{}", Json::from(key), json(value, dtype));
    match (cell, dtype) {
        (Cell::Null, _) => "null".to_owned(),
        (Cell::Nested(items), Arrow::LargeList(item)) => {
            format!(
                "[{}]",
                items.iter().map(|it| json(it, &item.dtype)).join(",")
            )
        }
        (Cell::Nested(parts), Arrow::Struct(fields)) => {
            let mut members =
                (fields.iter().zip(parts)).map(|(it, part)| member(&it.name, part, &it.dtype));
            format!("{{{}}}", members.join(","))
        }
        (Cell::Nested(entries), Arrow::Map(entry, _)) => {
            let mut members = entries
                .iter()
                .filter_map(|pair| match (pair, &entry.dtype) {
                    (Cell::Nested(pair), Arrow::Struct(fields)) if pair.len() == 2 => Some(member(
                        &text(&pair[0], &fields[0].dtype),
                        &pair[1],
                        &fields[1].dtype,
                    )),
                    _ => None,
                });
            format!("{{{}}}", members.join(","))
        }
        (Cell::Nested(_), _) => unreachable!("only lists, structs and maps are nested"),
        _ if is_bare_in_json(cell, dtype) => text(cell, dtype).into_owned(),
        _ => Json::from(text(cell, dtype)).to_string(),
    }
}

fn is_bare_in_json(cell: &Cell, dtype: &Arrow) -> bool {
    match cell {
        Cell::Truth(_) => true,
        Cell::Float(float) => float.is_finite(),
        Cell::Integer(_) => unit_of(dtype).is_none() && *dtype != Arrow::Date32,
        _ => matches!(dtype, Arrow::Decimal256(..)),
    }
}
