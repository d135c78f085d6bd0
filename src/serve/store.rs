//! The tables on offer: the files of the command line, the shipped data, and uploads. Clients know them by name only.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde::Serialize;

use super::cache::{Slot, lock};
use super::failure::{Failure, Reply};
use crate::error::Result;
use crate::files::checksum;
use crate::harness::datasets::{MANIFEST, shipped};
use crate::table::{ReadOptions, Source, Table};
use crate::text::printable;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    File,
    Shipped,
    Upload,
}

#[derive(Serialize)]
pub struct Entry {
    /// Usable in SQL, and never given to another table while the server runs.
    pub name: String,
    pub file: String,
    pub origin: Origin,
    #[serde(skip)]
    checksum: Option<String>,
    #[serde(skip)]
    table: Slot<Table>,
}

pub struct Store {
    entries: Mutex<Vec<Arc<Entry>>>,
    reading: ReadOptions,
}

impl Store {
    pub fn open(files: &[PathBuf], reading: ReadOptions) -> Result<Self> {
        let store = Self { entries: Mutex::default(), reading };
        for path in files {
            let table = Source::open(path, &store.reading)?.read_all()?;
            store.add(&file_name(path), Origin::File, None, Slot::holding(table));
        }
        for file in MANIFEST.file.keys().filter(|file| shipped(file).is_some()) {
            store.add(file, Origin::Shipped, None, Slot::default());
        }
        Ok(store)
    }

    pub fn entries(&self) -> Vec<Arc<Entry>> {
        lock(&self.entries).clone()
    }

    pub fn entry(&self, name: &str) -> Reply<Arc<Entry>> {
        self.entries().into_iter().find(|entry| entry.name == name).ok_or_else(|| {
            Failure::not_found(format!(
                "there is no table `{}`. Uploads last until the server stops: open the file again, or choose another table",
                printable(name)
            ))
        })
    }

    /// With every column loaded. It may read the table, so call it from a job.
    pub fn table(&self, name: &str) -> Reply<Arc<Table>> {
        let entry = self.entry(name)?;
        entry.table.get(|| {
            let bytes = shipped(&entry.file).unwrap_or_default().to_vec();
            Ok(Source::from_bytes(&entry.file, bytes, &ReadOptions::default())?.read_all()?)
        })
    }

    /// `file` only names the table. The same content under the same name is kept once.
    pub fn upload(&self, file: &str, bytes: Vec<u8>) -> Result<Arc<Entry>> {
        let (file, checksum) = (file_name(Path::new(file)), Some(checksum(&bytes)));
        if let Some(known) = self.entries().into_iter().find(|entry| entry.file == file && entry.checksum == checksum) {
            return Ok(known);
        }
        let table = Source::from_bytes(&file, bytes, &self.reading)?.read_all()?;
        Ok(self.add(&file, Origin::Upload, checksum, Slot::holding(table)))
    }

    fn add(&self, file: &str, origin: Origin, checksum: Option<String>, table: Slot<Table>) -> Arc<Entry> {
        let mut entries = lock(&self.entries);
        let stem = identifier(file);
        let (mut name, mut copies) = (stem.clone(), 1);
        while entries.iter().any(|entry| entry.name == name) {
            copies += 1;
            name = format!("{stem}_{copies}");
        }
        let entry = Arc::new(Entry { name, file: file.to_owned(), origin, checksum, table });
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
    let words: Vec<&str> = stem.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    match words.first() {
        None => "data".to_owned(),
        Some(first) if first.starts_with(char::is_numeric) => format!("data_{}", words.join("_")),
        Some(_) => words.join("_"),
    }
}
