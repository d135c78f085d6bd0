//! Cells as the file spells them, such as `05:25` where the table has 325.
//!
//! They are read from the file again. If a large one has changed since, its cells would be those of
//! other rows, so the table's own values stand in.

use std::convert::Infallible;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use skywander_query::table::{Column, Identity};

use super::Content;

/// A column that names the rows.
pub struct Labels {
    pub written: Arc<Column>,
    /// By row: whether no other has its label.
    pub are_unique: Vec<bool>,
}

impl Content {
    /// Those rows with all their cells. It takes a pass over the file.
    pub fn written_rows(&self, rows: &[usize]) -> Vec<Vec<String>> {
        self.read_again(|source| source.rows(rows))
            .unwrap_or_else(|| {
                let table = self.table();
                let columns = (0..table.names.len()).map(|it| table.column(it).ok());
                let columns = columns.collect_vec();
                let cell = |column: &Option<Arc<Column>>, row| {
                    column
                        .as_ref()
                        .map(|it| it.value(row).to_string())
                        .unwrap_or_default()
                };
                let cells = |&row: &usize| columns.iter().map(|it| cell(it, row)).collect();
                rows.iter().map(cells).collect()
            })
    }

    /// `None` if there is no such column, or it cannot be read.
    pub fn labels(&self, name: &str) -> Option<Arc<Labels>> {
        let table = self.table();
        let position = table.find(name)?;
        let loaded = table.column(position).ok()?;
        let read = || {
            let name = [&table.names[position]];
            let has_lost_spelling = self.source.is_text() && !matches!(*loaded, Column::Text(_));
            let as_text =
                has_lost_spelling.then(|| self.read_again(|it| it.read_with_text(&name, &name)));
            let written = as_text.flatten().and_then(|it| it.column(position).ok());
            Ok::<_, Infallible>(Labels::of(written.unwrap_or(loaded)))
        };
        self.labels.get_or_compute(&position, read).ok()
    }
}

impl Labels {
    fn of(written: Arc<Column>) -> Self {
        let label = |row| Identity::of(written.value(row));
        let mut first_rows = FxHashMap::default();
        let mut are_unique = vec![true; written.len()];
        for row in 0..written.len() {
            let first_row = *first_rows.entry(label(row)).or_insert(row);
            if first_row != row {
                are_unique[first_row] = false;
                are_unique[row] = false;
            }
        }
        Self {
            written,
            are_unique,
        }
    }
}
