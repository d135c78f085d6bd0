//! The tables on offer: the files of the command line, the shipped data, and uploads.
//!
//! A client knows a table by its name. What the name stands for changes when an upload takes its
//! place, or when a client looks for edits of its file. Each [`Content`] has a hash, by which a client can tell.

mod content;
mod fingerprint;
mod names;
mod spelling;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use axum::http::StatusCode;
use parking_lot::Mutex;
use serde::Serialize;
use skywander_harness::lru::Lazy;
use skywander_io::ReadOptions;
use skywander_io::files::checksum;
use skywander_query::table::ReadSetting;
use skywander_query::text::{grouped, printable, shortened};
use skywander_query::wording::Vocabulary;
use skywander_store::Store;

use super::failure::{Failure, Reply};
use super::vocabulary::Page;
use crate::analysis::AnalysisError;
use crate::problems::manifest;
pub use content::{Content, Version};
pub use fingerprint::RowKeys;
use names::{file_name, identifier, table_name};
pub use spelling::Labels;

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
    /// Usable in SQL.
    pub name: String,
    pub file: String,
    pub origin: Origin,
    upload: Option<UploadKey>,
    /// The memory that it takes, if it is an upload.
    uploaded_bytes: usize,
    /// Only for a file of the command line.
    path: Option<PathBuf>,
    /// A shipped table waits for its first use to be read, and a file is read again when it changes.
    content: Lazy<Content>,
    /// Why a file that has changed could not be read again. The table then stays as it was.
    pub trouble: Mutex<Option<String>>,
}

impl Entry {
    fn new(file: &str, origin: Origin) -> Self {
        Self {
            name: identifier(file),
            file: file.to_owned(),
            origin,
            upload: None,
            uploaded_bytes: 0,
            path: None,
            content: Lazy::default(),
            trouble: Mutex::default(),
        }
    }
}

/// Two uploads of one name that agree in this are the same table.
#[derive(PartialEq)]
struct UploadKey {
    checksum: String,
    flags: ReadingFlags,
}

pub struct Catalog {
    entries: Mutex<Vec<Arc<Entry>>>,
    reading: ReadOptions,
    /// For the files of the command line.
    store: Option<Store>,
    /// The most bytes that all uploads may take together.
    pub upload_memory: usize,
}

impl Catalog {
    pub fn open(
        files: &[PathBuf],
        reading: ReadOptions,
        store: Option<Store>,
        upload_memory: usize,
    ) -> Result<Self, AnalysisError> {
        let mut entries = Vec::new();
        for path in files {
            let entry = Entry {
                path: Some(path.clone()),
                content: Lazy::holding(Content::of_file(path, &reading, store.as_ref())?),
                ..Entry::new(&table_name(path), Origin::File)
            };
            add(&mut entries, entry);
        }
        for file in manifest().files.keys() {
            if manifest().shipped(file).is_some() {
                add(&mut entries, Entry::new(file, Origin::Shipped));
            }
        }
        Ok(Self {
            entries: Mutex::new(entries),
            reading,
            store,
            upload_memory,
        })
    }

    pub fn entries(&self) -> Vec<Arc<Entry>> {
        self.entries.lock().clone()
    }

    pub fn entry(&self, name: &str) -> Reply<Arc<Entry>> {
        let entry = self.entries().into_iter().find(|entry| entry.name == name);
        entry.ok_or_else(|| {
            Failure::not_found(format!(
                "there is no table `{}`. If it was removed, or the server has restarted, open the file again, \
                 or choose another table",
                printable(name)
            ))
        })
    }

    /// With a `hash`, it refuses a table that has another.
    pub fn content(&self, name: &str, hash: Option<&str>) -> Reply<Arc<Content>> {
        let entry = self.entry(name)?;
        let content = self.content_of(&entry)?;
        match hash {
            Some(hash) if hash != content.hash() => Err(Failure::table_changed(&entry.file)),
            _ => Ok(content),
        }
    }

    pub fn content_of(&self, entry: &Entry) -> Reply<Arc<Content>> {
        entry.content.forget_if(Content::has_stale_store);
        let read = || match &entry.path {
            Some(path) => Content::of_file(path, &self.reading, self.store.as_ref()),
            None => {
                let bytes = manifest().shipped(&entry.file).unwrap_or_default();
                Content::of_bytes(&entry.file, bytes.to_vec(), &ReadOptions::default())
            }
        };
        Ok(entry.content.get_or_compute(read)?)
    }

    /// The same, after reading a file of the command line again if it has changed.
    pub fn latest_content_of(&self, entry: &Entry) -> Reply<Arc<Content>> {
        let mut trouble = entry.trouble.lock();
        let content = self.content_of(entry)?;
        *trouble = None;
        let Some(path) = entry.path.as_ref().filter(|_| content.has_file_changed()) else {
            return Ok(content);
        };
        match Content::of_file(path, &self.reading, self.store.as_ref()) {
            Ok(latest) => entry.content.set(latest),
            Err(cause) => {
                let cause = Page::error(&cause);
                *trouble = Some(format!(
                    "`{}` is as it was last read. It cannot be read now: {cause}",
                    entry.name
                ));
            }
        }
        self.content_of(entry)
    }

    /// `file` only names the table. It takes the place and the name of the table `replaced`, if
    /// that is there. Otherwise the same upload twice is kept once. A failure changes nothing.
    pub fn upload(
        &self,
        file: &str,
        bytes: Vec<u8>,
        flags: ReadingFlags,
        replaced: Option<&str>,
    ) -> Reply<Arc<Entry>> {
        let reading = self.reading_with(&flags)?;
        let file = file_name(Path::new(file));
        let key = Some(UploadKey {
            checksum: checksum(&bytes),
            flags,
        });
        let is_same = |entry: &Arc<Entry>| {
            entry.file == file && entry.upload == key && replaced.is_none_or(|it| it == entry.name)
        };
        if let Some(known) = self.entries().into_iter().find(is_same) {
            return Ok(known);
        }
        let file_bytes = bytes.len();
        self.require_room(&self.entries(), &file, file_bytes, replaced)?;
        let content = Content::of_bytes(&file, bytes, &reading)?;
        let entry = Entry {
            upload: key,
            uploaded_bytes: file_bytes + content.column_bytes(),
            content: Lazy::holding(content),
            ..Entry::new(&file, Origin::Upload)
        };

        let mut entries = self.entries.lock();
        self.require_room(&entries, &file, entry.uploaded_bytes, replaced)?;
        let Some(old) = entries.iter_mut().find(|it| Some(&*it.name) == replaced) else {
            return Ok(add(&mut entries, entry));
        };
        require_own(old)?;
        let name = old.name.clone();
        *old = Arc::new(Entry { name, ..entry });
        Ok(old.clone())
    }

    /// A file of the command line stays on the disk.
    pub fn remove(&self, name: &str) -> Reply<()> {
        require_own(&*self.entry(name)?)?;
        self.entries.lock().retain(|entry| entry.name != name);
        Ok(())
    }

    fn require_room(
        &self,
        entries: &[Arc<Entry>],
        file: &str,
        bytes: usize,
        replaced: Option<&str>,
    ) -> Reply<()> {
        let staying = entries.iter().filter(|it| Some(&*it.name) != replaced);
        let taken: usize = staying.map(|entry| entry.uploaded_bytes).sum();
        if taken + bytes <= self.upload_memory {
            return Ok(());
        }
        let [limit, taken] = [self.upload_memory, taken].map(|it| grouped(it.div_ceil(1 << 20)));
        let message = format!(
            "there is no room for {file}: opened files may take {limit} MiB together, and the \
             others take {taken}. Remove some tables, or start the server with more --upload-memory"
        );
        Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, message))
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
}

fn require_own(entry: &Entry) -> Reply<()> {
    if entry.origin != Origin::Shipped {
        return Ok(());
    }
    Err(Failure::bad_request(format!(
        "`{}` is shipped with the program, and stays as it is. Name a table of your own",
        entry.name
    )))
}

/// It gets a number after its name if that is taken.
fn add(entries: &mut Vec<Arc<Entry>>, mut entry: Entry) -> Arc<Entry> {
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
