//! The value of `--date-format`.

use chrono::format::{Parsed, StrftimeItems};

use super::date::{MICROS_PER_DAY, Order};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum DateFormat {
    Order(Order),
    /// Days since 30 December 1899, as a spreadsheet counts them.
    Serial,
    /// In the notation of `strftime`.
    Pattern(String),
}

impl std::str::FromStr for DateFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // `DD/MM/YYYY` says the same as `dmy`.
        let mut letters: Vec<u8> = text.to_ascii_lowercase().into_bytes();
        letters.retain(|byte| !b"/-. ".contains(byte));
        letters.dedup();
        match &letters[..] {
            b"dmy" => Ok(Self::Order(Order::Dmy)),
            b"mdy" => Ok(Self::Order(Order::Mdy)),
            b"ymd" if text.len() != 8 || !text.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
                Ok(Self::Order(Order::Ymd))
            }
            b"ymd" => Ok(Self::Pattern("%Y%m%d".to_owned())),
            b"excel" => Ok(Self::Serial),
            _ if text.contains('%') && StrftimeItems::new(text).parse().is_ok() => {
                Ok(Self::Pattern(text.to_owned()))
            }
            _ => {
                Err("use `dmy`, `mdy`, `ymd`, `excel`, or a pattern such as `%d/%m/%Y`".to_owned())
            }
        }
    }
}

impl DateFormat {
    /// Microseconds since 1970, for a cell that only this format makes a date of.
    pub fn parse(&self, cell: &str) -> Option<i64> {
        match self {
            Self::Order(_) => None,
            Self::Serial => {
                // Excel counts a 29 February 1900, so its earlier days are off by one.
                let days = cell
                    .replace(',', ".")
                    .parse()
                    .ok()
                    .filter(|days| (61.0..2_958_466.0).contains(days))?;
                Some(from_serial(days))
            }
            Self::Pattern(pattern) => with_pattern(cell, pattern),
        }
    }
}

/// A serial number has too few digits for microseconds, so it is rounded to the second.
fn from_serial(days: f64) -> i64 {
    (days * 86_400.0).round() as i64 * 1_000_000 - 25_569 * MICROS_PER_DAY
}

/// What the pattern leaves out is taken as the start of the year, month or day.
fn with_pattern(cell: &str, pattern: &str) -> Option<i64> {
    let mut parsed = Parsed::new();
    let rest =
        chrono::format::parse_and_remainder(&mut parsed, cell, StrftimeItems::new(pattern)).ok()?;
    let since_midnight = match rest {
        "" => 0,
        _ if parsed.hour_mod_12().is_none() => super::parse_iso(&format!("1970-01-01{rest}"))?,
        _ => return None,
    };
    // `%Y` also takes two digits, which would read 31/01/24 as the year 24.
    if parsed.year().is_some_and(|year| year < 1000) {
        return None;
    }
    if parsed.timestamp().is_none() {
        // A field that is already set refuses another value, and stays.
        if parsed.to_naive_date().is_err() {
            let _ = (parsed.set_month(1), parsed.set_day(1));
        }
        if parsed.hour_mod_12().is_none() {
            parsed.set_hour(0).ok()?;
        }
        let _ = parsed.set_minute(0);
    }
    let offset = parsed.offset().unwrap_or(0);
    let local = parsed
        .to_naive_datetime_with_offset(offset)
        .ok()?
        .and_utc()
        .timestamp_micros();
    Some(local - i64::from(offset) * 1_000_000 + since_midnight)
}
