//! One cell as a duration or a time of day, in minutes.

use super::digits::{Decimal, Magnitude, is_minus};
use super::word::split_before;

const SECONDS_PER_MINUTE: f64 = 60.0;
const SECONDS_PER_HOUR: f64 = 3600.0;
pub const SECONDS_PER_DAY: f64 = 86_400.0;

/// What the first part of `2:10` counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Clock {
    Hours,
    Minutes,
}

impl Clock {
    /// Whether the cell reads differently on the two clocks, as `2:10` does and `2:10:30` does not.
    pub(crate) fn matters(cell: &str) -> bool {
        minutes(cell, Decimal::Point, Self::Hours) != minutes(cell, Decimal::Point, Self::Minutes)
    }
}

/// `02h 10m` or `2:10` as minutes.
pub fn parse_duration(text: &str) -> Option<f64> {
    minutes(text, Decimal::Point, Clock::Hours)
}

pub fn minutes(cell: &str, decimal: Decimal, clock: Clock) -> Option<f64> {
    let Some(unsigned) = cell.strip_prefix(is_minus) else {
        return Some(seconds(cell, decimal, clock)? / SECONDS_PER_MINUTE);
    };
    // Python's `-1 day, 23:00:00` negates only the days.
    if cell.contains(':') && cell.contains('d') {
        return None;
    }
    Some(-seconds(unsigned, decimal, clock)? / SECONDS_PER_MINUTE)
}

fn seconds(unsigned: &str, decimal: Decimal, clock: Clock) -> Option<f64> {
    if let Some(period) = unsigned.strip_prefix('P') {
        return seconds_in_iso_period(period, decimal);
    }
    if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    seconds_on_clock(unsigned, clock).or_else(|| seconds_in_units(unsigned, decimal))
}

/// What follows the `P` in ISO 8601's `P1DT2H10M`.
fn seconds_in_iso_period(period: &str, decimal: Decimal) -> Option<f64> {
    let (days, time) = period.split_once('T')?;
    // An `M` before the `T` counts months, which have no fixed length.
    if days.contains('M') {
        return None;
    }
    seconds_in_units(&[days, time].concat().to_ascii_lowercase(), decimal)
}

/// `2:10`, `2:10:30`, `2:10.5` (a lap time) or `6:30 PM`.
pub fn seconds_on_clock(cell: &str, clock: Clock) -> Option<f64> {
    let (digits, am_or_pm) = split_before(cell, char::is_alphabetic);
    let (first, rest) = digits.trim_end().split_once(':')?;
    if first.starts_with('+') {
        return None;
    }
    let mut first: u32 = first.parse().ok()?;
    let is_time_of_day = !am_or_pm.is_empty();
    if is_time_of_day {
        first = hour_of_day(first, am_or_pm)?;
    }
    let as_hours = f64::from(first) * SECONDS_PER_HOUR;
    let as_minutes = f64::from(first) * SECONDS_PER_MINUTE;
    match rest.split_once(':') {
        Some((minutes, seconds)) if minutes.len() == 2 => {
            Some(as_hours + sixtieths(minutes)? * SECONDS_PER_MINUTE + sixtieths(seconds)?)
        }
        None if rest.len() == 2 && (clock == Clock::Hours || is_time_of_day) => {
            Some(as_hours + sixtieths(rest)? * SECONDS_PER_MINUTE)
        }
        None if !is_time_of_day => Some(as_minutes + sixtieths(rest)?),
        _ => None,
    }
}

/// From a clock of 12 hours to one of 24.
fn hour_of_day(hour: u32, am_or_pm: &str) -> Option<u32> {
    let is_spelt = |names: [&str; 2]| names.iter().any(|name| name.eq_ignore_ascii_case(am_or_pm));
    match hour {
        1..=12 if is_spelt(["am", "a.m."]) => Some(hour % 12),
        1..=12 if is_spelt(["pm", "p.m."]) => Some(hour % 12 + 12),
        _ => None,
    }
}

/// Two digits under 60, and perhaps a fraction.
fn sixtieths(text: &str) -> Option<f64> {
    match text.as_bytes() {
        [tens @ b'0'..=b'5', ones @ b'0'..=b'9'] => {
            Some(f64::from((tens - b'0') * 10 + (ones - b'0')))
        }
        [b'0'..=b'5', b'0'..=b'9', b'.' | b',', fraction @ ..]
            if !fraction.is_empty() && fraction.iter().all(u8::is_ascii_digit) =>
        {
            text.replace(',', ".").parse().ok()
        }
        _ => None,
    }
}

/// `02h 10m`, `1.5 hours`, `2h10` or `1 day, 2:10:00`. Units must come largest first.
fn seconds_in_units(cell: &str, decimal: Decimal) -> Option<f64> {
    let mut rest = cell;
    let mut total = 0.0;
    // In seconds.
    let mut last_unit = None;
    while !rest.is_empty() {
        if last_unit == Some(SECONDS_PER_DAY) && rest.contains(':') {
            return Some(total + seconds_on_clock(rest, Clock::Hours)?);
        }
        let (digits, tail) = split_before(rest, char::is_alphabetic);
        let (name, tail) = split_before(tail, |c| !c.is_alphabetic());
        if name.is_empty() && last_unit == Some(SECONDS_PER_HOUR) {
            return Some(total + sixtieths(digits)? * SECONDS_PER_MINUTE);
        }
        // A lone capital is as often a name (seat 12D) or a multiple (5M) as a unit.
        let is_only_part = last_unit.is_none() && tail.is_empty();
        let is_capital = name.len() == 1 && name.starts_with(char::is_uppercase);
        if (is_only_part && is_capital) || is_decade(digits, name) {
            return None;
        }
        let unit = seconds_per_unit(name)?;
        if last_unit.is_some_and(|last| unit >= last) {
            return None;
        }
        total += Magnitude::parse(digits.trim_end(), decimal)?.value * unit;
        last_unit = Some(unit);
        rest = tail.trim_start_matches([' ', ',', '.', '\u{a0}']);
    }
    last_unit.map(|_| total)
}

/// Such as `1980s`.
fn is_decade(digits: &str, unit: &str) -> bool {
    unit == "s" && digits.len() == 4 && digits.ends_with('0') && ("1800".."2100").contains(&digits)
}

fn seconds_per_unit(name: &str) -> Option<f64> {
    match name.to_ascii_lowercase().as_str() {
        "d" | "day" | "days" => Some(SECONDS_PER_DAY),
        "h" | "hr" | "hrs" | "hour" | "hours" => Some(SECONDS_PER_HOUR),
        "m" | "min" | "mins" | "minute" | "minutes" => Some(SECONDS_PER_MINUTE),
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        _ => None,
    }
}
