//! The time that follows a date, with its offset from UTC.

use super::duration::{Clock, SECONDS_PER_DAY, seconds_on_clock};
use super::plain::digits;
use super::word::split_before;

/// `10:15`, `1:05:30.5 PM` or `10:15:00+01:00`, as microseconds since midnight in UTC.
pub fn micros_since_midnight(text: &str) -> Option<i64> {
    let (clock, offset) = split_before(text, |c| c == '+' || c == '-');
    let clock = without_zone(clock);
    if has_fraction_of_a_minute(clock) {
        return None;
    }
    let seconds = seconds_on_clock(clock, Clock::Hours).filter(|it| *it <= SECONDS_PER_DAY)?;
    let nanos = (seconds * 1e9).round() as i64;
    Some(nanos / 1000 - offset_minutes(offset)? * 60_000_000)
}

fn without_zone(clock: &str) -> &str {
    let clock = clock.trim_end();
    ["Z", "UTC", "GMT"]
        .iter()
        .find_map(|zone| clock.strip_suffix(zone))
        .map_or(clock, str::trim_end)
}

/// `10:15.5` would read as minutes and seconds.
fn has_fraction_of_a_minute(clock: &str) -> bool {
    let (digits, _) = split_before(clock, char::is_alphabetic);
    clock.matches(':').count() == 1 && digits.contains(['.', ','])
}

/// `+1`, `+01`, `+0100` or `-01:00`. An empty offset is 0.
fn offset_minutes(offset: &str) -> Option<i64> {
    let Some((sign, unsigned)) = offset.as_bytes().split_first() else {
        return Some(0);
    };
    let (hours, minutes) = match unsigned {
        [_] | [_, _] => (digits(unsigned)?, 0),
        [_, _, _, _] => (digits(&unsigned[..2])?, digits(&unsigned[2..])?),
        [_, _, b':', _, _] => (digits(&unsigned[..2])?, digits(&unsigned[3..])?),
        _ => return None,
    };
    if hours > 14 || minutes >= 60 {
        return None;
    }
    let total = (hours * 60 + minutes) as i64;
    Some(if *sign == b'-' { -total } else { total })
}
