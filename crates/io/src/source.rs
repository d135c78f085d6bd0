//! An opened file, whose format is told from its content.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::Encoding;
use itertools::Itertools;
use rayon::prelude::*;

use super::delimited::{Delimited, Wanted};
use super::limits;
use super::options::ReadOptions;
use super::parquet::Parquet;
use super::storage::Storage;
use super::unpack::{Content, unpack};
use super::workbook::{self, Sheet};
use skywander_query::error::{Context, Result, choices, fail};
use skywander_query::table::cell::is_missing_word;
use skywander_query::table::infer::{self, Conventions, Habit, Notes};
use skywander_query::table::{Column, Kind, Loaded, Table, names, same_name};
use skywander_query::text::printable;

/// Holds no columns, and can be read many times and from many threads.
pub struct Source {
    pub(super) origin: String,
    pub(super) format: Format,
    pub(super) compression: Option<&'static str>,
    names: Vec<String>,
    /// For each column, a warning if its name is not its own.
    namesakes: Vec<Option<String>>,
    conventions: Conventions,
    text_columns: Vec<String>,
}

pub(super) enum Format {
    /// With its encoding, if that was marked or stated.
    Text(Delimited, Option<&'static Encoding>),
    Sheet(Delimited, Sheet),
    Parquet(Parquet),
}

impl Source {
    /// `-` is standard input, and `book.xlsx#Name` is a sheet.
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        if path == Path::new("-") {
            let storage = Storage::copy_of(std::io::stdin().lock(), limits::COPY_BYTES);
            return Self::new(
                "standard input",
                storage.context("cannot read standard input")?,
                options,
            );
        }
        let origin = printable(&path.display().to_string());
        let (mut path, mut options) = (path, options.clone());
        if let Some((book, sheet)) = path.to_str().and_then(|path| path.rsplit_once('#'))
            && !path.exists()
            && [".xlsx", ".xlsm"]
                .iter()
                .any(|ending| book.to_ascii_lowercase().ends_with(ending))
        {
            (path, options.sheet) = (Path::new(book), Some(sheet.to_owned()));
        }
        if path.is_dir() {
            fail!("{origin} is a folder. Name one file in it");
        }
        let storage = File::open(path)
            .and_then(Storage::of_file)
            .context(format_args!("cannot read {origin}"))?;
        Self::new(&origin, storage, &options)
    }

    pub fn from_bytes(origin: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        Self::new(&printable(origin), Storage::Memory(bytes), options)
    }

    fn new(origin: &str, storage: Storage, options: &ReadOptions) -> Result<Self> {
        let unpacked = unpack(storage, options.encoding).context(origin)?;
        let format = match unpacked.content {
            Content::Text(encoding) => Delimited::open(unpacked.storage, options, false)
                .map(|it| Format::Text(it, encoding)),
            Content::Parquet => Parquet::open(unpacked.storage).map(Format::Parquet),
            Content::Workbook(most_bytes) => workbook::open(&unpacked.storage, options, most_bytes)
                .and_then(|(sheet, text)| {
                    Ok(Format::Sheet(Delimited::open(text, options, true)?, sheet))
                }),
        }
        .context(origin)?;
        let ((names, namesakes), decimal) = match &format {
            Format::Text(Delimited { layout, .. }, _)
            | Format::Sheet(Delimited { layout, .. }, _) => (
                names::distinct(
                    layout
                        .columns
                        .iter()
                        .map(|&at| (at, layout.header[at].as_str())),
                ),
                layout.decimal,
            ),
            Format::Parquet(file) => (
                names::distinct(file.names.iter().map(String::as_str).enumerate()),
                options.decimal.map_or(Habit::Assumed, Habit::Stated),
            ),
        };
        let ReadOptions {
            date_format,
            clock,
            missing,
            verbatim,
            text: text_columns,
            ..
        } = options.clone();
        let conventions = Conventions {
            decimal,
            date_format,
            clock,
            missing,
            verbatim,
        };
        let (origin, compression) = (origin.to_owned(), unpacked.compression);
        Ok(Self {
            origin,
            format,
            compression,
            names,
            namesakes,
            conventions,
            text_columns,
        })
    }

    /// No two are the same, and none is empty.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Loads the columns that `wanted` names, in any letter case. Names of no column are passed over.
    pub fn read(&self, wanted: &[impl AsRef<str>]) -> Result<Table> {
        self.read_with_text(wanted, &[] as &[&str])
    }

    /// Also loads the columns that `text` names, as the file spells them.
    pub fn read_with_text(
        &self,
        wanted: &[impl AsRef<str>],
        text: &[impl AsRef<str>],
    ) -> Result<Table> {
        let wanted = (0..self.names.len()).filter_map(|position| {
            let as_words = self.is_named(position, text);
            (as_words || self.is_named(position, wanted)).then_some(Wanted { position, as_words })
        });
        self.load(wanted.collect())
    }

    pub fn read_all(&self) -> Result<Table> {
        self.load(
            (0..self.names.len())
                .map(|position| Wanted {
                    position,
                    as_words: false,
                })
                .collect(),
        )
    }

    /// Those rows, counted from 0 as in a [`Table`], with every cell as the file spells it. Takes a pass over the file.
    pub fn rows(&self, rows: &[usize]) -> Result<Vec<Vec<String>>> {
        let sorted: Vec<usize> = rows.iter().copied().sorted_unstable().dedup().collect();
        let found = match &self.format {
            Format::Text(file, _) | Format::Sheet(file, _) => {
                file.rows(&sorted).context(&self.origin)?
            }
            Format::Parquet(file) => {
                let mut found = vec![Vec::new(); sorted.partition_point(|row| *row < file.rows)];
                for column in (0..self.names.len()).map(|position| file.read(position)) {
                    let cell = |row: usize| {
                        column
                            .as_ref()
                            .map_or("(unreadable)".into(), |it| it.value(row).to_string())
                    };
                    found
                        .iter_mut()
                        .zip(&sorted)
                        .for_each(|(cells, row)| cells.push(cell(*row)));
                }
                found
            }
        };
        if let Some(row) = sorted.get(found.len()) {
            fail!(
                "{} has no row {}. It may have changed since it was read",
                self.origin,
                row + 1
            );
        }
        if sorted == rows {
            return Ok(found);
        }
        Ok(rows
            .iter()
            .map(|row| found[sorted.partition_point(|earlier| earlier < row)].clone())
            .collect())
    }

    fn is_named(&self, position: usize, names: &[impl AsRef<str>]) -> bool {
        names
            .iter()
            .any(|name| same_name(name.as_ref(), &self.names[position]))
    }

    fn load(&self, mut wanted: Vec<Wanted>) -> Result<Table> {
        wanted.iter_mut().for_each(|wanted| {
            wanted.as_words |= self.is_named(wanted.position, &self.text_columns)
        });
        let mut table = Table {
            origin: self.origin.clone(),
            names: self.names.clone(),
            conventions: self.conventions.clone(),
            ..Table::default()
        };
        // Only a warning, since with several files the column may be in another.
        for name in self
            .text_columns
            .iter()
            .filter(|name| !self.names.iter().any(|known| same_name(name, known)))
        {
            table.warn(format!(
                "--text: {} has no column `{name}`. {}",
                self.origin,
                choices(name, &self.names)
            ));
        }
        let (columns, kinds): (Vec<Result<Column>>, &[Kind]) = match &self.format {
            Format::Text(file, _) | Format::Sheet(file, _) => {
                let pass = file
                    .read(&wanted, &self.conventions)
                    .context(&self.origin)?;
                (table.rows, table.header_line) = (pass.rows, file.layout.header_line);
                table.is_legacy = pass.is_legacy || file.layout.is_legacy;
                let sheet = if let Format::Sheet(_, sheet) = &self.format {
                    sheet.warning.as_ref()
                } else {
                    None
                };
                let legacy = "it is not UTF-8, and is read as Windows-1252. If its letters look wrong, add --encoding"
                    .to_owned();
                let warnings = sheet
                    .into_iter()
                    .chain(table.is_legacy.then_some(&legacy))
                    .chain(&pass.warnings);
                warnings.for_each(|warning| table.warn(format!("{}: {warning}", self.origin)));
                (
                    pass.columns.into_iter().map(Ok).collect(),
                    &[Kind::Number, Kind::Time],
                )
            }
            Format::Parquet(file) => {
                table.rows = file.rows;
                (
                    wanted
                        .iter()
                        .map(|wanted| file.read(wanted.position))
                        .collect(),
                    &[Kind::Time],
                )
            }
        };
        let finish = |(column, wanted): (Result<Column>, &Wanted)| match column {
            Ok(column) => self.finish(column, *wanted, kinds),
            unreadable => unreadable.into(),
        };
        let loaded: Vec<Loaded> = columns.into_par_iter().zip(&wanted).map(finish).collect();
        table.columns = vec![None; self.names.len()];
        wanted
            .iter()
            .zip(loaded)
            .for_each(|(wanted, loaded)| table.columns[wanted.position] = Some(loaded));
        Ok(table)
    }

    /// Gives a column the type that all its cells have, of those in `kinds`.
    fn finish(&self, column: Column, wanted: Wanted, kinds: &[Kind]) -> Loaded {
        let (conventions, is_parquet) =
            (&self.conventions, matches!(self.format, Format::Parquet(_)));
        let (column, mut notes) = match column {
            column if conventions.verbatim => (column, Notes::default()),
            Column::Text(text) => {
                let text = infer::tidy(
                    text,
                    conventions,
                    if is_parquet {
                        |_| false
                    } else {
                        is_missing_word
                    },
                );
                infer::refine(text, if wanted.as_words { &[] } else { kinds }, conventions)
            }
            column if wanted.as_words => {
                let cells = (0..column.len())
                    .map(|row| Some(column.value(row).to_string()).filter(|it| !it.is_empty()));
                (Column::Text(cells.collect()), Notes::default())
            }
            column => (column, Notes::default()),
        };
        let column = infer::without_markers(column, conventions);
        let may_be_dates = column.kind() == Kind::Number
            && infer::is_named_like_a_date(&self.names[wanted.position]);
        let column = may_be_dates
            .then(|| infer::times_from_numbers(&column, conventions))
            .flatten()
            .unwrap_or(column);
        notes.doubts.extend(self.namesakes[wanted.position].clone());
        Loaded {
            column: Ok(Arc::new(column)),
            notes,
            stays_text: wanted.as_words,
        }
    }
}
