//! Reads a data set's tables, and finds the parts that it is split into.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::Arc;

use itertools::Itertools;
use skywander_io::files::{self, FileError};
use skywander_io::{ReadError, ReadOptions, Source};
use skywander_query::sql::{self, SqlError};
use skywander_query::table::{Column, Table, TableError, Value};

use super::doubts;
use super::manifest::{Dataset, Manifest};
use super::memo::Memo;

#[derive(Debug, thiserror::Error)]
pub enum DatasetError {
    #[error("this task needs a data set with a `file`")]
    NoFile,
    #[error(
        "{file} is not shipped. Run `make data`, or set SKYWANDER_DATA to a folder that holds it"
    )]
    NotShipped { file: String },
    #[error("the data has no part `{part}`")]
    NoSuchPart { part: String },
    #[error("where: {0}")]
    Condition(SqlError),
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{}", doubts::worded(.0))]
    Read(#[from] ReadError),
    #[error(transparent)]
    Table(#[from] TableError),
}

type Result<T> = std::result::Result<T, DatasetError>;

/// For the name of each part, the SQL condition that selects its rows.
type Parts = BTreeMap<String, String>;

/// A data set, or one part of it, whose tables are read when they are first asked for.
pub struct OpenDataset<'a> {
    pub keys: &'a Dataset,
    pub(crate) part: Option<&'a str>,
    manifest: &'a Manifest,
    memo: &'a Memo,
}

impl<'a> OpenDataset<'a> {
    pub fn new(keys: &'a Dataset, manifest: &'a Manifest, memo: &'a Memo) -> Self {
        Self {
            keys,
            part: None,
            manifest,
            memo,
        }
    }

    pub(crate) fn narrowed_to(self, part: Option<&'a str>) -> Self {
        Self { part, ..self }
    }

    /// Of the file's content, after unpacking.
    pub fn checksum(&self, file: &str) -> Result<String> {
        let compute = || -> Result<String> { Ok(content_checksum(&self.bytes(file)?)) };
        Ok(self
            .memo
            .get(("checksum", &self.keys.folder, file), compute)?
            .to_string())
    }

    pub fn table(&self, file: &str) -> Result<Arc<Table>> {
        let settings = self.keys.read_settings();
        self.memo
            .get(("table", &self.keys.folder, file, &settings), || {
                let mut options = ReadOptions::default();
                for (setting, value) in &settings {
                    options.set(*setting, value)?;
                }
                Ok(Source::from_bytes(file, self.bytes(file)?, &options)?.read_all()?)
            })
    }

    /// What the readers guessed or left out in its files.
    pub(crate) fn doubts(&self) -> Result<Arc<Vec<String>>> {
        self.memo.get(("doubts", self.keys), || {
            let mut all = Vec::new();
            for file in self.keys.files() {
                all.extend(doubts::about(&*self.table(file)?, self.keys));
            }
            Ok(all)
        })
    }

    pub fn main_table(&self) -> Result<Arc<Table>> {
        self.table(self.keys.file.as_ref().ok_or(DatasetError::NoFile)?)
    }

    /// The data set's own condition, narrowed to the part.
    pub fn condition(&self) -> Result<Option<String>> {
        let mut conditions = Vec::from_iter(self.keys.condition.clone());
        if let Some(part) = self.part {
            let selects_part = self.parts()?.get(part).cloned();
            conditions.push(selects_part.ok_or_else(|| DatasetError::NoSuchPart {
                part: part.to_owned(),
            })?);
        }
        let all = conditions
            .iter()
            .map(|condition| format!("({condition})"))
            .join(" AND ");
        Ok((!all.is_empty()).then_some(all))
    }

    /// One for each combination of values in the columns of `split`, leaving out those with NULL.
    pub(crate) fn parts(&self) -> Result<Arc<Parts>> {
        self.memo.get(("parts", self.keys), || {
            let table = self.main_table()?;
            let mut columns = Vec::new();
            for name in &self.keys.split {
                columns.push(table.column(table.position(name)?)?);
            }
            let rows = sql::matching_rows(&table, self.keys.condition.as_deref())
                .map_err(DatasetError::Condition)?;
            let combinations = rows
                .into_iter()
                .filter_map(|row| values_in(row, &columns))
                .unique();
            Ok(combinations
                .map(|values| (values.join(" / "), equalities(&self.keys.split, &values)))
                .collect())
        })
    }

    fn bytes(&self, file: &str) -> Result<Vec<u8>> {
        if !self.keys.is_users_own()
            && let Some(bytes) = self.manifest.shipped(file)
        {
            return Ok(bytes.to_vec());
        }
        let path = self
            .keys
            .path(file)
            .ok_or_else(|| DatasetError::NotShipped {
                file: file.to_owned(),
            })?;
        Ok(files::read(&path)?)
    }
}

/// Of a file's content, after unpacking.
pub fn content_checksum(bytes: &[u8]) -> String {
    let mut unpacked = Vec::new();
    let is_gzip = flate2::read::MultiGzDecoder::new(bytes)
        .read_to_end(&mut unpacked)
        .is_ok();
    files::checksum(if is_gzip { &unpacked } else { bytes })
}

/// `None` if one of them is NULL.
fn values_in(row: usize, columns: &[Arc<Column>]) -> Option<Vec<String>> {
    let text = |column: &Arc<Column>| match column.value(row) {
        Value::Null => None,
        value => Some(value.to_string()),
    };
    columns.iter().map(text).collect()
}

/// `"from" = 'Delhi' AND "to" = 'Agra'`.
fn equalities(columns: &[String], values: &[String]) -> String {
    let equality = |(column, value): (&String, &String)| {
        format!(
            "\"{}\" = '{}'",
            column.replace('"', "\"\""),
            value.replace('\'', "''")
        )
    };
    columns.iter().zip(values).map(equality).join(" AND ")
}
