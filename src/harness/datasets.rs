//! Real data: shipped in the program, looked for in `$SKYWANDER_DATA`, or a user's own file.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::memo::Memo;
use crate::analysis::goals::Goal;
use skywander_io::files;
use skywander_io::{ReadOptions, Source};
use skywander_query::error::{Context, Result, error};
use skywander_query::table::{Table, Value};

static SHIPPED: Dir = include_dir!("$CARGO_MANIFEST_DIR/data");

pub static MANIFEST: LazyLock<Manifest> = LazyLock::new(|| {
    toml::from_str(include_str!("../../data/manifest.toml")).expect("a test reads the manifest")
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub file: BTreeMap<String, Credit>,
    pub dataset: BTreeMap<String, Dataset>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Credit {
    pub credit: String,
    pub licence: String,
    pub source: String,
    pub derivation: String,
    /// Of the content, after unpacking.
    pub sha256: String,
}

/// A file, and the question to ask of it.
#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct Dataset {
    pub description: String,
    pub file: Option<String>,
    /// For queries: the file behind each table name.
    pub tables: BTreeMap<String, String>,
    /// The column that names the rows.
    pub id: Option<String>,
    /// Hides skyline rows, where `where` removes rows.
    pub show: Option<String>,
    pub by: Option<String>,
    pub min: Vec<String>,
    pub max: Vec<String>,
    #[serde(rename = "where")]
    pub condition: Option<String>,
    /// Each combination of these columns' values is a data set of its own.
    pub split: Vec<String>,
    pub date_format: Option<String>,
    /// Where a user's files are. Data sets of the manifest have none.
    #[serde(skip)]
    pub folder: Option<PathBuf>,
}

pub fn shipped(file: &str) -> Option<&'static [u8]> {
    SHIPPED.get_file(file).map(|file| file.contents())
}

impl Dataset {
    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.file.iter().chain(self.tables.values())
    }

    pub fn goals(&self) -> Vec<Goal> {
        Goal::all(&self.min, &self.max)
    }

    /// The first file that we may not ship, and that `$SKYWANDER_DATA` does not hold.
    pub fn missing_file(&self) -> Option<&String> {
        self.files().find(|file| {
            self.folder.is_none()
                && shipped(file).is_none()
                && !self.path(file).is_some_and(|path| path.exists())
        })
    }

    pub fn checksum(&self, file: &str, memo: &Memo) -> Result<String> {
        let compute = || {
            let (bytes, mut unpacked) = (self.bytes(file)?, Vec::new());
            let packed = flate2::read::MultiGzDecoder::new(&bytes[..])
                .read_to_end(&mut unpacked)
                .is_ok();
            Ok(files::checksum(if packed { unpacked } else { bytes }))
        };
        Ok(memo
            .get(format!("checksum {:?} {file}", self.folder), compute)?
            .to_string())
    }

    pub fn table(&self, file: &str, memo: &Memo) -> Result<Arc<Table>> {
        memo.get(
            format!("table {:?} {file} {:?}", self.folder, self.date_format),
            || {
                let date_format = self
                    .date_format
                    .as_deref()
                    .map(str::parse)
                    .transpose()
                    .context("date_format")?;
                let options = ReadOptions {
                    date_format,
                    ..ReadOptions::default()
                };
                Ok(Source::from_bytes(file, self.bytes(file)?, &options)?.read_all()?)
            },
        )
    }

    pub fn main_table(&self, memo: &Memo) -> Result<Arc<Table>> {
        self.table(
            self.file
                .as_ref()
                .ok_or_else(|| error!("this task needs a data set with a `file`"))?,
            memo,
        )
    }

    /// The name of each part that `split` makes, and the condition that selects its rows.
    pub fn parts(&self, memo: &Memo) -> Result<Arc<BTreeMap<String, String>>> {
        memo.get(format!("parts {self:?}"), || {
            let table = self.main_table(memo)?;
            let columns: Vec<_> = self
                .split
                .iter()
                .map(|name| table.column(table.position(name)?))
                .try_collect()?;
            let rows = skywander_query::sql::matching_rows(&table, self.condition.as_deref())
                .map_err(skywander_query::error::Error::from)
                .context("where")?;
            let word = |value: Value| (value != Value::Null).then(|| value.to_string());
            let keys = rows.into_iter().filter_map(|row| {
                columns
                    .iter()
                    .map(|column| word(column.value(row)))
                    .collect::<Option<Vec<_>>>()
            });
            let equals = |(name, value): (&String, &String)| {
                format!(
                    "\"{}\" = '{}'",
                    name.replace('"', "\"\""),
                    value.replace('\'', "''")
                )
            };
            Ok(keys
                .unique()
                .map(|key| {
                    (
                        key.join(" / "),
                        self.split.iter().zip(&key).map(equals).join(" AND "),
                    )
                })
                .collect())
        })
    }

    /// The data set's own condition, narrowed to a part.
    pub fn condition_for(&self, part: Option<&str>, memo: &Memo) -> Result<Option<String>> {
        let part = part
            .map(|part| {
                self.parts(memo)?
                    .get(part)
                    .cloned()
                    .ok_or_else(|| error!("the data has no part `{part}`"))
            })
            .transpose()?;
        Ok(self
            .condition
            .iter()
            .chain(&part)
            .map(|condition| format!("({condition})"))
            .reduce(|a, b| format!("{a} AND {b}")))
    }

    fn path(&self, file: &str) -> Option<PathBuf> {
        let external = || {
            std::env::var_os("SKYWANDER_DATA")
                .filter(|folder| !folder.is_empty())
                .map(PathBuf::from)
        };
        self.folder
            .clone()
            .or_else(external)
            .map(|folder| folder.join(file))
    }

    fn bytes(&self, file: &str) -> Result<Vec<u8>> {
        if let Some(bytes) = shipped(file).filter(|_| self.folder.is_none()) {
            return Ok(bytes.to_vec());
        }
        let path = self.path(file).ok_or_else(|| {
            error!("{file} is not shipped. Set SKYWANDER_DATA to a folder that holds it")
        })?;
        std::fs::read(&path).context(format_args!("cannot read {}", path.display()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shipped_files_are_credited_unchanged_and_small() {
        let tables = || {
            SHIPPED
                .files()
                .filter(|file| file.path().extension().is_some_and(|ending| ending == "gz"))
        };
        for file in tables().map(|file| file.path().to_str().unwrap()) {
            assert_eq!(
                Dataset::default().checksum(file, &Memo::default()).unwrap(),
                MANIFEST.file[file].sha256,
                "{file}"
            );
        }
        assert!(tables().map(|file| file.contents().len()).sum::<usize>() < 3_000_000);
        assert!(
            MANIFEST
                .dataset
                .values()
                .flat_map(Dataset::files)
                .all(|file| MANIFEST.file.contains_key(file))
        );
    }
}
