//! Stored results that cannot be read, or must not be replaced.

use std::path::PathBuf;

use skywander_io::ReadError;
use skywander_io::files::FileError;

use crate::result_table::NotResults;

#[derive(Debug, thiserror::Error)]
pub enum ResultsFault {
    #[error(
        "{} has format {format}, and this skywander reads up to format {newest}. Use a newer one",
        .file.display()
    )]
    NewerFormat {
        file: PathBuf,
        format: u64,
        newest: u32,
    },
    #[error("{}: {cause}", .file.display())]
    Json {
        file: PathBuf,
        cause: serde_json::Error,
    },
    #[error("{}: {cause}", .file.display())]
    Csv { file: PathBuf, cause: csv::Error },
    #[error(transparent)]
    NotResults(#[from] NotResults),
    #[error(transparent)]
    Table(#[from] ReadError),
    #[error(transparent)]
    File(#[from] FileError),
}

/// What a run would cost a folder that holds results.
#[derive(Debug, thiserror::Error)]
pub enum Overwrite {
    #[error(
        "{} holds results of the {stored} profile, which a {planned} run would replace",
        .file.display()
    )]
    FullerProfile {
        file: PathBuf,
        stored: &'static str,
        planned: &'static str,
    },
    #[error(
        "{} also holds {}, measured on other inputs, which this run would drop",
        .file.display(), .variants.join(", ")
    )]
    OtherVariants {
        file: PathBuf,
        variants: Vec<String>,
    },
    /// There is no telling what they are.
    #[error(transparent)]
    Unreadable(ResultsFault),
}
