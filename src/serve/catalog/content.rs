//! A table as it was read at one time.

use std::path::Path;
use std::sync::{Arc, OnceLock, Weak};

use skywander_harness::lru::Lru;
use skywander_io::{Choice, FileStamps, ReadOptions, Source, read_with_store};
use skywander_query::table::{Column, Recipes, Table, Warning};
use skywander_store::Store;

use super::fingerprint::hash_of_table;
use crate::analysis::AnalysisError;
use crate::serve::failure::{Failure, Reply};

/// Every column, and the file that they came from.
pub struct Content {
    pub source: Source,
    table: Table,
    /// About the file as a whole, such as a row of totals that was left out.
    warnings: Vec<Warning>,
    /// Only for a file of the command line.
    stamps: Option<FileStamps>,
    hash: OnceLock<String>,
    /// By position. A page has one column of labels at a time.
    written_column: Lru<usize, Column>,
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
        let source = Source::open(path, reading)?;
        let table = match store.filter(|_| Source::can_be_opened_again(path)) {
            Some(store) => read_with_store(store, path, reading, Choice::All)?,
            None => source.read_all()?,
        };
        Ok(Self::new(source, table, Some(stamps)))
    }

    pub(super) fn of_bytes(
        file: &str,
        bytes: Vec<u8>,
        reading: &ReadOptions,
    ) -> Result<Self, AnalysisError> {
        let source = Source::from_bytes(file, bytes, reading)?;
        let table = source.read_all()?;
        Ok(Self::new(source, table, None))
    }

    fn new(source: Source, table: Table, stamps: Option<FileStamps>) -> Self {
        Self {
            warnings: table.take_warnings(),
            table,
            source,
            stamps,
            hash: OnceLock::new(),
            written_column: Lru::new(1),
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

    /// Those rows with every cell as the file has it. It takes a pass over the file.
    pub fn written_rows(&self, rows: &[usize]) -> Reply<Vec<Vec<String>>> {
        let cells = self.source.rows(rows);
        self.require_unchanged()?;
        Ok(cells?)
    }

    /// The column as text, if reading it as numbers or dates has lost how the file spells it.
    pub fn written_column(&self, position: usize) -> Reply<Option<Arc<Column>>> {
        let is_typed = |it: Arc<Column>| !matches!(*it, Column::Text(_));
        if !self.source.is_text() || !self.table.share().column(position).is_ok_and(is_typed) {
            return Ok(None);
        }
        let read = || -> Reply<Column> {
            let name = [&self.table.names[position]];
            let table = self.source.read_with_text(&name, &name);
            self.require_unchanged()?;
            let column = table?.column(position).map_err(AnalysisError::from)?;
            Ok(Arc::unwrap_or_clone(column))
        };
        self.written_column
            .get_or_compute(&position, read)
            .map(Some)
    }

    pub(super) fn is_outdated(&self) -> bool {
        self.has_file_changed() || !Recipes::of_tables([&self.table]).are_up_to_date()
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

    fn has_file_changed(&self) -> bool {
        self.stamps.as_ref().is_some_and(FileStamps::have_changed)
    }

    /// What was just read from an edited file belongs to other rows than the table's.
    fn require_unchanged(&self) -> Reply<()> {
        match self.has_file_changed() {
            true => Err(Failure::table_changed(&self.table.origin)),
            false => Ok(()),
        }
    }
}
