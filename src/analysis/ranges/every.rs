//! Bins of the column to cut. Each goes by its start, and holds that but not its end.

use std::fmt;
use std::str::FromStr;

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime};
use rayon::prelude::*;
use skywander_query::table::cell::MICROS_PER_DAY as DAY;
use skywander_query::table::{Column, NULL_INTEGER, Value};

use super::RangesError;
use crate::analysis::AnalysisError;

const SECOND: i64 = 1_000_000;
const WEEK: i64 = 7 * DAY;
/// 1970 began on a Thursday.
const FIRST_MONDAY: i64 = 4 * DAY;
/// The most units in a bin. So many weeks still fit in 64 bits of microseconds.
const MAX_UNITS: i64 = 100_000;

/// The width of the bins, which is above 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Every {
    /// For numbers, counted from 0.
    Width(f64),
    /// Microseconds, counted from 1970. Whole weeks start on Mondays.
    Span(i64),
    /// Counted from a January.
    Months(i64),
}

/// A unit of time.
struct Unit {
    name: &'static str,
    symbol: &'static str,
    length: Every,
}

/// The longest first, so that a width is written in the longest unit that divides it.
const UNITS: &[Unit] = &[
    Unit::new("year", "y", Every::Months(12)),
    Unit::new("quarter", "q", Every::Months(3)),
    Unit::new("month", "mo", Every::Months(1)),
    Unit::new("week", "w", Every::Span(WEEK)),
    Unit::new("day", "d", Every::Span(DAY)),
    Unit::new("hour", "h", Every::Span(3600 * SECOND)),
    Unit::new("minute", "min", Every::Span(60 * SECOND)),
    Unit::new("second", "s", Every::Span(SECOND)),
];

impl Unit {
    const fn new(name: &'static str, symbol: &'static str, length: Every) -> Self {
        Self {
            name,
            symbol,
            length,
        }
    }

    fn is_called(&self, text: &str) -> bool {
        text == self.name || text == self.symbol || text.strip_suffix('s') == Some(self.name)
    }

    /// How many of it make `every`, if that is a whole number.
    fn count_in(&self, every: Every) -> Option<i64> {
        match (every, self.length) {
            (Every::Span(all), Every::Span(one)) | (Every::Months(all), Every::Months(one)) => {
                (all % one == 0).then_some(all / one)
            }
            _ => None,
        }
    }
}

/// Reads `2.5`, `week`, `15min` or `3 months`.
impl FromStr for Every {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_ascii_lowercase();
        match text.parse::<f64>() {
            Ok(width) if width.is_normal() && width > 0.0 => Ok(Self::Width(width)),
            Ok(_) => Err("a width must be above 0"),
            Err(_) => parse_period(&text).ok_or(
                "write hour, day, week, month, a width such as 15min or 10d for dates, \
                 or one such as 2.5 for numbers",
            ),
        }
    }
}

/// A unit of time, with a count before it unless that is 1.
fn parse_period(text: &str) -> Option<Every> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let count = match digits {
        "" => 1,
        _ => digits.parse().ok()?,
    };
    if !(1..=MAX_UNITS).contains(&count) {
        return None;
    }
    match UNITS.iter().find(|it| it.is_called(unit.trim()))?.length {
        Every::Span(micros) => Some(Every::Span(count * micros)),
        Every::Months(months) => Some(Every::Months(count * months)),
        Every::Width(_) => None,
    }
}

/// As `from_str` reads it.
impl fmt::Display for Every {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Self::Width(width) = self {
            return width.fmt(out);
        }
        let in_unit = |unit: &Unit| Some((unit.count_in(*self)?, unit.name));
        match UNITS.iter().find_map(in_unit).ok_or(fmt::Error)? {
            (1, name) => out.write_str(name),
            (count, name) => write!(out, "{count} {name}s"),
        }
    }
}

impl Every {
    /// As `from_str`, with an error that quotes the text.
    pub fn parse(text: &str) -> Result<Self, AnalysisError> {
        text.parse().map_err(|advice| {
            let text = text.to_owned();
            RangesError::InvalidBins { text, advice }.into()
        })
    }

    pub(super) fn is_for_dates(self) -> bool {
        !matches!(self, Self::Width(_))
    }

    /// The start of each cell's bin. An error calls the column by its `name`.
    pub(super) fn binned(self, column: &Column, name: &str) -> Result<Column, RangesError> {
        match (self, column) {
            (Self::Span(span), Column::Time(times)) => {
                let origin = if span % WEEK == 0 { FIRST_MONDAY } else { 0 };
                let start = |time: i64| floor(time.saturating_sub(origin), span) + origin;
                Ok(Column::Time(map_present(times, start).into()))
            }
            (Self::Months(count), Column::Time(times)) => {
                let start = |time| month_start(time, |month| floor(month, count));
                Ok(Column::Time(map_present(times, start).into()))
            }
            (Self::Width(width), Column::Integer(values)) if width.fract() == 0.0 => {
                let start = |value| floor(value, width as i64);
                Ok(Column::Integer(map_present(values, start).into()))
            }
            (Self::Width(width), Column::Integer(_) | Column::Number(_)) => {
                let grid = Grid::new(width);
                let start = |row| grid.start_of(grid.bin_of(column.value(row).number()));
                let starts = (0..column.len()).into_par_iter().map(start);
                Ok(Column::Number(starts.collect::<Vec<_>>().into()))
            }
            _ => Err(RangesError::UnsuitableBins {
                every: self,
                column: name.to_owned(),
                kind: column.kind(),
            }),
        }
    }

    /// Where the bin after the one at `start` begins.
    pub(super) fn end(self, start: Value) -> Value<'static> {
        match (self, start) {
            (Self::Span(span), Value::Time(time)) => Value::Time(time.saturating_add(span)),
            (Self::Months(count), Value::Time(time)) => {
                Value::Time(month_start(time, |month| month + count))
            }
            (Self::Width(width), Value::Integer(start)) => {
                Value::Integer(start.saturating_add(width as i64))
            }
            (Self::Width(width), start) => {
                let grid = Grid::new(width);
                Value::Number(grid.start_of(grid.bin_of(start.number()) + 1.0))
            }
            _ => Value::Null,
        }
    }
}

/// NULL stays NULL.
fn map_present(values: &[i64], map: impl Fn(i64) -> i64 + Sync) -> Vec<i64> {
    let unless_null = |&value: &i64| match value {
        NULL_INTEGER => NULL_INTEGER,
        _ => map(value),
    };
    values.par_iter().map(unless_null).collect()
}

/// The multiple of `step` at or below `value`. It stops short of the integer that stands for NULL.
fn floor(value: i64, step: i64) -> i64 {
    value
        .saturating_sub(value.rem_euclid(step))
        .max(NULL_INTEGER + 1)
}

/// The start of the month that `moved` gives for that of `time`, both counted from January of the
/// year 0. Times beyond the calendar stay.
fn month_start(time: i64, moved: impl Fn(i64) -> i64) -> i64 {
    let start = DateTime::from_timestamp_micros(time).and_then(|date| {
        let month = moved(12 * i64::from(date.year()) + i64::from(date.month0()));
        NaiveDate::from_ymd_opt(
            month.div_euclid(12) as i32,
            month.rem_euclid(12) as u32 + 1,
            1,
        )
    });
    start.map_or(time, |date| {
        NaiveDateTime::from(date).and_utc().timestamp_micros()
    })
}

/// The multiples of a width as people write them: the third of 0.1 is 0.3, and 0.3 is in its bin.
struct Grid {
    /// The width is `digits / scale`, where both are whole if it has few enough decimals.
    digits: f64,
    scale: f64,
}

impl Grid {
    fn new(width: f64) -> Self {
        let decimals = width
            .to_string()
            .split_once('.')
            .map_or(0, |(_, decimals)| decimals.len());
        if decimals > f64::DIGITS as usize {
            return Self {
                digits: width,
                scale: 1.0,
            };
        }
        let scale = 10u64.pow(decimals as u32) as f64;
        Self {
            digits: (width * scale).round(),
            scale,
        }
    }

    fn start_of(&self, bin: f64) -> f64 {
        bin * self.digits / self.scale
    }

    fn bin_of(&self, value: f64) -> f64 {
        let nearest = (value / self.start_of(1.0)).round();
        if self.start_of(nearest) > value {
            nearest - 1.0
        } else {
            nearest
        }
    }
}
