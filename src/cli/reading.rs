//! The flags that settle how a file is read.

use skywander_io::ReadOptions;
use skywander_query::table::ReadSetting;

use super::flags::in_flags;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading files")]
pub struct Reading {
    /// The sheet of a workbook, by name or number [default: the first]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// `dmy`, `mdy`, `ymd`, `excel` for serial numbers, `unix`, `unix-ms`, or a pattern such as `%d/%m/%Y`
    #[arg(long, value_name = "FORMAT")]
    date_format: Option<String>,
    /// `point` or `comma`: the decimal mark, which settles 1,234 and 1.234
    #[arg(long, value_name = "MARK")]
    decimal: Option<String>,
    /// `h:mm` or `m:ss`: what 2:10 means [default: h:mm]
    #[arg(long, value_name = "FORMAT", hide_short_help = true)]
    clock: Option<String>,
    /// `comma`, `semicolon`, `tab`, `bar`, `space`, or one punctuation mark
    #[arg(long, value_name = "MARK", alias = "delimiter", hide_short_help = true)]
    separator: Option<String>,
    /// Such as `windows-1251` or `shift_jis`. UTF-8, UTF-16 and Windows-1252 need no flag
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    encoding: Option<String>,
    /// The line of the header, counting from 1, or 0 if there is none
    #[arg(long, value_name = "LINE", hide_short_help = true)]
    header_row: Option<String>,
    /// `pad` short rows with empty cells, or `skip` short and long rows [default: refuse them]
    #[arg(long, value_name = "WHAT", hide_short_help = true)]
    ragged: Option<String>,
    /// `keep` or `drop` rows labelled as totals [default: drop them if their sums fit]
    #[arg(long, value_name = "WHAT", hide_short_help = true)]
    totals: Option<String>,
    /// `keep` or `drop` rows that start with # [default: drop them, unless their column is of that kind]
    #[arg(long, value_name = "WHAT", hide_short_help = true)]
    comments: Option<String>,
    /// `fill` each row of merged cells with their number, or count it `once` [default: fill labels]
    #[arg(long, value_name = "WHAT", hide_short_help = true)]
    merged: Option<String>,
    /// `none` if quotes are plain text [default: double]
    #[arg(long, value_name = "KIND", hide_short_help = true)]
    quotes: Option<String>,
    /// Another spelling of a missing value, such as -999. Repeats
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        hide_short_help = true
    )]
    missing: Vec<String>,
    /// Keep a column as text, though it looks like numbers or dates. Repeats
    #[arg(long, value_name = "COL", hide_short_help = true)]
    text: Vec<String>,
}

impl Reading {
    pub fn options(&self) -> anyhow::Result<ReadOptions> {
        let flags = [
            (ReadSetting::Sheet, self.sheet.as_slice()),
            (ReadSetting::DateFormat, self.date_format.as_slice()),
            (ReadSetting::Decimal, self.decimal.as_slice()),
            (ReadSetting::Clock, self.clock.as_slice()),
            (ReadSetting::Separator, self.separator.as_slice()),
            (ReadSetting::Encoding, self.encoding.as_slice()),
            (ReadSetting::HeaderRow, self.header_row.as_slice()),
            (ReadSetting::Ragged, self.ragged.as_slice()),
            (ReadSetting::Totals, self.totals.as_slice()),
            (ReadSetting::Comments, self.comments.as_slice()),
            (ReadSetting::Merged, self.merged.as_slice()),
            (ReadSetting::Quotes, self.quotes.as_slice()),
            (ReadSetting::Missing, &self.missing),
            (ReadSetting::Text, &self.text),
        ];
        let mut options = ReadOptions::default();
        for (setting, values) in flags {
            for value in values {
                options.set(setting, value).map_err(in_flags)?;
            }
        }
        Ok(options)
    }
}
