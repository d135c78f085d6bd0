//! Columns whose plain order is not the one that their owner means.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::conventions::Conventions;
use super::notes::{Guess, example};
use super::times::{is_named_like_a_date, times_from_numbers};
use crate::table::cell::{Calendar, DateFormat, has_digit, is_missing};
use crate::table::column::{Column, NULL_INTEGER, Text};

#[derive(Default)]
pub struct MeantOrder {
    /// A column that sorts better, if there is one.
    pub sort_keys: Option<Column>,
    /// What the user should know of the order.
    pub guess: Option<Guess>,
}

pub fn meant_order(column: &Column, name: &str, conventions: &Conventions) -> MeantOrder {
    match column {
        Column::Text(text) => order_of_text(text),
        Column::Integer(_) | Column::Number(_) => order_of_numbers(column, name, conventions),
        Column::Time(_) => MeantOrder::default(),
    }
}

/// `levels` are the categories, lowest first.
pub fn declared_order(text: &Text, levels: &[String]) -> MeantOrder {
    let places: FxHashMap<&String, i64> = levels.iter().zip(1..).collect();
    let place = |word| places.get(word).copied().unwrap_or(NULL_INTEGER);
    let numbers: Vec<i64> = text.words.iter().map(place).collect();
    MeantOrder {
        sort_keys: Some(Column::Integer(text.spread(&numbers, NULL_INTEGER))),
        guess: levels.first().map(|lowest| Guess::OrderedAsDeclared {
            lowest: example(lowest),
        }),
    }
}

fn order_of_text(text: &Text) -> MeantOrder {
    for calendar in [Calendar::Months, Calendar::Weekdays] {
        if let Some(numbers) = numbers_in(calendar, text) {
            return MeantOrder {
                sort_keys: Some(numbers),
                guess: Some(Guess::OrderedByCalendar(calendar)),
            };
        }
    }
    MeantOrder {
        sort_keys: None,
        guess: badly_sorting_word(text).map(|word| Guess::OrderedAsText {
            example: example(word),
        }),
    }
}

fn order_of_numbers(column: &Column, name: &str, conventions: &Conventions) -> MeantOrder {
    let times = times_from_numbers(column, conventions);
    let expects_unix = (conventions.date_format.as_ref()).is_some_and(DateFormat::is_unix);
    let may_be_dates = times.is_none() && (is_named_like_a_date(name) || expects_unix);
    MeantOrder {
        sort_keys: times,
        guess: may_be_dates.then(|| likely_dates(column)).flatten(),
    }
}

fn likely_dates(column: &Column) -> Option<Guess> {
    // A spreadsheet's dates from 1954 to 2064, and Unix times from 1989 to 2065.
    const LIKELY: [(Range<f64>, Guess); 3] = [
        (20_000.0..60_000.0, Guess::MayBeSerialDates),
        (6e8..3e9, Guess::MayBeUnixTimes { in_millis: false }),
        (6e11..3e12, Guess::MayBeUnixTimes { in_millis: true }),
    ];
    let holds_all = |range: &Range<f64>| {
        column
            .present_values()
            .all(|it| range.contains(&it.number()))
    };
    let (_, guess) = LIKELY.into_iter().find(|(range, _)| holds_all(range))?;
    (!column.is_blank()).then_some(guess)
}

/// The words as numbers from 1, if all are names in that calendar, and there are at least two.
fn numbers_in(calendar: Calendar, text: &Text) -> Option<Column> {
    let mut numbers = Vec::new();
    let mut names = 0;
    for word in &text.words {
        if is_missing(word) {
            numbers.push(NULL_INTEGER);
        } else {
            numbers.push(calendar.number(word.trim_end_matches('.'))?.into());
            names += 1;
        }
    }
    (names > 1).then(|| Column::Integer(text.spread(&numbers, NULL_INTEGER)))
}

/// Words with digits, such as `Feb-24` and `week 9`, seldom sort well. They do if all have one
/// shape that does not start like a day of the month, as `2024-01` has.
fn badly_sorting_word(text: &Text) -> Option<&str> {
    let with_digits = || text.words.iter().filter(|word| has_digit(word));
    let first = with_digits().next()?;
    if with_digits().count() * 2 <= text.words.len() {
        return None;
    }
    let first_shape = shape(first);
    let starts_with_day = ["00/", "00.", "00-", "00 "]
        .iter()
        .any(|start| first_shape.starts_with(start));
    let sorts_well = !starts_with_day && text.words.iter().all(|word| shape(word) == first_shape);
    (!sorts_well).then_some(first)
}

/// With 0 for each digit.
fn shape(word: &str) -> String {
    word.chars()
        .map(|c| if c.is_ascii_digit() { '0' } else { c })
        .collect()
}
