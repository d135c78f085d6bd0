//! The files of a table, in an order that is the same on every machine.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use skywander_query::text::printable;
use walkdir::WalkDir;

use super::search::{Fit, Search};
use crate::error::{Fault, IoStep, ReadError, Unsupported};

const TABLE_ENDINGS: &[&str] = &[
    "csv", "tsv", "tab", "psv", "parquet", "parq", "pq", "xlsx", "xlsm", "jsonl", "ndjson",
    "arrow", "arrows", "feather", "ipc",
];
/// Tables have these too, and so have the notes beside them.
const VAGUE_ENDINGS: &[&str] = &["txt", "dat", "json", "log"];
/// The name says what is inside, if anything does.
const PACKED_ENDINGS: &[&str] = &["gz", "zip", "zst", "bz2", "xz"];
const NOTES: &[&str] = &["readme", "license", "licence", "thumbs", "desktop"];

#[derive(Debug, PartialEq)]
pub struct Listing {
    /// They start as the search does. Those of no bytes are not among them.
    pub files: Vec<PathBuf>,
    /// The others that a person may have meant.
    pub passed_over: Vec<PathBuf>,
}

/// How surely a name is that of a table. Only the files with the surest names are read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Notes,
    Unknown,
    Vague,
    Table,
}

impl Listing {
    /// `origin` is what messages call the table.
    pub fn of(search: &Search, origin: &str) -> Result<Self, ReadError> {
        if !search.is_glob() && search.base.join("_delta_log").is_dir() {
            return Err(Fault::Unsupported(Unsupported::DeltaTable).in_file(origin));
        }
        let (mut found, hidden) = walk(search)?;
        found.sort_by_cached_key(|path| (natural_order(path), path.clone()));
        let surest = found.iter().map(|path| likeness(path)).max();
        let Some(surest) = surest.filter(|it| *it > Likeness::Notes) else {
            let cause = if search.is_glob() {
                Unsupported::NoMatch
            } else {
                Unsupported::Folder
            };
            return Err(Fault::Unsupported(cause).in_file(origin));
        };
        let (mut files, mut passed_over): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|path| likeness(path) == surest);
        files.retain(|path| !fs::metadata(path).is_ok_and(|about| about.len() == 0));
        passed_over.retain(|path| likeness(path) > Likeness::Notes);
        passed_over.extend(hidden.into_iter().sorted());
        Ok(Self { files, passed_over })
    }
}

/// The files that fit, and the tables that would but for a leading `_`.
fn walk(search: &Search) -> Result<(Vec<PathBuf>, Vec<PathBuf>), ReadError> {
    let root = search.root();
    let below = |path: &Path| path.strip_prefix(&root).unwrap_or(path).to_owned();
    let mut found = Vec::new();
    let mut hidden = Vec::new();
    let mut entries = WalkDir::new(&root).follow_links(true).into_iter();
    while let Some(entry) = entries.next() {
        let path = below(match &entry {
            Ok(entry) => entry.path(),
            Err(cause) => cause.path().unwrap_or(&root),
        });
        let fit = search.fit(&path);
        let path = search.base.join(path);
        match entry {
            Ok(entry) if entry.file_type().is_dir() && fit < Fit::Partly => {
                entries.skip_current_dir()
            }
            Ok(entry) if entry.file_type().is_file() && fit == Fit::Yes => found.push(path),
            Ok(entry) if entry.file_type().is_file() && fit == Fit::Hidden => {
                let is_marked = entry.file_name().as_encoded_bytes().starts_with(b"_");
                hidden.extend((is_marked && likeness(&path) == Likeness::Table).then_some(path));
            }
            // A link to a folder above it holds nothing new.
            Err(cause) if fit >= Fit::Partly && cause.loop_ancestor().is_none() => {
                let cause = cause.into_io_error().unwrap_or(io::ErrorKind::Other.into());
                return Err(Fault::Io(IoStep::Open, cause).in_file(&shown(&path)));
            }
            _ => {}
        }
    }
    Ok((found, hidden))
}

/// As messages name it.
pub fn shown(path: &Path) -> String {
    printable(&path.display().to_string())
}

fn likeness(path: &Path) -> Likeness {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let (stem, endings) = name.split_once('.').unwrap_or((&name, ""));
    match endings.rsplit('.').find(|it| !PACKED_ENDINGS.contains(it)) {
        Some(ending) if TABLE_ENDINGS.contains(&ending) => Likeness::Table,
        _ if NOTES.contains(&stem) => Likeness::Notes,
        Some(ending) if !ending.is_empty() && !VAGUE_ENDINGS.contains(&ending) => Likeness::Unknown,
        // Hive's files have no ending.
        _ => Likeness::Vague,
    }
}

/// A run of digits counts as its number, so `part-2` comes before `part-10`.
fn natural_order(path: &Path) -> Vec<Vec<u8>> {
    let key = |name: &[u8]| {
        let mut key = Vec::new();
        for run in name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
            let zeros = run.iter().take_while(|digit| **digit == b'0').count();
            if run[0].is_ascii_digit() {
                // A name has at most 255 bytes. Of two numbers, the shorter is the smaller.
                key.extend([b'0', (run.len() - zeros) as u8]);
            }
            key.extend(&run[zeros..]);
        }
        key
    };
    path.iter()
        .map(|name| key(name.as_encoded_bytes()))
        .collect()
}
