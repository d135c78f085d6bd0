//! Arrow's arrays that another library holds in memory, such as a data frame of Python.

use polars_arrow::array::{ArrayRef, Utf8Array};
use polars_arrow::datatypes::Field;
use rayon::prelude::*;
use skywander_query::table::Column;
use skywander_query::table::build::{Declared, RawTable, Wanted};

use super::columns::{as_declared, column_with_order, exact_column_of, raw_table};
use crate::error::{ColumnFault, Fault};
use crate::exact::ExactColumn;
use crate::panics::catch_panic;

/// One column, in any number of pieces.
#[derive(Debug, Clone)]
pub struct ArrowColumn {
    pub field: Field,
    /// A decimal of 256 bits may be given as its bytes.
    pub pieces: Vec<ArrayRef>,
}

impl ArrowColumn {
    pub fn new(name: &str, array: ArrayRef) -> Self {
        Self {
            field: Field::new(name.into(), array.dtype().clone(), true),
            pieces: vec![array],
        }
    }

    pub fn of(column: &ExactColumn) -> Self {
        Self::new(&column.name, column.to_array())
    }

    /// Each cell as CSV would have it. `None` for a type that has no spelling, such as a union.
    pub fn as_text(&self) -> Option<Utf8Array<i64>> {
        let pieces = as_declared(&self.field, self.pieces.clone());
        let rows = Vec::from_iter(0..pieces.iter().map(|it| it.len()).sum());
        Some(exact_column_of(&self.field, &pieces, &rows).ok()?.as_text())
    }
}

/// Gives the column at a position, or else the name of its type.
pub type FetchColumn = Box<dyn Fn(usize) -> Result<ArrowColumn, String> + Send + Sync>;

/// Only the columns that are read are ever fetched.
pub struct Held {
    pub names: Vec<String>,
    pub rows: usize,
    pub fetch: FetchColumn,
}

impl Held {
    pub fn read(&self, wanted: &[Wanted]) -> RawTable {
        // Their holder need not expect calls from several threads.
        let fetched = Vec::from_iter(wanted.iter().map(|it| self.fetched(it.position)));
        let found: Vec<_> = fetched.into_par_iter().map(|it| converted(&it?)).collect();
        raw_table(self.rows, wanted, found)
    }

    /// `rows` must be sorted, and in the table.
    pub fn exact_columns(
        &self,
        positions: &[usize],
        rows: &[usize],
    ) -> Result<Vec<ExactColumn>, Fault> {
        let column = |&position: &usize| {
            let found = self.fetched(position);
            let found = found.and_then(|it| exact_column_of(&it.field, &it.pieces, rows));
            found.map_err(|cause| Fault::of_column(&self.names[position], cause))
        };
        positions.iter().map(column).collect()
    }

    fn fetched(&self, position: usize) -> Result<ArrowColumn, ColumnFault> {
        let fetched = (self.fetch)(position);
        let ArrowColumn { field, pieces } =
            fetched.map_err(|dtype| ColumnFault::UnsupportedType { dtype })?;
        let (rows, file_rows) = (pieces.iter().map(|it| it.len()).sum(), self.rows);
        if rows != file_rows {
            return Err(ColumnFault::WrongLength { rows, file_rows });
        }
        let pieces = as_declared(&field, pieces);
        Ok(ArrowColumn { field, pieces })
    }
}

fn converted(column: &ArrowColumn) -> Result<(Column, Option<Declared>), ColumnFault> {
    catch_panic(|| column_with_order(&column.field, &column.pieces)).unwrap_or_else(|| {
        let dtype = format!("{:?}", column.field.dtype);
        Err(ColumnFault::UnsupportedType { dtype })
    })
}
