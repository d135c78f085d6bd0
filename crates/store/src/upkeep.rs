//! Lists what a store holds, and removes what is of no more use, or all of it.
//!
//! A process that has a part open keeps it even if its files are removed.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::PathBuf;

use serde::Serialize;
use serde::de::IgnoredAny;

use crate::error::StoreError;
use crate::folder::{DATA, Entry, SEAL, Store};
use crate::seal::Seal;
use crate::stamp::Stamp;

#[derive(Debug, Default, Serialize)]
pub struct Contents {
    /// Of all the store's own files.
    pub bytes: u64,
    /// Of those that no query can use. The next that reads a file removes them.
    pub stale_bytes: u64,
    /// By file, and then by name.
    pub parts: Vec<Holding>,
}

/// What is kept under one name, which may be several arrays.
#[derive(Debug, Serialize)]
pub struct Holding {
    /// The user's file that it is made from, or the first of them.
    pub file: PathBuf,
    pub name: String,
    pub bytes: u64,
}

impl Store {
    pub fn contents(&self) -> Result<Contents, StoreError> {
        let mut contents = Contents::default();
        let mut by_name: BTreeMap<(PathBuf, String), u64> = BTreeMap::new();
        for name in self.file_names()? {
            let seal = match Entry::named(&name) {
                Entry::Seal(part) | Entry::Data(part) => self.usable_seal(part),
                Entry::Draft => None,
                Entry::Marker | Entry::Foreign => continue,
            };
            let about = fs::symlink_metadata(self.folder().join(&name));
            let bytes = about.map_or(0, |about| about.len());
            contents.bytes += bytes;
            match seal.and_then(|seal| Some((seal.sources.into_iter().next()?.path, seal.label))) {
                Some(key) => *by_name.entry(key).or_default() += bytes,
                None => contents.stale_bytes += bytes,
            }
        }
        let holding = |((file, name), bytes)| Holding { file, name, bytes };
        contents.parts = by_name.into_iter().map(holding).collect();
        Ok(contents)
    }

    /// Removes the parts of changed files and of other versions, damaged ones, and abandoned drafts.
    pub fn tidy(&self) {
        // What cannot be removed only takes room.
        let _ =
            self.remove(|part| self.usable_seal(part).is_none() && !self.is_in_the_making(part));
    }

    /// Removes every part, and nothing that is not the store's own.
    pub fn clear(&self) -> Result<(), StoreError> {
        self.remove(|_| true)
    }

    fn remove(&self, is_unwanted: impl Fn(&str) -> bool) -> Result<(), StoreError> {
        for name in self.file_names()? {
            let path = self.folder().join(&name);
            let goes = match Entry::named(&name) {
                Entry::Seal(part) | Entry::Data(part) => is_unwanted(part),
                Entry::Draft => !is_locked(&path),
                Entry::Marker | Entry::Foreign => false,
            };
            if goes
                && !path.is_dir()
                && let Err(cause) = fs::remove_file(path)
                && cause.kind() != io::ErrorKind::NotFound
            {
                return Err(self.cannot_write(cause));
            }
        }
        Ok(())
    }

    /// Whether a living process has written its data, and not yet its seal.
    fn is_in_the_making(&self, part: &str) -> bool {
        !self.path(part, SEAL).exists() && is_locked(&self.path(part, DATA))
    }

    fn usable_seal(&self, part: &str) -> Option<Seal<IgnoredAny>> {
        let seal = Seal::read(&self.path(part, SEAL))?;
        let is_usable = seal.name == part
            && seal.version == self.version()
            && seal.data == Stamp::of_path(&self.path(part, DATA)).ok()
            && seal.sources.iter().all(|source| source.is_unchanged());
        is_usable.then_some(seal)
    }
}

fn is_locked(path: &std::path::Path) -> bool {
    let would_block = |file: File| matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock));
    path.is_file() && File::open(path).is_ok_and(would_block)
}
