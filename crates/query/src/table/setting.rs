//! The options that settle how a file is read.

use crate::wording::Setting;

/// An option that settles how a table is read. Errors and warnings name these in their advice.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadSetting {
    /// The sheet of a workbook, by name or by number from 1.
    Sheet,
    /// `dmy`, `mdy`, `ymd`, `excel` for serial numbers, `unix`, `unix-ms`, or a `strftime` pattern.
    DateFormat,
    /// `point` or `comma`: whether `1,234` and `1.234` are thousands or fractions.
    Decimal,
    /// `h:mm` or `m:ss`: what `2:10` means.
    Clock,
    /// `comma`, `semicolon`, `tab`, `bar`, `space`, or any punctuation mark.
    Separator,
    /// The name of an encoding, such as `windows-1251` or `shift_jis`.
    Encoding,
    /// The header's line, from 1. With 0 there is none.
    HeaderRow,
    /// `pad` fills short rows with empty cells, and `skip` leaves out short and long rows.
    Ragged,
    /// `keep` or `drop`: whether rows that are labelled as totals are data.
    Totals,
    /// `double`, or `none` if quotes are plain text.
    Quotes,
    /// Another spelling of a missing value, such as `-999`. It may be given many times.
    Missing,
    /// A column that stays text. It may be given many times.
    Text,
    /// `keep` or `drop`: whether rows that start with `#` are data.
    Comments,
    /// `fill` or `once`: whether a number in merged cells stands in each of their rows.
    Merged,
}

impl ReadSetting {
    /// Every setting.
    pub const ALL: &'static [Self] = &[
        Self::Sheet,
        Self::DateFormat,
        Self::Decimal,
        Self::Clock,
        Self::Separator,
        Self::Encoding,
        Self::HeaderRow,
        Self::Ragged,
        Self::Totals,
        Self::Quotes,
        Self::Missing,
        Self::Text,
        Self::Comments,
        Self::Merged,
    ];
}

impl Setting for ReadSetting {
    fn key(self) -> &'static str {
        match self {
            Self::Sheet => "sheet",
            Self::DateFormat => "date_format",
            Self::Decimal => "decimal",
            Self::Clock => "clock",
            Self::Separator => "separator",
            Self::Encoding => "encoding",
            Self::HeaderRow => "header_row",
            Self::Ragged => "ragged",
            Self::Totals => "totals",
            Self::Quotes => "quotes",
            Self::Missing => "missing",
            Self::Text => "text",
            Self::Comments => "comments",
            Self::Merged => "merged",
        }
    }
}
