//! Some rows of a Parquet file, with their very values. Only their row groups are decoded.

use base64::prelude::{BASE64_STANDARD, Engine};
use itertools::Itertools;
use polars_arrow::array::ArrayRef;
use polars_arrow::datatypes::{ArrowDataType as Arrow, ArrowSchema, Field, TimeUnit};
use polars_arrow::io::ipc::read::deserialize_schema;
use polars_parquet::read::schema::parquet_to_arrow_schema;
use polars_parquet::read::{PhysicalType, RowGroupMetadata, column_iter_to_arrays};
use rayon::prelude::*;
use serde_json::Value as Json;

use super::categories;
use super::declared::arrow_field;
use super::export::ARROW_SCHEMA_KEY;
use super::plain_types::{only_in_parquet, refined};
use super::read::{Chunk, Failure, Parquet, Size};
use super::schema::{Leaf, count_leaves};
use crate::error::{ColumnFault, Damage, Fault};
use crate::exact::{Cell, ExactColumn, Original, PANDAS_SCHEMA_KEY, cell_at, plain_field};
use crate::frame::Meaning;
use crate::panics::catch_panic;

/// What Arrow and pandas noted of the columns.
pub struct OtherSchemas {
    arrow: Option<ArrowSchema>,
    pandas: Option<Json>,
}

impl Parquet {
    /// `rows` must be sorted, distinct and in the file.
    pub fn exact_columns(
        &self,
        positions: &[usize],
        rows: &[usize],
    ) -> Result<Vec<ExactColumn>, Fault> {
        let others = self.other_schemas();
        let column = |position| {
            let found = self.exact_column(position, rows, &others)?;
            found.map_err(|cause| Fault::of_column(&self.names()[position], cause))
        };
        let columns: Vec<_> = positions.par_iter().copied().map(column).collect();
        columns.into_iter().collect()
    }

    /// Of each column that has one value in each row, from the footer alone.
    pub fn plain_types(&self) -> Vec<Option<Arrow>> {
        let others = self.other_schemas();
        let plain = |leaf: &Leaf| {
            if let Meaning::Nothing = leaf.meaning {
                return Some(Arrow::Null);
            }
            let name = &leaf.stored.field_info.name;
            let in_arrow = others.arrow.as_ref().and_then(|it| it.get(name));
            let decoded = Field::new(name.clone(), leaf.decoded.clone(), true);
            Some(refined(plain_field(&decoded)?.dtype, None, in_arrow))
        };
        (self.schema.columns.iter())
            .map(|it| plain(it.as_ref().ok()?))
            .collect()
    }

    pub(super) fn other_schemas(&self) -> OtherSchemas {
        let note = |key: &str| {
            let mut notes = self.metadata.key_value_metadata().iter().flatten();
            notes.find(|note| note.key == key)?.value.as_ref()
        };
        // polars' own function for this changes the types to those that it works with.
        let arrow = || {
            let framed = BASE64_STANDARD.decode(note(ARROW_SCHEMA_KEY)?).ok()?;
            let message = if framed.starts_with(&[0xff; 4]) {
                framed.get(8..)?
            } else {
                &framed
            };
            Some(deserialize_schema(message).ok()?.0)
        };
        OtherSchemas {
            arrow: catch_panic(arrow).flatten(),
            pandas: note(PANDAS_SCHEMA_KEY).and_then(|it| serde_json::from_str(it).ok()),
        }
    }

    pub(super) fn exact_column(
        &self,
        position: usize,
        rows: &[usize],
        others: &OtherSchemas,
    ) -> Result<Result<ExactColumn, ColumnFault>, Fault> {
        Failure::told_apart(|| self.read_exactly(position, rows, others))
    }

    fn read_exactly(
        &self,
        position: usize,
        rows: &[usize],
        others: &OtherSchemas,
    ) -> Result<ExactColumn, Failure> {
        let stored = &self.metadata.schema().fields()[position];
        let leaf = self.schema.columns[position].as_ref().ok();
        let in_arrow = others.arrow.as_ref().and_then(|it| it.get(stored.name()));
        let declared = parquet_to_arrow_schema(std::slice::from_ref(stored));
        let declared = declared.iter_values().next().ok_or(ColumnFault::BadPages)?;
        let mut decoded = declared.clone();
        if let Some(leaf) = leaf {
            decoded.dtype = leaf.decoded.clone();
        }
        let mut cells = self.cells_at(position, &decoded, rows)?;
        // polars gives the greatest integer for an INT96 past the years that nanoseconds span.
        let is_int96 = leaf.is_some_and(|it| it.stored.physical_type == PhysicalType::Int96);
        if is_int96 && cells.contains(&Cell::Integer(i64::MAX.into())) {
            decoded.dtype = Arrow::Timestamp(TimeUnit::Microsecond, None);
            cells = self.cells_at(position, &decoded, rows)?;
        }

        let unsupported = || ColumnFault::UnsupportedType {
            dtype: "which has intervals in it or too many digits".to_owned(),
        };
        let plain = plain_field(&decoded).ok_or_else(unsupported)?.dtype;
        let dtype = match leaf.and_then(|leaf| only_in_parquet(leaf, &declared.dtype)) {
            Some(dtype) => dtype,
            None => refined(plain, Some(stored), in_arrow),
        };
        let mut column = ExactColumn::new(stored.name(), dtype, cells);
        column.original = Original {
            in_arrow: in_arrow.cloned().or_else(|| required(&column, declared)),
            in_parquet: Some(stored.clone()),
            in_pandas: Original::entry_for(stored.name(), others.pandas.as_ref()),
            categories: None,
        };
        if let Some(leaf) = leaf {
            self.add_categories(&mut column, leaf)?;
        }
        Ok(column)
    }

    fn cells_at(
        &self,
        position: usize,
        field: &Field,
        rows: &[usize],
    ) -> Result<Vec<Cell>, Failure> {
        let mut cells = Vec::with_capacity(rows.len());
        let mut size = Size::default();
        let mut first_row = 0;
        for group in &self.metadata.row_groups {
            let end = first_row + group.num_rows();
            let mut wanted = rows[cells.len()..]
                .iter()
                .take_while(|row| **row < end)
                .peekable();
            if wanted.peek().is_some() {
                for array in self.decode_group(position, field, group, &mut size)? {
                    while let Some(row) = wanted.next_if(|row| **row < first_row + array.len()) {
                        cells.push(cell_at(&*array, row - first_row));
                    }
                    first_row += array.len();
                }
                if first_row != end {
                    return Err(ColumnFault::BadPages.into());
                }
            }
            first_row = end;
        }
        Ok(cells)
    }

    fn decode_group(
        &self,
        position: usize,
        field: &Field,
        group: &RowGroupMetadata,
        size: &mut Size,
    ) -> Result<Vec<ArrayRef>, Failure> {
        let schema = self.metadata.schema();
        let first_leaf: usize = schema.fields()[..position].iter().map(count_leaves).sum();
        let leaves = first_leaf..first_leaf + count_leaves(&schema.fields()[position]);
        let mut pages = Vec::new();
        for index in leaves.clone() {
            let chunks = self.checked_chunks(index, std::slice::from_ref(group), size)?;
            pages.extend(chunks.iter().map(Chunk::pages));
        }
        let types = schema.columns()[leaves]
            .iter()
            .map(|it| &it.descriptor.primitive_type);
        let decoded = column_iter_to_arrays(pages, types.collect(), field.clone(), None);
        let report = |cause| Damage::Parquet {
            report: format!("{cause}"),
        };
        Ok(decoded.map_err(report)?.0)
    }

    fn add_categories(&self, column: &mut ExactColumn, leaf: &Leaf) -> Result<(), Failure> {
        let (Some(field), Meaning::Text) = (&mut column.original.in_arrow, leaf.meaning) else {
            return Ok(());
        };
        if !matches!(field.dtype, Arrow::Dictionary(..)) {
            return Ok(());
        }
        let groups = &self.metadata.row_groups;
        let chunks = self.checked_chunks(leaf.index, groups, &mut Size::default())?;
        let pages = || chunks.iter().map(Chunk::pages);
        let levels =
            (leaf.in_arrow.as_ref()).and_then(|it| categories::levels(it, &self.metadata, pages()));
        // An order that is not known must not be passed off as the order of first appearance.
        if let Arrow::Dictionary(_, _, is_ordered) = &mut field.dtype {
            *is_ordered &= levels.is_some();
        }
        let listed = levels.unwrap_or_else(|| pages().filter_map(categories::dictionary).concat());
        let in_cells = column.cells.iter().filter_map(|cell| match cell {
            Cell::Text(word) => Some(word),
            _ => None,
        });
        column.original.categories =
            Some(listed.iter().chain(in_cells).unique().cloned().collect());
        Ok(())
    }
}

/// The field that keeps a column without nulls so, in a file that has no schema for Arrow.
fn required(column: &ExactColumn, declared: &Field) -> Option<Field> {
    let field = Field::new(declared.name.clone(), column.dtype.clone(), false);
    (!declared.is_nullable).then(|| arrow_field(&field, None))
}
