//! Files to typed columns. Every command reads its tables through [`Source`].

mod builder;
mod column;
mod dates;
mod delimited;
mod infer;
mod numbers;
mod parquet;
mod source;
#[cfg(test)]
mod tests;
pub mod write;

use std::sync::{Arc, Mutex};

pub use column::{Column, Kind, NULL_CODE, NULL_INTEGER, Text, Value};
pub use dates::parse_iso;
pub use source::{ReadOptions, Source};

use crate::error::{Result, choices, error, fail};
use crate::text::{counted, first_rows, printable, shortened};

/// The columns of a file that were asked for.
#[derive(Debug, Default)]
pub struct Table {
    /// The file, as messages name it.
    pub origin: String,
    /// Every column of the file, loaded or not.
    pub names: Vec<String>,
    pub rows: usize,
    columns: Vec<Option<Arc<Column>>>,
    conventions: infer::Conventions,
    warnings: Mutex<Vec<String>>,
}

impl Table {
    /// The columns must have one length.
    pub fn new(origin: &str, columns: Vec<(String, Column)>) -> Self {
        let rows = columns.first().map_or(0, |(_, column)| column.len());
        let (names, columns) = columns.into_iter().map(|(name, column)| (name, Some(Arc::new(column)))).unzip();
        Self { origin: origin.to_owned(), names, rows, columns, ..Self::default() }
    }

    /// The column of that name, or the only one that has it in another letter case.
    pub fn find(&self, name: &str) -> Option<usize> {
        let mut alike = (0..self.names.len()).filter(|&at| same_name(&self.names[at], name));
        self.names.iter().position(|known| known == name).or_else(|| alike.next().filter(|_| alike.next().is_none()))
    }

    pub fn position(&self, name: &str) -> Result<usize> {
        self.find(name).ok_or_else(|| error!("{} has no column `{name}`. {}", self.origin, choices(name, &self.names)))
    }

    pub fn column(&self, position: usize) -> Result<Arc<Column>> {
        self.columns[position]
            .clone()
            .ok_or_else(|| error!("column `{}` of {} was not loaded", self.names[position], self.origin))
    }

    /// The column as numbers or times. A few cells that are not become NULL, with a warning.
    pub fn column_as(&self, position: usize, kind: Kind) -> Result<Arc<Column>> {
        let column = self.column(position)?;
        let place = format!("column `{}` of {}", printable(&self.names[position]), self.origin);
        let text = match &*column {
            column if column.kind() == kind || column.is_blank() => return self.column(position),
            Column::Text(text) => text,
            other => fail!("{place} holds {}, where {} are needed. Choose another column", other.kind(), kind),
        };
        let converted = infer::convert(text, kind, &self.conventions).map_err(|cause| error!("{place}: {cause}"))?;
        if let Some(&first) = converted.bad_rows.first() {
            let (cells, rows) = (counted(converted.bad_rows.len(), "cell"), first_rows(&converted.bad_rows));
            let example = shortened(&column.value(first).to_string(), 40);
            if converted.mostly_bad {
                fail!(
                    "{place} does not hold {kind}: {cells} cannot be read, such as `{example}` ({rows}). Choose another column, or correct them"
                );
            }
            self.warn(format!(
                "{place}: {cells} cannot be read as {kind}, such as `{example}` ({rows}). They count as missing"
            ));
        }
        Ok(Arc::new(converted.column))
    }

    /// The column as what most of its cells are, so that one broken date does not make dates sort as text.
    pub fn column_to_order_by(&self, position: usize) -> Result<Arc<Column>> {
        match &*self.column(position)? {
            Column::Text(text) => self.column_as(position, infer::usual_kind(text, &self.conventions)),
            _ => self.column(position),
        }
    }

    pub fn warn(&self, warning: String) {
        let mut warnings = self.warnings.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// What the user should know about the cells that were used.
    pub fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.warnings.lock().unwrap_or_else(|poisoned| poisoned.into_inner()))
    }
}

pub fn same_name(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}
