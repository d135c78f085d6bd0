//! All that decides the content of a part.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::folder::Store;
use crate::stamp::Stamp;

/// Equal recipes must give equal parts. Each starts from a user's [file](Store::recipe_of_file).
#[derive(Clone)]
pub struct Recipe {
    pub(crate) store: Store,
    /// A digest of the program's version, the files and all the steps since.
    pub(crate) name: String,
    /// Every file behind it. The part is listed under the first.
    pub(crate) sources: Vec<SourceFile>,
    /// What the part is, to a person.
    pub(crate) label: String,
}

/// A user's file, as it was when it was read.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct SourceFile {
    pub path: PathBuf,
    pub stamp: Stamp,
}

impl SourceFile {
    pub fn is_unchanged(&self) -> bool {
        Stamp::of_path(&self.path).is_ok_and(|now| now == self.stamp)
    }
}

impl Store {
    /// `None` for what has no lasting content, such as a pipe, and for a path that is not Unicode.
    pub fn recipe_of_file(&self, path: &Path) -> Option<Recipe> {
        let path = path.canonicalize().ok().filter(|path| path.is_file())?;
        let stamp = Stamp::of_path(&path).ok()?;
        // Those under /proc say that they are empty, and change without a trace.
        let spelt = path.to_str().filter(|_| stamp.bytes > 0)?;
        stamp.wait_for_next_tick();
        Some(Recipe {
            store: self.clone(),
            name: digest([self.version(), spelt, &format!("{stamp:?}")]),
            label: path.file_name()?.to_string_lossy().into_owned(),
            sources: vec![SourceFile { path, stamp }],
        })
    }
}

impl Recipe {
    /// What one more step makes of this. No other step may have the same words.
    pub fn then(&self, step: &str) -> Self {
        Self {
            name: digest([&self.name, "then", step]),
            ..self.clone()
        }
    }

    /// This and `other` together, in that order.
    pub fn with(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.name = digest([&self.name, "with", &other.name]);
        let is_new = |source: &&SourceFile| !self.sources.contains(source);
        (both.sources).extend(other.sources.iter().filter(is_new).cloned());
        both
    }

    /// The same recipe, which progress and errors call by another name.
    pub fn called(self, label: impl Into<String>) -> Self {
        let label = label.into();
        Self { label, ..self }
    }

    pub fn label(&self) -> &str {
        &self.label
    }

    /// Whether the files are still those that it was made for.
    pub fn is_current(&self) -> bool {
        self.sources.iter().all(SourceFile::is_unchanged)
    }
}

impl fmt::Debug for Recipe {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} ({})", self.label, self.name)
    }
}

pub(crate) const DIGEST_LENGTH: usize = 32;

/// 128 bits of SHA-256, in hexadecimal.
pub(crate) fn digest<const N: usize>(texts: [&str; N]) -> String {
    let mut hasher = Sha256::new();
    for text in texts {
        hasher.update((text.len() as u64).to_le_bytes());
        hasher.update(text);
    }
    let first_half = hasher.finalize().into_iter().take(DIGEST_LENGTH / 2);
    let number = first_half.fold(0, |number, byte| number << 8 | u128::from(byte));
    format!("{number:0DIGEST_LENGTH$x}")
}
