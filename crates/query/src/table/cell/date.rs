//! One cell as a date, with or without a time.

use chrono::{DateTime, NaiveDate, NaiveTime};

use super::duration::{Clock, on_clock};
use super::plain;

pub const MICROS_PER_DAY: i64 = 86_400_000_000;
pub const MONTHS: &str =
    "january february march april may june july august september october november december";
pub const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Dmy,
    Mdy,
    Ymd,
}

/// A date before it is known which of its numbers is the day.
#[derive(Debug, Clone, Copy)]
pub struct WrittenDate {
    numbers: [u16; 3],
    /// If the cell shows it.
    order: Option<Order>,
    pub short_year: bool,
    /// A month or a quarter, which stands for its first day.
    pub partial: bool,
    /// Since midnight in UTC.
    micros: i64,
}

/// A date whose layout leaves no doubt, in microseconds since 1970.
pub fn parse_iso(cell: &str) -> Option<i64> {
    let date = WrittenDate::parse(cell).filter(|date| !date.partial)?;
    date.resolve(date.order?)
}

pub fn format_iso(micros: i64) -> String {
    match DateTime::from_timestamp_micros(micros).map(|time| time.naive_utc()) {
        Some(time) if time.time() == NaiveTime::MIN => time.date().to_string(),
        Some(time) => format!("{}T{}", time.date(), time.time()),
        None => micros.to_string(),
    }
}

/// The place, from 1, of the name that `word` spells or abbreviates.
pub fn name_number(word: &str, names: &str) -> Option<u16> {
    let begins = |name: &str| {
        name.get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    names
        .split(' ')
        .position(begins)
        .filter(|_| word.len() >= 3)
        .map(|place| place as u16 + 1)
}

impl WrittenDate {
    pub fn parse(cell: &str) -> Option<Self> {
        if !(6..=64).contains(&cell.len()) || !cell.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let Some(colon) = cell.find(':') else {
            return day(cell);
        };
        let before = cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
        let date = before.strip_suffix(['T', ' ', '\u{a0}'])?.trim_end();
        let date = day(date
            .strip_suffix(" at")
            .unwrap_or(date)
            .trim_end_matches(','))?;
        (!date.partial).then_some(Self {
            micros: time_of_day(&cell[before.len()..])?,
            ..date
        })
    }

    /// Microseconds since 1970, if there is such a day. `order` counts only where the cell leaves it open.
    pub fn resolve(&self, order: Order) -> Option<i64> {
        let [a, b, c] = self.numbers.map(u32::from);
        let (year, month, day) = match self.order.unwrap_or(order) {
            Order::Dmy => (c, b, a),
            Order::Mdy => (c, a, b),
            Order::Ymd if self.order.is_none() && !self.short_year => return None,
            Order::Ymd => (a, b, c),
        };
        let century = match year {
            _ if !self.short_year => 0,
            ..69 => 2000,
            _ => 1900,
        };
        let date = NaiveDate::from_ymd_opt((century + year) as i32, month, day)?;
        Some(i64::from(date.to_epoch_days()) * MICROS_PER_DAY + self.micros)
    }
}

#[derive(Clone, Copy)]
enum Token {
    /// With its count of digits.
    Number(u16, usize),
    Month(u16),
    Quarter,
}

fn day(text: &str) -> Option<WrittenDate> {
    use Token::{Month, Number, Quarter};
    let (tokens, marks) = tokens(text)?;
    let dotted = marks.starts_with('.');
    // Other marks would make dates of `1,234.5` and `1 2 30`.
    let numeric = ["--", "//", "..", "年月日", "년월일"].contains(&marks.as_str());
    let (numbers, order, year_digits) = match tokens[..] {
        [Number(y, 4), Number(m, ..=2), Number(d, ..=2)] if numeric => {
            ([y, m, d], Some(Order::Ymd), 4)
        }
        [Number(a, ..=2), Number(b, ..=2), Number(y, 4)] if numeric => ([a, b, y], None, 4),
        // `1.2.10` is a version.
        [Number(a, i @ ..=2), Number(b, j @ ..=2), Number(y, 2)]
            if numeric && (!dotted || i + j == 4) =>
        {
            ([a, b, y], None, 2)
        }
        [Number(y, 4), Month(m), Number(d, ..=2)] => ([y, m, d], Some(Order::Ymd), 4),
        [Number(d, ..=2), Month(m), Number(y, digits @ (2 | 4))]
        | [Month(m), Number(d, ..=2), Number(y, digits @ (2 | 4))] => {
            ([y, m, d], Some(Order::Ymd), digits)
        }
        [Month(m), Number(y, 4)] | [Number(y, 4), Month(m)] => return first_day(y, m),
        [Number(m, ..=2), Number(y, 4)] | [Number(y, 4), Number(m, 2)]
            if marks == "/" || marks == "-" =>
        {
            return first_day(y, m);
        }
        [Quarter, Number(q @ 1..=4, 1), Number(y, 4)]
        | [Number(y, 4), Quarter, Number(q @ 1..=4, 1)] => {
            return first_day(y, q * 3 - 2);
        }
        _ => return None,
    };
    Some(WrittenDate {
        numbers,
        order,
        short_year: year_digits == 2,
        partial: false,
        micros: 0,
    })
}

fn first_day(year: u16, month: u16) -> Option<WrittenDate> {
    let (numbers, order) = ([year, month, 1], Some(Order::Ymd));
    ((1..=12).contains(&month) && (1800..2200).contains(&year)).then_some(WrittenDate {
        numbers,
        order,
        short_year: false,
        partial: true,
        micros: 0,
    })
}

/// The numbers and names of a date, and the marks between them but for spaces.
fn tokens(mut text: &str) -> Option<(Vec<Token>, String)> {
    let (mut tokens, mut marks) = (Vec::with_capacity(3), String::new());
    while let Some(first) = text.chars().next() {
        let run = |belongs: fn(&u8) -> bool| text.bytes().take_while(belongs).count();
        let length = run(u8::is_ascii_digit)
            .max(run(u8::is_ascii_alphabetic))
            .max(first.len_utf8());
        let word;
        (word, text) = text.split_at(length);
        match (first, word) {
            ('0'..='9', _) => tokens.push(Token::Number(word.parse().ok()?, length)),
            (' ' | '\u{a0}', _) | (_, "st" | "nd" | "rd" | "th" | "of") => {}
            ('-' | '/' | '.' | ',' | '年' | '月' | '日' | '년' | '월' | '일', _) => {
                marks.push(first)
            }
            (_, "Q") => tokens.push(Token::Quarter),
            _ if tokens.is_empty() && name_number(word, WEEKDAYS).is_some() => {
                text = text.trim_start_matches([',', '.']);
            }
            _ => tokens.push(Token::Month(name_number(word, MONTHS)?)),
        }
    }
    Some((tokens, marks))
}

/// `10:15`, `1:05:30.5 PM` or `10:15:00+01:00`, as microseconds since midnight in UTC.
fn time_of_day(text: &str) -> Option<i64> {
    let (clock, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
    let clock = clock.trim_end();
    let clock = ["Z", "UTC", "GMT"]
        .iter()
        .find_map(|zone| clock.strip_suffix(zone))
        .unwrap_or(clock)
        .trim_end();
    // `10:15.5` would read as minutes and seconds.
    if clock.matches(':').count() == 1
        && clock
            .split(char::is_alphabetic)
            .next()?
            .contains(['.', ','])
    {
        return None;
    }
    let seconds = on_clock(clock, Clock::Hours).filter(|seconds| *seconds <= 86_400.0)?;
    Some((seconds * 1e9).round() as i64 / 1000 - offset_minutes(offset)? * 60_000_000)
}

fn offset_minutes(offset: &str) -> Option<i64> {
    let pair =
        |tens: &u8, ones: &u8| plain::integer(&[b'1', *tens, *ones]).map(|value| value - 100);
    let (hours, minutes) = match offset.as_bytes() {
        [] => (0, 0),
        [_, h] => (pair(&b'0', h)?, 0),
        [_, h, i] => (pair(h, i)?, 0),
        [_, h, i, m, n] | [_, h, i, b':', m, n] => (pair(h, i)?, pair(m, n)?),
        _ => return None,
    };
    (hours <= 14 && minutes < 60)
        .then(|| (hours * 60 + minutes) * if offset.starts_with('-') { -1 } else { 1 })
}
