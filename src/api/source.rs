//! An opened file, from which each question loads what it needs.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use skywander_core::interrupt::checkpoint;

use super::{Error, ReadOptions, Table};

/// An opened file whose columns have not been read.
///
/// A question's `load` reads only those that it needs, as the commands do. That saves time and
/// memory on a wide file. A clone shares the file.
///
/// ```
/// use skywander::{ReadOptions, Source, skyline::Question};
///
/// let players = Source::open("data/players.csv.gz", &ReadOptions::new())?;
/// let question = Question::new().max("HR").max("SB").filter("BB > 50");
/// let table = question.load(&players)?;
/// assert_eq!(table.columns().len(), 3);
/// assert_eq!(question.answer(&table)?.rows(), question.answer(&players.read()?)?.rows());
/// # Ok::<(), skywander::Error>(())
/// ```
#[derive(Clone)]
pub struct Source(pub(super) Arc<skywander_io::Source>);

impl Source {
    /// Opens any of the files, folders and globs that [`Table::read`] takes.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        let source = skywander_io::Source::open(path.as_ref(), &options.parsed()?);
        source.map(Self::new).map_err(Error::of)
    }

    pub(super) fn new(mut source: skywander_io::Source) -> Self {
        source.checkpoint = checkpoint;
        Self(Arc::new(source))
    }

    /// The names of all its columns. No two are the same, and none is empty.
    pub fn columns(&self) -> Vec<&str> {
        self.0.names().iter().map(String::as_str).collect()
    }

    /// Reads every column.
    pub fn read(&self) -> Result<Table, Error> {
        let table = self.0.read_all().map_err(Error::of)?;
        Ok(Table::of_source(&self.0, table))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Source")
            .field("columns", &self.columns())
            .finish_non_exhaustive()
    }
}
