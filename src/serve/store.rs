//! The tables on offer: the files of the command line, the shipped data, and uploads. Clients know them by name only.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde::Serialize;

use super::cache::{Slot, lock};
use super::failure::{Failure, Reply};
use crate::problems::manifest;
use skywander_io::files::checksum;
use skywander_io::{ReadOptions, Source};
use skywander_query::error::{Result, fail};
use skywander_query::table::{ReadSetting, Table, Warning};
use skywander_query::text::{printable, shortened};
use skywander_query::wording::Setting;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    File,
    Shipped,
    Upload,
}

/// Reading flags of the command line, without their dashes.
pub type Flags = Vec<(String, String)>;

#[derive(Serialize)]
pub struct Entry {
    /// Usable in SQL, and never given to another table while the server runs.
    pub name: String,
    pub file: String,
    pub origin: Origin,
    /// Of an upload: its checksum, and how it was to be read.
    #[serde(skip)]
    sent: Option<(String, Flags)>,
    #[serde(skip)]
    content: Slot<Content>,
}

/// A table with every column loaded, and the file that it came from.
pub struct Content {
    pub source: Source,
    table: Table,
    /// About the file as a whole, such as a row of totals that was left out.
    warnings: Vec<Warning>,
}

impl Content {
    fn read(source: Source) -> Result<Self> {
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
    pub fn open(files: &[PathBuf], reading: ReadOptions) -> Result<Self> {
        let store = Self {
            entries: Mutex::default(),
            reading,
        };
        for path in files {
            let content = Content::read(Source::open(path, &store.reading)?)?;
            store.add(&file_name(path), Origin::File, None, Slot::holding(content));
        }
        for file in manifest()
            .files
            .keys()
            .filter(|file| manifest().shipped(file).is_some())
        {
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

    /// With warnings of its own, which no other request takes. It may read the file, so call it from a job.
    pub fn table(&self, name: &str) -> Reply<Arc<Table>> {
        let content = self.content(name)?;
        let table = content.table.share();
        content
            .warnings
            .iter()
            .for_each(|warning| table.warn(warning.clone()));
        Ok(Arc::new(table))
    }

    pub fn content(&self, name: &str) -> Reply<Arc<Content>> {
        let entry = self.entry(name)?;
        entry.content.get(|| {
            let bytes = manifest().shipped(&entry.file).unwrap_or_default().to_vec();
            Ok(Content::read(Source::from_bytes(
                &entry.file,
                bytes,
                &ReadOptions::default(),
            )?)?)
        })
    }

    /// `file` only names the table. The same upload twice is kept once.
    pub fn upload(&self, file: &str, bytes: Vec<u8>, flags: Flags) -> Result<Arc<Entry>> {
        let mut reading = self.reading.clone();
        for (flag, value) in &flags {
            let is_named = |setting: &&ReadSetting| setting.key().replace('_', "-") == *flag;
            let Some(&setting) = ReadSetting::ALL.iter().find(is_named) else {
                let value = shortened(value, 40);
                fail!("--{flag} cannot be `{value}`: there is no such option for reading a file");
            };
            reading.set(setting, value)?;
        }
        let (file, sent) = (file_name(Path::new(file)), Some((checksum(&bytes), flags)));
        if let Some(known) = self
            .entries()
            .into_iter()
            .find(|entry| entry.file == file && entry.sent == sent)
        {
            return Ok(known);
        }
        let content = Content::read(Source::from_bytes(&file, bytes, &reading)?)?;
        Ok(self.add(&file, Origin::Upload, sent, Slot::holding(content)))
    }

    fn add(
        &self,
        file: &str,
        origin: Origin,
        sent: Option<(String, Flags)>,
        content: Slot<Content>,
    ) -> Arc<Entry> {
        let mut entries = lock(&self.entries);
        let stem = identifier(file);
        let (mut name, mut copies) = (stem.clone(), 1);
        while entries.iter().any(|entry| entry.name == name) {
            copies += 1;
            name = format!("{stem}_{copies}");
        }
        let entry = Arc::new(Entry {
            name,
            file: file.to_owned(),
            origin,
            sent,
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
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    match words.first() {
        None => "data".to_owned(),
        Some(first) if first.starts_with(char::is_numeric) => format!("data_{}", words.join("_")),
        Some(_) => words.join("_"),
    }
}
