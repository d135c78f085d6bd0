//! Rows of a file with all their cells, to show them or to write them out again.

use itertools::Itertools;

use crate::error::{Fault, ReadError};
use crate::exact::{EVIDENCE_ROWS, ExactColumn, Speller, column_of_text};
use crate::source::{Format, Source};

impl Source {
    /// Those rows, counted from 0 as in a table, with every cell as the file spells it. Takes a pass
    /// over the file.
    pub fn rows(&self, rows: &[usize]) -> Result<Vec<Vec<String>>, ReadError> {
        let sorted = sorted(rows);
        let found = match &self.format {
            Format::Text(file, _) | Format::Sheet(file, _) => file.cells_of(&sorted),
            Format::Parquet(file) => file.cells_of(&sorted),
            Format::Ipc(file) => Ok(file.cells_of(&sorted)),
            Format::JsonLines(file) => file.cells_of(&sorted),
            Format::Held(_) => Ok(spelt_rows(&self.exact_rows(&sorted)?, sorted.len())),
            Format::Parts(parts) => Ok(parts.cells_of(&sorted)?),
        };
        let found = found.map_err(|fault| fault.in_file(self.builder.origin()))?;
        self.require_all(&sorted, found.len())?;
        if sorted == rows {
            return Ok(found);
        }
        Ok(places(rows, &sorted)
            .map(|place| found[place].clone())
            .collect())
    }

    /// Those rows, counted as for [`Self::rows`], with the file's own values and types.
    pub fn exact_rows(&self, rows: &[usize]) -> Result<Vec<ExactColumn>, ReadError> {
        self.exact_columns(&Vec::from_iter(0..self.names().len()), rows)
    }

    /// As [`Self::exact_rows`], for one column.
    pub fn exact_column(&self, position: usize, rows: &[usize]) -> Result<ExactColumn, ReadError> {
        if position >= self.names().len() {
            return Err(Fault::Changed.in_file(self.builder.origin()));
        }
        Ok(self.exact_columns(&[position], rows)?.remove(0))
    }

    pub(crate) fn exact_columns(
        &self,
        positions: &[usize],
        rows: &[usize],
    ) -> Result<Vec<ExactColumn>, ReadError> {
        let mut read = sorted(rows);
        let within = |count: usize| &read[..read.partition_point(|row| *row < count)];
        let columns = match &self.format {
            Format::Parquet(file) => file.exact_columns(positions, within(file.rows())),
            Format::Ipc(file) => file.exact_columns(positions, within(file.rows)),
            Format::JsonLines(file) => file.exact_columns(positions, within(file.rows)),
            Format::Held(held) => held.exact_columns(positions, within(held.rows)),
            Format::Parts(parts) if !self.format.is_text() => {
                Ok(parts.exact_columns(positions, &read)?)
            }
            Format::Text(..) | Format::Sheet(..) | Format::Parts(_) => {
                Ok(self.exact_text(positions, &mut read)?)
            }
        };
        let mut columns = columns.map_err(|fault| fault.in_file(self.builder.origin()))?;
        self.require_all(&read, columns.first().map_or(read.len(), ExactColumn::rows))?;
        let places = places(rows, &read).collect_vec();
        for (column, position) in columns.iter_mut().zip(positions) {
            column.name.clone_from(&self.names()[*position]);
            if read != rows {
                column.pick(&places);
            }
        }
        Ok(columns)
    }

    /// Adds the rows that are evidence of the types to the sorted `rows`.
    fn exact_text(
        &self,
        positions: &[usize],
        rows: &mut Vec<usize>,
    ) -> Result<Vec<ExactColumn>, ReadError> {
        let table = self.read(&positions.iter().map(|it| &self.names()[*it]).collect_vec())?;
        let evidence = 0..table.rows.min(EVIDENCE_ROWS);
        *rows = evidence.merge(rows.iter().copied()).dedup().collect();
        let mut spelt = self.rows(rows)?;
        let column = |&position: &usize| {
            let cells = spelt
                .iter_mut()
                .map(|row| std::mem::take(&mut row[position]));
            column_of_text(&table, position, rows, cells.collect())
        };
        Ok(positions.iter().map(column).collect())
    }

    /// A reader leaves out the rows that lie past its end.
    fn require_all(&self, sorted: &[usize], found: usize) -> Result<(), ReadError> {
        match sorted.get(found) {
            None => Ok(()),
            Some(&past_the_end) => Err(ReadError::Changed {
                file: self.builder.origin().to_owned(),
                row: Some(past_the_end),
            }),
        }
    }
}

fn spelt_rows(columns: &[ExactColumn], rows: usize) -> Vec<Vec<String>> {
    let spellers = columns.iter().map(Speller::of).collect_vec();
    let cells = |row| {
        spellers
            .iter()
            .map(|it| it.cell(row).into_owned())
            .collect()
    };
    (0..rows).map(cells).collect()
}

/// Each row once.
fn sorted(rows: &[usize]) -> Vec<usize> {
    rows.iter().copied().sorted_unstable().dedup().collect()
}

/// Where each of the `rows` is among the `sorted` ones.
fn places(rows: &[usize], sorted: &[usize]) -> impl Iterator<Item = usize> {
    (rows.iter()).map(|row| sorted.partition_point(|earlier| earlier < row))
}
