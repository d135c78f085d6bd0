//! A result's keys as their files hold them.
//!
//! A query groups durations as minutes and times in UTC. Where a key is a bare column, a row that
//! has its value is looked up in the file, so that the key is written with its own type or zone.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use skywander_io::{ExactColumn, ReadOptions, Source};
use skywander_query::sql::Scalar;
use skywander_query::table::{Column, Identity, Table};

use super::{Running, Snapshot};
use crate::analysis::Result;

impl Running {
    /// The flat table of its latest `snapshot`, to be written. `open` gives the source of the
    /// one of the query's `tables` at an index, if it can be read again.
    pub fn exact_table(
        &self,
        snapshot: &Snapshot,
        tables: &[(String, Table)],
        open: impl Fn(usize) -> Result<Option<Arc<Source>>>,
    ) -> Result<Vec<ExactColumn>> {
        let (table, keys) = self.flat_table(snapshot);
        let mut columns = table.exact_columns();
        for (place, part) in keys {
            let Scalar::Column { column, .. } = &self.query.keys[part].value else {
                continue;
            };
            let Some((index, position)) = find_in_tables(column, tables) else {
                continue;
            };
            let Some(rows) = rows_with(&table.columns[place].1, column) else {
                continue;
            };
            let Some(source) = open(index)? else {
                continue;
            };
            // The words of a text file are its own values already.
            if !(source.is_text() && matches!(**column, Column::Text(_))) {
                columns[place].take_values_of(source.exact_column(position, &rows)?);
            }
        }
        Ok(columns)
    }
}

/// `None` for a pipe, which cannot be read again.
pub fn reopened(path: &Path, options: &ReadOptions) -> Result<Option<Arc<Source>>> {
    let source = Source::can_be_opened_again(path).then(|| Source::open(path, options));
    Ok(source.transpose()?.map(Arc::new))
}

/// The index of its table, and its position there. `None` for a column that the query has made.
fn find_in_tables(column: &Arc<Column>, tables: &[(String, Table)]) -> Option<(usize, usize)> {
    tables.iter().enumerate().find_map(|(index, (_, table))| {
        let is_it = |position: &usize| {
            table
                .column(*position)
                .is_ok_and(|it| Arc::ptr_eq(&it, column))
        };
        Some((index, (0..table.names.len()).find(is_it)?))
    })
}

/// For each of the `keys`, the first row of the `column` that has it.
fn rows_with(keys: &Column, column: &Column) -> Option<Vec<usize>> {
    let mut first_rows: FxHashMap<_, Option<usize>> = (0..keys.len())
        .map(|key| (Identity::of(keys.value(key)), None))
        .collect();
    let mut missing = first_rows.len();
    for row in 0..column.len() {
        if missing == 0 {
            break;
        }
        if let Some(first @ None) = first_rows.get_mut(&Identity::of(column.value(row))) {
            *first = Some(row);
            missing -= 1;
        }
    }
    (0..keys.len())
        .map(|key| first_rows[&Identity::of(keys.value(key))])
        .collect()
}
