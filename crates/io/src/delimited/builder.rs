//! Collects a column block by block, as plain numbers or dates for as long as that loses nothing.

use super::records::Span;
use super::rows::Rows;
use skywander_query::table::cell::plain::{self, LARGEST_EXACT};
use skywander_query::table::cell::{DateFormat, Decimal, is_missing};
use skywander_query::table::column::{Column, NULL_INTEGER};
use skywander_query::table::dictionary::Dictionary;
use skywander_query::table::infer::Conventions;

/// Some rows of a column, or all of them.
pub enum Part {
    Empty(usize),
    Integers(Vec<i64>),
    Numbers(Vec<f64>),
    Times(Vec<i64>),
    Words(Dictionary),
    /// Words turned up after values, whose spelling is gone. The column must be read again.
    GaveUp,
}

impl Part {
    pub fn words(rows: &Rows, column: usize) -> Self {
        let cells = rows.column(column).map(|span| rows.content(span));
        Self::Words(Dictionary::of(
            cells.map(|cell| (!cell.is_empty()).then_some(cell)),
        ))
    }

    pub fn parse(rows: &Rows, column: usize, conventions: &Conventions) -> Self {
        if rows
            .column(column)
            .all(|span| rows.content(span).is_empty())
        {
            return Self::Empty(rows.count());
        }
        let cells = Cells {
            rows,
            column,
            verbatim: conventions.verbatim,
        };
        let numbers = || match conventions.decimal.expected().map(Decimal::mark) {
            _ if conventions.verbatim => cells.all(f64::NAN, |cell| fast_float2::parse(cell).ok()),
            Some(mark) => cells.all(f64::NAN, |cell| plain::number(cell, mark)),
            None => None,
        };
        let has_iso_dates = !conventions.verbatim
            && conventions.missing.is_empty()
            && !matches!(conventions.date_format, Some(DateFormat::Pattern(_)));
        (cells.all(NULL_INTEGER, plain::integer).map(Self::Integers))
            .or_else(|| numbers().map(Self::Numbers))
            .or_else(|| {
                has_iso_dates.then(|| cells.all(NULL_INTEGER, plain::time).map(Self::Times))?
            })
            .unwrap_or_else(|| Self::words(rows, column))
    }

    /// Adds `next`, which was parsed from that column of `rows`.
    pub fn append(&mut self, next: Self, rows: &Rows, column: usize) {
        let is_null = |values: &[i64]| values.iter().all(|value| *value == NULL_INTEGER);
        match (&mut *self, next) {
            (Self::GaveUp, _) => {}
            (Self::Empty(count), Self::Empty(more)) => *count += more,
            (Self::Empty(0), next) => *self = next,
            (Self::Empty(count), next) => {
                let nulls = Self::Empty(*count);
                *self = if matches!(next, Self::Words(_)) {
                    Self::Words(Dictionary::default())
                } else {
                    Self::Integers(Vec::new())
                };
                self.append(nulls, rows, column);
                self.append(next, rows, column);
            }
            (Self::Integers(all) | Self::Times(all), Self::Empty(more)) => {
                all.resize(all.len() + more, NULL_INTEGER)
            }
            (Self::Numbers(all), Self::Empty(more)) => all.resize(all.len() + more, f64::NAN),
            (Self::Words(all), Self::Empty(more)) => all.push_nulls(more),
            (Self::Integers(all), Self::Integers(more)) | (Self::Times(all), Self::Times(more)) => {
                all.extend(more)
            }
            (Self::Numbers(all), Self::Numbers(more)) => all.extend(more),
            (Self::Words(all), Self::Words(more)) => all.append(&more),
            (Self::Words(_), _) => self.append(Self::words(rows, column), rows, column),
            (Self::Numbers(_), Self::Integers(more)) => self.append(floats(&more), rows, column),
            (Self::Integers(all), next @ Self::Numbers(_)) => {
                *self = floats(all);
                self.append(next, rows, column);
            }
            (Self::Times(all), Self::Integers(more)) if is_null(&more) => all.extend(more),
            (Self::Integers(all), Self::Times(more)) if is_null(all) => {
                *self = Self::Times([&all[..], &more].concat())
            }
            _ => *self = Self::GaveUp,
        }
    }

    /// `None` if the column must be read again as words. `NA` with no number beside it may be a word.
    pub fn finish(self) -> Option<Column> {
        match self {
            Self::Empty(count) => Some(Column::Integer(vec![NULL_INTEGER; count])),
            Self::Integers(values) => {
                Some(Column::Integer(values)).filter(|column| !column.is_blank())
            }
            Self::Numbers(values) => Some(Column::Number(values)),
            Self::Times(values) => Some(Column::Time(values)),
            Self::Words(words) => Some(Column::Text(words.finish())),
            Self::GaveUp => None,
        }
    }
}

fn floats(integers: &[i64]) -> Part {
    let float = |&value: &i64| match value {
        NULL_INTEGER => Some(f64::NAN),
        _ => (value.unsigned_abs() < LARGEST_EXACT).then_some(value as f64),
    };
    integers
        .iter()
        .map(float)
        .collect::<Option<_>>()
        .map_or(Part::GaveUp, Part::Numbers)
}

struct Cells<'a> {
    rows: &'a Rows,
    column: usize,
    verbatim: bool,
}

impl Cells<'_> {
    /// Every cell's value, or `None` as soon as one has none.
    #[inline(never)]
    fn all<T: Copy>(&self, null: T, parse: impl Fn(&[u8]) -> Option<T>) -> Option<Vec<T>> {
        let mut values = Vec::with_capacity(self.rows.count());
        for span in self.rows.column(self.column) {
            values.push(match parse(span.bytes(&self.rows.text)) {
                Some(value) => value,
                None => self.wrapped(span, null, &parse)?,
            });
        }
        Some(values)
    }

    /// A value in quotes or spaces, or a missing one.
    #[inline(never)]
    fn wrapped<T>(&self, span: Span, null: T, parse: &dyn Fn(&[u8]) -> Option<T>) -> Option<T> {
        let cell = self.rows.content(span);
        parse(cell.as_bytes())
            .or_else(|| (cell.is_empty() || (!self.verbatim && is_missing(&cell))).then_some(null))
    }
}
