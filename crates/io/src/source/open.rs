//! An opened file, whose format is told from its content.

use std::fs::File;
use std::io;
use std::path::Path;

use encoding_rs::Encoding;
use skywander_query::table::Table;
use skywander_query::table::build::{Conventions, FileDecimal, RawTable, TableBuilder, Wanted};
use skywander_query::text::printable;

use super::parts::{Listing, Parts, Search};
use crate::Advanced;
use crate::delimited::Delimited;
use crate::error::{Fault, IoStep, ReadError};
use crate::ipc::{FetchColumn, Held, Ipc};
use crate::json::JsonLines;
use crate::limits::{Limit, MAX_COLUMNS, MAX_COPY_BYTES, MAX_ROWS};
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
    /// Called again and again while columns are read. It may unwind, to stop that.
    pub checkpoint: fn(),
}

pub(crate) enum Format {
    /// With its encoding, if that was marked or stated.
    Text(Delimited, Option<&'static Encoding>),
    Sheet(Delimited, Sheet),
    JsonLines(JsonLines),
    Parquet(Parquet),
    Ipc(Ipc),
    Held(Held),
    Parts(Parts),
}

impl Format {
    /// Its own, or that of its first part.
    pub fn of_files(&self) -> &Self {
        match self {
            Self::Parts(parts) => &parts.first.format,
            one => one,
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Text(..) => "csv",
            Self::Sheet(..) => "xlsx",
            Self::JsonLines(_) => "jsonl",
            Self::Parquet(_) => "parquet",
            Self::Ipc(_) => "arrow",
            Self::Held(_) => "frame",
            Self::Parts(_) => self.of_files().name(),
        }
    }

    /// Whether the kinds of its columns are told from their cells.
    pub fn is_text(&self) -> bool {
        matches!(self.of_files(), Self::Text(..) | Self::Sheet(..))
    }

    pub fn header_line(&self) -> Option<usize> {
        match self.of_files() {
            Self::Text(file, _) | Self::Sheet(file, _) => file.layout.header_line,
            _ => None,
        }
    }
}

impl Source {
    /// `-` is standard input, and `book.xlsx#Name` is a sheet. A folder or a glob is one table of all
    /// its files.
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
        let Some(search) = Search::of(path) else {
            return Self::open_file(path, &origin, &options);
        };
        let (parts, builder) = Parts::open(search, &origin, &options)?;
        Ok(Self {
            compression: parts.first.compression,
            format: Format::Parts(parts),
            builder,
            checkpoint: || (),
        })
    }

    pub(crate) fn open_file(
        path: &Path,
        origin: &str,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        Self::new(origin, File::open(path).and_then(Storage::of_file), options)
    }

    /// `origin` is what messages call the file.
    pub fn from_bytes(
        origin: &str,
        bytes: Vec<u8>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        Self::new(&printable(origin), Ok(Storage::Memory(bytes)), options)
    }

    /// Columns that are in memory already. They are read as those of an Arrow file are.
    pub fn from_arrow(
        origin: &str,
        names: Vec<String>,
        rows: usize,
        fetch: FetchColumn,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let origin = printable(origin);
        if names.len() > MAX_COLUMNS {
            return Err(Fault::TooLarge(Limit::TypedColumns).in_file(&origin));
        }
        if rows > MAX_ROWS {
            return Err(Fault::TooLarge(Limit::Rows).in_file(&origin));
        }
        let conventions = options.conventions(FileDecimal::Assumed);
        Ok(Self {
            builder: TableBuilder::for_typed(&origin, &names, conventions),
            format: Format::Held(Held { names, rows, fetch }),
            compression: None,
            checkpoint: || (),
        })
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
        let for_text = |file: &Delimited| {
            let layout = &file.layout;
            let conventions = options.conventions(layout.decimal);
            TableBuilder::for_text(origin, &layout.names(), layout.header_line, conventions)
        };
        let for_typed = |names: &[String]| {
            TableBuilder::for_typed(origin, names, options.conventions(FileDecimal::Assumed))
        };
        let (builder, format) = match unpacked.content {
            Content::Text(encoding) => {
                let file = Delimited::open_text(unpacked.storage, options)?;
                (for_text(&file), Format::Text(file, encoding))
            }
            Content::Workbook { max_bytes } => {
                let (sheet, csv) = workbook::sheet_as_csv(&unpacked.storage, options, max_bytes)?;
                let file = Delimited::open_sheet(csv, options)?;
                (for_text(&file), Format::Sheet(file, sheet))
            }
            Content::JsonLines => {
                let file = JsonLines::open(unpacked.storage)?;
                (for_typed(&file.names), Format::JsonLines(file))
            }
            Content::Parquet => {
                let file = Parquet::open(unpacked.storage)?;
                (for_typed(file.names()), Format::Parquet(file))
            }
            Content::Arrow => {
                let file = Ipc::open(unpacked.storage)?;
                (for_typed(&file.names), Format::Ipc(file))
            }
        };
        Ok(Self {
            format,
            compression: unpacked.compression,
            builder,
            checkpoint: || (),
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

    /// Whether the kinds of its columns are told from their cells, as in CSV and xlsx.
    pub fn is_text(&self) -> bool {
        self.format.is_text()
    }

    /// Not so standard input, or any other pipe.
    pub fn can_be_opened_again(path: &Path) -> bool {
        path != "-" && (!path.exists() || path.is_file() || path.is_dir())
    }

    /// Only of a folder or a glob.
    pub(crate) fn listing(&self) -> Option<&Listing> {
        match &self.format {
            Format::Parts(parts) => Some(&parts.listing),
            _ => None,
        }
    }

    pub(crate) fn load(&self, wanted: &[Wanted]) -> Result<Table, ReadError> {
        let mut wanted = wanted.to_vec();
        let raw = self.load_raw(&mut wanted, &|_| (self.checkpoint)())?;
        Ok(self.builder.build(&wanted, raw))
    }

    /// A sheet may make text of more of the `wanted` columns.
    pub(crate) fn load_raw(
        &self,
        wanted: &mut [Wanted],
        advanced: Advanced,
    ) -> Result<RawTable, ReadError> {
        self.load_raw_with(wanted, self.builder.conventions(), advanced)
    }

    /// A part is read by the `conventions` of its whole table.
    pub(crate) fn load_raw_with(
        &self,
        wanted: &mut [Wanted],
        conventions: &Conventions,
        advanced: Advanced,
    ) -> Result<RawTable, ReadError> {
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
            Format::JsonLines(file) => file.read(wanted, advanced),
            Format::Parquet(file) => file.read(wanted, advanced),
            Format::Ipc(file) => Ok(file.read(wanted, advanced)),
            Format::Held(held) => Ok(held.read(wanted)),
            Format::Parts(parts) => return parts.read(wanted, conventions, advanced),
        };
        raw.map_err(|fault| fault.in_file(self.builder.origin()))
    }
}

/// Whether [`Source::open`] of that `table` reads the `file`, or would if it were there.
pub fn is_read_by(file: &Path, table: &Path) -> bool {
    let table = match split_off_sheet(table) {
        Some((workbook, _)) => Path::new(workbook),
        None if table == "-" => Path::new("/dev/stdin"),
        None => table,
    };
    match Search::of(table) {
        Some(search) => search.takes_in(file),
        None => {
            (table.canonicalize()).is_ok_and(|read| file.canonicalize().is_ok_and(|it| it == read))
        }
    }
}

/// The two parts of `book.xlsx#Name`, unless a file has that very name.
pub(crate) fn split_off_sheet(path: &Path) -> Option<(&str, &str)> {
    let (workbook, sheet) = path.to_str()?.rsplit_once('#')?;
    let lower_case = workbook.to_ascii_lowercase();
    let is_workbook = lower_case.ends_with(".xlsx") || lower_case.ends_with(".xlsm");
    (is_workbook && !path.exists()).then_some((workbook, sheet))
}
