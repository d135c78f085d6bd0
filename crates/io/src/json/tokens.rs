//! A column of JSON's values, each as it is written, to a column of ours.

use std::borrow::Cow;

use skywander_query::table::cell::plain;
use skywander_query::table::{Column, NULL_CODE, NULL_INTEGER, Text};

use super::members::INFINITY;

/// Numbers if every token is one and none is rounded. A string is never taken for a number.
pub fn to_column(tokens: Text) -> Column {
    let words = || tokens.words.iter().map(String::as_bytes);
    if let Some(integers) = words().map(plain::integer).collect::<Option<Vec<_>>>() {
        return Column::Integer(tokens.spread(&integers, NULL_INTEGER));
    }
    if let Some(numbers) = words().map(number).collect::<Option<Vec<_>>>() {
        return Column::Number(tokens.spread(&numbers, f64::NAN));
    }
    to_text(tokens)
}

pub fn to_text(tokens: Text) -> Column {
    // It has one row for each token, so its codes lead from the old codes to the new.
    let spelt: Text = tokens.words.iter().map(|it| Some(spelling(it))).collect();
    Column::Text(Text {
        codes: tokens.spread(&spelt.codes, NULL_CODE),
        words: spelt.words,
    })
}

pub fn number(token: &[u8]) -> Option<f64> {
    plain::number(token, b'.')
}

/// A string without its quotes, and anything else as it is written.
pub fn spelling(token: &str) -> Cow<'_, str> {
    match token.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
        // Half a surrogate pair is no character, so its escape stays.
        Some(text) if text.contains('\\') => {
            serde_json::from_str(token).map_or(text.into(), Cow::Owned)
        }
        Some(text) => text.into(),
        None if token.trim_start_matches('-') == INFINITY => token.replace(INFINITY, "inf").into(),
        None => token.into(),
    }
}
