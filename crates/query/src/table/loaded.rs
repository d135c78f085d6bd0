//! A table in memory: its columns by name, each as the kind that its user needs.

use std::sync::Arc;

use itertools::Itertools;
use parking_lot::Mutex;
use skywander_store::Recipe;

use super::column::{Column, Kind, Text};
use super::error::TableError;
use super::infer::{self, Ambiguity, Conventions, Guess, Notes};
use super::names::same_name;
use super::warning::Warning;

/// The columns of a file that were asked for.
///
/// A column's *position* is its index in `names`. Each column that is loaded has `rows` rows.
#[derive(Debug, Default)]
pub struct Table {
    /// The file, as messages name it.
    pub origin: String,
    /// Every column of the file, loaded or not.
    pub names: Vec<String>,
    pub rows: usize,
    /// One for each name.
    pub(super) slots: Vec<Slot>,
    /// The files of a folder or a glob, each with its number of rows.
    pub(super) parts: Arc<[(String, usize)]>,
    pub(super) conventions: Conventions,
    /// Counts from 1.
    pub(super) header_line: Option<usize>,
    pub(super) warnings: Mutex<Vec<Warning>>,
}

/// What a table has for one column of its file.
#[derive(Debug, Clone)]
pub(super) enum Slot {
    NotLoaded,
    /// This is an error only for those who use the column.
    Unreadable(Arc<dyn std::error::Error + Send + Sync>),
    Loaded(LoadedColumn),
}

#[derive(Debug, Clone)]
pub(super) struct LoadedColumn {
    pub column: Arc<Column>,
    pub notes: Notes,
    /// Whether it was asked for as text, whatever its cells look like.
    pub stays_text: bool,
    /// Only if it is in a store.
    pub recipe: Option<Recipe>,
}

impl LoadedColumn {
    pub fn usual_kind(&self, conventions: &Conventions) -> Kind {
        let stays_text = self.stays_text || self.notes.declared_order().is_some();
        match &*self.column {
            Column::Text(text) if !stays_text => infer::usual_kind(text, conventions),
            column => column.kind(),
        }
    }
}

impl Table {
    /// The columns must have one length.
    pub fn new(origin: &str, columns: Vec<(String, Column)>) -> Self {
        let mut table = Self {
            origin: origin.to_owned(),
            rows: columns.first().map_or(0, |(_, column)| column.len()),
            ..Self::default()
        };
        for (name, column) in columns {
            debug_assert_eq!(column.len(), table.rows, "the length of `{name}`");
            table.names.push(name);
            table.slots.push(Slot::Loaded(LoadedColumn {
                column: Arc::new(column),
                notes: Notes::default(),
                stays_text: false,
                recipe: None,
            }));
        }
        table
    }

    /// The same columns, not copied, with a list of warnings of its own that starts empty.
    pub fn share(&self) -> Self {
        Self {
            origin: self.origin.clone(),
            names: self.names.clone(),
            rows: self.rows,
            slots: self.slots.clone(),
            parts: self.parts.clone(),
            conventions: self.conventions.clone(),
            header_line: self.header_line,
            warnings: Mutex::default(),
        }
    }

    /// The column of that name, or the only one that has it in another letter case.
    pub fn find(&self, name: &str) -> Option<usize> {
        if let Some(position) = self.names.iter().position(|known| known == name) {
            return Some(position);
        }
        let alike = self.names.iter().positions(|known| same_name(known, name));
        alike.exactly_one().ok()
    }

    /// As [`Self::find`], for a column that must be there.
    pub fn position(&self, name: &str) -> Result<usize, TableError> {
        self.find(name).ok_or_else(|| TableError::NoSuchColumn {
            file: self.origin.clone(),
            column: name.to_owned(),
            known: self.names.clone(),
            header_line: self.header_line,
        })
    }

    /// The column as it was loaded. Warns of what was guessed about it.
    pub fn column(&self, position: usize) -> Result<Arc<Column>, TableError> {
        let loaded = self.loaded(position)?;
        self.warn_of_guesses(position, &loaded.notes.guesses);
        Ok(loaded.column.clone())
    }

    /// The column as numbers or times. A few cells that are not become NULL, with a warning.
    pub fn column_as(&self, position: usize, kind: Kind) -> Result<Arc<Column>, TableError> {
        let column = self.column(position)?;
        if column.kind() == kind || column.is_blank() {
            return Ok(column);
        }
        if let Column::Text(text) = &*column {
            let converted = self.convert(position, text, kind)?;
            if !matches!(converted, Column::Integer(_)) {
                self.warn_of_lost_digits(position, text, kind);
            }
            return Ok(Arc::new(converted));
        }
        if kind == Kind::Time
            && let Some(times) = infer::times_from_numbers(&column, &self.conventions)
        {
            return Ok(Arc::new(times));
        }
        Err(TableError::WrongKind {
            file: self.origin.clone(),
            column: self.names[position].clone(),
            wanted: kind,
            found: column.kind(),
        })
    }

    /// A column of text as numbers, and `literal` in their unit. `None` if it is in another.
    pub(crate) fn numbers_beside(
        &self,
        position: usize,
        literal: &str,
    ) -> Result<Option<(Column, f64)>, TableError> {
        // For its warnings.
        self.column_as(position, Kind::Number)?;
        let Column::Text(text) = &*self.column(position)? else {
            return Ok(None);
        };
        let mut with_literal = text.clone();
        with_literal.codes.to_mut().push(text.words.len() as u32);
        with_literal.words.push(literal.to_owned());
        let Ok(converted) = infer::convert(&with_literal, Kind::Number, &self.conventions) else {
            return Ok(None);
        };
        let amount = converted.column.value(self.rows).number();
        let numbers = (0..self.rows).map(|row| converted.column.value(row).number());
        Ok((!amount.is_nan()).then(|| (Column::Number(numbers.collect()), amount)))
    }

    /// What most of the column's cells are. It may be loaded as text for the sake of the others.
    pub fn usual_kind(&self, position: usize) -> Result<Kind, TableError> {
        Ok(self.loaded(position)?.usual_kind(&self.conventions))
    }

    /// The column as its usual kind, so that one broken date does not make dates sort as text.
    pub fn column_to_order_by(&self, position: usize) -> Result<Arc<Column>, TableError> {
        let column = self.column_as(position, self.usual_kind(position)?)?;
        if self.conventions.verbatim || self.loaded(position)?.stays_text {
            return Ok(column);
        }
        let order = match (&*column, self.declared_order(position)) {
            (Column::Text(text), Some(levels)) => infer::declared_order(text, levels),
            _ => infer::meant_order(&column, &self.names[position], &self.conventions),
        };
        self.warn_of_guesses(position, order.guess.as_slice());
        Ok(order.sort_keys.map_or(column, Arc::new))
    }

    /// As [`Self::column_to_order_by`], but text is never ordered letter by letter: it is read as
    /// numbers, if it can be.
    pub fn column_to_measure_by(&self, position: usize) -> Result<Arc<Column>, TableError> {
        let column = self.column(position)?;
        let order = || infer::meant_order(&column, &self.names[position], &self.conventions);
        let is_text =
            self.usual_kind(position)? == Kind::Text && self.declared_order(position).is_none();
        if is_text && (self.loaded(position)?.stays_text || order().sort_keys.is_none()) {
            return self.column_as(position, Kind::Number);
        }
        self.column_to_order_by(position)
    }

    /// The column's categories, lowest first, if the file gives them an order.
    #[doc(hidden)]
    pub fn declared_order(&self, position: usize) -> Option<&[String]> {
        let loaded = self.loaded(position).ok().filter(|it| !it.stays_text)?;
        loaded.notes.declared_order()
    }

    /// Whether using the column gives a warning that its cells may mean something else.
    #[doc(hidden)]
    pub fn is_guessed(&self, position: usize) -> bool {
        let is_of_cells = |guess: &Guess| !matches!(guess, Guess::FirstOfItsName { .. });
        (self.loaded(position)).is_ok_and(|it| it.notes.guesses.iter().any(is_of_cells))
    }

    /// Whether the column was asked for as text, whatever its cells look like.
    #[doc(hidden)]
    pub fn stays_text(&self, position: usize) -> bool {
        self.loaded(position).is_ok_and(|it| it.stays_text)
    }

    /// A warning that the table already holds is not added again.
    pub fn warn(&self, warning: Warning) {
        let mut warnings = self.warnings.lock();
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// What the user should know about the file, and about the cells that were used.
    pub fn take_warnings(&self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings.lock())
    }

    fn loaded(&self, position: usize) -> Result<&LoadedColumn, TableError> {
        match &self.slots[position] {
            Slot::Loaded(loaded) => Ok(loaded),
            Slot::NotLoaded => Err(TableError::NotLoaded {
                file: self.origin.clone(),
                column: self.names[position].clone(),
            }),
            Slot::Unreadable(cause) => Err(TableError::Unreadable {
                file: self.origin.clone(),
                column: self.names[position].clone(),
                cause: cause.clone(),
            }),
        }
    }

    pub(super) fn convert(
        &self,
        position: usize,
        text: &Text,
        wanted: Kind,
    ) -> Result<Column, TableError> {
        let converted = infer::convert(text, wanted, &self.conventions)
            .map_err(|cause| self.ambiguous(position, wanted, cause))?;
        if let Some(bad) = converted.bad_cells {
            let file = self.origin.clone();
            let column = self.names[position].clone();
            let infer::BadCells {
                rows,
                example,
                are_most,
            } = bad;
            if are_most {
                return Err(TableError::BadCells {
                    file,
                    column,
                    wanted,
                    rows,
                    example,
                });
            }
            for (file, first_row, rows) in self.rows_by_file(&rows) {
                let word = text.word(first_row + rows[0]).unwrap_or(&example);
                self.warn(Warning::BadCells {
                    file: file.to_owned(),
                    column: column.clone(),
                    wanted,
                    rows,
                    example: infer::example(word),
                });
            }
        }
        self.warn_of_guesses(position, &converted.notes.guesses);
        Ok(converted.column)
    }

    /// For the first few parts that have some of the sorted `rows`: the part's name, its first row,
    /// and those rows as it counts them. The remaining rows come under the name of the whole table.
    fn rows_by_file(&self, mut rows: &[usize]) -> Vec<(&str, usize, Vec<usize>)> {
        const MAX_PARTS: usize = 5;
        let mut found = Vec::new();
        let mut first_row = 0;
        for (file, count) in self.parts.iter() {
            let (own, later) = rows.split_at(rows.partition_point(|row| *row < first_row + count));
            if !own.is_empty() && found.len() == MAX_PARTS {
                break;
            } else if !own.is_empty() {
                found.push((
                    &**file,
                    first_row,
                    own.iter().map(|row| row - first_row).collect(),
                ));
            }
            rows = later;
            first_row += count;
        }
        if !rows.is_empty() {
            found.push((&self.origin, 0, rows.to_vec()));
        }
        found
    }

    fn ambiguous(&self, position: usize, wanted: Kind, cause: Ambiguity) -> TableError {
        let file = self.origin.clone();
        let column = self.names[position].clone();
        let example = cause.example().to_owned();
        let cause = Box::new(cause);
        if wanted == Kind::Time {
            TableError::AmbiguousDates {
                file,
                column,
                example,
                cause,
            }
        } else {
            TableError::AmbiguousNumbers {
                file,
                column,
                example,
                cause,
            }
        }
    }

    fn warn_of_guesses(&self, position: usize, guesses: &[Guess]) {
        for guess in guesses {
            self.warn(Warning::about_column(
                &self.origin,
                &self.names[position],
                guess,
            ));
        }
    }
}
