//! Decides from all of a column's words whether they are numbers or dates, and in which convention.

mod decimal;
mod numbers;
mod order;
mod times;

pub use decimal::Habit;
pub use order::for_ordering;
use rayon::prelude::*;
pub use times::{from_numbers as times_from_numbers, is_named_like_a_date};

use super::cell::{self, Amount, Clock, DateFormat, Unit, is_code, is_missing};
use super::column::{Column, Kind, NULL_CODE, NULL_INTEGER, Text};
use crate::error::Result;

/// What settles a column that reads equally well in two ways.
#[derive(Debug, Clone, Default)]
pub struct Conventions {
    pub decimal: Habit,
    pub date_format: Option<DateFormat>,
    pub clock: Option<Clock>,
    pub missing: Vec<String>,
    pub verbatim: bool,
}

/// How a column's cells were understood.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    /// Such as `decimal comma` and `day first`.
    pub spelling: Vec<String>,
    /// Guesses that the user should hear of.
    pub doubts: Vec<String>,
}

pub struct Converted {
    pub column: Column,
    pub notes: Notes,
    pub bad_rows: Vec<usize>,
    pub mostly_bad: bool,
    /// Whether the words say more than their values, as `007`, `5 kg` and `Q1 2024` do.
    lossy: bool,
}

impl Converted {
    /// `is_read` tells of a word's code whether it has a value in `column`.
    fn new(
        text: &Text,
        column: Column,
        is_read: impl Fn(usize) -> bool,
        notes: Notes,
        lossy: bool,
    ) -> Self {
        let states: Vec<Option<bool>> = (text.words.iter().enumerate())
            .map(|(code, word)| {
                if is_read(code) {
                    Some(true)
                } else {
                    (!is_missing(word)).then_some(false)
                }
            })
            .collect();
        let (mut bad_rows, mut good) = (Vec::new(), 0);
        for (row, code) in text.codes.iter().enumerate() {
            match states.get(*code as usize) {
                Some(Some(true)) => good += 1,
                Some(Some(false)) => bad_rows.push(row),
                _ => {}
            }
        }
        Self {
            column,
            notes,
            mostly_bad: bad_rows.len() > good,
            bad_rows,
            lossy,
        }
    }
}

/// A small file should not need ten rows to be forgiven one bad cell.
fn are_few(bad: usize, good: usize) -> bool {
    bad * 9 <= good || (bad == 1 && good > 1)
}

/// Gives each word one spelling, and makes NULL of those that stand for it.
pub fn tidy(text: Text, conventions: &Conventions, is_null: fn(&str) -> bool) -> Text {
    let is_null =
        |word: &str| is_null(word) || conventions.missing.iter().any(|spelling| spelling == word);
    if !text
        .words
        .par_iter()
        .any(|word| is_null(word) || cell::composed(word) != **word)
    {
        return text;
    }
    let tidied: Text = text
        .words
        .iter()
        .map(|word| (!is_null(word)).then(|| cell::composed(word)))
        .collect();
    Text {
        codes: text.spread(&tidied.codes, NULL_CODE),
        words: tidied.words,
    }
}

/// Makes NULL of the numbers that `--missing` names, however they are spelt.
pub fn without_markers(mut column: Column, conventions: &Conventions) -> Column {
    for marker in conventions
        .missing
        .iter()
        .filter_map(|marker| marker.parse::<f64>().ok())
    {
        match &mut column {
            Column::Integer(values) => values
                .iter_mut()
                .filter(|it| **it as f64 == marker)
                .for_each(|it| *it = NULL_INTEGER),
            Column::Number(values) => values
                .iter_mut()
                .filter(|it| **it == marker)
                .for_each(|it| *it = f64::NAN),
            _ => {}
        }
    }
    column
}

/// One of `kinds` if every word is such, and loses nothing by it. Otherwise the text stays.
pub fn refine(text: Text, kinds: &[Kind], conventions: &Conventions) -> (Column, Notes) {
    let kind = text
        .words
        .iter()
        .find(|word| !is_missing(word))
        .and_then(|word| kind_of(word, conventions));
    let converted = kind
        .filter(|kind| kinds.contains(kind))
        .filter(|_| {
            text.words
                .par_iter()
                .all(|word| kind_of(word, conventions) == kind || is_missing(word))
        })
        .and_then(|kind| convert(&text, kind, conventions).ok())
        .filter(|converted| {
            converted.bad_rows.is_empty() && !converted.lossy && !only_infinities(&text)
        });
    converted.map_or((Column::Text(text), Notes::default()), |converted| {
        (converted.column, converted.notes)
    })
}

/// `INF` alone is an infielder.
fn only_infinities(text: &Text) -> bool {
    !text
        .words
        .iter()
        .any(|word| word.bytes().any(|byte| byte.is_ascii_digit()))
}

pub fn convert(text: &Text, kind: Kind, conventions: &Conventions) -> Result<Converted> {
    match kind {
        Kind::Time => times::read(text, conventions),
        _ => numbers::read(text, conventions),
    }
}

fn kind_of(word: &str, conventions: &Conventions) -> Option<Kind> {
    if Amount::in_any_convention(word).is_some() {
        return Some(Kind::Number);
    }
    times::looks_like(word, conventions).then_some(Kind::Time)
}

/// Dates if most cells are dates, and numbers if nearly all are numbers.
pub fn usual_kind(text: &Text, conventions: &Conventions) -> Kind {
    if conventions.verbatim {
        return Kind::Text;
    }
    let counts = text.counts();
    let rows = |fits: &(dyn Fn(&str) -> bool + Sync)| -> usize {
        text.words
            .par_iter()
            .zip(&counts)
            .filter(|(word, _)| fits(word))
            .map(|(_, count)| count)
            .sum()
    };
    let present = rows(&|word| !is_missing(word));
    // `2024-01` sorts well as it is, and `2010-11` may be a season.
    let is_iso_month =
        |word: &str| word.len() == 7 && word.as_bytes()[4] == b'-' && !word.contains('Q');
    if rows(&|word| times::looks_like(word, conventions) && !is_iso_month(word)) * 2 > present {
        return Kind::Time;
    }
    let numbers = rows(&|word| Amount::in_any_convention(word).is_some());
    if numbers == 0
        || !are_few(present - numbers, numbers)
        || only_infinities(text)
        || are_names(text)
    {
        return Kind::Text;
    }
    // Seats such as 12A and 12B are no amounts, but 5 kg and 12 kg are.
    let with_units = rows(&|word| {
        Amount::in_any_convention(word).is_some_and(|it| matches!(it.unit, Unit::Other(_)))
    });
    let agree =
        || numbers::read(text, conventions).is_ok_and(|converted| converted.bad_rows.is_empty());
    if are_few(with_units, numbers - with_units) || agree() {
        Kind::Number
    } else {
        Kind::Text
    }
}

/// Whether some codes would become one number: `7` and `007`, or two integers past 64 bits.
fn are_names(text: &Text) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut integers = text
        .words
        .iter()
        .filter(|word| is_code(word) || word.parse::<i64>().is_ok());
    text.words.iter().any(|word| is_code(word))
        && integers.any(|word| !word.parse::<i64>().is_ok_and(|it| seen.insert(it)))
}
