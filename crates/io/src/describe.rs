//! What the reader understood of a file, for `skywander inspect`.

use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::Source;
use super::options::SEPARATORS;
use super::source::Format;
use skywander_query::table::{Column, Kind, Loaded, Table, Value, bad_cells, infer, is_code};

#[derive(Serialize)]
pub struct Description {
    pub file: String,
    /// `csv`, `xlsx` or `parquet`.
    pub format: &'static str,
    pub compression: Option<&'static str>,
    pub encoding: Option<&'static str>,
    /// There is none in a file of one column.
    pub separator: Option<char>,
    pub sheet: Option<String>,
    pub sheets: Vec<String>,
    pub header_row: Option<usize>,
    pub rows: usize,
    pub columns: Vec<ColumnDescription>,
    pub warnings: Vec<String>,
}

#[derive(Serialize, Default)]
pub struct ColumnDescription {
    pub name: String,
    /// `integer`, `number`, `date`, `text`, `empty`, `ambiguous` or `unreadable`.
    #[serde(rename = "type")]
    pub kind: &'static str,
    pub spelling: Vec<String>,
    pub missing: usize,
    /// Cells that are neither missing nor of the column's type.
    pub bad: usize,
    /// Of text only.
    pub distinct: Option<usize>,
    pub min: Json,
    pub max: Json,
    pub notes: Vec<String>,
}

impl Description {
    pub fn separator_name(&self) -> Option<String> {
        let known = SEPARATORS
            .iter()
            .find(|(_, byte)| Some(char::from(*byte)) == self.separator);
        known
            .map(|(name, _)| (*name).to_owned())
            .or_else(|| Some(format!("`{}`", self.separator?)))
    }
}

impl Source {
    /// Of the columns that `table`, which was read from this source, has loaded. Takes its warnings.
    pub fn describe(&self, table: &Table) -> Description {
        let loaded = table.columns.par_iter().enumerate();
        let (format, encoding, separator, sheet) = match &self.format {
            Format::Text(file, encoding) => {
                let encoding = if table.is_legacy {
                    "windows-1252"
                } else {
                    encoding.map_or("UTF-8", |it| it.name())
                };
                (
                    "csv",
                    Some(encoding),
                    Some(file.layout.dialect.separator).filter(u8::is_ascii),
                    None,
                )
            }
            Format::Sheet(_, sheet) => ("xlsx", None, None, Some(sheet)),
            Format::Parquet(_) => ("parquet", None, None, None),
        };
        Description {
            file: self.origin.clone(),
            format,
            compression: self.compression,
            encoding,
            separator: separator.map(char::from),
            sheet: sheet.map(|sheet| sheet.name.clone()),
            sheets: sheet.map(|sheet| sheet.all.clone()).unwrap_or_default(),
            header_row: Some(table.header_line).filter(|line| *line > 0),
            rows: table.rows,
            warnings: table.take_warnings(),
            columns: loaded
                .filter_map(|(position, it)| Some(describe(table, position, it.as_ref()?)))
                .collect(),
        }
    }
}

fn describe(table: &Table, position: usize, loaded: &Loaded) -> ColumnDescription {
    let mut about = ColumnDescription {
        name: table.names[position].clone(),
        ..ColumnDescription::default()
    };
    let (column, kind) = match &loaded.column {
        Ok(column) => (
            column.clone(),
            table.usual_kind(position).unwrap_or(Kind::Text),
        ),
        Err(cause) => {
            return ColumnDescription {
                kind: "unreadable",
                notes: vec![cause.0.clone()],
                ..about
            };
        }
    };
    (about.spelling, about.notes) = (loaded.notes.spelling.clone(), loaded.notes.doubts.clone());
    match &*column {
        Column::Text(text) if kind != Kind::Text => {
            match infer::convert(text, kind, &table.conventions) {
                // Codes such as 007 are loaded as text, and join and group as text.
                Ok(converted)
                    if converted.bad_rows.is_empty()
                        && text.words.iter().any(|word| is_code(word)) =>
                {
                    about.spelling.push("leading zeros are kept".to_owned());
                }
                Ok(converted) => {
                    about.notes.extend(bad_cells(&column, &converted, kind));
                    about.notes.extend(converted.notes.doubts);
                    (about.spelling, about.bad) =
                        (converted.notes.spelling, converted.bad_rows.len());
                    return with_values(about, &converted.column);
                }
                Err(cause) => {
                    about.notes.push(cause.0);
                    return ColumnDescription {
                        kind: "ambiguous",
                        min: Json::Null,
                        max: Json::Null,
                        ..with_values(about, &column)
                    };
                }
            }
        }
        Column::Text(_) => {}
        _ => about
            .notes
            .extend(infer::for_ordering(&column, &about.name, &table.conventions).1),
    }
    with_values(about, &column)
}

fn with_values(about: ColumnDescription, column: &Column) -> ColumnDescription {
    let present = || {
        (0..column.len())
            .map(|row| column.value(row))
            .filter(|value| *value != Value::Null)
    };
    let (min, max, distinct) = match column {
        Column::Text(text) => (
            json!(text.words.iter().min()),
            json!(text.words.iter().max()),
            Some(text.words.len()),
        ),
        _ => (
            json!(present().min_by(|a, b| a.order(*b))),
            json!(present().max_by(|a, b| a.order(*b))),
            None,
        ),
    };
    let kind = match column {
        _ if column.is_blank() => "empty",
        Column::Integer(_) => "integer",
        Column::Number(_) => "number",
        Column::Time(_) => "date",
        Column::Text(_) => "text",
    };
    ColumnDescription {
        kind,
        missing: column.len() - present().count() - about.bad,
        distinct,
        min,
        max,
        ..about
    }
}
