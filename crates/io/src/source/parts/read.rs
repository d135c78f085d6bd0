//! The passes over a table's parts that give its columns.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::{Itertools, izip};
use rustc_hash::FxHashMap;
use skywander_query::table::Column;
use skywander_query::table::build::{Conventions, Declared, RawColumn, RawTable, Wanted};

use super::join::{Piece, join, join_as_text};
use super::open::{Part, Parts};
use crate::Advanced;
use crate::error::{Fault, ReadError};
use crate::limits::{Limit, MAX_ROWS};

type Unreadable = Arc<dyn std::error::Error + Send + Sync>;

/// What one part has of the wanted columns.
struct Found {
    /// By their positions in the whole table, each with whether it must stay text.
    columns: FxHashMap<usize, (RawColumn, bool)>,
    /// All else that was read.
    table: RawTable,
}

#[derive(Debug, thiserror::Error)]
#[error("in {part}, {cause}")]
struct UnreadablePiece {
    part: String,
    cause: Unreadable,
}

impl Parts {
    /// Takes one pass, and another for the columns that are text in only some parts.
    pub fn read(
        &self,
        wanted: &mut [Wanted],
        conventions: &Conventions,
        advanced: Advanced,
    ) -> Result<RawTable, ReadError> {
        let mut found = self.read_each(wanted, conventions, advanced)?;
        let rows = found.iter().map(|it| it.table.rows).collect_vec();
        let mut table = RawTable {
            rows: rows.iter().sum(),
            notes: self.notes(found.iter().map(|it| &it.table)),
            parts: self.files().into_iter().zip(rows.iter().copied()).collect(),
            ..RawTable::default()
        };
        if table.rows > MAX_ROWS {
            return Err(Fault::TooLarge(Limit::Rows).in_file(&self.parts[0].origin));
        }
        let mut joined = FxHashMap::default();
        let mut mixed = Vec::new();
        for wanted in &mut *wanted {
            let position = wanted.position;
            table.declared.extend(self.common_order(position, &found));
            let pieces = self.take_pieces(wanted, &mut found);
            match pieces.map(|it| self.join_if_whole(&it)).transpose() {
                Some(column) => joined.extend([(position, column)]),
                None => mixed.push(Wanted {
                    position,
                    as_text: true,
                }),
            }
        }
        if !mixed.is_empty() {
            let mut found = self.read_each(&mixed, conventions, &|_| ())?;
            for wanted in &mut mixed {
                let pieces = self.take_pieces(wanted, &mut found);
                joined.insert(wanted.position, pieces.map(|it| join_as_text(&it)));
            }
        }
        table.columns = wanted
            .iter()
            .filter_map(|it| joined.remove(&it.position))
            .collect();
        Ok(table)
    }

    /// `None` if they meet only in text, and the numbers of a text file have lost their spelling.
    fn join_if_whole(&self, pieces: &[Piece]) -> Option<Column> {
        join(pieces).or_else(|| (!self.first.format.is_text()).then(|| join_as_text(pieces)))
    }

    fn read_each(
        &self,
        wanted: &[Wanted],
        conventions: &Conventions,
        advanced: Advanced,
    ) -> Result<Vec<Found>, ReadError> {
        let parts_read = AtomicUsize::new(0);
        let found = self.for_each_part(|_, part| {
            let found = self.read_part(part, wanted, conventions)?;
            let done = parts_read.fetch_add(1, Ordering::Relaxed) + 1;
            advanced(done as f64 / self.parts.len() as f64);
            Ok(found)
        })?;
        self.require_rows(&found.iter().map(|it| it.table.rows).collect_vec())?;
        Ok(found)
    }

    fn read_part(
        &self,
        part: &Part,
        wanted: &[Wanted],
        conventions: &Conventions,
    ) -> Result<Found, ReadError> {
        let in_file = |it: &Wanted| {
            let position = part.own(it.position)?;
            Some((it.position, Wanted { position, ..*it }))
        };
        let (positions, mut own): (Vec<_>, Vec<_>) = wanted.iter().filter_map(in_file).unzip();
        let source = part.reopen(&self.options)?;
        let mut table = source.load_raw_with(&mut own, conventions, &|_| ())?;
        let columns = izip!(positions, std::mem::take(&mut table.columns), own)
            .map(|(position, column, own)| (position, (column, own.as_text)))
            .collect();
        Ok(Found { columns, table })
    }

    /// One from each part. The column stays text if it does in any of them.
    fn take_pieces(
        &self,
        wanted: &mut Wanted,
        found: &mut [Found],
    ) -> Result<Vec<Piece>, Unreadable> {
        let in_paths = self.in_paths(wanted.position, wanted.as_text);
        let mut pieces = Vec::new();
        for (index, (part, found)) in self.parts.iter().zip(found).enumerate() {
            pieces.push(match found.columns.remove(&wanted.position) {
                None => Piece::repeating(in_paths.value(index), found.table.rows),
                Some((Ok(column), as_text)) => {
                    wanted.as_text |= as_text;
                    Piece::Column(column)
                }
                Some((Err(cause), _)) => {
                    let part = part.origin.clone();
                    return Err(Arc::new(UnreadablePiece { part, cause }));
                }
            });
        }
        Ok(pieces)
    }

    /// The order of the column's categories, if every part that has rows of it declares the same.
    fn common_order(&self, position: usize, found: &[Found]) -> Option<(usize, Declared)> {
        let orders = self.parts.iter().zip(found).filter_map(|(part, found)| {
            let own = part.own(position).filter(|_| found.table.rows > 0)?;
            Some(
                found
                    .table
                    .declared
                    .iter()
                    .find(|(at, _)| *at == own)
                    .map(|(_, it)| it),
            )
        });
        Some((position, orders.dedup().exactly_one().ok()??.clone()))
    }
}
