//! A store's folder, and the names of the files in it.

use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::StoreError;
use crate::growing;
use crate::progress::Progress;
use crate::recipe::DIGEST_LENGTH;
use crate::system::DRAFT_PREFIX;

/// Goes up with any change to what a recipe gives, or to how a part is written.
const FORMAT: u32 = 1;

/// Only its name counts, so it can be neither cut nor damaged.
pub(crate) const MARKER: &str = "skywander-store.txt";
const MARKER_TEXT: &str = "This folder is a cache of skywander. It is safe to delete.\n";

pub(crate) const SEAL: &str = "seal";
pub(crate) const DATA: &str = "data";

/// A folder of parts. It is cheap to clone.
#[derive(Clone)]
pub struct Store(Arc<Shared>);

struct Shared {
    folder: PathBuf,
    version: String,
    progress: Box<dyn Progress>,
}

/// A file in a store, by its name.
pub(crate) enum Entry<'a> {
    Marker,
    /// With its part's name.
    Seal(&'a str),
    Data(&'a str),
    Draft,
    Foreign,
}

impl<'a> Entry<'a> {
    pub fn named(name: &'a str) -> Self {
        let is_digest =
            |it: &str| it.len() == DIGEST_LENGTH && it.bytes().all(|it| it.is_ascii_hexdigit());
        match name.split_once('.') {
            Some((part, SEAL)) if is_digest(part) => Self::Seal(part),
            Some((part, DATA)) if is_digest(part) => Self::Data(part),
            None if name.starts_with(DRAFT_PREFIX) && name.len() == DRAFT_PREFIX.len() + 6 => {
                Self::Draft
            }
            _ if name == MARKER => Self::Marker,
            _ => Self::Foreign,
        }
    }
}

impl Store {
    /// Makes a store of `folder` if that is missing or empty. Parts that another `version` of the
    /// program wrote are not used.
    pub fn open(
        folder: &Path,
        version: &str,
        progress: impl Progress + 'static,
    ) -> Result<Self, StoreError> {
        let store = Self::at(folder, version, progress);
        store.make_folder()?;
        Ok(store)
    }

    pub(crate) fn make_folder(&self) -> Result<(), StoreError> {
        let folder = self.folder();
        if !folder.exists() {
            fs::create_dir_all(folder).map_err(|cause| self.cannot_open(cause))?;
        }
        if !self.is_marked()? {
            fs::write(folder.join(MARKER), MARKER_TEXT).map_err(|it| self.cannot_write(it))?;
        }
        Ok(())
    }

    /// As [`Self::open`], but it writes nothing.
    pub fn existing(folder: &Path, version: &str) -> Result<Self, StoreError> {
        if !folder.exists() {
            let folder = folder.to_owned();
            return Err(StoreError::Missing { folder });
        }
        let store = Self::at(folder, version, crate::Silent);
        store.is_marked()?;
        Ok(store)
    }

    fn at(folder: &Path, version: &str, progress: impl Progress + 'static) -> Self {
        let byte_order = u16::from_ne_bytes([1, 2]);
        Self(Arc::new(Shared {
            folder: folder.to_owned(),
            version: format!("{version}, format {FORMAT}, byte order {byte_order}"),
            progress: Box::new(progress),
        }))
    }

    /// From now on, every large array that this process collects is in a file of this folder.
    pub fn take_spills(&self) {
        growing::spill_into(self.folder());
    }

    /// A folder without the marker must hold nothing but parts.
    fn is_marked(&self) -> Result<bool, StoreError> {
        let has_marker = || self.folder().join(MARKER).is_file();
        if has_marker() {
            return Ok(true);
        }
        let is_foreign = |name: &String| {
            // A new disk has that one. A draft's name is too likely to be someone else's.
            name != "lost+found" && matches!(Entry::named(name), Entry::Foreign | Entry::Draft)
        };
        match self.file_names()?.into_iter().find(is_foreign) {
            // Another process may have begun meanwhile.
            Some(example) if !has_marker() => Err(StoreError::HoldsOtherThings {
                folder: self.folder().to_owned(),
                example,
            }),
            _ => Ok(false),
        }
    }

    /// In order.
    pub(crate) fn file_names(&self) -> Result<Vec<String>, StoreError> {
        let name = |entry: io::Result<fs::DirEntry>| Ok(entry?.file_name());
        let names: io::Result<Vec<OsString>> =
            fs::read_dir(self.folder()).and_then(|entries| entries.map(name).collect());
        let mut names = names.map_err(|cause| self.cannot_open(cause))?;
        names.sort();
        Ok((names.iter().map(|it| it.to_string_lossy().into_owned())).collect())
    }

    pub fn folder(&self) -> &Path {
        &self.0.folder
    }

    pub(crate) fn path(&self, part: &str, ending: &str) -> PathBuf {
        self.folder().join(format!("{part}.{ending}"))
    }

    pub(crate) fn version(&self) -> &str {
        &self.0.version
    }

    pub(crate) fn progress(&self) -> &dyn Progress {
        &*self.0.progress
    }

    fn cannot_open(&self, cause: io::Error) -> StoreError {
        StoreError::CannotOpen {
            folder: self.folder().to_owned(),
            cause: cause.into(),
        }
    }

    pub(crate) fn cannot_write(&self, cause: io::Error) -> StoreError {
        StoreError::CannotWrite {
            folder: self.folder().to_owned(),
            cause: cause.into(),
        }
    }
}
