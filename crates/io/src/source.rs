//! An opened file, whose format is told from its content.

use std::fs::File;
use std::io;
use std::path::Path;

use encoding_rs::Encoding;
use itertools::Itertools;
use skywander_query::table::Table;
use skywander_query::table::build::{FileDecimal, RawTable, TableBuilder, Wanted};
use skywander_query::text::printable;

use crate::Advanced;
use crate::delimited::Delimited;
use crate::error::{Fault, IoStep, ReadError, Unsupported};
use crate::exact::{EVIDENCE_ROWS, ExactColumn, column_of_text};
use crate::limits::MAX_COPY_BYTES;
use crate::options::ReadOptions;
use crate::parquet::Parquet;
use crate::storage::Storage;
use crate::unpack::{Content, unpack};
use crate::workbook::{self, Sheet};

/// Holds no columns, and can be read many times and from many threads.
pub struct Source {
    pub(crate) format: Format,
    /// `gzip` or `zip`.
    pub(crate) compression: Option<&'static str>,
    pub(crate) builder: TableBuilder,
}

pub(crate) enum Format {
    /// With its encoding, if that was marked or stated.
    Text(Delimited, Option<&'static Encoding>),
    Sheet(Delimited, Sheet),
    Parquet(Parquet),
}

impl Source {
    /// `-` is standard input, and `book.xlsx#Name` is a sheet.
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, ReadError> {
        if path == Path::new("-") {
            let copy = Storage::copy_of(io::stdin().lock(), MAX_COPY_BYTES);
            return Self::new("standard input", copy, options);
        }
        let origin = printable(&path.display().to_string());
        let mut path = path;
        let mut options = options.clone();
        if let Some((workbook, sheet)) = split_off_sheet(path) {
            path = Path::new(workbook);
            options.sheet = Some(sheet.to_owned());
        }
        if path.is_dir() {
            return Err(Fault::Unsupported(Unsupported::Folder).in_file(&origin));
        }
        Self::new(
            &origin,
            File::open(path).and_then(Storage::of_file),
            &options,
        )
    }

    /// `origin` is what messages call the file.
    pub fn from_bytes(
        origin: &str,
        bytes: Vec<u8>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        Self::new(&printable(origin), Ok(Storage::Memory(bytes)), options)
    }

    fn new(
        origin: &str,
        opened: io::Result<Storage>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        opened
            .map_err(|cause| Fault::Io(IoStep::Open, cause))
            .and_then(|storage| Self::read_header(origin, storage, options))
            .map_err(|fault| fault.in_file(origin))
    }

    fn read_header(origin: &str, storage: Storage, options: &ReadOptions) -> Result<Self, Fault> {
        let unpacked = unpack(storage, options.encoding)?;
        let format = match unpacked.content {
            Content::Text(encoding) => {
                Format::Text(Delimited::open_text(unpacked.storage, options)?, encoding)
            }
            Content::Workbook { max_bytes } => {
                let (sheet, csv) = workbook::sheet_as_csv(&unpacked.storage, options, max_bytes)?;
                Format::Sheet(Delimited::open_sheet(csv, options)?, sheet)
            }
            Content::Parquet => Format::Parquet(Parquet::open(unpacked.storage)?),
        };
        let builder = match &format {
            Format::Text(file, _) | Format::Sheet(file, _) => {
                let layout = &file.layout;
                let conventions = options.conventions(layout.decimal);
                TableBuilder::for_text(origin, &layout.names(), layout.header_line, conventions)
            }
            Format::Parquet(file) => {
                let conventions = options.conventions(FileDecimal::Assumed);
                TableBuilder::for_typed(origin, file.names(), conventions)
            }
        };
        Ok(Self {
            format,
            compression: unpacked.compression,
            builder,
        })
    }

    /// No two are the same, and none is empty.
    pub fn names(&self) -> &[String] {
        self.builder.names()
    }

    /// Loads the columns that `wanted` names, in any letter case. Names of no column are passed
    /// over.
    pub fn read(&self, wanted: &[impl AsRef<str>]) -> Result<Table, ReadError> {
        self.read_with_text(wanted, &[] as &[&str])
    }

    /// Also loads the columns that `text` names, as the file spells them.
    pub fn read_with_text(
        &self,
        wanted: &[impl AsRef<str>],
        text: &[impl AsRef<str>],
    ) -> Result<Table, ReadError> {
        self.load(&self.builder.named_columns(wanted, text))
    }

    pub fn read_all(&self) -> Result<Table, ReadError> {
        self.load(&self.builder.all_columns())
    }

    /// Those rows, counted from 0 as in a [`Table`], with every cell as the file spells it. Takes a
    /// pass over the file.
    pub fn rows(&self, rows: &[usize]) -> Result<Vec<Vec<String>>, ReadError> {
        let origin = self.builder.origin();
        let sorted: Vec<usize> = rows.iter().copied().sorted_unstable().dedup().collect();
        let found = match &self.format {
            Format::Text(file, _) | Format::Sheet(file, _) => file.cells_of(&sorted),
            Format::Parquet(file) => file.cells_of(&sorted),
        };
        let found = found.map_err(|fault| fault.in_file(origin))?;
        if let Some(&past_the_end) = sorted.get(found.len()) {
            return Err(ReadError::Changed {
                file: origin.to_owned(),
                row: Some(past_the_end),
            });
        }
        if sorted == rows {
            return Ok(found);
        }
        let cells_of = |row| found[sorted.partition_point(|earlier| earlier < row)].clone();
        Ok(rows.iter().map(cells_of).collect())
    }

    /// Those rows, counted as for [`Self::rows`], with the file's own values and types.
    pub fn exact_rows(&self, rows: &[usize]) -> Result<Vec<ExactColumn>, ReadError> {
        let origin = self.builder.origin();
        let mut read: Vec<usize> = rows.iter().copied().sorted_unstable().dedup().collect();
        let mut columns = match &self.format {
            Format::Text(..) | Format::Sheet(..) => self.exact_text(&mut read)?,
            Format::Parquet(file) if read.last().is_some_and(|last| *last >= file.rows()) => {
                return Err(Fault::Changed.in_file(origin));
            }
            Format::Parquet(file) => file.exact_columns(&read).map_err(|it| it.in_file(origin))?,
        };
        let place = |row| read.partition_point(|earlier| earlier < row);
        let places = rows.iter().map(place).collect_vec();
        for (column, name) in columns.iter_mut().zip(self.names()) {
            column.name.clone_from(name);
            if read != rows {
                column.pick(&places);
            }
        }
        Ok(columns)
    }

    /// Adds the rows that are evidence of the types to the sorted `rows`.
    fn exact_text(&self, rows: &mut Vec<usize>) -> Result<Vec<ExactColumn>, ReadError> {
        let table = self.read_all()?;
        let evidence = 0..table.rows.min(EVIDENCE_ROWS);
        *rows = evidence.merge(rows.iter().copied()).dedup().collect();
        let mut spelt = self.rows(rows)?;
        let column = |position: usize| {
            let cells = spelt
                .iter_mut()
                .map(|row| std::mem::take(&mut row[position]));
            column_of_text(&table, position, rows, cells.collect())
        };
        Ok((0..table.names.len()).map(column).collect())
    }

    pub(crate) fn load(&self, wanted: &[Wanted]) -> Result<Table, ReadError> {
        let mut wanted = wanted.to_vec();
        let raw = self.load_raw(&mut wanted, &|_| ())?;
        Ok(self.builder.build(&wanted, raw))
    }

    /// A sheet may make text of more of the `wanted` columns.
    pub(crate) fn load_raw(
        &self,
        wanted: &mut [Wanted],
        advanced: Advanced,
    ) -> Result<RawTable, ReadError> {
        let conventions = self.builder.conventions();
        let raw = match &self.format {
            Format::Text(file, _) => file.read(wanted, conventions, advanced),
            Format::Sheet(file, sheet) => {
                for column in &mut *wanted {
                    let field = file.layout.column_fields[column.position];
                    column.as_text |= sheet.code_columns.contains(&(field as u32));
                }
                file.read(wanted, conventions, advanced).map(|mut raw| {
                    raw.notes = [&sheet.notes[..], &raw.notes].concat();
                    raw
                })
            }
            Format::Parquet(file) => file.read(wanted, advanced),
        };
        raw.map_err(|fault| fault.in_file(self.builder.origin()))
    }
}

/// The two parts of `book.xlsx#Name`, unless a file has that very name.
pub(crate) fn split_off_sheet(path: &Path) -> Option<(&str, &str)> {
    let (workbook, sheet) = path.to_str()?.rsplit_once('#')?;
    let lower_case = workbook.to_ascii_lowercase();
    let is_workbook = lower_case.ends_with(".xlsx") || lower_case.ends_with(".xlsm");
    (is_workbook && !path.exists()).then_some((workbook, sheet))
}
