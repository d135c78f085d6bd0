//! How the user says that dates are written.

use std::ops::Range;
use std::str::FromStr;

use chrono::format::{Parsed, StrftimeItems, parse_and_remainder};

use super::calendar::MICROS_PER_DAY;
use super::date::{DateOrder, parse_iso};
use super::duration::SECONDS_PER_DAY;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum DateFormat {
    Order(DateOrder),
    /// Days since 30 December 1899, as a spreadsheet counts them.
    Serial,
    /// Ticks of so many microseconds since 1970.
    Unix(i64),
    /// In the notation of `strftime`.
    Pattern(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("use `dmy`, `mdy`, `ymd`, `excel`, `unix`, `unix-ms`, or a pattern such as `%d/%m/%Y`")]
pub struct UnknownDateFormat;

impl FromStr for DateFormat {
    type Err = UnknownDateFormat;

    fn from_str(text: &str) -> Result<Self, UnknownDateFormat> {
        // `DD/MM/YYYY` says the same as `dmy`.
        let mut letters: Vec<u8> = text.to_ascii_lowercase().into_bytes();
        letters.retain(|byte| !b"/-. ".contains(byte));
        letters.dedup();
        // `YYYYMMDD` stands for numbers such as 20240131, which only a pattern makes dates of.
        let is_eight_letters = text.len() == 8 && text.bytes().all(|it| it.is_ascii_alphabetic());
        match &letters[..] {
            b"dmy" => Ok(Self::Order(DateOrder::Dmy)),
            b"mdy" => Ok(Self::Order(DateOrder::Mdy)),
            b"ymd" if is_eight_letters => Ok(Self::Pattern("%Y%m%d".to_owned())),
            b"ymd" => Ok(Self::Order(DateOrder::Ymd)),
            b"excel" => Ok(Self::Serial),
            b"unix" => Ok(Self::Unix(1_000_000)),
            b"unixms" => Ok(Self::Unix(1000)),
            _ if is_pattern(text) => Ok(Self::Pattern(text.to_owned())),
            _ => Err(UnknownDateFormat),
        }
    }
}

fn is_pattern(text: &str) -> bool {
    text.contains('%') && StrftimeItems::new(text).parse().is_ok()
}

impl DateFormat {
    /// Whether it counts from 1970, in whichever unit.
    pub fn is_unix(&self) -> bool {
        matches!(self, Self::Unix(_)) || matches!(self, Self::Pattern(it) if it == "%s")
    }

    /// Microseconds since 1970, for a cell that only this format makes a date of.
    pub fn parse(&self, cell: &str) -> Option<i64> {
        match self {
            Self::Order(_) => None,
            Self::Serial => parse_serial(cell),
            Self::Unix(micros_per_tick) => parse_unix(cell, *micros_per_tick),
            Self::Pattern(pattern) => parse_by_pattern(cell, pattern),
        }
    }
}

/// A spreadsheet's numbers for the days from March 1900 to 9999. Excel counts a 29 February 1900, so
/// its earlier days are off by one.
pub const SERIALS: Range<f64> = 61.0..2_958_466.0;
/// That of 1 January 1970.
pub const SERIAL_OF_1970: i64 = 25_569;

fn parse_serial(cell: &str) -> Option<i64> {
    let days: f64 = cell.replace(',', ".").parse().ok()?;
    if !SERIALS.contains(&days) {
        return None;
    }
    // A serial number has too few digits for microseconds, so it is rounded to the second.
    let seconds = (days * SECONDS_PER_DAY).round() as i64;
    Some(seconds * 1_000_000 - SERIAL_OF_1970 * MICROS_PER_DAY)
}

/// The years from 1000 to 9999, in microseconds. A count in the wrong unit mostly lies past them.
const UNIX_TIMES: Range<i64> = -354_285 * MICROS_PER_DAY..2_932_897 * MICROS_PER_DAY;

fn parse_unix(cell: &str, micros_per_tick: i64) -> Option<i64> {
    let micros = match cell.parse::<i64>() {
        Ok(ticks) => ticks.checked_mul(micros_per_tick)?,
        Err(_) => {
            let ticks: f64 = cell.replace(',', ".").parse().ok()?;
            (ticks.is_finite().then_some(ticks)? * micros_per_tick as f64).round() as i64
        }
    };
    UNIX_TIMES.contains(&micros).then_some(micros)
}

/// A time of day may follow, if the pattern has none.
fn parse_by_pattern(cell: &str, pattern: &str) -> Option<i64> {
    let mut parsed = Parsed::new();
    let rest = parse_and_remainder(&mut parsed, cell, StrftimeItems::new(pattern)).ok()?;
    let since_midnight = match rest {
        "" => 0,
        time if parsed.hour_mod_12().is_none() => parse_iso(&format!("1970-01-01{time}"))?,
        _ => return None,
    };
    // `%Y` also takes two digits, which would read 31/01/24 as the year 24.
    if parsed.year().is_some_and(|year| year < 1000) {
        return None;
    }
    if parsed.timestamp().is_none() {
        fill_missing_fields(&mut parsed)?;
    }
    let offset_seconds = parsed.offset().unwrap_or(0);
    let local = parsed.to_naive_datetime_with_offset(offset_seconds).ok()?;
    let local_micros = local.and_utc().timestamp_micros();
    if parsed.timestamp().is_some() && !UNIX_TIMES.contains(&local_micros) {
        return None;
    }
    Some(local_micros - i64::from(offset_seconds) * 1_000_000 + since_midnight)
}

/// What the pattern leaves out is taken as the start of the year, month, day or hour.
fn fill_missing_fields(parsed: &mut Parsed) -> Option<()> {
    // A field that is already set refuses another value, and stays.
    if parsed.to_naive_date().is_err() {
        let _ = parsed.set_month(1);
        let _ = parsed.set_day(1);
    }
    if parsed.hour_mod_12().is_none() {
        parsed.set_hour(0).ok()?;
    }
    let _ = parsed.set_minute(0);
    Some(())
}
