//! What every pass over a table's parts needs, whether it is for columns or for whole rows.

use itertools::izip;
use rayon::prelude::*;
use skywander_query::table::{Column, Text};

use super::open::{Part, Parts, Place};
use super::partitions::typed;
use crate::error::{Fault, ReadError};

impl Parts {
    /// The error is that of the first part that has one.
    pub(super) fn for_each_part<T: Send>(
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
    pub(super) fn require_rows(&self, rows: &[usize]) -> Result<(), ReadError> {
        let known = self.rows.get_or_init(|| rows.to_vec());
        match izip!(&self.parts, known, rows).find(|(_, known, now)| known != now) {
            Some((part, ..)) => Err(Fault::Changed.in_file(&part.origin)),
            None => Ok(()),
        }
    }

    /// One row for each part: its value if the column is a partition, and otherwise NULL.
    pub(super) fn in_paths(&self, position: usize, as_text: bool) -> Column {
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
}

impl Part {
    /// The position in its file of the column at that `position` of the table.
    pub(super) fn own(&self, position: usize) -> Option<usize> {
        match self.columns.get(&position)? {
            Place::InFile(own) => Some(*own),
            Place::InPath(_) => None,
        }
    }

    pub(super) fn in_path(&self, position: usize) -> Option<&str> {
        match self.columns.get(&position)? {
            Place::InFile(_) => None,
            Place::InPath(value) => value.as_deref(),
        }
    }
}
