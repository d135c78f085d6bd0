//! Columns, and how each is filled from rows.

use std::borrow::Cow;

use tpchgen::dates::TPCHDate;
use tpchgen::decimal::TPCHDecimal;

/// One column of a table. No value is missing.
#[derive(Debug, Clone, PartialEq)]
pub enum Values {
    /// Keys, sizes and quantities.
    Integers(Vec<i64>),
    /// Prices and rates, with two decimal places.
    Decimals(Vec<f64>),
    /// Days since 1970-01-01.
    Dates(Vec<i32>),
    /// Names and categories.
    Words(Vec<Cow<'static, str>>),
}

impl Values {
    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Integers(values) => values.len(),
            Self::Decimals(values) => values.len(),
            Self::Dates(values) => values.len(),
            Self::Words(values) => values.len(),
        }
    }

    /// Whether there are no rows.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// `more` must be of the same kind.
    pub(super) fn append(&mut self, more: Self) {
        match (self, more) {
            (Self::Integers(values), Self::Integers(more)) => values.extend(more),
            (Self::Decimals(values), Self::Decimals(more)) => values.extend(more),
            (Self::Dates(values), Self::Dates(more)) => values.extend(more),
            (Self::Words(values), Self::Words(more)) => values.extend(more),
            _ => unreachable!("the pieces of a column come from one field"),
        }
    }
}

/// How to read one column from a row of type `R`.
pub(super) enum Field<R> {
    Integer(fn(&R) -> i64),
    Decimal(fn(&R) -> TPCHDecimal),
    Date(fn(&R) -> TPCHDate),
    /// One of a fixed list, or a piece of the pool of comments, which need not be copied.
    Word(fn(&R) -> &'static str),
    /// Made up for the row.
    Text(fn(&R) -> String),
}

impl<R> Field<R> {
    pub fn empty_column(&self) -> Values {
        match self {
            Self::Integer(_) => Values::Integers(Vec::new()),
            Self::Decimal(_) => Values::Decimals(Vec::new()),
            Self::Date(_) => Values::Dates(Vec::new()),
            Self::Word(_) | Self::Text(_) => Values::Words(Vec::new()),
        }
    }

    /// `values` must have come from [`empty_column`](Self::empty_column).
    #[inline]
    pub fn push(&self, row: &R, values: &mut Values) {
        match (self, values) {
            (Self::Integer(read), Values::Integers(values)) => values.push(read(row)),
            (Self::Decimal(read), Values::Decimals(values)) => values.push(read(row).as_f64()),
            (Self::Date(read), Values::Dates(values)) => values.push(read(row).to_unix_epoch()),
            (Self::Word(read), Values::Words(values)) => values.push(read(row).into()),
            (Self::Text(read), Values::Words(values)) => values.push(read(row).into()),
            _ => unreachable!("a field fills the column that it made"),
        }
    }
}
