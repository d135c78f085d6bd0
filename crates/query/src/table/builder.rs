//! From the columns that a reader found to a [`Table`], with names and types.

use std::sync::Arc;

use parking_lot::Mutex;
use rayon::prelude::*;

use super::cell::{composed, is_missing_word};
use super::column::{Column, Kind, Text};
use super::file_note::FileNote;
use super::infer::{self, Conventions, Guess, Notes, Spelling};
use super::loaded::{LoadedColumn, Slot, Table};
use super::names::{DistinctNames, WrittenName, same_name};
use super::setting::ReadSetting;
use super::warning::Warning;

/// What is known of a file before its rows are read. It can build any number of tables.
///
/// A reader asks it which columns are [`Wanted`], reads those, and hands them to [`Self::build`].
#[derive(Debug)]
pub struct TableBuilder {
    pub(super) origin: String,
    pub(super) names: DistinctNames,
    pub(super) header_line: Option<usize>,
    pub(super) conventions: Conventions,
    /// Whether the file declares its columns' types. Its text is then never taken for numbers or
    /// for NULL, but may still be dates.
    pub(super) declares_types: bool,
}

/// A column to load.
#[derive(Debug, Clone, Copy)]
pub struct Wanted {
    pub position: usize,
    /// Whether it stays text, whatever its cells look like.
    pub as_text: bool,
}

/// A column whose text has not yet been tried as numbers or dates, or why it cannot be read.
pub type RawColumn = Result<Column, Arc<dyn std::error::Error + Send + Sync>>;

/// What a typed file says of a column of text.
#[derive(Clone, PartialEq)]
pub enum Declared {
    /// Its categories, lowest first.
    Order(Vec<String>),
}

/// What a reader found.
#[derive(Default)]
pub struct RawTable {
    pub rows: usize,
    /// One for each column that is wanted, with `rows` rows.
    pub columns: Vec<RawColumn>,
    /// Each with its column's position.
    pub declared: Vec<(usize, Declared)>,
    pub notes: Vec<FileNote>,
    /// The files of a folder or a glob as messages name them, each with its number of rows.
    pub parts: Vec<(String, usize)>,
}

impl RawTable {
    /// Adds the next column that is wanted, which has that `position` in its file.
    pub fn add(
        &mut self,
        position: usize,
        found: Result<(Column, Option<Declared>), Arc<dyn std::error::Error + Send + Sync>>,
    ) {
        self.columns.push(found.map(|(column, declared)| {
            self.declared.extend(declared.map(|it| (position, it)));
            column
        }));
    }
}

impl TableBuilder {
    /// For a file whose cells are all text, such as CSV. `header_line` counts from 1.
    pub fn for_text(
        origin: &str,
        names: &[WrittenName],
        header_line: Option<usize>,
        conventions: Conventions,
    ) -> Self {
        Self {
            origin: origin.to_owned(),
            names: DistinctNames::of(names),
            header_line,
            conventions,
            declares_types: false,
        }
    }

    /// For columns that come with their types, as those of Parquet and of data frames do.
    pub fn for_typed(origin: &str, names: &[impl AsRef<str>], conventions: Conventions) -> Self {
        let names: Vec<WrittenName> = (names.iter().map(AsRef::as_ref).enumerate())
            .map(|(field, name)| WrittenName { field, name })
            .collect();
        Self {
            declares_types: true,
            ..Self::for_text(origin, &names, None, conventions)
        }
    }

    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// No two are the same, and none is empty.
    pub fn names(&self) -> &[String] {
        &self.names.names
    }

    pub fn conventions(&self) -> &Conventions {
        &self.conventions
    }

    pub fn all_columns(&self) -> Vec<Wanted> {
        (0..self.names().len())
            .map(|position| self.wanted(position, false))
            .collect()
    }

    /// The columns that either list names, in any letter case. Names of no column are passed over.
    pub fn named_columns(
        &self,
        typed: &[impl AsRef<str>],
        as_text: &[impl AsRef<str>],
    ) -> Vec<Wanted> {
        let mut wanted = Vec::new();
        for (position, name) in self.names().iter().enumerate() {
            let stays_text = is_among(name, as_text);
            if stays_text || is_among(name, typed) {
                wanted.push(self.wanted(position, stays_text));
            }
        }
        wanted
    }

    fn wanted(&self, position: usize, as_text: bool) -> Wanted {
        let name = &self.names()[position];
        Wanted {
            position,
            as_text: as_text || is_among(name, &self.conventions.text_columns),
        }
    }

    pub fn build(&self, wanted: &[Wanted], raw: RawTable) -> Table {
        debug_assert_eq!(raw.columns.len(), wanted.len());
        debug_assert!(raw.columns.iter().flatten().all(|it| it.len() == raw.rows));
        let filled: Vec<Slot> = (raw.columns.into_par_iter().zip(wanted))
            .map(|(column, wanted)| match column {
                Ok(column) => Slot::Loaded(self.load(column, *wanted)),
                Err(cause) => Slot::Unreadable(cause),
            })
            .collect();
        let mut slots = vec![Slot::NotLoaded; self.names().len()];
        for (wanted, slot) in wanted.iter().zip(filled) {
            slots[wanted.position] = slot;
        }
        for (position, declared) in raw.declared {
            if let Slot::Loaded(loaded) = &mut slots[position] {
                note_declared(loaded, declared);
            }
        }
        let table = Table {
            origin: self.origin.clone(),
            names: self.names().to_vec(),
            rows: raw.rows,
            slots,
            parts: raw.parts.into(),
            conventions: self.conventions.clone(),
            header_line: self.header_line,
            warnings: Mutex::default(),
        };
        self.warn_of_unknown_text_columns(&table);
        for note in raw.notes {
            table.warn(Warning::about_file(&self.origin, note));
        }
        table
    }

    fn warn_of_unknown_text_columns(&self, table: &Table) {
        for name in &self.conventions.text_columns {
            if !is_among(name, self.names()) {
                table.warn(Warning::NoSuchColumn {
                    file: self.origin.clone(),
                    column: name.clone(),
                    known: self.names().to_vec(),
                    setting: ReadSetting::Text,
                });
            }
        }
    }

    fn load(&self, column: Column, wanted: Wanted) -> LoadedColumn {
        let mut notes = Notes::default();
        let mut column = if self.conventions.verbatim {
            column
        } else {
            self.with_type(column, wanted.as_text, &mut notes)
        };
        infer::null_missing_numbers(&mut column, &self.conventions);
        if column.kind() == Kind::Number
            && infer::is_named_like_a_date(&self.names()[wanted.position])
            && let Some(times) = infer::times_from_numbers(&column, &self.conventions)
        {
            column = times;
        }
        if let Some(next) = self.names.namesakes[wanted.position] {
            let next = self.names()[next].clone();
            notes.guesses.push(Guess::FirstOfItsName { next });
        }
        LoadedColumn {
            column: Arc::new(column),
            notes,
            stays_text: wanted.as_text,
            recipe: None,
        }
    }

    /// Gives text the type that all its cells have, or makes text of a column that is to stay so.
    fn with_type(&self, column: Column, as_text: bool, notes: &mut Notes) -> Column {
        let text = match column {
            Column::Text(text) => text,
            typed if as_text => return Column::Text(spelt_out(&typed)),
            typed => return typed,
        };
        let means_null = |word: &str| !self.declares_types && is_missing_word(word);
        let text = infer::normalise_words(text, &self.conventions, means_null);
        if as_text {
            return Column::Text(text);
        }
        let kinds: &[Kind] = if self.declares_types {
            &[Kind::Time]
        } else {
            &[Kind::Number, Kind::Time]
        };
        match infer::convert_without_loss(&text, kinds, &self.conventions) {
            Some(converted) => {
                *notes = converted.notes;
                converted.column
            }
            None => Column::Text(text),
        }
    }
}

fn note_declared(loaded: &mut LoadedColumn, declared: Declared) {
    match declared {
        // Categories that are dates have become dates.
        Declared::Order(_) if loaded.column.kind() != Kind::Text => {}
        Declared::Order(levels) => {
            let levels = levels.iter().map(|level| composed(level).into_owned());
            (loaded.notes.spelling).push(Spelling::Ordered(levels.collect()));
        }
    }
}

fn is_among(name: &str, names: &[impl AsRef<str>]) -> bool {
    names.iter().any(|other| same_name(other.as_ref(), name))
}

/// Numbers or dates as text.
fn spelt_out(column: &Column) -> Text {
    (0..column.len())
        .map(|row| column.value(row).to_string())
        .map(|cell| Some(cell).filter(|cell| !cell.is_empty()))
        .collect()
}
