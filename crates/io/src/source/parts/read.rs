//! The passes over a table's parts that give its columns or its rows.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::{Itertools, izip};
use rayon::prelude::*;
use skywander_query::table::build::{Conventions, Declared, RawColumn, RawTable, Wanted};
use skywander_query::table::{Column, Text};

use super::join::{Piece, join, join_as_text};
use super::join_exact::join_exact;
use super::open::{Part, Parts, Place};
use super::partitions::typed;
use crate::Advanced;
use crate::error::{Fault, ReadError};
use crate::exact::{Cell, ExactColumn};
use crate::limits::{Limit, MAX_ROWS};

/// What one part has of the wanted columns.
struct Found {
    /// Of those that are in its file.
    wanted: Vec<Wanted>,
    /// Its columns are taken one by one, from the end.
    table: RawTable,
}

#[derive(Debug, thiserror::Error)]
#[error("in {part}, {cause}")]
struct UnreadablePiece {
    part: String,
    cause: Arc<dyn std::error::Error + Send + Sync>,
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
        self.require_rows(&rows)?;
        let mut mixed = Vec::new();
        let mut columns = Vec::new();
        for wanted in wanted.iter_mut().rev() {
            table
                .declared
                .extend(self.common_order(wanted.position, &found));
            columns.push(match self.take_pieces(wanted, &mut found) {
                Err(cause) => Some(Err(cause)),
                Ok(pieces) => match join(&pieces) {
                    Some(column) => Some(Ok(column)),
                    // The numbers of a text file have lost their spelling.
                    None if self.first.format.is_text() => None,
                    None => Some(Ok(join_as_text(&pieces))),
                },
            });
            if let Some(None) = columns.last() {
                mixed.insert(
                    0,
                    Wanted {
                        as_text: true,
                        ..*wanted
                    },
                );
            }
        }
        let mut texts = self.read_as_text(&mut mixed, conventions)?.into_iter();
        let columns = columns
            .into_iter()
            .rev()
            .filter_map(|it| it.or_else(|| texts.next()));
        table.columns = columns.collect();
        Ok(table)
    }

    fn read_as_text(
        &self,
        wanted: &mut [Wanted],
        conventions: &Conventions,
    ) -> Result<Vec<RawColumn>, ReadError> {
        if wanted.is_empty() {
            return Ok(Vec::new());
        }
        let mut found = self.read_each(wanted, conventions, &|_| ())?;
        self.require_rows(&found.iter().map(|it| it.table.rows).collect_vec())?;
        let column = |it| Ok(join_as_text(&self.take_pieces(it, &mut found)?));
        let mut columns = wanted.iter_mut().rev().map(column).collect_vec();
        columns.reverse();
        Ok(columns)
    }

    fn read_each(
        &self,
        wanted: &[Wanted],
        conventions: &Conventions,
        advanced: Advanced,
    ) -> Result<Vec<Found>, ReadError> {
        let parts_read = AtomicUsize::new(0);
        self.for_each_part(|_, part| {
            let own = |it: &Wanted| {
                Some(Wanted {
                    position: part.own(it.position)?,
                    ..*it
                })
            };
            let mut wanted = wanted.iter().filter_map(own).collect_vec();
            let source = part.reopen(&self.options)?;
            let table = source.load_raw_with(&mut wanted, conventions, &|_| ())?;
            advanced(
                (parts_read.fetch_add(1, Ordering::Relaxed) + 1) as f64 / self.parts.len() as f64,
            );
            Ok(Found { wanted, table })
        })
    }

    /// The error is that of the first part that has one.
    fn for_each_part<T: Send>(
        &self,
        read: impl Fn(usize, &Part) -> Result<T, ReadError> + Sync,
    ) -> Result<Vec<T>, ReadError> {
        let each = self
            .parts
            .par_iter()
            .enumerate()
            .map(|(index, part)| read(index, part));
        each.collect::<Vec<_>>().into_iter().collect()
    }

    /// Every pass must number the rows alike.
    fn require_rows(&self, rows: &[usize]) -> Result<(), ReadError> {
        let known = self.rows.get_or_init(|| rows.to_vec());
        match izip!(&self.parts, known, rows).find(|(_, known, now)| known != now) {
            Some((part, ..)) => Err(Fault::Changed.in_file(&part.origin)),
            None => Ok(()),
        }
    }

    /// Of the last wanted column that has not been taken. It stays text if it does in any part.
    fn take_pieces(
        &self,
        wanted: &mut Wanted,
        found: &mut [Found],
    ) -> Result<Vec<Piece>, Arc<dyn std::error::Error + Send + Sync>> {
        let in_paths = self.in_paths(wanted.position, wanted.as_text);
        let piece = |(index, (part, found)): (usize, (&Part, &mut Found))| {
            if part.own(wanted.position).is_none() {
                return Ok(Piece::repeating(in_paths.value(index), found.table.rows));
            }
            wanted.as_text |= found.wanted.pop().is_some_and(|it| it.as_text);
            let column = found
                .table
                .columns
                .pop()
                .expect("one for each that is wanted");
            let part = part.origin.clone();
            column
                .map(Piece::Column)
                .map_err(|cause| Arc::new(UnreadablePiece { part, cause }) as _)
        };
        // Every part's piece is taken, even after one that cannot be read.
        let pieces = self
            .parts
            .iter()
            .zip(found)
            .enumerate()
            .map(piece)
            .collect_vec();
        pieces.into_iter().collect()
    }

    /// One row for each part: its value if the column is a partition, and otherwise NULL.
    fn in_paths(&self, position: usize, as_text: bool) -> Column {
        let values: Text = self
            .parts
            .iter()
            .map(|part| part.in_path(position))
            .collect();
        // Among text, they get their type as any cells do.
        if as_text || self.first.format.is_text() {
            Column::Text(values)
        } else {
            typed(values)
        }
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

    /// For each part, those of the sorted `rows` that it has, as it counts them.
    fn rows_by_part(&self, rows: &[usize]) -> Result<Vec<Vec<usize>>, ReadError> {
        if self.rows.get().is_none() {
            self.read(&mut [], &Conventions::default(), &|_| ())?;
        }
        let mut rest = rows;
        let mut first_row = 0;
        let own_rows = |count: &usize| {
            let (own, later) = rest.split_at(rest.partition_point(|row| *row < first_row + count));
            let own = own.iter().map(|row| row - first_row).collect();
            rest = later;
            first_row += count;
            own
        };
        Ok(self
            .rows
            .get()
            .into_iter()
            .flatten()
            .map(own_rows)
            .collect())
    }

    /// The cells of `rows`, which must be sorted. Rows past the end are not there.
    pub fn cells_of(&self, rows: &[usize]) -> Result<Vec<Vec<String>>, ReadError> {
        let by_part = self.rows_by_part(rows)?;
        let found = self.for_each_part(|index, part| {
            if by_part[index].is_empty() {
                return Ok(Vec::new());
            }
            let widened = |mut own: Vec<String>| {
                let cell = |position| match part.own(position) {
                    Some(position) => std::mem::take(&mut own[position]),
                    None => part.in_path(position).unwrap_or_default().to_owned(),
                };
                (0..self.names.len()).map(cell).collect()
            };
            let rows = part.reopen(&self.options)?.rows(&by_part[index])?;
            Ok(rows.into_iter().map(widened).collect())
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// Of parts that declare their types. `rows` must be sorted. Rows past the end are not there.
    pub fn exact_columns(
        &self,
        positions: &[usize],
        rows: &[usize],
    ) -> Result<Vec<ExactColumn>, ReadError> {
        let by_part = self.rows_by_part(rows)?;
        // A part without any of the rows still has a say in the types.
        let mut found = self.for_each_part(|index, part| {
            let own = positions
                .iter()
                .filter_map(|it| part.own(*it))
                .collect_vec();
            let source = part.reopen(&self.options)?;
            Ok(source.exact_columns(&own, &by_part[index])?.into_iter())
        })?;
        let column = |&position: &usize| {
            let name = &self.names[position];
            let in_paths = ExactColumn::of_result(name, &self.in_paths(position, false));
            let piece = |(index, part): (usize, &Part)| {
                let own = part.own(position).and_then(|_| found[index].next());
                own.unwrap_or_else(|| match &in_paths.cells[index] {
                    Cell::Null => ExactColumn::of_nulls(name, by_part[index].len()),
                    cell => {
                        let cells = vec![cell.clone(); by_part[index].len()];
                        ExactColumn::new(name, in_paths.dtype.clone(), cells)
                    }
                })
            };
            join_exact(name, self.parts.iter().enumerate().map(piece).collect())
        };
        Ok(positions.iter().map(column).collect())
    }
}

impl Part {
    /// The position in its file of the column at that `position` of the table.
    fn own(&self, position: usize) -> Option<usize> {
        match self.columns.get(&position)? {
            Place::InFile(own) => Some(*own),
            Place::InPath(_) => None,
        }
    }

    fn in_path(&self, position: usize) -> Option<&str> {
        match self.columns.get(&position)? {
            Place::InFile(_) => None,
            Place::InPath(value) => value.as_deref(),
        }
    }
}
