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
    /// The flat table of its latest `snapshot`, to be written. `files` has the path of each of the query's tables.
    pub fn exact_table(
        &self,
        snapshot: &Snapshot,
        files: &[(&Path, &Table)],
        options: &ReadOptions,
    ) -> Result<Vec<ExactColumn>> {
        let (table, keys) = self.flat_table(snapshot);
        let mut columns = table.exact_columns();
        for (place, part) in keys {
            let Scalar::Column { column, .. } = &self.query.keys[part].value else {
                continue;
            };
            let Some((path, position)) = find_in_files(column, files) else {
                continue;
            };
            let Some(rows) = rows_with(&table.columns[place].1, column) else {
                continue;
            };
            let source = Source::open(path, options)?;
            // The words of a text file are its own values already.
            if !(source.is_text() && matches!(**column, Column::Text(_))) {
                columns[place].take_values_of(source.exact_column(position, &rows)?);
            }
        }
        Ok(columns)
    }
}

/// `None` for a column that the query has made, and for a pipe, which cannot be read again.
fn find_in_files<'a>(
    column: &Arc<Column>,
    files: &[(&'a Path, &Table)],
) -> Option<(&'a Path, usize)> {
    files.iter().find_map(|&(path, table)| {
        let is_it = |position: &usize| {
            table
                .column(*position)
                .is_ok_and(|it| Arc::ptr_eq(&it, column))
        };
        let position = (0..table.names.len()).find(is_it)?;
        Source::can_be_opened_again(path).then_some((path, position))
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
