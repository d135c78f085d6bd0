//! Arrow's arrays to our columns.

use std::iter::repeat_n;

use polars_arrow::array::{ArrayRef, BooleanArray};
use polars_arrow::datatypes::TimeUnit;
use skywander_query::table::build::Dictionary;
use skywander_query::table::cell::with_uuid_dashes;
use skywander_query::table::{Column, Text};

use super::values::{arrays_of, byte_strings, strings};
use super::{numbers, times};
use crate::error::ColumnFault;
use crate::files::hexadecimal;

/// What the values in an array stand for.
#[derive(Debug, Clone, Copy)]
pub enum Meaning {
    Integer,
    /// An integer with so many digits after the decimal mark.
    Decimal(usize),
    Float,
    /// Days since 1970.
    Date,
    Timestamp(TimeUnit),
    /// Also a time of day.
    Duration(TimeUnit),
    /// Months, days and milliseconds, as Parquet stores them.
    Interval,
    Truth,
    Text,
    Bytes,
    Uuid,
    /// Every value is null.
    Nothing,
}

/// Text stays text here. Durations and times of day become minutes. Numbers and times that a
/// column of their kind would round become text, with all their digits.
pub fn to_column(arrays: &[ArrayRef], meaning: Meaning) -> Result<Column, ColumnFault> {
    Ok(match meaning {
        Meaning::Integer => numbers::integers(arrays),
        Meaning::Decimal(scale) => numbers::decimals(arrays, scale)?,
        Meaning::Float => numbers::floats(arrays),
        Meaning::Date => times::dates(arrays),
        Meaning::Timestamp(unit) => times::timestamps(arrays, unit),
        Meaning::Duration(unit) => times::minutes(arrays, unit),
        Meaning::Interval => times::interval_minutes(arrays)?,
        Meaning::Truth | Meaning::Text | Meaning::Uuid | Meaning::Nothing => {
            Column::Text(to_words(arrays, meaning).unwrap_or_default().finish())
        }
        Meaning::Bytes => Column::Text(as_utf8(arrays).unwrap_or_else(|| in_hexadecimal(arrays))),
    })
}

/// `None` unless the meaning is one that always gives text, each cell by itself.
pub fn to_words(arrays: &[ArrayRef], meaning: Meaning) -> Option<Dictionary> {
    Some(match meaning {
        Meaning::Truth => {
            let word = |truth| if truth { "true" } else { "false" };
            let truths = arrays_of(arrays).flat_map(BooleanArray::iter);
            Dictionary::of(truths.map(|it| it.map(word)))
        }
        Meaning::Text => Dictionary::of(strings(arrays)),
        Meaning::Uuid => {
            let uuid = |bytes| with_uuid_dashes(&hexadecimal(bytes));
            Dictionary::of(byte_strings(arrays).map(|cell| cell.map(uuid)))
        }
        Meaning::Nothing => {
            let rows = arrays.iter().map(|array| array.len()).sum();
            Dictionary::of(repeat_n(None::<&str>, rows))
        }
        _ => return None,
    })
}

fn as_utf8(arrays: &[ArrayRef]) -> Option<Text> {
    let cells = byte_strings(arrays).map(|cell| cell.map(str::from_utf8).transpose().ok());
    cells.collect()
}

/// Hashes are keys like any other.
fn in_hexadecimal(arrays: &[ArrayRef]) -> Text {
    (byte_strings(arrays).map(|cell| cell.map(hexadecimal))).collect()
}
