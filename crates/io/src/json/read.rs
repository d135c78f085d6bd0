//! An opened file, and the passes over it that give its columns or its rows.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use skywander_query::table::Text;
use skywander_query::table::build::{Dictionary, RawTable, Wanted};

use super::exact::exact_column;
use super::lines::scan;
use super::members::Members;
use super::tokens::{spelling, to_column, to_text};
use crate::Advanced;
use crate::error::Fault;
use crate::exact::{EVIDENCE_ROWS, ExactColumn};
use crate::limits::{Limit, MAX_COLUMNS, max_typed_column_bytes};
use crate::storage::Storage;

pub struct JsonLines {
    storage: Storage,
    /// In the order of their first appearance.
    pub names: Vec<String>,
    pub rows: usize,
}

impl JsonLines {
    /// Takes a pass, since a key may first appear on the last line.
    pub fn open(storage: Storage) -> Result<Self, Fault> {
        let keys_of = |rows: &[Members]| -> Vec<(String, bool)> {
            let mut seen = FxHashSet::default();
            (rows.iter().flat_map(|row| &row.0))
                .map(|(key, token)| (key, *token != "null"))
                .filter(|key| seen.insert(*key))
                .map(|(key, has_value)| (key.to_string(), has_value))
                .collect()
        };
        let mut names = Vec::new();
        let mut have_values = FxHashMap::default();
        let rows = scan(&storage, keys_of, |keys, _| {
            for (key, has_value) in keys {
                *have_values.entry(key).or_insert_with_key(|key| {
                    names.push(key.clone());
                    false
                }) |= has_value;
            }
            if names.len() > MAX_COLUMNS {
                return Err(Fault::TooLarge(Limit::TypedColumns));
            }
            Ok(())
        })?;
        // Where `size` is null in place of an object, it is `size.width` that has no value.
        let objects: FxHashSet<&str> = (have_values.keys())
            .flat_map(|name| name.match_indices('.').map(|(dot, _)| &name[..dot]))
            .collect();
        names.retain(|name| have_values[name] || !objects.contains(name.as_str()));
        Ok(Self {
            storage,
            names,
            rows,
        })
    }

    pub fn read(&self, wanted: &[Wanted], advanced: Advanced) -> Result<RawTable, Fault> {
        let positions = wanted.iter().map(|it| it.position).collect_vec();
        let columns = (self
            .tokens(&positions, advanced)?
            .into_par_iter()
            .zip(wanted))
        .map(|(tokens, it)| {
            Ok(if it.as_text {
                to_text(tokens)
            } else {
                to_column(tokens)
            })
        });
        Ok(RawTable {
            rows: self.rows,
            columns: columns.collect(),
            ..RawTable::default()
        })
    }

    /// The cells of `rows`, which must be sorted. Rows past the end are not there.
    pub fn cells_of(&self, rows: &[usize]) -> Result<Vec<Vec<String>>, Fault> {
        let columns = self.tokens(&Vec::from_iter(0..self.names.len()), &|_| ())?;
        let cell = |column: &Text, row| spelling(column.word(row).unwrap_or_default()).into_owned();
        let row = |row: &usize| columns.iter().map(|it| cell(it, *row)).collect();
        Ok(rows
            .iter()
            .filter(|row| **row < self.rows)
            .map(row)
            .collect())
    }

    /// `rows` must be in the file.
    pub fn exact_columns(
        &self,
        positions: &[usize],
        rows: &[usize],
    ) -> Result<Vec<ExactColumn>, Fault> {
        let column = |(position, all): (&usize, Text)| {
            let evidence = all
                .words
                .iter()
                .take(EVIDENCE_ROWS)
                .map(|it| Some(it.as_str()));
            let tokens = rows.iter().map(|row| all.word(*row)).chain(evidence);
            let mut column = exact_column(&self.names[*position], &tokens.collect_vec());
            column.pick(&Vec::from_iter(0..rows.len()));
            column
        };
        Ok(positions
            .iter()
            .zip(self.tokens(positions, &|_| ())?)
            .map(column)
            .collect())
    }

    /// Of the columns at those positions. A key that is missing is as null.
    fn tokens(&self, positions: &[usize], advanced: Advanced) -> Result<Vec<Text>, Fault> {
        // A line pays only for the keys that it has, and a column for every line.
        let max_bytes = max_typed_column_bytes(self.storage.length());
        if positions.len() as u64 * self.rows as u64 * 8 > max_bytes {
            return Err(Fault::TooLarge(Limit::SparseKeys));
        }
        let places: FxHashMap<&str, usize> =
            (positions.iter().map(|it| self.names[*it].as_str()).zip(0..)).collect();
        let pieces_of = |rows: &[Members]| -> Vec<Dictionary> {
            let mut columns = vec![vec![None; rows.len()]; places.len()];
            for (row, members) in rows.iter().enumerate() {
                for (key, token) in members.0.iter().filter(|(_, token)| *token != "null") {
                    if let Some(place) = places.get(&**key) {
                        columns[*place][row] = Some(*token);
                    }
                }
            }
            columns
                .into_iter()
                .map(|it| Dictionary::of(it.into_iter()))
                .collect()
        };
        let mut columns = positions
            .iter()
            .map(|_| Dictionary::default())
            .collect_vec();
        let rows = scan(&self.storage, pieces_of, |pieces, share| {
            for (column, piece) in columns.iter_mut().zip(pieces) {
                column.append(piece);
            }
            advanced(share);
            Ok(())
        })?;
        if rows != self.rows {
            return Err(Fault::Changed);
        }
        Ok(columns.into_par_iter().map(Dictionary::finish).collect())
    }
}
