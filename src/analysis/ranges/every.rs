//! Bins of the column to cut. Each goes by its start, and holds that but not its end.

use std::fmt;
use std::str::FromStr;

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime};
use rayon::prelude::*;

use skywander_query::error::{Result, fail};
use skywander_query::table::{Column, NULL_INTEGER, Value};

const SECOND: i64 = 1_000_000;
const DAY: i64 = 86_400 * SECOND;
const WEEK: i64 = 7 * DAY;
/// 1970 began on a Thursday.
const FIRST_MONDAY: i64 = 4 * DAY;

const UNITS: &[(&str, &str, Every)] = &[
    ("year", "y", Every::Months(12)),
    ("quarter", "q", Every::Months(3)),
    ("month", "mo", Every::Months(1)),
    ("week", "w", Every::Span(WEEK)),
    ("day", "d", Every::Span(DAY)),
    ("hour", "h", Every::Span(3600 * SECOND)),
    ("minute", "min", Every::Span(60 * SECOND)),
    ("second", "s", Every::Span(SECOND)),
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Every {
    /// For numbers, counted from 0.
    Width(f64),
    /// Microseconds, counted from 1970. Whole weeks start on Mondays.
    Span(i64),
    /// Counted from a January.
    Months(i64),
}

impl FromStr for Every {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        const ADVICE: &str = "write hour, day, week, month, a width such as 15min or 10d for dates, or one such as 2.5 for numbers";
        let text = text.trim().to_ascii_lowercase();
        if let Ok(width) = text.parse::<f64>() {
            return if width.is_normal() && width > 0.0 {
                Ok(Self::Width(width))
            } else {
                Err("a width must be above 0")
            };
        }
        let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
        let count = if digits.is_empty() {
            Some(1)
        } else {
            digits.parse().ok()
        };
        let is_named = |&&(long, short, _): &&(&str, &str, Self)| {
            [long, short, &format!("{long}s")].contains(&unit.trim())
        };
        match (
            count.filter(|count| (1..=100_000).contains(count)),
            UNITS.iter().find(is_named),
        ) {
            (Some(count), Some((_, _, Self::Span(span)))) => Ok(Self::Span(count * span)),
            (Some(count), Some((_, _, Self::Months(months)))) => Ok(Self::Months(count * months)),
            _ => Err(ADVICE),
        }
    }
}

/// As `from_str` reads it.
impl fmt::Display for Every {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Self::Width(width) = self {
            return width.fmt(out);
        }
        let whole = |&(name, _, unit): &(&'static str, &str, Self)| match (*self, unit) {
            (Self::Span(all), Self::Span(one)) | (Self::Months(all), Self::Months(one)) => {
                (all % one == 0).then_some((all / one, name))
            }
            _ => None,
        };
        match UNITS.iter().find_map(whole).ok_or(fmt::Error)? {
            (1, name) => out.write_str(name),
            (count, name) => write!(out, "{count} {name}s"),
        }
    }
}

impl Every {
    /// The start of each cell's bin.
    pub fn binned(self, column: &Column, name: &str) -> Result<Column> {
        let integers = |values: &[i64], start: &(dyn Fn(i64) -> i64 + Sync)| {
            values
                .par_iter()
                .map(|&value| {
                    if value == NULL_INTEGER {
                        value
                    } else {
                        start(value)
                    }
                })
                .collect()
        };
        Ok(match (self, column) {
            (Self::Span(span), Column::Time(times)) => {
                let origin = if span % WEEK == 0 { FIRST_MONDAY } else { 0 };
                Column::Time(integers(times, &|time| {
                    floor(time.saturating_sub(origin), span) + origin
                }))
            }
            (Self::Months(count), Column::Time(times)) => Column::Time(integers(times, &|time| {
                month_start(time, |month| floor(month, count))
            })),
            (Self::Width(width), Column::Integer(values)) if width.fract() == 0.0 => {
                Column::Integer(integers(values, &|value| floor(value, width as i64)))
            }
            (Self::Width(width), Column::Integer(_) | Column::Number(_)) => {
                let grid = Grid::new(width);
                let start = |row| grid.at(grid.index(column.value(row).number()));
                Column::Number((0..column.len()).into_par_iter().map(start).collect())
            }
            (_, Column::Time(_)) => {
                fail!("--every {self}: `{name}` holds dates. Give a unit too, such as 6h or 10d")
            }
            (_, Column::Text(_)) => {
                fail!("--every {self}: `{name}` holds text, which has no width. Leave --every out")
            }
            _ => fail!(
                "--every {self}: `{name}` holds numbers, not dates. Give a plain width, such as 10"
            ),
        })
    }

    /// Where the bin after the one at `start` begins.
    pub fn end(self, start: Value) -> Value<'static> {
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
                Value::Number(grid.at(grid.index(start.number()) + 1.0))
            }
            _ => Value::Null,
        }
    }
}

fn floor(value: i64, step: i64) -> i64 {
    value
        .saturating_sub(value.rem_euclid(step))
        .max(NULL_INTEGER + 1)
}

/// The start of the month that `moved` gives for that of `time`. Times beyond the calendar stay.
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
    digits: f64,
    scale: f64,
}

impl Grid {
    fn new(width: f64) -> Self {
        let decimals = width
            .to_string()
            .split_once('.')
            .map_or(0, |(_, decimals)| decimals.len());
        if decimals > 15 {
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

    fn at(&self, index: f64) -> f64 {
        index * self.digits / self.scale
    }

    fn index(&self, value: f64) -> f64 {
        let nearest = (value / self.at(1.0)).round();
        if self.at(nearest) > value {
            nearest - 1.0
        } else {
            nearest
        }
    }
}
