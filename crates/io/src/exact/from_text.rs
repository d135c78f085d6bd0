//! A column of a text file or a sheet, with a type only where that loses nothing.
//!
//! The reader makes numbers of `$5`, `12%` and `2h 10m`, and UTC of `10:00+02:00`. That is right
//! for comparing them, but the unit or the zone is gone, so such a column is written as text.

use polars_arrow::datatypes::{ArrowDataType as Arrow, TimeUnit};
use rustc_hash::FxHashMap;
use skywander_query::table::cell::{MICROS_PER_DAY, plain};
use skywander_query::table::{Column, NULL_INTEGER, Table, Value};

use super::column::{Cell, ExactColumn};
use super::from_result::cell_of;
use super::spelling::Speller;

/// So many of the first rows are looked at beside those that are written, so that a column's type
/// seldom depends on which are.
pub const EVIDENCE_ROWS: usize = 10_000;

/// The column at that `position` of the table, for the `rows` that the file spells as `spelt`.
pub fn column_of_text(
    table: &Table,
    position: usize,
    rows: &[usize],
    spelt: Vec<String>,
) -> ExactColumn {
    let name = &table.names[position];
    let column = table.column(position);
    let column = column.expect("a column of text can always be read");
    let present = (rows.iter().zip(&spelt))
        .map(|(row, word)| (column.value(*row), word.as_str()))
        .filter(|(value, _)| *value != Value::Null);
    let dtype = match &*column {
        _ if table.is_guessed(position) => None,
        Column::Integer(_) => are_bare_numbers(name, present).then_some(Arrow::Int64),
        Column::Number(_) => are_bare_numbers(name, present).then_some(Arrow::Float64),
        Column::Time(micros) => time_type(micros, present.map(|(_, word)| word)),
        Column::Text(text) => {
            let is_truth = |it: &String| {
                ["true", "false"]
                    .iter()
                    .any(|truth| it.eq_ignore_ascii_case(truth))
            };
            let are_truths = !text.words.is_empty() && text.words.iter().all(is_truth);
            (are_truths && !table.stays_text(position)).then_some(Arrow::Boolean)
        }
    };
    let values = rows.iter().map(|row| column.value(*row));
    let Some(dtype) = dtype else {
        let cell = |(value, word)| match value {
            Value::Null => Cell::Null,
            _ => Cell::Text(word),
        };
        return ExactColumn::new(name, Arrow::Utf8View, values.zip(spelt).map(cell).collect());
    };
    let cells = values.clone().map(|it| cell_of(it, &dtype)).collect();
    let mut typed = ExactColumn::new(name, dtype, cells);
    let speller = Speller::of(&typed);
    let for_csv = |(row, (value, word)): (usize, (Value, String))| {
        if is_plainly_spelt(value, &word) {
            word
        } else {
            speller.cell(row).into_owned()
        }
    };
    typed.spelt = Some(values.zip(spelt).enumerate().map(for_csv).collect());
    typed
}

/// Whether the words have no unit, and are no codes such as `1E5`, `+4930123` or version `3.10`.
fn are_bare_numbers<'a>(name: &str, mut cells: impl Iterator<Item = (Value<'a>, &'a str)>) -> bool {
    let is_version = name.to_lowercase().contains("version");
    let mut fractions: FxHashMap<u64, &str> = FxHashMap::default();
    cells.all(|(value, word)| {
        let number = value.number();
        let is_mark = |sign: char| "-−.,'’ \u{a0}\u{202f}".contains(sign);
        let is_fraction = number.fract() != 0.0;
        let is_padded = is_fraction && word.ends_with('0');
        if word
            .chars()
            .all(|sign| sign.is_ascii_digit() || is_mark(sign))
        {
            let has_twin =
                is_fraction && *fractions.entry(number.to_bits()).or_insert(word) != word;
            return !(has_twin || (is_version && is_padded));
        }
        // What remains is a number with an exponent, or an infinite one.
        let is_code = word.starts_with('+') || !word.contains(['.', ',', '+', '-']);
        number.is_infinite() || (!is_code && word.replace(',', ".").parse() == Ok(number))
    })
}

/// `None` if they have an offset, which a column can have only one of, or only some are in UTC.
fn time_type<'a>(micros: &[i64], words: impl Iterator<Item = &'a str>) -> Option<Arrow> {
    let mut has_clock = (micros.iter()).any(|it| *it != NULL_INTEGER && it % MICROS_PER_DAY != 0);
    let mut has_local = false;
    let mut has_utc = false;
    for word in words {
        let clock = word.split_once(':').map_or("", |(_, rest)| rest);
        let is_of_clock = |sign: char| sign.is_ascii_digit() || ":., \u{a0}\u{202f}".contains(sign);
        match &*clock.replace(is_of_clock, "").to_uppercase() {
            "" | "AM" | "PM" => has_local = true,
            "Z" | "UTC" | "+" if !clock.contains('+') || clock.ends_with("+00:00") => {
                has_utc = true
            }
            _ => return None,
        }
        has_clock |= !clock.is_empty();
    }
    match (has_local, has_utc) {
        (true, true) => None,
        (_, true) => Some(Arrow::Timestamp(TimeUnit::Microsecond, Some("UTC".into()))),
        _ if has_clock => Some(Arrow::Timestamp(TimeUnit::Microsecond, None)),
        _ => Some(Arrow::Date32),
    }
}

/// Whether any reader of CSV takes the word for that value. Not so `1.234,5` or `01/02/2024`.
fn is_plainly_spelt(value: Value, word: &str) -> bool {
    match value {
        Value::Null => false,
        Value::Integer(_) | Value::Number(_) => word.parse() == Ok(value.number()),
        Value::Time(_) => (word.as_bytes().get(..10)).is_some_and(|day| plain::time(day).is_some()),
        Value::Text(_) => true,
    }
}
