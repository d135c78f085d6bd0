//! What one cell can mean. Which meaning it has is decided from its whole column, in `infer`.

mod date;
mod date_format;
mod duration;
mod number;
pub mod plain;

use std::borrow::Cow;

pub use date::{
    MICROS_PER_DAY, MONTHS, Order, WEEKDAYS, WrittenDate, format_iso, name_number, parse_iso,
};
pub use date_format::DateFormat;
pub use duration::{Clock, parse_duration};
pub use number::{Amount, Decimal, Unit, is_code, is_currency};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Whether a cell among numbers or dates means that there is no value.
pub fn is_missing(cell: &str) -> bool {
    const SPELLINGS: &[&str] = &[
        "", "NA", "N/A", "N.A.", "#N/A", "#NA", "<NA>", "NaN", "-NaN", "NaT", "NULL", "(null)",
        "\\N", "None", "nil", "missing", "(blank)", "-", "--", "---", "–", "—", "?", ".", "..",
        "...", "…",
    ];
    SPELLINGS
        .iter()
        .any(|spelling| spelling.eq_ignore_ascii_case(cell))
}

/// Among words, `NA` may be Namibia and `None` a choice, so only what programs write for NULL counts.
pub fn is_missing_word(cell: &str) -> bool {
    matches!(cell, "NULL" | "\\N" | "#N/A" | "<NA>")
}

/// Whether it is a date, or a number with no unknown unit.
pub fn is_value(cell: &str) -> bool {
    Amount::in_any_convention(cell).is_some_and(|amount| !matches!(amount.unit, Unit::Other(_)))
        || WrittenDate::parse(cell).is_some_and(|date| !date.partial)
}

/// Without spaces, padding and invisible marks at its ends.
pub fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\0' | '\u{1a}' | '\u{feff}' | '\u{200b}')
    })
}

/// With accents as part of their letters, as keyboards type them and macOS does not always store them.
pub fn composed(word: &str) -> Cow<'_, str> {
    if word.is_ascii() || is_nfc(word) {
        word.into()
    } else {
        word.nfc().collect::<String>().into()
    }
}
