//! Decides from all of a column's words whether they are numbers or dates, and in which convention.

use super::column::{Column, Kind, NULL_INTEGER, Text};
use super::dates::DateFormat;
use super::numbers::{self, Decimal, is_code, is_missing};
use crate::error::{Result, fail};

/// What settles a column that reads equally well in two ways.
#[derive(Debug, Clone, Default)]
pub struct Conventions {
    pub decimal: Decimal,
    pub date_format: Option<DateFormat>,
}

pub struct Converted {
    pub column: Column,
    pub bad_rows: Vec<usize>,
    pub mostly_bad: bool,
}

/// Numbers or times if every word is one. Otherwise the text stays, and loses nothing.
pub fn refine(text: Text, conventions: &Conventions) -> Column {
    let present = || text.words.iter().filter(|word| !is_missing(word));
    let kind = match present().next() {
        Some(word) if looks_like(word, Kind::Time, conventions) => Kind::Time,
        Some(word) if looks_like(word, Kind::Number, conventions) && !present().any(|word| is_code(word)) => {
            Kind::Number
        }
        _ => return Column::Text(text),
    };
    match convert(&text, kind, conventions) {
        Ok(converted) if converted.bad_rows.is_empty() => converted.column,
        _ => Column::Text(text),
    }
}

/// The kind of at least nine cells in ten.
pub fn usual_kind(text: &Text, conventions: &Conventions) -> Kind {
    let usual = |kind: &Kind| {
        let fits: Vec<Option<bool>> =
            text.words.iter().map(|word| (!is_missing(word)).then(|| looks_like(word, *kind, conventions))).collect();
        let cells = || text.codes.iter().filter_map(|code| *fits.get(*code as usize)?);
        let (good, bad) = (cells().filter(|fits| *fits).count(), cells().filter(|fits| !fits).count());
        // A small file should not need ten rows to be forgiven one bad cell.
        good > 0 && (bad * 9 <= good || (bad == 1 && good > 1))
    };
    let codes = text.words.iter().any(|word| is_code(word) && word.len() > 15);
    [Kind::Time, Kind::Number]
        .into_iter()
        .find(|kind| usual(kind) && !(codes && *kind == Kind::Number))
        .unwrap_or(Kind::Text)
}

pub fn convert(text: &Text, kind: Kind, conventions: &Conventions) -> Result<Converted> {
    match kind {
        Kind::Time => Ok(spread(text, &times(text, conventions)?, NULL_INTEGER, Column::Time)),
        _ => Ok(spread(text, &amounts(text, conventions), f64::NAN, Column::Number)),
    }
}

fn looks_like(word: &str, kind: Kind, conventions: &Conventions) -> bool {
    match kind {
        Kind::Time => conventions
            .date_format
            .iter()
            .chain(&[DateFormat::DayFirst, DateFormat::MonthFirst])
            .any(|format| format.parse(word).is_some()),
        _ => [Decimal::Point, Decimal::Comma].into_iter().any(|decimal| numbers::parse(word, decimal).is_some()),
    }
}

fn readable<T>(values: &[Option<T>]) -> usize {
    values.iter().flatten().count()
}

fn amounts(text: &Text, conventions: &Conventions) -> Vec<Option<f64>> {
    let read = |decimal| text.words.iter().map(|word| numbers::parse(word, decimal)).collect::<Vec<_>>();
    let other = if conventions.decimal == Decimal::Point { Decimal::Comma } else { Decimal::Point };
    let (usual, other) = (read(conventions.decimal), read(other));
    if readable(&other) > readable(&usual) { other } else { usual }
}

fn times(text: &Text, conventions: &Conventions) -> Result<Vec<Option<i64>>> {
    let read = |format: &DateFormat| text.words.iter().map(|word| format.parse(word)).collect::<Vec<_>>();
    if let Some(format) = &conventions.date_format {
        return Ok(read(format));
    }
    let (day_first, month_first) = (read(&DateFormat::DayFirst), read(&DateFormat::MonthFirst));
    let differing = (0..text.words.len()).find(|&word| day_first[word] != month_first[word]);
    if let Some(word) = differing.filter(|_| readable(&day_first) == readable(&month_first)) {
        fail!("cannot tell day from month in `{}`. Add `--date-format dmy` or `--date-format mdy`", text.words[word]);
    }
    Ok(if readable(&day_first) >= readable(&month_first) { day_first } else { month_first })
}

/// From one value per word to one per row.
fn spread<T: Copy>(text: &Text, values: &[Option<T>], null: T, column: fn(Vec<T>) -> Column) -> Converted {
    let (mut bad_rows, mut good) = (Vec::new(), 0);
    let cell = |(row, &code): (usize, &u32)| match values.get(code as usize) {
        Some(Some(value)) => {
            good += 1;
            *value
        }
        Some(None) if !is_missing(&text.words[code as usize]) => {
            bad_rows.push(row);
            null
        }
        _ => null,
    };
    let column = column(text.codes.iter().enumerate().map(cell).collect());
    Converted { column, mostly_bad: bad_rows.len() >= good, bad_rows }
}
