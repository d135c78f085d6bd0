//! The passes over a table's parts that give whole rows.

use itertools::Itertools;
use polars_arrow::datatypes::ArrowDataType;
use skywander_query::table::Kind;
use skywander_query::table::build::{Conventions, RawTable, TableBuilder};

use super::join_exact::join_exact;
use super::open::{Part, Parts};
use super::widening::type_in_use;
use crate::error::ReadError;
use crate::exact::{Cell, EVIDENCE_ROWS, ExactColumn, Original, column_of_text};

impl Parts {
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
            let in_paths = self.exact_in_paths(position);
            let piece = |(index, part): (usize, &Part)| {
                let rows = by_part[index].len();
                match (
                    part.own(position).and_then(|_| found[index].next()),
                    &in_paths,
                ) {
                    (Some(own), _) => own,
                    (None, Some(all)) if all.cells[index] != Cell::Null => {
                        all.repeated(index, rows)
                    }
                    (None, _) => ExactColumn::of_nulls(name, rows),
                }
            };
            let mut pieces = self.parts.iter().enumerate().map(piece).collect_vec();
            self.forget_unused_types(position, &mut pieces)?;
            Ok(join_exact(name, pieces))
        };
        positions.iter().map(column).collect()
    }

    /// One row for each part, typed as the table has it. `None` if the column is no partition.
    fn exact_in_paths(&self, position: usize) -> Option<ExactColumn> {
        let words = || self.parts.iter().map(|part| part.in_path(position));
        words().flatten().next()?;
        let name = &self.names[position];
        let builder =
            TableBuilder::for_typed("", &[name], self.first.builder.conventions().clone());
        let wanted = builder.all_columns();
        let rows = self.parts.len();
        let columns = vec![Ok(self.in_paths(position, wanted[0].as_text))];
        let table = builder.build(
            &wanted,
            RawTable {
                rows,
                columns,
                ..RawTable::default()
            },
        );
        let column = table.column(0).ok()?;
        if column.kind() != Kind::Time {
            return Some(ExactColumn::of_result(name, &column));
        }
        let spelt = words().map(|it| it.unwrap_or_default().to_owned());
        Some(column_of_text(
            &table,
            0,
            &Vec::from_iter(0..rows),
            spelt.collect(),
        ))
    }

    /// Writers make up a type for a column of nulls, or for the items of empty lists. Where the
    /// parts differ, such a type has no say.
    fn forget_unused_types(
        &self,
        position: usize,
        pieces: &mut [ExactColumn],
    ) -> Result<(), ReadError> {
        let dtypes = pieces.iter().map(|it| &it.dtype);
        if dtypes.filter(|it| **it != ArrowDataType::Null).all_equal() {
            return Ok(());
        }
        let in_use = self.for_each_part(|index, part| {
            let declared = &pieces[index].dtype;
            let mut in_use = type_in_use(&pieces[index]);
            let Some(own) = part.own(position) else {
                return Ok(declared.clone());
            };
            // The rows that are not written count too. The first of them mostly settle it.
            let all = self.rows.get().map_or(0, |rows| rows[index]);
            for rows in [all.min(EVIDENCE_ROWS), all].into_iter().dedup() {
                if in_use != *declared {
                    let source = part.reopen(&self.options)?;
                    in_use = type_in_use(&source.exact_column(own, &Vec::from_iter(0..rows))?);
                }
            }
            Ok(in_use)
        })?;
        for (piece, in_use) in pieces.iter_mut().zip(in_use) {
            if piece.dtype != in_use {
                piece.dtype = in_use;
                piece.original = Original::default();
            }
        }
        Ok(())
    }
}
