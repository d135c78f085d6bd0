//! Typed columns, and how a column of text gets its type.
//!
//! A reader of files hands its columns to a [`build::TableBuilder`], which decides each one's type
//! from all its cells. A column is typed only if that loses nothing. Otherwise it stays text until
//! [`Table::column_as`] is asked for numbers or dates, and can say what stands in the way.

mod all_digits;
mod amounts;
mod builder;
pub mod cell;
mod column;
mod describe;
mod dictionary;
mod error;
mod file_note;
mod identity;
mod infer;
mod loaded;
mod names;
mod setting;
mod stored;
mod value;
mod warning;

pub(crate) use all_digits::{loses_digits, sort_key};
pub use cell::{is_code, parse_duration, parse_iso};
pub use column::{Column, Kind, NULL_CODE, NULL_INTEGER, Text};
pub use describe::ColumnDescription;
pub use error::TableError;
pub use identity::Identity;
pub(crate) use identity::KeyNumbers;
pub use loaded::Table;
pub use names::same_name;
pub use setting::ReadSetting;
pub use skywander_store::Array;
pub use stored::Recipes;
pub use value::{OwnedValue, Value};
pub use warning::Warning;

/// What a reader of files needs to make a [`Table`], beside the tests of one cell in [`cell`].
pub mod build {
    pub use super::builder::{Declared, RawColumn, RawTable, TableBuilder, Wanted};
    pub use super::dictionary::Dictionary;
    pub use super::file_note::{FileNote, Measure, OddLines, Oddity, TotalsAction};
    pub use super::infer::{Conventions, FileDecimal};
    pub use super::names::WrittenName;
    pub use super::stored::{FoundColumns, Heading};
}
