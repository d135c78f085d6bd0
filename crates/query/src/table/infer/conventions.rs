//! What the user and the rest of the file say about a column's cells.

use rayon::prelude::*;
use skywander_store::{Array, Pod};

use super::decimal::FileDecimal;
use crate::table::cell::{Clock, DateFormat, composed};
use crate::table::column::{Column, NULL_CODE, NULL_INTEGER, Text};

/// What settles a column that reads equally well in two ways.
#[derive(Debug, Clone, Default)]
pub struct Conventions {
    pub decimal: FileDecimal,
    pub date_format: Option<DateFormat>,
    pub clock: Option<Clock>,
    /// More spellings of a missing value.
    pub missing: Vec<String>,
    /// The names of columns that stay text.
    pub text_columns: Vec<String>,
    /// Whether a program wrote the file, so that its text is never taken for anything else.
    pub verbatim: bool,
}

/// Gives each word one spelling of its accents, and makes NULL of the words that stand for it:
/// those that the user names, and those for which `means_null` holds.
pub fn normalise_words(
    text: Text,
    conventions: &Conventions,
    means_null: impl Fn(&str) -> bool + Sync,
) -> Text {
    let is_null = |word: &String| means_null(word) || conventions.missing.contains(word);
    let changes = |word: &String| is_null(word) || composed(word) != **word;
    if !text.words.par_iter().any(changes) {
        return text;
    }
    // It has one row for each old word, so its codes lead from the old codes to the new.
    let normalised: Text = (text.words.iter())
        .map(|word| (!is_null(word)).then(|| composed(word)))
        .collect();
    Text {
        codes: text.spread(&normalised.codes, NULL_CODE),
        words: normalised.words,
    }
}

/// Makes NULL of the numbers that the user names as missing, however the file spells them.
pub fn null_missing_numbers(column: &mut Column, conventions: &Conventions) {
    for spelling in &conventions.missing {
        let Ok(missing) = spelling.parse::<f64>() else {
            continue;
        };
        match column {
            Column::Integer(values) => {
                replace(values, |value| value as f64 == missing, NULL_INTEGER);
            }
            Column::Number(values) => replace(values, |value| value == missing, f64::NAN),
            Column::Time(_) | Column::Text(_) => {}
        }
    }
}

fn replace<T: Pod>(values: &mut Array<T>, is_missing: impl Fn(T) -> bool, null: T) {
    if values.iter().any(|&value| is_missing(value)) {
        let or_null = |&value: &T| if is_missing(value) { null } else { value };
        *values = values.iter().map(or_null).collect();
    }
}
