//! Why a folder cannot serve as a store.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

/// Why a folder cannot serve as a store. A part that is missing or damaged is no error.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The folder is not empty, and is not a store.
    #[error(
        "{} is no store, and holds other things, such as `{}`. Name an empty or a new folder",
        folder.display(),
        example.escape_debug()
    )]
    HoldsOtherThings { folder: PathBuf, example: String },
    #[error("there is no store at {}. Name the folder that a query was given", folder.display())]
    Missing { folder: PathBuf },
    #[error("cannot open the store {}: {cause}. Name another folder", folder.display())]
    CannotOpen {
        folder: PathBuf,
        cause: Arc<io::Error>,
    },
    /// What the store had is as it was.
    #[error("cannot write to the store {}: {cause}. {}", folder.display(), remedy(cause))]
    CannotWrite {
        folder: PathBuf,
        cause: Arc<io::Error>,
    },
}

fn remedy(cause: &io::Error) -> &'static str {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    match cause.kind() {
        StorageFull | QuotaExceeded | FileTooLarge => "Make room, or name a folder on another disk",
        _ => "Name a folder that you may write to",
    }
}

/// An [`io::Error`] has no equality of its own.
impl PartialEq for StoreError {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}
