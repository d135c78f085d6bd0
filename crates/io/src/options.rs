//! What the user says about a file that could be read in more than one way.

use std::str::FromStr;

use encoding_rs::Encoding;

use skywander_query::error::{Context, Result, choices, error, fail};
use skywander_query::table::cell::{Clock, DateFormat, Decimal};

/// Each field is named after its flag. What is left out is inferred.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    /// A name, or a number from 1.
    pub sheet: Option<String>,
    pub date_format: Option<DateFormat>,
    pub decimal: Option<Decimal>,
    pub clock: Option<Clock>,
    pub separator: Option<u8>,
    pub encoding: Option<&'static Encoding>,
    /// Counts lines from 1. At 0 the file has no header.
    pub header_row: Option<usize>,
    pub ragged: Option<Ragged>,
    pub totals: Option<Totals>,
    pub no_quotes: bool,
    /// More spellings of a missing value.
    pub missing: Vec<String>,
    /// Columns that stay text.
    pub text: Vec<String>,
    /// See [`Self::verbatim`].
    pub verbatim: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ragged {
    Pad,
    Skip,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Totals {
    Keep,
    Drop,
}

impl ReadOptions {
    /// For CSV that a program wrote: every row is data, only plain numbers are numbers, and only empty cells are NULL.
    pub fn verbatim() -> Self {
        Self {
            separator: Some(b','),
            header_row: Some(1),
            decimal: Some(Decimal::Point),
            totals: Some(Totals::Keep),
            verbatim: true,
            ..Self::default()
        }
    }

    /// Sets an option as `--flag value` does.
    pub fn set(&mut self, flag: &str, value: &str) -> Result<()> {
        self.try_set(flag, value).context(format_args!(
            "--{flag} cannot be `{}`",
            skywander_query::text::shortened(value, 40)
        ))
    }

    fn try_set(&mut self, flag: &str, value: &str) -> Result<()> {
        match flag {
            "sheet" => self.sheet = Some(value.to_owned()),
            "date-format" => {
                self.date_format =
                    Some(DateFormat::from_str(value).map_err(|cause| error!("{cause}"))?)
            }
            "decimal" => {
                let (point, comma) = (Decimal::Point, Decimal::Comma);
                self.decimal = Some(one_of(
                    value,
                    &[
                        ("point", point),
                        ("comma", comma),
                        (".", point),
                        (",", comma),
                    ],
                )?);
            }
            "clock" => {
                self.clock = Some(one_of(
                    value,
                    &[("h:mm", Clock::Hours), ("m:ss", Clock::Minutes)],
                )?)
            }
            "separator" => self.separator = Some(separator(value)?),
            "encoding" => {
                let known = Encoding::for_label_no_replacement(value.as_bytes());
                self.encoding = Some(known.ok_or_else(|| {
                    error!("use a name such as utf-8, windows-1251 or shift_jis")
                })?);
            }
            "header-row" => {
                self.header_row = Some(
                    value
                        .parse()
                        .map_err(|_| error!("use a line number, or 0"))?,
                )
            }
            "ragged" => {
                self.ragged = Some(one_of(
                    value,
                    &[("pad", Ragged::Pad), ("skip", Ragged::Skip)],
                )?)
            }
            "totals" => {
                self.totals = Some(one_of(
                    value,
                    &[("keep", Totals::Keep), ("drop", Totals::Drop)],
                )?)
            }
            "quotes" => self.no_quotes = one_of(value, &[("double", false), ("none", true)])?,
            "missing" => self.missing.push(value.trim().to_owned()),
            "text" => self.text.push(value.to_owned()),
            _ => fail!("there is no such option for reading a file"),
        }
        Ok(())
    }
}

fn one_of<T: Copy>(value: &str, known: &[(&str, T)]) -> Result<T> {
    let found = known
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(value));
    found
        .map(|(_, choice)| *choice)
        .ok_or_else(|| error!("{}", choices(value, known.iter().map(|(name, _)| name))))
}

pub(super) const SEPARATORS: [(&str, u8); 4] = [
    ("comma", b','),
    ("bar", b'|'),
    ("semicolon", b';'),
    ("tab", b'\t'),
];

fn separator(value: &str) -> Result<u8> {
    match value.as_bytes() {
        b"\\t" => Ok(b'\t'),
        &[byte] if !byte.is_ascii_alphanumeric() && !b"\" \r\n".contains(&byte) => Ok(byte),
        _ => one_of(value, &SEPARATORS)
            .map_err(|_| error!("use comma, semicolon, tab, bar or one punctuation mark")),
    }
}
