//! Files to typed columns. Every command reads its tables through [`Source`].
//!
//! A file is unpacked (`unpack`), split into cells (`delimited`, `workbook`) or decoded (`parquet`), and each column's
//! type is decided from all its cells (`cell`, `infer`). A column is typed only if that loses nothing. Otherwise it
//! stays text until [`Table::column_as`] is asked for numbers or dates, and can say what stands in the way.

pub mod cell;
pub mod column;
pub mod dictionary;
pub mod infer;
pub mod names;

use std::sync::{Arc, Mutex, PoisonError};

pub use cell::{is_code, parse_duration, parse_iso};
pub use column::{Column, Kind, NULL_CODE, NULL_INTEGER, Value};
use infer::{Conventions, Converted, Notes};
pub use names::same_name;

use crate::error::{Context, Result, choices, error, fail};
use crate::text::{counted, first_rows, shortened};

/// The columns of a file that were asked for.
#[derive(Debug, Default)]
pub struct Table {
    /// The file, as messages name it.
    pub origin: String,
    /// Every column of the file, loaded or not.
    pub names: Vec<String>,
    pub rows: usize,
    pub columns: Vec<Option<Loaded>>,
    pub conventions: Conventions,
    pub header_line: usize,
    /// Whether some line was not UTF-8.
    pub is_legacy: bool,
    pub warnings: Mutex<Vec<String>>,
}

#[derive(Debug, Clone)]
pub struct Loaded {
    /// A column that cannot be read is an error only for those who use it.
    pub column: Result<Arc<Column>>,
    pub notes: Notes,
    pub stays_text: bool,
}

impl From<Result<Column>> for Loaded {
    fn from(column: Result<Column>) -> Self {
        Self {
            column: column.map(Arc::new),
            notes: Notes::default(),
            stays_text: false,
        }
    }
}

impl Table {
    /// The columns must have one length.
    pub fn new(origin: &str, columns: Vec<(String, Column)>) -> Self {
        let rows = columns.first().map_or(0, |(_, column)| column.len());
        let (names, columns) = columns
            .into_iter()
            .map(|(name, column)| (name, Some(Ok(column).into())))
            .unzip();
        Self {
            origin: origin.to_owned(),
            names,
            rows,
            columns,
            ..Self::default()
        }
    }

    /// The same columns, not copied, with a list of warnings of its own that starts empty.
    pub fn share(&self) -> Self {
        let (origin, names, columns) = (
            self.origin.clone(),
            self.names.clone(),
            self.columns.clone(),
        );
        Self {
            origin,
            names,
            columns,
            conventions: self.conventions.clone(),
            warnings: Mutex::default(),
            ..*self
        }
    }

    /// The column of that name, or the only one that has it in another letter case.
    pub fn find(&self, name: &str) -> Option<usize> {
        let mut alike = (0..self.names.len()).filter(|&at| same_name(&self.names[at], name));
        self.names
            .iter()
            .position(|known| known == name)
            .or_else(|| alike.next().filter(|_| alike.next().is_none()))
    }

    pub fn position(&self, name: &str) -> Result<usize> {
        self.find(name).ok_or_else(|| {
            let hint = match (self.header_line, self.names.len()) {
                (0, _) => String::new(),
                (1, 1) => {
                    ". If that is several columns, add --separator or --header-row".to_owned()
                }
                (1, _) => String::new(),
                (line, _) => format!(". If the header is not on line {line}, add --header-row"),
            };
            error!(
                "{} has no column `{}`. {}{hint}",
                self.origin,
                shortened(name, 80),
                choices(name, &self.names)
            )
        })
    }

    pub fn column(&self, position: usize) -> Result<Arc<Column>> {
        let loaded = self.columns[position]
            .as_ref()
            .ok_or_else(|| error!("{} was not loaded", self.place(position)))?;
        self.doubt(position, &loaded.notes);
        loaded
            .column
            .clone()
            .map_err(|cause| error!("{}: {cause}", self.place(position)))
    }

    /// The column as numbers or times. A few cells that are not become NULL, with a warning.
    pub fn column_as(&self, position: usize, kind: Kind) -> Result<Arc<Column>> {
        let (column, place) = (self.column(position)?, self.place(position));
        let text = match &*column {
            _ if column.kind() == kind || column.is_blank() => return Ok(column),
            Column::Text(text) => text,
            other => match infer::times_from_numbers(other, &self.conventions)
                .filter(|_| kind == Kind::Time)
            {
                Some(times) => return Ok(Arc::new(times)),
                None if kind == Kind::Time => fail!(
                    "{place} holds numbers, where dates are needed. If they are dates, add `--date-format excel` or a pattern such as `--date-format %Y%m%d`"
                ),
                None => fail!(
                    "{place} holds {}, where {kind} are needed. Choose another column",
                    other.kind()
                ),
            },
        };
        let converted = infer::convert(text, kind, &self.conventions).context(&place)?;
        if let Some(bad_cells) = bad_cells(&column, &converted, kind) {
            if converted.mostly_bad {
                fail!(
                    "{place} does not hold {kind}: {bad_cells}. Choose another column, or correct them"
                );
            }
            self.warn(format!("{place}: {bad_cells}. They count as missing"));
        }
        self.doubt(position, &converted.notes);
        Ok(Arc::new(converted.column))
    }

    /// What most of the column's cells are. It may be loaded as text all the same, for the sake of the others.
    pub fn usual_kind(&self, position: usize) -> Result<Kind> {
        match &self.columns[position] {
            Some(Loaded {
                column: Ok(column),
                stays_text,
                ..
            }) => Ok(match &**column {
                Column::Text(text) if !stays_text => infer::usual_kind(text, &self.conventions),
                column => column.kind(),
            }),
            _ => self.column(position).map(|column| column.kind()),
        }
    }

    /// The column as what most of its cells are, so that one broken date does not make dates sort as text.
    pub fn column_to_order_by(&self, position: usize) -> Result<Arc<Column>> {
        let column = self.column_as(position, self.usual_kind(position)?)?;
        if self.conventions.verbatim
            || self.columns[position]
                .as_ref()
                .is_some_and(|loaded| loaded.stays_text)
        {
            return Ok(column);
        }
        let (better, remark) =
            infer::for_ordering(&column, &self.names[position], &self.conventions);
        remark
            .into_iter()
            .for_each(|remark| self.warn(format!("{}: {remark}", self.place(position))));
        Ok(better.map_or(column, Arc::new))
    }

    pub fn warn(&self, warning: String) {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// What the user should know about the file, and about the cells that were used.
    pub fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.warnings.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn place(&self, position: usize) -> String {
        format!(
            "column `{}` of {}",
            shortened(&self.names[position], 80),
            self.origin
        )
    }

    fn doubt(&self, position: usize, notes: &Notes) {
        notes
            .doubts
            .iter()
            .for_each(|doubt| self.warn(format!("{}: {doubt}", self.place(position))));
    }
}

pub fn bad_cells(words: &Column, converted: &Converted, kind: Kind) -> Option<String> {
    let example = shortened(&words.value(*converted.bad_rows.first()?).to_string(), 40);
    let (cells, rows) = (
        counted(converted.bad_rows.len(), "cell"),
        first_rows(&converted.bad_rows),
    );
    Some(format!(
        "{cells} cannot be read as {kind}, such as `{example}` ({rows})"
    ))
}
