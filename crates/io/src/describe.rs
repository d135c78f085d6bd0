//! What the reader understood of a file, for `skywander inspect`.

use encoding_rs::{UTF_8, WINDOWS_1252};
use serde::Serialize;
use skywander_query::table::cell::Decimal;
use skywander_query::table::{ColumnDescription, ReadSetting, Table};
use skywander_query::text::counted;
use skywander_query::wording::{Vocabulary, Worded};

use crate::options::SEPARATORS;
use crate::source::{Format, Source};

/// What does not apply to the file's format is `None` or empty.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Description {
    pub file: String,
    /// Those of a folder or a glob, in their order. The dialect is that of the first.
    pub files: Vec<String>,
    /// `csv`, `xlsx`, `jsonl`, `parquet` or `arrow`.
    pub format: &'static str,
    /// `gzip` or `zip`.
    pub compression: Option<&'static str>,
    pub encoding: Option<&'static str>,
    /// There is none in a file of one column.
    pub separator: Option<char>,
    /// What a column has, unless its own cells speak against it. JSON has it among the decisions.
    #[serde(skip)]
    pub has_decimal_commas: bool,
    pub sheet: Option<String>,
    pub sheets: Vec<String>,
    /// Counts lines from 1.
    pub header_row: Option<usize>,
    pub rows: usize,
    pub columns: Vec<ColumnDescription>,
    pub warnings: Vec<String>,
}

impl Description {
    /// What was found out about the file as a whole, each with the setting that changes it.
    pub fn dialect(&self) -> Vec<(String, Option<ReadSetting>)> {
        let mut dialect = vec![(self.format.to_owned(), None)];
        if !self.files.is_empty() {
            dialect.push((counted(self.files.len(), "file"), None));
        }
        dialect.extend(self.compression.map(|name| (name.to_owned(), None)));
        let mut add = |outcome, setting| dialect.push((outcome, Some(setting)));
        if let Some(encoding) = self.encoding {
            add(encoding.to_owned(), ReadSetting::Encoding);
        }
        if let Some(separator) = self.separator_name() {
            add(format!("{separator}-separated"), ReadSetting::Separator);
        }
        if self.has_decimal_commas {
            add("decimal commas".to_owned(), ReadSetting::Decimal);
        }
        if let Some(sheet) = &self.sheet {
            let sheets = counted(self.sheets.len(), "sheet");
            add(
                format!("sheet `{sheet}` ({sheets} in all)"),
                ReadSetting::Sheet,
            );
        }
        if self.is_text() {
            let unit = if self.sheet.is_some() { "row" } else { "line" };
            let header = match self.header_row {
                Some(number) => format!("header on {unit} {number}"),
                None => "no header".to_owned(),
            };
            add(header, ReadSetting::HeaderRow);
        }
        dialect
    }

    /// Whether the kinds of its columns are told from their cells.
    pub(crate) fn is_text(&self) -> bool {
        matches!(self.format, "csv" | "xlsx")
    }

    /// Such as `comma`, or the mark itself in backticks.
    pub fn separator_name(&self) -> Option<String> {
        let separator = self.separator?;
        match SEPARATORS
            .iter()
            .find(|(_, byte)| char::from(*byte) == separator)
        {
            Some((name, _)) => Some((*name).to_owned()),
            None if separator == ' ' => Some("space".to_owned()),
            None => Some(format!("`{separator}`")),
        }
    }
}

impl Source {
    /// Describes the file, and the columns that `table` has loaded from it. Takes the table's
    /// warnings, and words them and the columns' notes for that `front`.
    pub fn describe(
        &self,
        table: &Table,
        front: &(dyn Vocabulary<ReadSetting> + Sync),
    ) -> Description {
        let warnings = table.take_warnings();
        let mut about = Description {
            file: self.builder.origin().to_owned(),
            format: self.format.name(),
            header_row: self.format.header_line(),
            compression: self.compression,
            rows: table.rows,
            columns: table.describe_columns(front),
            warnings: warnings.iter().map(|it| it.worded(front)).collect(),
            ..Description::default()
        };
        if let Format::Parts(parts) = &self.format {
            about.files = parts.files();
        }
        match self.format.of_files() {
            Format::Text(file, encoding) => {
                let encoding = if file.has_windows_1252() {
                    WINDOWS_1252
                } else {
                    encoding.unwrap_or(UTF_8)
                };
                about.encoding = Some(encoding.name());
                about.separator = file.separator();
                about.has_decimal_commas = file.layout.decimal.expected() == Some(Decimal::Comma);
            }
            Format::Sheet(_, sheet) => {
                about.sheet = Some(sheet.name.clone());
                about.sheets = sheet.all_names.clone();
            }
            _ => {}
        }
        about
    }
}
