//! The tables on offer: the files of the command line, the shipped data, and uploads. Clients know
//! them by name only.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use serde::Serialize;
use skywander_harness::lru::Lazy;
use skywander_io::files::checksum;
use skywander_io::{ReadError, ReadOptions, Source};
use skywander_query::table::{ReadSetting, Table, Warning};
use skywander_query::text::{printable, shortened};
use skywander_query::wording::Vocabulary;

use super::failure::{Failure, Reply};
use super::vocabulary::Page;
use crate::problems::manifest;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    File,
    Shipped,
    Upload,
}

/// The command line's flags for reading, without their dashes, each with its value.
pub type ReadingFlags = Vec<(String, String)>;

pub struct Entry {
    /// Usable in SQL, and never given to another table while the server runs.
    pub name: String,
    pub file: String,
    pub origin: Origin,
    upload: Option<UploadKey>,
    /// Only a shipped table waits for its first use to be read.
    content: Lazy<Content>,
}

/// Two uploads of one name that agree in this are the same table.
#[derive(PartialEq)]
struct UploadKey {
    checksum: String,
    flags: ReadingFlags,
}

/// A table with every column loaded, and the file that it came from.
pub struct Content {
    pub source: Source,
    table: Table,
    /// About the file as a whole, such as a row of totals that was left out.
    warnings: Vec<Warning>,
}

impl Content {
    fn read(source: Source) -> Result<Self, ReadError> {
        let table = source.read_all()?;
        Ok(Self {
            warnings: table.take_warnings(),
            table,
            source,
        })
    }
}

pub struct Store {
    entries: Mutex<Vec<Arc<Entry>>>,
    reading: ReadOptions,
}

impl Store {
    pub fn open(files: &[PathBuf], reading: ReadOptions) -> Result<Self, ReadError> {
        let store = Self {
            entries: Mutex::default(),
            reading,
        };
        for path in files {
            let content = Content::read(Source::open(path, &store.reading)?)?;
            store.add(&file_name(path), Origin::File, None, Lazy::holding(content));
        }
        for file in manifest().files.keys() {
            if manifest().shipped(file).is_some() {
                store.add(file, Origin::Shipped, None, Lazy::default());
            }
        }
        Ok(store)
    }

    pub fn entries(&self) -> Vec<Arc<Entry>> {
        self.entries.lock().clone()
    }

    pub fn entry(&self, name: &str) -> Reply<Arc<Entry>> {
        let entry = self.entries().into_iter().find(|entry| entry.name == name);
        entry.ok_or_else(|| {
            Failure::not_found(format!(
                "there is no table `{}`. Uploads last until the server stops: open the file again, \
                 or choose another table",
                printable(name)
            ))
        })
    }

    /// With warnings of its own, which no other request takes.
    pub fn table(&self, name: &str) -> Reply<Table> {
        let content = self.content(name)?;
        let table = content.table.share();
        for warning in &content.warnings {
            table.warn(warning.clone());
        }
        Ok(table)
    }

    pub fn content(&self, name: &str) -> Reply<Arc<Content>> {
        let entry = self.entry(name)?;
        let read_shipped = || {
            let bytes = manifest().shipped(&entry.file).unwrap_or_default().to_vec();
            Content::read(Source::from_bytes(
                &entry.file,
                bytes,
                &ReadOptions::default(),
            )?)
        };
        Ok(entry.content.get_or_compute(read_shipped)?)
    }

    /// `file` only names the table. The same upload twice is kept once.
    pub fn upload(&self, file: &str, bytes: Vec<u8>, flags: ReadingFlags) -> Reply<Arc<Entry>> {
        let reading = self.reading_with(&flags)?;
        let file = file_name(Path::new(file));
        let key = Some(UploadKey {
            checksum: checksum(&bytes),
            flags,
        });
        let is_same = |entry: &Arc<Entry>| entry.file == file && entry.upload == key;
        if let Some(known) = self.entries().into_iter().find(is_same) {
            return Ok(known);
        }
        let content = Content::read(Source::from_bytes(&file, bytes, &reading)?)?;
        Ok(self.add(&file, Origin::Upload, key, Lazy::holding(content)))
    }

    fn reading_with(&self, flags: &ReadingFlags) -> Reply<ReadOptions> {
        let mut reading = self.reading.clone();
        for (name, value) in flags {
            let flag = format!("--{name}");
            let Some(&setting) = ReadSetting::ALL
                .iter()
                .find(|setting| Page.name(**setting) == flag)
            else {
                return Err(Failure::bad_request(format!(
                    "{flag} cannot be `{}`: there is no such option for reading a file",
                    shortened(value, 40)
                )));
            };
            reading.set(setting, value)?;
        }
        Ok(reading)
    }

    fn add(
        &self,
        file: &str,
        origin: Origin,
        upload: Option<UploadKey>,
        content: Lazy<Content>,
    ) -> Arc<Entry> {
        let mut entries = self.entries.lock();
        let stem = identifier(file);
        let mut name = stem.clone();
        let mut copies = 1;
        while entries.iter().any(|entry| entry.name == name) {
            copies += 1;
            name = format!("{stem}_{copies}");
        }
        let entry = Arc::new(Entry {
            name,
            file: file.to_owned(),
            origin,
            upload,
            content,
        });
        entries.push(entry.clone());
        entry
    }
}

fn file_name(path: &Path) -> String {
    printable(&path.file_name().unwrap_or_default().to_string_lossy())
}

/// `NBA 2010-11.csv.gz` as `nba_2010_11`.
fn identifier(file: &str) -> String {
    let stem = file.split('.').next().unwrap_or_default().to_lowercase();
    let words: Vec<&str> = stem
        .split(|sign: char| !sign.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    match words.first() {
        None => "data".to_owned(),
        Some(first) if first.starts_with(char::is_numeric) => format!("data_{}", words.join("_")),
        Some(_) => words.join("_"),
    }
}
