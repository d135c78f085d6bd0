//! A table as it was read at one time.

use std::path::Path;
use std::sync::{Arc, OnceLock, Weak};

use skywander_harness::lru::Lru;
use skywander_io::{Choice, FileStamps, ReadError, ReadOptions, Source, read_with_store};
use skywander_query::table::{Column, Recipes, Table, Warning};
use skywander_store::Store;

use super::fingerprint::hash_of_table;
use super::spelling::Labels;
use crate::analysis::AnalysisError;

/// A file up to this size is kept in memory, so that its cells can be shown after it is edited.
const MAX_COPIED_BYTES: u64 = 64 << 20;

/// Every column, and the file that they came from.
pub struct Content {
    pub source: Source,
    table: Table,
    /// About the file as a whole, such as a row of totals that was left out.
    warnings: Vec<Warning>,
    /// Only for a file of the command line.
    stamps: Option<FileStamps>,
    /// Whether `source` has the file's bytes to itself, so that no edit reaches them.
    is_copy: bool,
    hash: OnceLock<String>,
    /// By position. A page has one column of labels at a time.
    pub(super) labels: Lru<usize, Labels>,
}

/// Tells one reading of a table from any other, and does not keep it in memory. Caches go by it.
#[derive(Clone)]
pub struct Version(Weak<Content>);

impl Version {
    pub fn of(content: &Arc<Content>) -> Self {
        Self(Arc::downgrade(content))
    }

    pub fn is_gone(&self) -> bool {
        self.0.strong_count() == 0
    }
}

impl PartialEq for Version {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl Content {
    pub(super) fn of_file(
        path: &Path,
        reading: &ReadOptions,
        store: Option<&Store>,
    ) -> Result<Self, AnalysisError> {
        let stamps = FileStamps::take(path);
        let copy = store.is_none().then(|| small_file(path)).flatten();
        let is_copy = copy.is_some();
        let source = match copy {
            Some(bytes) => Source::from_bytes(&path.display().to_string(), bytes, reading)?,
            None => Source::open(path, reading)?,
        };
        let table = match store.filter(|_| Source::can_be_opened_again(path)) {
            Some(store) => read_with_store(store, path, reading, Choice::All)?,
            None => source.read_all()?,
        };
        Ok(Self {
            stamps: Some(stamps),
            is_copy,
            ..Self::new(source, table)
        })
    }

    pub(super) fn of_bytes(
        file: &str,
        bytes: Vec<u8>,
        reading: &ReadOptions,
    ) -> Result<Self, AnalysisError> {
        let source = Source::from_bytes(file, bytes, reading)?;
        let table = source.read_all()?;
        Ok(Self::new(source, table))
    }

    fn new(source: Source, table: Table) -> Self {
        Self {
            warnings: table.take_warnings(),
            table,
            source,
            stamps: None,
            is_copy: true,
            hash: OnceLock::new(),
            labels: Lru::new(1),
        }
    }

    /// With warnings of its own, which no other request takes.
    pub fn table(&self) -> Table {
        let table = self.table.share();
        for warning in &self.warnings {
            table.warn(warning.clone());
        }
        table
    }

    /// Of its names and values, so it is the same for the same table in any file and on any server.
    pub fn hash(&self) -> &str {
        self.hash.get_or_init(|| hash_of_table(&self.table.share()))
    }

    /// Whether it would be another table if it were read again.
    pub(super) fn has_file_changed(&self) -> bool {
        self.stamps.as_ref().is_some_and(FileStamps::have_changed)
    }

    /// Whether its columns are in a store that has lost them, or whose file has changed.
    pub(super) fn has_stale_store(&self) -> bool {
        !Recipes::of_tables([&self.table]).are_up_to_date()
    }

    /// What `read` gets from the file, unless that fails or is no longer the file of this table.
    pub(super) fn read_again<T>(
        &self,
        read: impl FnOnce(&Source) -> Result<T, ReadError>,
    ) -> Option<T> {
        let is_intact = || self.is_copy || !self.has_file_changed();
        let found = is_intact().then(|| read(&self.source))?;
        found.ok().filter(|_| is_intact())
    }

    /// About what its columns take in memory.
    pub(super) fn column_bytes(&self) -> usize {
        let bytes = |column: Arc<Column>| match &*column {
            Column::Text(text) => {
                let words = text.words.iter().map(|it| size_of::<String>() + it.len());
                size_of_val(&text.codes[..]) + words.sum::<usize>()
            }
            numbers => numbers.len() * size_of::<f64>(),
        };
        let table = self.table.share();
        let columns = (0..table.names.len()).flat_map(|position| table.column(position));
        columns.map(bytes).sum()
    }
}

fn small_file(path: &Path) -> Option<Vec<u8>> {
    let about = std::fs::metadata(path).ok().filter(|_| path != "-")?;
    (about.is_file() && about.len() <= MAX_COPIED_BYTES).then(|| std::fs::read(path).ok())?
}
