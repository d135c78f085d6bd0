//! One cell as a date, with or without a time.

use chrono::{DateTime, NaiveTime};
use serde::{Deserialize, Serialize};

use super::calendar::{Calendar, midnight};
use super::time_of_day::micros_since_midnight;
use super::word::has_digit;

/// The order of day, month and year.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

/// A date before it is known which of its numbers is the day.
#[derive(Debug, Clone, Copy)]
pub struct WrittenDate {
    /// Year, month and day if the cell shows which is which, and otherwise as they are written.
    numbers: [u16; 3],
    shows_order: bool,
    has_short_year: bool,
    is_partial: bool,
    /// Since midnight in UTC. An offset can put it outside the day.
    micros: i64,
}

/// A date whose layout leaves no doubt, in microseconds since 1970.
pub fn parse_iso(cell: &str) -> Option<i64> {
    WrittenDate::parse(cell)
        .filter(|date| date.shows_order && !date.is_partial)?
        .resolve(DateOrder::Ymd)
}

/// `2024-01-31`, or `2024-01-31T10:15:00` if it is not midnight.
pub fn format_iso(micros: i64) -> String {
    match DateTime::from_timestamp_micros(micros).map(|time| time.naive_utc()) {
        Some(time) if time.time() == NaiveTime::MIN => time.date().to_string(),
        Some(time) => format!("{}T{}", time.date(), time.time()),
        None => micros.to_string(),
    }
}

impl WrittenDate {
    pub fn parse(cell: &str) -> Option<Self> {
        if !(6..=64).contains(&cell.len()) || !has_digit(cell) {
            return None;
        }
        let Some(colon) = cell.find(':') else {
            return Self::parse_day(cell);
        };
        let before_hour = cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
        let day = before_hour.strip_suffix(['T', ' ', '\u{a0}'])?.trim_end();
        let day = day.strip_suffix(" at").unwrap_or(day).trim_end_matches(',');
        let date = Self::parse_day(day).filter(|date| !date.is_partial)?;
        Some(Self {
            micros: micros_since_midnight(&cell[before_hour.len()..])?,
            ..date
        })
    }

    /// Microseconds since 1970, if there is such a day. `order` counts only where the cell leaves
    /// it open.
    pub fn resolve(&self, order: DateOrder) -> Option<i64> {
        let [first, second, third] = self.numbers.map(u32::from);
        let order = if self.shows_order {
            DateOrder::Ymd
        } else {
            order
        };
        let [year, month, day] = match order {
            DateOrder::Dmy => [third, second, first],
            DateOrder::Mdy => [third, first, second],
            // It ends in a year of four digits.
            DateOrder::Ymd if !self.shows_order && !self.has_short_year => return None,
            DateOrder::Ymd => [first, second, third],
        };
        let year = if self.has_short_year {
            with_century(year)
        } else {
            year
        };
        Some(midnight(year, month, day)? + self.micros)
    }

    /// Whether the year has two digits.
    pub(crate) fn has_short_year(&self) -> bool {
        self.has_short_year
    }

    /// Whether it is a month or a quarter, which stands for its first day.
    pub(crate) fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// A date without a time.
    fn parse_day(text: &str) -> Option<Self> {
        use Token::{Month, Number, Quarter};
        let Tokens { tokens, marks } = Tokens::of(text)?;
        // Other marks would make dates of `1,234.5` and `1 2 30`.
        let has_date_marks = ["--", "//", "..", "年月日", "년월일"].contains(&marks.as_str());
        match tokens[..] {
            [Number(year, 4), Number(month, ..=2), Number(day, ..=2)] if has_date_marks => {
                Some(Self::in_known_order([year, month, day], 4))
            }
            [Number(first, ..=2), Number(second, ..=2), Number(year, 4)] if has_date_marks => {
                Some(Self::in_open_order([first, second, year], 4))
            }
            [Number(first, 2), Number(second, 2), Number(third, 2)] if has_date_marks => {
                Some(Self::in_open_order([first, second, third], 2))
            }
            // `1.2.10` is a version.
            [Number(first, ..=2), Number(second, ..=2), Number(third, 2)]
                if has_date_marks && marks != ".." =>
            {
                Some(Self::in_open_order([first, second, third], 2))
            }
            [Number(year, digits @ 4), Month(month), Number(day, ..=2)]
            | [
                Number(day, ..=2),
                Month(month),
                Number(year, digits @ (2 | 4)),
            ]
            | [
                Month(month),
                Number(day, ..=2),
                Number(year, digits @ (2 | 4)),
            ] => Some(Self::in_known_order([year, month, day], digits)),
            [Month(month), Number(year, 4)] | [Number(year, 4), Month(month)] => {
                Self::first_day_of(year, month)
            }
            [Number(month, ..=2), Number(year, 4)] | [Number(year, 4), Number(month, 2)]
                if marks == "/" || marks == "-" =>
            {
                Self::first_day_of(year, month)
            }
            [Quarter, Number(quarter @ 1..=4, 1), Number(year, 4)]
            | [Number(year, 4), Quarter, Number(quarter @ 1..=4, 1)] => {
                Self::first_day_of(year, quarter * 3 - 2)
            }
            _ => None,
        }
    }

    fn in_open_order(numbers: [u16; 3], year_digits: usize) -> Self {
        Self {
            numbers,
            shows_order: false,
            has_short_year: year_digits == 2,
            is_partial: false,
            micros: 0,
        }
    }

    fn in_known_order(year_month_day: [u16; 3], year_digits: usize) -> Self {
        Self {
            shows_order: true,
            ..Self::in_open_order(year_month_day, year_digits)
        }
    }

    fn first_day_of(year: u16, month: u16) -> Option<Self> {
        if !(1..=12).contains(&month) || !(1800..2200).contains(&year) {
            return None;
        }
        Some(Self {
            is_partial: true,
            ..Self::in_known_order([year, month, 1], 4)
        })
    }
}

/// Years of two digits run from 1969 to 2068.
fn with_century(year: u32) -> u32 {
    if year < 69 { 2000 + year } else { 1900 + year }
}

#[derive(Clone, Copy)]
enum Token {
    /// Its value, and its count of digits.
    Number(u16, usize),
    /// A month's name, as its number from 1.
    Month(u16),
    /// The letter `Q`.
    Quarter,
}

/// The parts of a date, without its weekday, its spaces and the endings of ordinals.
struct Tokens {
    tokens: Vec<Token>,
    /// The marks between them, such as `//`.
    marks: String,
}

impl Tokens {
    /// `None` if the text has anything that is no part of a date.
    fn of(mut text: &str) -> Option<Self> {
        let mut tokens = Vec::with_capacity(3);
        let mut marks = String::new();
        while let Some(first) = text.chars().next() {
            let (piece, rest) = text.split_at(piece_length(text, first));
            text = rest;
            match (first, piece) {
                ('0'..='9', _) => tokens.push(Token::Number(piece.parse().ok()?, piece.len())),
                (' ' | '\u{a0}', _) | (_, "st" | "nd" | "rd" | "th" | "of") => {}
                ('-' | '/' | '.' | ',' | '年' | '月' | '日' | '년' | '월' | '일', _) => {
                    marks.push(first);
                }
                (_, "Q") => tokens.push(Token::Quarter),
                _ if tokens.is_empty() && Calendar::Weekdays.number(piece).is_some() => {
                    text = text.trim_start_matches([',', '.']);
                }
                _ => tokens.push(Token::Month(Calendar::Months.number(piece)?)),
            }
        }
        Some(Self { tokens, marks })
    }
}

/// The bytes of the run of digits or of letters that `text` starts with, or else of its `first`.
#[inline]
fn piece_length(text: &str, first: char) -> usize {
    match first {
        '0'..='9' => text.bytes().take_while(u8::is_ascii_digit).count(),
        'a'..='z' | 'A'..='Z' => text.bytes().take_while(u8::is_ascii_alphabetic).count(),
        _ => first.len_utf8(),
    }
}
