//! Whether a column of text holds numbers, dates or neither.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::ambiguity::Ambiguity;
use super::conventions::Conventions;
use super::converted::{Converted, are_few};
use super::{numbers, times};
use crate::table::cell::{Amount, has_digit, is_code, is_missing};
use crate::table::column::{Kind, Text};

/// Reads the text as `kind`, which is numbers or dates.
pub fn convert(text: &Text, kind: Kind, conventions: &Conventions) -> Result<Converted, Ambiguity> {
    debug_assert_ne!(kind, Kind::Text);
    if kind == Kind::Time {
        times::read(text, conventions)
    } else {
        numbers::read(text, conventions)
    }
}

/// The text as one of `kinds`, if every word is of that kind and loses nothing by it.
pub fn convert_without_loss(
    text: &Text,
    kinds: &[Kind],
    conventions: &Conventions,
) -> Option<Converted> {
    let first = text.words.iter().find(|word| !is_missing(word))?;
    let kind = kind_of(first, conventions);
    let fits = |word: &String| kind_of(word, conventions) == kind || is_missing(word);
    if !kinds.contains(&kind) || !text.words.par_iter().all(fits) || !has_digits(text) {
        return None;
    }
    let converted = convert(text, kind, conventions).ok()?;
    (converted.bad_cells.is_none() && !converted.is_lossy).then_some(converted)
}

fn kind_of(word: &str, conventions: &Conventions) -> Kind {
    if Amount::in_any_convention(word).is_some() {
        Kind::Number
    } else if times::is_date(word, conventions) {
        Kind::Time
    } else {
        Kind::Text
    }
}

/// Infinities alone do not make a column of numbers: `INF` is also an infielder.
fn has_digits(text: &Text) -> bool {
    text.words.iter().any(|word| has_digit(word))
}

/// Dates if most cells are dates, and numbers if nearly all are, or most beside a word or two.
pub fn usual_kind(text: &Text, conventions: &Conventions) -> Kind {
    if conventions.verbatim {
        return Kind::Text;
    }
    // Most text is told by its words, which spares a pass over its rows.
    if text
        .words
        .par_iter()
        .all(|word| kind_of(word, conventions) == Kind::Text)
    {
        return Kind::Text;
    }
    let counts = text.counts();
    let rows_where = |holds: &(dyn Fn(&str) -> bool + Sync)| -> usize {
        (text.words.par_iter().zip(&counts))
            .filter(|(word, _)| holds(word))
            .map(|(_, count)| count)
            .sum()
    };
    let present = rows_where(&|word| !is_missing(word));
    let dates = rows_where(&|word| times::is_date(word, conventions) && !is_iso_month(word));
    if dates * 2 > present {
        return Kind::Time;
    }
    let amounts = rows_where(&|word| Amount::in_any_convention(word).is_some());
    let are_most = amounts * 2 > present && has_few_stray_words(text);
    if amounts == 0 || !(are_few(present - amounts, amounts) || are_most) {
        return Kind::Text;
    }
    if !has_digits(text) || has_clashing_codes(text) {
        return Kind::Text;
    }
    // Seats such as 12A and 12B are no amounts, but 5 kg and 12 kg are.
    let with_units = rows_where(&has_unknown_unit);
    let are_in_one_unit = || {
        let bad_rows = |converted: Converted| converted.bad_cells.map_or(0, |bad| bad.rows.len());
        numbers::read(text, conventions).is_ok_and(|it| bad_rows(it) <= present - amounts)
    };
    if are_few(with_units, amounts - with_units) || are_in_one_unit() {
        Kind::Number
    } else {
        Kind::Text
    }
}

/// Such as `POA` or `timeout`, which stand for a number that there is not.
fn has_few_stray_words(text: &Text) -> bool {
    const MAX_STRAY_WORDS: usize = 2;
    let is_stray = |word: &&String| !is_missing(word) && Amount::in_any_convention(word).is_none();
    let strays: Vec<&String> = text
        .words
        .iter()
        .filter(is_stray)
        .take(MAX_STRAY_WORDS + 1)
        .collect();
    strays.len() <= MAX_STRAY_WORDS
        && strays.len() * 2 < text.words.len()
        && !strays.iter().any(|word| has_digit(word))
}

/// These are better left as text: `2024-01` sorts well as it is, and `2010-11` may be a season.
fn is_iso_month(date: &str) -> bool {
    date.len() == 7 && date.as_bytes()[4] == b'-' && !date.contains('Q')
}

fn has_unknown_unit(word: &str) -> bool {
    Amount::in_any_convention(word).is_some_and(|amount| amount.unit.is_unknown())
}

/// Whether some codes may become one number: `7` and `007`, or integers past 64 bits.
fn has_clashing_codes(text: &Text) -> bool {
    if !text.words.iter().any(|word| is_code(word)) {
        return false;
    }
    let mut seen = FxHashSet::default();
    text.words.iter().any(|word| match word.parse::<i64>() {
        Ok(integer) => !seen.insert(integer),
        Err(_) => is_code(word),
    })
}
