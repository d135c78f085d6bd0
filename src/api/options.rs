//! What a program says about a file that could be read in more than one way.

use skywander_io::ReadError;
use skywander_query::table::ReadSetting;

use super::Error;

/// How to read a [`Table`](super::Table). What is left out is inferred from the file.
///
/// A value that a setting cannot have is reported when the table is read.
///
/// ```
/// use skywander::{ErrorKind, ReadOptions, Table, ranges::Question};
///
/// let csv = "day,price\n01/02/2024,80\n02/03/2024,95\n";
/// let question = Question::new("day").min("price").ranges(1);
///
/// let unsure = Table::from_bytes("prices", csv, &ReadOptions::new())?;
/// assert_eq!(question.answer(&unsure).unwrap_err().kind(), ErrorKind::BadColumn);
///
/// let table = Table::from_bytes("prices", csv, &ReadOptions::new().date_format("dmy"))?;
/// assert_eq!(question.answer(&table)?.ranges()[0].last().to_string(), "2024-03-02");
/// # Ok::<(), skywander::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ReadOptions {
    /// In the order in which they were given.
    settings: Vec<(ReadSetting, String)>,
}

impl ReadOptions {
    /// Leaves everything to be inferred.
    pub fn new() -> Self {
        Self::default()
    }

    /// The sheet of a workbook, by name or by number from 1. The default is the first.
    pub fn sheet(self, name: impl Into<String>) -> Self {
        self.with(ReadSetting::Sheet, name.into())
    }

    /// `dmy`, `mdy`, `ymd`, `excel` for serial numbers, `unix`, `unix-ms`, or a pattern such as
    /// `%d/%m/%Y`.
    pub fn date_format(self, format: impl Into<String>) -> Self {
        self.with(ReadSetting::DateFormat, format.into())
    }

    /// `point` or `comma`: the decimal mark, which settles 1,234 and 1.234.
    pub fn decimal(self, mark: impl Into<String>) -> Self {
        self.with(ReadSetting::Decimal, mark.into())
    }

    /// `h:mm`, which is the default, or `m:ss`: what 2:10 means.
    pub fn clock(self, format: impl Into<String>) -> Self {
        self.with(ReadSetting::Clock, format.into())
    }

    /// `comma`, `semicolon`, `tab`, `bar`, or one punctuation mark.
    pub fn separator(self, mark: impl Into<String>) -> Self {
        self.with(ReadSetting::Separator, mark.into())
    }

    /// Such as `windows-1251` or `shift_jis`. UTF-8, UTF-16 and Windows-1252 are recognised.
    pub fn encoding(self, name: impl Into<String>) -> Self {
        self.with(ReadSetting::Encoding, name.into())
    }

    /// The line of the header, counting from 1, or 0 if there is none.
    pub fn header_row(self, line: usize) -> Self {
        self.with(ReadSetting::HeaderRow, line.to_string())
    }

    /// `pad` short rows with empty cells, or `skip` short and long rows. The default refuses them.
    pub fn ragged(self, action: impl Into<String>) -> Self {
        self.with(ReadSetting::Ragged, action.into())
    }

    /// `keep` or `drop` rows that are labelled as totals. The default drops them if their sums fit.
    pub fn totals(self, action: impl Into<String>) -> Self {
        self.with(ReadSetting::Totals, action.into())
    }

    /// `double`, which is the default, or `none` if quotes are plain text.
    pub fn quotes(self, kind: impl Into<String>) -> Self {
        self.with(ReadSetting::Quotes, kind.into())
    }

    /// Adds a spelling of a missing value, such as `-999`.
    pub fn missing(self, text: impl Into<String>) -> Self {
        self.with(ReadSetting::Missing, text.into())
    }

    /// Keeps one more column as text, though it looks like numbers or dates.
    pub fn text(self, column: impl Into<String>) -> Self {
        self.with(ReadSetting::Text, column.into())
    }

    /// `keep` or `drop`: whether rows that start with `#` are data.
    pub fn comments(self, action: impl Into<String>) -> Self {
        self.with(ReadSetting::Comments, action.into())
    }

    /// `fill` each row of a workbook's merged cells with their number, or count it `once`.
    pub fn merged(self, action: impl Into<String>) -> Self {
        self.with(ReadSetting::Merged, action.into())
    }

    fn with(mut self, setting: ReadSetting, value: String) -> Self {
        self.settings.push((setting, value));
        self
    }

    pub(super) fn parsed(&self) -> Result<skywander_io::ReadOptions, Error> {
        self.checked().map_err(Error::of)
    }

    pub(super) fn checked(&self) -> Result<skywander_io::ReadOptions, ReadError> {
        let mut options = skywander_io::ReadOptions::default();
        for (setting, value) in &self.settings {
            options.set(*setting, value)?;
        }
        Ok(options)
    }
}
