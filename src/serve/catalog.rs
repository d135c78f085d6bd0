//! The tables on offer: the files of the command line, the shipped data, and uploads. Clients know
//! them by name only.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use serde::Serialize;
use skywander_harness::lru::Lazy;
use skywander_io::files::checksum;
use skywander_io::{Choice, ReadError, ReadOptions, Source, read_with_store};
use skywander_query::table::{ReadSetting, Recipes, Table, Warning};
use skywander_query::text::{printable, shortened};
use skywander_query::wording::Vocabulary;
use skywander_store::Store;

use super::failure::{Failure, Reply};
use super::vocabulary::Page;
use crate::analysis::AnalysisError;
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
    /// Only for a file of the command line.
    path: Option<PathBuf>,
    /// A shipped table waits for its first use to be read, and one in a store may be read again.
    content: Lazy<Content>,
}

impl Entry {
    fn new(file: &str, origin: Origin) -> Self {
        Self {
            name: identifier(file),
            file: file.to_owned(),
            origin,
            upload: None,
            path: None,
            content: Lazy::default(),
        }
    }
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
        Ok(Self::of(source, table))
    }

    fn of(source: Source, table: Table) -> Self {
        Self {
            warnings: table.take_warnings(),
            table,
            source,
        }
    }
}

pub struct Catalog {
    entries: Mutex<Vec<Arc<Entry>>>,
    reading: ReadOptions,
    /// For the files of the command line.
    store: Option<Store>,
}

impl Catalog {
    pub fn open(
        files: &[PathBuf],
        reading: ReadOptions,
        store: Option<Store>,
    ) -> Result<Self, AnalysisError> {
        let catalog = Self {
            entries: Mutex::default(),
            reading,
            store,
        };
        for path in files {
            catalog.add(Entry {
                path: Some(path.clone()),
                content: Lazy::holding(catalog.read_file(path)?),
                ..Entry::new(&table_name(path), Origin::File)
            });
        }
        for file in manifest().files.keys() {
            if manifest().shipped(file).is_some() {
                catalog.add(Entry::new(file, Origin::Shipped));
            }
        }
        Ok(catalog)
    }

    fn read_file(&self, path: &Path) -> Result<Content, AnalysisError> {
        let source = Source::open(path, &self.reading)?;
        let Some(store) = self
            .store
            .as_ref()
            .filter(|_| Source::can_be_opened_again(path))
        else {
            return Ok(Content::read(source)?);
        };
        let table = read_with_store(store, path, &self.reading, Choice::All)?;
        Ok(Content::of(source, table))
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
        if let Some(path) = &entry.path {
            let is_outdated = |it: &Content| {
                !Recipes::of_tables([&it.table]).are_up_to_date()
                    || (self.store.is_some() && it.source.has_other_files())
            };
            entry.content.forget_if(|it| is_outdated(it));
            return Ok(entry.content.get_or_compute(|| self.read_file(path))?);
        }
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
        Ok(self.add(Entry {
            upload: key,
            content: Lazy::holding(content),
            ..Entry::new(&file, Origin::Upload)
        }))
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

    /// It gets a number after its name if that is taken.
    fn add(&self, mut entry: Entry) -> Arc<Entry> {
        let mut entries = self.entries.lock();
        let stem = entry.name.clone();
        let mut copies = 1;
        while entries.iter().any(|other| other.name == entry.name) {
            copies += 1;
            entry.name = format!("{stem}_{copies}");
        }
        let entry = Arc::new(entry);
        entries.push(entry.clone());
        entry
    }
}

/// A glob is called by its folder, since `*.csv` makes no name.
fn table_name(path: &Path) -> String {
    let is_pattern = |it: &Path| !it.exists() && it.to_string_lossy().contains(['*', '?', '[']);
    let named = path.ancestors().find(|it| !is_pattern(it));
    file_name(named.filter(|it| it.file_name().is_some()).unwrap_or(path))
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
