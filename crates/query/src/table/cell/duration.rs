//! One cell as a duration or a time of day, in minutes.

use super::number::{Decimal, is_minus, magnitude};

/// What the first part of `2:10` counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Clock {
    Hours,
    Minutes,
}

impl Clock {
    /// Whether the cell reads as a duration on both clocks, as `2:10` does and `2:10:30` does not.
    pub fn matters(cell: &str) -> bool {
        let [hours, minutes] =
            [Self::Hours, Self::Minutes].map(|clock| minutes(cell, Decimal::Point, clock));
        hours != minutes
    }
}

/// `02h 10m` or `2:10` as minutes.
pub fn parse_duration(text: &str) -> Option<f64> {
    minutes(text, Decimal::Point, Clock::Hours)
}

pub fn minutes(cell: &str, decimal: Decimal, clock: Clock) -> Option<f64> {
    let unsigned = cell.strip_prefix(is_minus).unwrap_or(cell);
    let seconds = match unsigned.strip_prefix('P') {
        // In ISO 8601 an `M` before the `T` counts months, which have no fixed length.
        Some(iso) if iso.split('T').next()?.contains('M') => return None,
        Some(iso) if iso.contains('T') => {
            in_units(&iso.replacen('T', "", 1).to_ascii_lowercase(), decimal)?
        }
        None if unsigned.starts_with(|c: char| c.is_ascii_digit()) => {
            on_clock(unsigned, clock).or_else(|| in_units(unsigned, decimal))?
        }
        _ => return None,
    };
    // Python's `-1 day, 23:00:00` negates only the days.
    let negative = unsigned.len() < cell.len();
    (!(negative && cell.contains(':') && cell.contains('d')))
        .then(|| seconds / if negative { -60.0 } else { 60.0 })
}

/// `2:10`, `2:10:30`, `2:10.5` (a lap time) or `6:30 PM`, in seconds.
pub fn on_clock(cell: &str, clock: Clock) -> Option<f64> {
    let (digits, half) =
        cell.split_at(cell.find(|c: char| c.is_alphabetic()).unwrap_or(cell.len()));
    let (first, rest) = digits.trim_end().split_once(':')?;
    let mut first = f64::from(
        first
            .parse::<u32>()
            .ok()
            .filter(|_| !first.starts_with('+'))?,
    );
    if !half.is_empty() {
        let is = |names: [&str; 2]| names.iter().any(|name| name.eq_ignore_ascii_case(half));
        if !(1.0..=12.0).contains(&first) || !(is(["am", "a.m."]) || is(["pm", "p.m."])) {
            return None;
        }
        first = first % 12.0 + if is(["pm", "p.m."]) { 12.0 } else { 0.0 };
    }
    match rest.split_once(':') {
        Some((minutes, seconds)) if minutes.len() == 2 => {
            Some(first * 3600.0 + sixtieths(minutes)? * 60.0 + sixtieths(seconds)?)
        }
        None if rest.len() == 2 && (clock == Clock::Hours || !half.is_empty()) => {
            Some(first * 3600.0 + sixtieths(rest)? * 60.0)
        }
        None if half.is_empty() => Some(first * 60.0 + sixtieths(rest)?),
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
            if fraction.iter().all(u8::is_ascii_digit) =>
        {
            text.replace(',', ".")
                .parse()
                .ok()
                .filter(|_| !fraction.is_empty())
        }
        _ => None,
    }
}

/// `02h 10m`, `1.5 hours`, `2h10` or `1 day, 2:10:00`, in seconds. Units must come largest first.
fn in_units(cell: &str, decimal: Decimal) -> Option<f64> {
    let (mut rest, mut total, mut last) = (cell, 0.0, f64::INFINITY);
    while !rest.is_empty() {
        if last == 86_400.0 && rest.contains(':') {
            return Some(total + on_clock(rest, Clock::Hours)?);
        }
        let Some(letter) = rest.find(|c: char| c.is_alphabetic()) else {
            return sixtieths(rest)
                .filter(|_| last == 3600.0)
                .map(|minutes| total + minutes * 60.0);
        };
        let (digits, tail) = rest.split_at(letter);
        let (unit, tail) = tail.split_at(
            tail.find(|c: char| !c.is_alphabetic())
                .unwrap_or(tail.len()),
        );
        // A lone capital is as often a name (seat 12D) or a multiple (5M) as a unit.
        if unit.len() == 1
            && unit.starts_with(char::is_uppercase)
            && rest == cell
            && tail.is_empty()
        {
            return None;
        }
        let is_decade = unit == "s"
            && digits.len() == 4
            && digits.ends_with('0')
            && ("1800".."2100").contains(&digits);
        let seconds = unit_seconds(unit)
            .filter(|_| !is_decade)
            .filter(|seconds| *seconds < last)?;
        total += magnitude(digits.trim_end(), decimal)?.0 * seconds;
        (rest, last) = (tail.trim_start_matches([' ', ',', '.', '\u{a0}']), seconds);
    }
    last.is_finite().then_some(total)
}

fn unit_seconds(unit: &str) -> Option<f64> {
    match unit.to_ascii_lowercase().as_str() {
        "d" | "day" | "days" => Some(86_400.0),
        "h" | "hr" | "hrs" | "hour" | "hours" => Some(3600.0),
        "m" | "min" | "mins" | "minute" | "minutes" => Some(60.0),
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        _ => None,
    }
}
