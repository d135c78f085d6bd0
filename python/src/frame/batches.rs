//! Cuts columns into pieces and batches, whatever their types are.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use polars_arrow::array::{ArrayRef, DictionaryArray, DictionaryKey, new_empty_array};
use polars_arrow::compute::concatenate::concatenate;
use polars_arrow::datatypes::{ArrowDataType as Arrow, ArrowSchema, PhysicalType};
use polars_arrow::io::ipc::write::{StreamWriter, WriteOptions};
use polars_arrow::match_integer_type;
use polars_arrow::record_batch::RecordBatchT;
use skywander::binding::ArrowColumn;
use skywander::polars::prelude::PolarsResult;

use super::opaque::held_type;

/// A column's pieces, by row.
struct Pieces<'a> {
    arrays: &'a [ArrayRef],
    /// For each, the row after its last.
    ends: Vec<usize>,
}

impl<'a> Pieces<'a> {
    fn of(column: &'a ArrowColumn) -> Self {
        let add = |end: &mut usize, piece: &ArrayRef| {
            *end += piece.len();
            Some(*end)
        };
        Self {
            arrays: &column.pieces,
            ends: column.pieces.iter().scan(0, add).collect(),
        }
    }

    fn index_of(&self, row: usize) -> usize {
        self.ends.partition_point(|end| *end <= row)
    }

    /// The rows must lie in one piece. Nothing is copied.
    fn slice(&self, first: usize, count: usize) -> ArrayRef {
        let index = self.index_of(first);
        let start = self.ends[index] - self.arrays[index].len();
        self.arrays[index].sliced(first - start, count)
    }
}

/// Those rows, in that order, with the column's own type.
pub fn take(column: &ArrowColumn, rows: &[i64]) -> ArrowColumn {
    let all = Pieces::of(column);
    let follows =
        |a: &i64, b: &i64| a + 1 == *b && all.index_of(*a as usize) == all.index_of(*b as usize);
    let runs = rows.chunk_by(follows);
    let mut pieces = runs
        .map(|run| all.slice(run[0] as usize, run.len()))
        .collect_vec();
    if pieces.is_empty() {
        pieces.push(new_empty_array(held_type(&column.field.dtype)));
    } else if let Some(joined) = joined(&pieces) {
        pieces = vec![joined];
    }
    let field = column.field.clone();
    ArrowColumn { field, pieces }
}

/// As one array, where that can be done. There is at least one piece.
fn joined(pieces: &[ArrayRef]) -> Option<ArrayRef> {
    let dtype = pieces[0].dtype();
    if let PhysicalType::Dictionary(key) = dtype.to_physical_type() {
        return match_integer_type!(key, |$K| joined_keys::<$K>(pieces));
    }
    let all = pieces.iter().map(|it| &**it).collect_vec();
    can_be_joined(dtype).then(|| concatenate(&all).ok())?
}

/// If all have the same values, as those of an enum do.
fn joined_keys<K: DictionaryKey>(pieces: &[ArrayRef]) -> Option<ArrayRef> {
    let all: Vec<&DictionaryArray<K>> = pieces
        .iter()
        .filter_map(|it| it.as_any().downcast_ref())
        .collect();
    let values = all.iter().map(|it| it.values()).all_equal_value().ok()?;
    let keys = all
        .iter()
        .flat_map(|it| it.keys().iter().map(|key| key.copied()));
    let joined =
        DictionaryArray::try_new(pieces[0].dtype().clone(), keys.collect(), values.clone());
    Some(joined.ok()?.boxed())
}

/// polars panics on the other types.
fn can_be_joined(dtype: &Arrow) -> bool {
    match dtype.to_storage() {
        Arrow::Dictionary(..) | Arrow::Map(..) => false,
        Arrow::List(item) | Arrow::LargeList(item) | Arrow::FixedSizeList(item, _) => {
            can_be_joined(&item.dtype)
        }
        Arrow::Struct(fields) => fields.iter().all(|it| can_be_joined(&it.dtype)),
        _ => true,
    }
}

/// The number of rows in each batch, and its slice of each column. A batch ends where any piece does.
pub fn batches(columns: &[ArrowColumn]) -> Vec<(usize, Vec<ArrayRef>)> {
    let columns = columns.iter().map(Pieces::of).collect_vec();
    let ends = columns.iter().flat_map(|it| it.ends.iter().copied());
    let borders = ends.chain([0]).sorted_unstable().dedup();
    let batch = |(first, end)| {
        (
            end - first,
            columns
                .iter()
                .map(|it| it.slice(first, end - first))
                .collect(),
        )
    };
    borders.tuple_windows().map(batch).collect()
}

/// Their names must differ.
pub fn write(path: &Path, columns: &[ArrowColumn]) -> PolarsResult<()> {
    let schema: Arc<ArrowSchema> = Arc::new(columns.iter().map(|it| it.field.clone()).collect());
    let file = BufWriter::new(File::create(path)?);
    let mut writer = StreamWriter::new(file, WriteOptions { compression: None });
    writer.start(&schema, None)?;
    for (rows, arrays) in batches(columns) {
        writer.write(&RecordBatchT::try_new(rows, schema.clone(), arrays)?, None)?;
    }
    writer.finish()?;
    Ok(writer.into_inner().flush()?)
}
