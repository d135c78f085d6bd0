//! One cell as a date, with or without a time.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime};

/// Layouts that can be read in one way only.
const PLAIN: &[&str] =
    &["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d %B %Y", "%d-%B-%Y", "%B %d, %Y", "%B %d %Y", "%d-%B-%y", "%d %B %y"];
const DAY_FIRST: &[&str] = &["%d/%m/%Y", "%d-%m-%Y", "%d.%m.%Y", "%d/%m/%y", "%d-%m-%y", "%d.%m.%y"];
const MONTH_FIRST: &[&str] = &["%m/%d/%Y", "%m-%d-%Y", "%m.%d.%Y", "%m/%d/%y", "%m-%d-%y", "%m.%d.%y"];
const CLOCKS: &[&str] = &["%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum DateFormat {
    DayFirst,
    MonthFirst,
    /// In the notation of `strftime`.
    Pattern(String),
}

impl std::str::FromStr for DateFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "dmy" => Ok(Self::DayFirst),
            "mdy" => Ok(Self::MonthFirst),
            _ if text.contains('%') && chrono::format::StrftimeItems::new(text).parse().is_ok() => {
                Ok(Self::Pattern(text.to_owned()))
            }
            _ => Err("use `dmy`, `mdy`, or a pattern such as `%d/%m/%Y`".to_owned()),
        }
    }
}

impl DateFormat {
    /// Microseconds since 1970. A time with a zone is turned into UTC.
    pub fn parse(&self, cell: &str) -> Option<i64> {
        if !(6..=40).contains(&cell.len()) || !cell.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let own = match self {
            Self::DayFirst => with_layouts(cell, DAY_FIRST),
            Self::MonthFirst => with_layouts(cell, MONTH_FIRST),
            Self::Pattern(pattern) => {
                NaiveDateTime::parse_from_str(cell, pattern).ok().map(micros).or_else(|| with_layouts(cell, &[pattern]))
            }
        };
        own.or_else(|| parse_iso(cell))
    }
}

/// A date whose layout leaves no doubt.
pub fn parse_iso(cell: &str) -> Option<i64> {
    with_layouts(cell, PLAIN)
}

pub fn format_iso(micros: i64) -> String {
    match DateTime::from_timestamp_micros(micros).map(|time| time.naive_utc()) {
        Some(time) if time.time() == NaiveTime::MIN => time.date().to_string(),
        Some(time) => format!("{}T{}", time.date(), time.time()),
        None => micros.to_string(),
    }
}

fn with_layouts(cell: &str, layouts: &[&str]) -> Option<i64> {
    layouts.iter().find_map(|layout| {
        // `%Y` also takes one or two digits, which would read 11-02-22 as the year 11.
        let (date, rest) = NaiveDate::parse_and_remainder(cell, layout).ok().filter(|(date, _)| date.year() >= 1000)?;
        if rest.is_empty() {
            return Some(micros(date.into()));
        }
        let clock = rest.strip_prefix(['T', ' ', ','])?.trim_start();
        CLOCKS.iter().find_map(|layout| {
            let (time, zone) = NaiveTime::parse_and_remainder(clock, layout).ok()?;
            Some(micros(date.and_time(time)) - zone_seconds(zone.trim_start())? * 1_000_000)
        })
    })
}

fn zone_seconds(zone: &str) -> Option<i64> {
    match zone {
        "" | "Z" | "UTC" => Some(0),
        _ => DateTime::parse_from_str(&format!("1970-01-01 00:00 {zone}"), "%F %R %#z")
            .ok()
            .map(|time| -time.timestamp()),
    }
}

fn micros(time: NaiveDateTime) -> i64 {
    time.and_utc().timestamp_micros()
}
