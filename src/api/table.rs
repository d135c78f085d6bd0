//! A table in memory, from a file or a data frame.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use skywander_io::polars::prelude::DataFrame;
use skywander_io::{Source, frame::to_table};
use skywander_query::table::{self, Column, TableError};

use super::frame::{gather, to_frame};
use super::vocabulary::Words;
use super::{Description, Error, ReadOptions, Warning};
use crate::analysis::FlatTable;

/// Typed columns in memory, of which any number of questions can be asked.
///
/// Each column's type is inferred from all its cells. A column is typed only if that loses nothing.
/// Otherwise it stays text until a question needs its numbers or dates, and that answer then warns
/// of the cells that did not fit. A table never changes, and a clone shares its columns.
///
/// ```
/// use skywander::Table;
///
/// let planes = Table::read("data/planes.csv.gz")?;
/// assert_eq!(planes.height(), 3322);
/// assert!(planes.columns().contains(&"engine"));
/// assert_eq!(planes.describe().compression(), Some("gzip"));
/// # Ok::<(), skywander::Error>(())
/// ```
#[derive(Clone)]
pub struct Table(Arc<Contents>);

struct Contents {
    /// It is only ever shared, so it gathers no warnings.
    table: table::Table,
    /// The positions of the columns that were read, ascending.
    positions: Vec<usize>,
    /// The format and the dialect, with no columns.
    file: skywander_io::Description,
    warnings: Vec<Warning>,
}

impl Table {
    /// Reads CSV, TSV or JSON Lines (plain or gzip), Parquet, Arrow or xlsx, which is told from the
    /// content. The path `-` is standard input, and `book.xlsx#Name` is a sheet. A folder or a glob
    /// such as `runs/*.csv` is one table of all its files, and Hive partitions become columns.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_with(path, &ReadOptions::new())
    }

    /// As [`read`](Self::read), with options.
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        let source = Source::open(path.as_ref(), &options.parsed()?).map_err(Error::of)?;
        Ok(Self::of_source(
            &source,
            source.read_all().map_err(Error::of)?,
        ))
    }

    /// Reads only these columns, which saves time and memory on a wide file. They keep the file's
    /// order.
    ///
    /// ```
    /// # use skywander::{ReadOptions, Table};
    /// let table = Table::read_columns("data/players.csv.gz", &["HR", "SB"], &ReadOptions::new())?;
    /// assert_eq!(table.to_frame()?.width(), 2);
    /// # Ok::<(), skywander::Error>(())
    /// ```
    pub fn read_columns(
        path: impl AsRef<Path>,
        columns: &[impl AsRef<str>],
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let source = Source::open(path.as_ref(), &options.parsed()?).map_err(Error::of)?;
        let table = source.read(columns).map_err(Error::of)?;
        // The reader passes over a name that no column has.
        for name in columns {
            table.position(name.as_ref()).map_err(Error::of)?;
        }
        Ok(Self::of_source(&source, table))
    }

    /// Reads the content of a file in any of the formats. `name` is what messages call it.
    pub fn from_bytes(
        name: &str,
        bytes: impl Into<Vec<u8>>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let source = Source::from_bytes(name, bytes.into(), &options.parsed()?);
        let source = source.map_err(Error::of)?;
        Ok(Self::of_source(
            &source,
            source.read_all().map_err(Error::of)?,
        ))
    }

    /// Copies a data frame. It gives the table that the frame would if it were read from Parquet.
    ///
    /// A column of a type that is not supported, such as lists, is an error only where it is used.
    ///
    /// ```
    /// use skywander::polars::df;
    /// use skywander::{Table, skyline::Question};
    ///
    /// let frame = df!("hotel" => ["Inn", "Lodge", "Motel"], "price" => [50, 80, 90])?;
    /// let cheapest = Question::new().min("price").answer(&Table::from_frame(&frame)?)?;
    /// assert_eq!(cheapest.to_frame()?, df!("hotel" => ["Inn"], "price" => [50_i64])?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_frame(frame: &DataFrame) -> Result<Self, Error> {
        Self::from_frame_with(frame, &ReadOptions::new())
    }

    /// As [`from_frame`](Self::from_frame), with options for its columns of text.
    pub fn from_frame_with(frame: &DataFrame, options: &ReadOptions) -> Result<Self, Error> {
        let table = to_table("the data frame", frame, &options.parsed()?).map_err(Error::of)?;
        let file = skywander_io::Description {
            format: "frame",
            ..Default::default()
        };
        Ok(Self::new(table, file))
    }

    pub(super) fn of_source(source: &Source, table: table::Table) -> Self {
        // Describing the columns takes a pass over each, so it waits until it is asked for.
        let file = source.describe(&table::Table::default(), &Words);
        Self::new(table, file)
    }

    fn new(table: table::Table, file: skywander_io::Description) -> Self {
        let warnings = Warning::take_from(&table);
        let scratch = table.share();
        let was_read = |&position: &usize| {
            !matches!(scratch.column(position), Err(TableError::NotLoaded { .. }))
        };
        Self(Arc::new(Contents {
            positions: (0..table.names.len()).filter(was_read).collect(),
            table,
            file,
            warnings,
        }))
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.0.table.rows
    }

    /// The names of the columns. No two are the same, and none is empty.
    pub fn columns(&self) -> Vec<&str> {
        let name = |&position: &usize| self.0.table.names[position].as_str();
        self.0.positions.iter().map(name).collect()
    }

    /// What was left out or guessed about the file as a whole, such as a row of totals. Every
    /// answer repeats these, and adds those about the columns that it uses.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// How the file and each of its columns were understood, as `skywander inspect` shows it.
    pub fn describe(&self) -> Description {
        Description::new(self.clone(), self.0.table.describe_columns(&Words))
    }

    /// Copies the table. Columns become `Int64`, `Float64`, `String`, `Date`, or `Datetime` in
    /// microseconds. It fails if one is damaged, or of a type that is not supported.
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        to_frame(&self.copied(Column::clone)?.columns)
    }

    /// Those `rows`, in that order.
    pub(super) fn rows_to_frame(&self, rows: &[usize]) -> Result<DataFrame, Error> {
        to_frame(&self.rows(rows)?.columns)
    }

    pub(super) fn rows(&self, rows: &[usize]) -> Result<FlatTable, Error> {
        self.copied(|column| gather(column, rows))
    }

    fn copied(&self, copy: impl Fn(&Column) -> Column) -> Result<FlatTable, Error> {
        let table = self.share();
        let mut columns = Vec::new();
        for &position in &self.0.positions {
            let column = table.column(position).map_err(Error::of)?;
            columns.push((table.names[position].clone(), copy(&column)));
        }
        Ok(FlatTable { columns })
    }

    pub(super) fn file(&self) -> &skywander_io::Description {
        &self.0.file
    }

    /// The columns for one question, which gather that question's warnings alone.
    pub(super) fn share(&self) -> table::Table {
        self.0.table.share()
    }

    /// The warnings of an answer: those about the file, and those that `shared` has gathered.
    pub(super) fn warnings_with(&self, shared: &table::Table) -> Vec<Warning> {
        [self.warnings(), &Warning::take_from(shared)].concat()
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Table")
            .field("name", &self.0.table.origin)
            .field("height", &self.height())
            .field("columns", &self.columns())
            .finish_non_exhaustive()
    }
}
