//! Collects a column block by block, as plain numbers or dates for as long as that loses nothing.

use std::iter::repeat_n;
use std::mem::take;

use skywander_query::table::build::{Conventions, Dictionary, FileDecimal};
use skywander_query::table::cell::plain::{self, MAX_EXACT_INTEGER};
use skywander_query::table::cell::{DateFormat, is_missing};
use skywander_query::table::{Column, NULL_INTEGER};
use skywander_store::Growing;

use super::records::Span;
use super::rows::Rows;

/// Some rows of a column, or all of them.
pub enum PartialColumn {
    /// So many empty cells.
    Empty(usize),
    /// Also for cells that are all missing, such as `NA`.
    Integers(Growing<i64>),
    Numbers(Growing<f64>),
    Times(Growing<i64>),
    Text(Dictionary),
    /// Cells of another kind came after values, whose spelling is gone. The column must be read
    /// again, as text.
    Mixed,
}

impl PartialColumn {
    pub fn text(rows: &Rows, field: usize) -> Self {
        let cells = rows.spans_in(field).map(|span| rows.content(span));
        Self::Text(Dictionary::of(
            cells.map(|cell| (!cell.is_empty()).then_some(cell)),
        ))
    }

    /// As the first kind that every cell has.
    pub fn parse(rows: &Rows, field: usize, conventions: &Conventions) -> Self {
        let cells = Cells {
            rows,
            field,
            conventions,
        };
        if cells.are_empty() {
            Self::Empty(rows.count())
        } else if let Some(integers) = cells.parse_all(NULL_INTEGER, plain::integer) {
            Self::Integers(integers.into())
        } else if let Some(numbers) = cells.numbers() {
            Self::Numbers(numbers.into())
        } else if let Some(times) = cells.times() {
            Self::Times(times.into())
        } else {
            Self::text(rows, field)
        }
    }

    /// Adds the rows that come next.
    pub fn append(&mut self, next: Self) {
        let nulls_in = |values: Growing<i64>| {
            let values = values.finish();
            (values.iter().all(|value| *value == NULL_INTEGER)).then_some(values.len())
        };
        match (&mut *self, next) {
            (_, Self::Empty(count)) => self.push_nulls(count),
            (Self::Empty(0), next) => *self = next,
            (&mut Self::Empty(count), next) => {
                *self = match next {
                    Self::Text(_) => Self::Text(Dictionary::default()),
                    Self::Times(_) => Self::Times(Growing::default()),
                    _ => Self::Integers(Growing::default()),
                };
                self.push_nulls(count);
                self.append(next);
            }

            (Self::Integers(all), Self::Integers(more)) => all.append(more),
            (Self::Numbers(all), Self::Numbers(more)) => all.append(more),
            (Self::Times(all), Self::Times(more)) => all.append(more),
            (Self::Text(all), Self::Text(more)) => all.append(more),

            (Self::Numbers(_), Self::Integers(more)) => self.append(Self::as_floats(more)),
            (Self::Integers(all), next @ Self::Numbers(_)) => {
                *self = Self::as_floats(take(all));
                self.append(next);
            }
            (Self::Times(_), Self::Integers(more)) => match nulls_in(more) {
                Some(count) => self.push_nulls(count),
                None => *self = Self::Mixed,
            },
            (Self::Integers(all), next @ Self::Times(_)) => {
                *self = nulls_in(take(all)).map_or(Self::Mixed, Self::Empty);
                self.append(next);
            }
            _ => *self = Self::Mixed,
        }
    }

    /// `None` if the column must be read again, as text.
    pub fn finish(self) -> Option<Column> {
        match self {
            Self::Empty(count) => Some(Column::Integer(repeat_n(NULL_INTEGER, count).collect())),
            // `NA` with no number beside it may be a word.
            Self::Integers(values) => {
                Some(Column::Integer(values.finish())).filter(|it| !it.is_blank())
            }
            Self::Numbers(values) => Some(Column::Number(values.finish())),
            Self::Times(values) => Some(Column::Time(values.finish())),
            Self::Text(words) => Some(Column::Text(words.finish())),
            Self::Mixed => None,
        }
    }

    fn push_nulls(&mut self, count: usize) {
        match self {
            Self::Empty(all) => *all += count,
            Self::Integers(all) | Self::Times(all) => all.extend(repeat_n(NULL_INTEGER, count)),
            Self::Numbers(all) => all.extend(repeat_n(f64::NAN, count)),
            Self::Text(all) => all.push_nulls(count),
            Self::Mixed => {}
        }
    }

    /// [`Self::Mixed`] if a float would round one of them.
    fn as_floats(integers: Growing<i64>) -> Self {
        let integers = integers.finish();
        let is_rounded = |&it: &i64| it != NULL_INTEGER && it.unsigned_abs() >= MAX_EXACT_INTEGER;
        if integers.iter().any(is_rounded) {
            return Self::Mixed;
        }
        let mut floats = Growing::with_capacity(integers.len());
        floats.extend(integers.iter().map(|&integer| match integer {
            NULL_INTEGER => f64::NAN,
            _ => integer as f64,
        }));
        Self::Numbers(floats)
    }
}

/// One field of a block's rows.
struct Cells<'a> {
    rows: &'a Rows,
    field: usize,
    conventions: &'a Conventions,
}

impl Cells<'_> {
    fn are_empty(&self) -> bool {
        let mut spans = self.rows.spans_in(self.field);
        spans.all(|span| self.rows.content(span).is_empty())
    }

    fn numbers(&self) -> Option<Vec<f64>> {
        if self.conventions.verbatim {
            return self.parse_all(f64::NAN, |cell| fast_float2::parse(cell).ok());
        }
        let mark = self.conventions.decimal.expected()?.mark();
        let is_stated = matches!(self.conventions.decimal, FileDecimal::Stated(_));
        let numbers = self.parse_all(f64::NAN, |cell| plain::number(cell, mark))?;
        (is_stated || !self.may_group_thousands(mark)).then_some(numbers)
    }

    /// Whether plain numbers are like `1.200` beside `950`, which the whole column must settle.
    fn may_group_thousands(&self, mark: u8) -> bool {
        let mut has_hundreds = false;
        for span in self.rows.spans_in(self.field) {
            let cell = self.rows.content(span);
            let digits = cell.trim_start_matches('-').as_bytes();
            match digits.iter().position(|&byte| byte == mark) {
                None => has_hundreds |= digits.len() == 3 && digits[0].is_ascii_digit(),
                Some(whole @ 1..=3) if digits.len() == whole + 4 && digits[0] != b'0' => {}
                // Nearly every column has such a cell among its first.
                Some(_) => return false,
            }
        }
        has_hundreds
    }

    fn times(&self) -> Option<Vec<i64>> {
        // The user may mean something else by `2024-02-01`: another date, or a missing one.
        let has_pattern = matches!(self.conventions.date_format, Some(DateFormat::Pattern(_)));
        if self.conventions.verbatim || has_pattern || !self.conventions.missing.is_empty() {
            return None;
        }
        self.parse_all(NULL_INTEGER, plain::time)
    }

    /// Every cell's value, or `None` as soon as one has none.
    #[inline(never)]
    fn parse_all<T: Copy>(&self, null: T, parse: impl Fn(&[u8]) -> Option<T>) -> Option<Vec<T>> {
        let mut values = Vec::with_capacity(self.rows.count());
        for span in self.rows.spans_in(self.field) {
            values.push(match parse(span.bytes(&self.rows.text)) {
                Some(value) => value,
                None => self.parse_content(span, null, &parse)?,
            });
        }
        Some(values)
    }

    /// The slow path, for a value in quotes or spaces, or a missing one.
    #[inline(never)]
    fn parse_content<T>(
        &self,
        span: Span,
        null: T,
        parse: &dyn Fn(&[u8]) -> Option<T>,
    ) -> Option<T> {
        let cell = self.rows.content(span);
        if let Some(value) = parse(cell.as_bytes()) {
            return Some(value);
        }
        let is_null = cell.is_empty() || (!self.conventions.verbatim && is_missing(&cell));
        is_null.then_some(null)
    }
}
