//! Finds rows again in a table that has been edited since a link named them.

use std::hash::Hash;
use std::num::NonZeroUsize;

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use skywander_core::interrupt::checkpoint;

use crate::serve::api::Call;
use crate::serve::catalog::RowKeys;
use crate::serve::failure::Reply;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
pub struct LocateRequest {
    table: String,
    hash: Option<String>,
    /// The label column.
    id: Option<String>,
    rows: Vec<RowMark>,
}

/// What was known of a row. A link of an earlier release has only its number and its label.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
struct RowMark {
    row: NonZeroUsize,
    id: String,
    key: Option<String>,
    unique_id: Option<bool>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Located {
    /// One for each row. Null if it is gone, or if another could be it.
    rows: Vec<Option<Found>>,
}

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Found {
    /// From 1.
    row: usize,
    /// Whether it has other values than it had.
    edited: bool,
}

/// For each key or label that is sought, the rows that have it. They count from 1, and ascend.
type RowsBy<Name> = FxHashMap<Name, Vec<usize>>;

/// A row is one with all the same values, before any columns that were added at the end. Otherwise
/// it goes by its label, if no other row had or has that.
pub fn locate(call: &Call, request: LocateRequest) -> Reply<Located> {
    let content = call
        .app
        .catalog
        .content(&request.table, request.hash.as_deref())?;
    let table = content.table();
    let marks = &request.rows;
    let keys = RowKeys::of(&table);
    let by_key = rows_with(marks.iter().filter_map(RowMark::key), table.rows, |row| {
        keys.keys_by_width(row)
    });
    let ids = || marks.iter().map(|it| it.id.clone());
    let mut by_label = RowsBy::default();
    if let Some(name) = &request.id {
        // An earlier release spelt a date or a number by its value.
        let loaded = table.find(name).and_then(|it| table.column(it).ok());
        let written = content.labels(name).map(|it| it.written.clone());
        for labels in [loaded, written].into_iter().flatten() {
            by_label.extend(rows_with(ids(), table.rows, |row| {
                [labels.value(row).to_string()]
            }));
        }
    }

    // Equal rows cannot be told apart, but two marks must not share one.
    let mut taken = FxHashSet::default();
    let mut unchanged = |mark: &RowMark| {
        let free = by_key
            .get(&mark.key()?)?
            .iter()
            .filter(|it| !taken.contains(*it));
        let row = *free.min_by_key(|row| row.abs_diff(mark.row.get()))?;
        taken.insert(row);
        Some(Found { row, edited: false })
    };
    let mut rows = marks.iter().map(&mut unchanged).collect_vec();
    for (mark, found) in marks.iter().zip(&mut rows).filter(|(_, it)| it.is_none()) {
        let row = match request.id {
            Some(_) => by_label
                .get(&mark.id)
                .and_then(|rows| mark.among_namesakes(rows)),
            None => Some(mark.row.get()).filter(|row| mark.key.is_none() && *row <= table.rows),
        };
        let edited = mark.key.is_some();
        *found = row
            .filter(|row| taken.insert(*row))
            .map(|row| Found { row, edited });
    }
    Ok(Located { rows })
}

impl RowMark {
    fn key(&self) -> Option<u64> {
        RowKeys::parse(self.key.as_ref()?)
    }

    /// Which of the `rows` that have its label it is, if that can be told.
    fn among_namesakes(&self, rows: &[usize]) -> Option<usize> {
        match (rows, &self.key) {
            (_, None) if rows.contains(&self.row.get()) => Some(self.row.get()),
            (&[only], _) if self.unique_id != Some(false) => Some(only),
            _ => None,
        }
    }
}

fn rows_with<Name: Hash + Eq + Send + Sync, Names: IntoIterator<Item = Name>>(
    sought: impl Iterator<Item = Name>,
    rows: usize,
    names_of: impl Fn(usize) -> Names + Sync,
) -> RowsBy<Name> {
    let sought: FxHashSet<Name> = sought.collect();
    let with_names = |row| {
        checkpoint();
        let names = names_of(row).into_iter().filter(|it| sought.contains(it));
        names.map(move |name| (name, row + 1))
    };
    let searched = if sought.is_empty() { 0 } else { rows };
    let found: Vec<_> = (0..searched)
        .into_par_iter()
        .flat_map_iter(with_names)
        .collect();
    found.into_iter().into_group_map().into_iter().collect()
}
