//! Functions on dates and times, which have no time zone.

use std::fmt::Write;

use chrono::{DateTime, Datelike, Months, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

use super::{Outcome, Signature};
use crate::table::cell::MICROS_PER_DAY;
use crate::table::{Kind, Value};

const MICROS_PER_SECOND: i64 = 1_000_000;
/// 29 December 1969, from which weeks are counted.
const FIRST_MONDAY: i64 = -3 * MICROS_PER_DAY;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateFunction {
    Part(DatePart),
    /// To the start of its unit.
    Truncate(DateUnit),
    /// Adds the period, times any further arguments.
    Shift(Period),
    /// How many starts of the unit lie after the first time, up to the second. Weeks are
    /// whole times 7 days.
    Difference(DateUnit),
    /// The first time less the second, in days.
    DaysSince,
    DayName,
    MonthName,
    /// As `strftime` does.
    Format,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateUnit {
    Year,
    Quarter,
    Month,
    /// From Monday.
    Week,
    Day,
    Hour,
    Minute,
    Second,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DatePart {
    /// Its number within the next larger unit. That of a week is ISO 8601's.
    Unit(DateUnit),
    /// Sunday is 0.
    DayOfWeek,
    /// Monday is 1, and Sunday 7.
    IsoDayOfWeek,
    DayOfYear,
    /// The year of its ISO week.
    IsoYear,
    /// Seconds since 1970.
    Epoch,
}

/// Months differ in length, so they are kept apart.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Period {
    months: i64,
    micros: i64,
}

impl DateUnit {
    /// In any letter case, and with a plural's s or without.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        Some(match name.strip_suffix('s').unwrap_or(&name) {
            "year" => Self::Year,
            "quarter" => Self::Quarter,
            "month" | "mon" => Self::Month,
            "week" => Self::Week,
            "day" => Self::Day,
            "hour" => Self::Hour,
            "minute" | "min" => Self::Minute,
            "second" | "sec" => Self::Second,
            _ => return None,
        })
    }

    pub fn period(self) -> Period {
        let (months, seconds) = match self {
            Self::Year => (12, 0),
            Self::Quarter => (3, 0),
            Self::Month => (1, 0),
            Self::Week => (0, 7 * 86_400),
            Self::Day => (0, 86_400),
            Self::Hour => (0, 3600),
            Self::Minute => (0, 60),
            Self::Second => (0, 1),
        };
        let micros = seconds * MICROS_PER_SECOND;
        Period { months, micros }
    }

    /// The number of the unit that a time is in, among all since a fixed one.
    fn ordinal(self, time: i64) -> Option<i64> {
        let Period { months, micros } = self.period();
        if months == 0 {
            return Some(time.checked_sub(FIRST_MONDAY)?.div_euclid(micros));
        }
        let date = calendar(time)?;
        Some((12 * i64::from(date.year()) + i64::from(date.month0())).div_euclid(months))
    }

    fn start_of(self, time: i64) -> Option<i64> {
        let Period { months, micros } = self.period();
        let ordinal = self.ordinal(time)?;
        if months == 0 {
            return ordinal.checked_mul(micros)?.checked_add(FIRST_MONDAY);
        }
        let (year, month) = (
            (ordinal * months).div_euclid(12),
            (ordinal * months).rem_euclid(12),
        );
        let first = NaiveDate::from_ymd_opt(year as i32, month as u32 + 1, 1)?;
        Some(micros_of(first.and_time(NaiveTime::MIN)))
    }
}

impl DatePart {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().as_str() {
            "dow" | "dayofweek" | "weekday" => Self::DayOfWeek,
            "isodow" => Self::IsoDayOfWeek,
            "doy" | "dayofyear" => Self::DayOfYear,
            "dayofmonth" => Self::Unit(DateUnit::Day),
            "weekofyear" | "isoweek" => Self::Unit(DateUnit::Week),
            "isoyear" => Self::IsoYear,
            "epoch" => Self::Epoch,
            unit => Self::Unit(DateUnit::named(unit)?),
        })
    }

    fn of(self, time: i64) -> Option<Value<'static>> {
        let date = calendar(time)?;
        Some(Value::Integer(match self {
            Self::Unit(DateUnit::Year) => date.year().into(),
            Self::Unit(DateUnit::Quarter) => (date.month0() / 3 + 1).into(),
            Self::Unit(DateUnit::Month) => date.month().into(),
            Self::Unit(DateUnit::Week) => date.iso_week().week().into(),
            Self::Unit(DateUnit::Day) => date.day().into(),
            Self::Unit(DateUnit::Hour) => date.hour().into(),
            Self::Unit(DateUnit::Minute) => date.minute().into(),
            Self::Unit(DateUnit::Second) => date.second().into(),
            Self::DayOfWeek => date.weekday().num_days_from_sunday().into(),
            Self::IsoDayOfWeek => date.weekday().number_from_monday().into(),
            Self::DayOfYear => date.ordinal().into(),
            Self::IsoYear => date.iso_week().year().into(),
            Self::Epoch => return Some(in_units(time, MICROS_PER_SECOND)),
        }))
    }
}

impl Period {
    /// `None` for a part of a month, and for more than a time can hold.
    pub fn times(self, factor: f64) -> Option<Self> {
        let (months, micros) = (self.months as f64 * factor, self.micros as f64 * factor);
        let fits = months.fract() == 0.0 && months.abs() < 1e9 && micros.abs() < 9e18;
        fits.then_some(Self {
            months: months as i64,
            micros: micros.round() as i64,
        })
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        Some(Self {
            months: self.months.checked_add(other.months)?,
            micros: self.micros.checked_add(other.micros)?,
        })
    }

    /// A day that the new month lacks becomes its last.
    fn after(self, time: i64) -> Option<i64> {
        let months = Months::new(self.months.unsigned_abs().try_into().ok()?);
        let in_month = match self.months {
            0 => time,
            ..0 => micros_of(calendar(time)?.checked_sub_months(months)?),
            _ => micros_of(calendar(time)?.checked_add_months(months)?),
        };
        let shifted = in_month.checked_add(self.micros)?;
        calendar(shifted).map(|_| shifted)
    }
}

impl DateFunction {
    pub(super) fn signature(self) -> Signature {
        use Kind::{Number, Text, Time};
        match self {
            Self::Part(_) => Signature::new(1..=1, &[Time], Number),
            Self::Truncate(_) => Signature::new(1..=1, &[Time], Time),
            Self::Shift(_) => Signature::new(1..=3, &[Time, Number], Time),
            Self::Difference(_) | Self::DaysSince => Signature::new(2..=2, &[Time], Number),
            Self::DayName | Self::MonthName => Signature::new(1..=1, &[Time], Text),
            Self::Format => Signature::new(2..=2, &[Time, Text], Text),
        }
    }

    /// `None` is NULL.
    pub(super) fn apply<'a>(
        self,
        mut rest: impl Iterator<Item = Value<'a>>,
    ) -> Option<Outcome<'a>> {
        let time = as_time(rest.next()?)?;
        Some(Outcome::Value(match self {
            Self::Part(part) => part.of(time)?,
            Self::Truncate(unit) => Value::Time(unit.start_of(time)?),
            Self::Shift(period) => {
                let period = period.times(rest.map(Value::number).product())?;
                Value::Time(period.after(time)?)
            }
            Self::Difference(DateUnit::Week) => {
                let day = |time| DateUnit::Day.ordinal(time);
                Value::Integer((day(as_time(rest.next()?)?)? - day(time)?) / 7)
            }
            Self::Difference(unit) => {
                Value::Integer(unit.ordinal(as_time(rest.next()?)?)? - unit.ordinal(time)?)
            }
            Self::DaysSince => in_units(time.checked_sub(as_time(rest.next()?)?)?, MICROS_PER_DAY),
            Self::DayName => return formatted(time, "%A").map(Outcome::NewText),
            Self::MonthName => return formatted(time, "%B").map(Outcome::NewText),
            Self::Format => {
                return formatted(time, &rest.next()?.to_string()).map(Outcome::NewText);
            }
        }))
    }
}

pub fn is_date_format(format: &str) -> bool {
    formatted(0, format).is_some()
}

fn formatted(time: i64, format: &str) -> Option<String> {
    let mut text = String::new();
    write!(text, "{}", calendar(time)?.format(format)).ok()?;
    Some(text)
}

fn in_units(micros: i64, unit: i64) -> Value<'static> {
    match micros % unit {
        0 => Value::Integer(micros / unit),
        _ => Value::Number(micros as f64 / unit as f64),
    }
}

fn as_time(value: Value) -> Option<i64> {
    match value {
        Value::Time(micros) => Some(micros),
        _ => None,
    }
}

fn calendar(micros: i64) -> Option<NaiveDateTime> {
    Some(DateTime::from_timestamp_micros(micros)?.naive_utc())
}

fn micros_of(time: NaiveDateTime) -> i64 {
    time.and_utc().timestamp_micros()
}
