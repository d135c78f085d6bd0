//! Writes columns as a Parquet file, with the types that they came with.
//!
//! polars encodes the pages. The types are declared here, three times over: for Parquet, for Arrow
//! (which adds durations, zones and categories), and for pandas (which adds integers with nulls).

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use itertools::{Itertools, izip};
use polars::prelude::PolarsResult;
use polars_arrow::array::{Array, ArrayRef};
use polars_arrow::datatypes::{ArrowDataType as Arrow, ArrowSchema, Field, Metadata};
use polars_arrow::io::ipc::write::{default_ipc_fields, schema_to_bytes};
use polars_parquet::parquet::error::ParquetError;
use polars_parquet::parquet::schema::Repetition;
use polars_parquet::parquet::write::{FileWriter, WriteOptions as FileOptions};
use polars_parquet::write::{
    CompressedPage, CompressionOptions, Compressor, DynIter, DynStreamingIterator, Encoding,
    KeyValue, SchemaDescriptor, StatisticsOptions, Version, WriteOptions, array_to_pages,
    to_leaves, to_nested, to_parquet_leaves, to_parquet_type,
};
use serde_json::json;
use skywander_query::table::cell::plain::MAX_EXACT_INTEGER;

use super::declared::{arrow_field, parquet_type};
use super::write::ROW_GROUP_ROWS;
use crate::exact::{Cell, ExactColumn, PANDAS_SCHEMA_KEY, array_of, dictionary_of, stored_field};
use crate::panics::catch_panic;

/// Who a file says wrote it.
pub const CREATOR: &str = "skywander";
pub const ARROW_SCHEMA_KEY: &str = "ARROW:schema";

const OPTIONS: WriteOptions = WriteOptions {
    // They would follow the order of the stored type, which may not be that of the declared one.
    statistics: StatisticsOptions {
        min_value: false,
        max_value: false,
        distinct_count: false,
        null_count: false,
        binary_statistics_truncate_length: None,
    },
    version: Version::V1,
    // Every build of R's arrow has it.
    compression: CompressionOptions::Snappy,
    data_page_size: None,
};

type Pages = DynStreamingIterator<'static, CompressedPage, ParquetError>;

pub fn export(out: impl Write, columns: &[ExactColumn]) -> io::Result<()> {
    let refusal = || io::Error::other("a column's type cannot be written as Parquet. Write CSV");
    catch_panic(|| write_file(out, columns)).ok_or_else(refusal)?
}

fn write_file(out: impl Write, columns: &[ExactColumn]) -> io::Result<()> {
    let fields = columns.iter().map(field_of).collect_vec();
    let declared = (fields.iter().zip(columns))
        .map(|(field, column)| parquet_type(field, column.original.in_parquet.as_ref()))
        .try_collect()?;
    let options = FileOptions {
        write_statistics: false,
        version: OPTIONS.version,
    };
    let schema = SchemaDescriptor::new("schema".into(), declared);
    let mut file = FileWriter::new(out, schema, options, Some(CREATOR.to_owned()));
    let rows = columns.first().map_or(0, ExactColumn::rows);
    for start in (0..rows).step_by(ROW_GROUP_ROWS) {
        let count = ROW_GROUP_ROWS.min(rows - start);
        let mut chunks = Vec::new();
        for (field, column) in fields.iter().zip(columns) {
            let array = array_for(field, column, &column.cells[start..][..count]);
            chunks.extend(encode(&*array, field).map_err(io::Error::other)?);
        }
        let group = DynIter::new(chunks.into_iter().map(Ok));
        file.write(count as u64, group).map_err(io::Error::other)?;
    }
    let notes = other_schemas(&fields, columns);
    file.end(Some(notes)).map_err(io::Error::other)?;
    Ok(())
}

/// With the column's plain type.
fn field_of(column: &ExactColumn) -> Field {
    let was_nullable = (column.original.in_arrow.as_ref()).is_none_or(|it| it.is_nullable);
    let is_nullable = was_nullable || column.cells.contains(&Cell::Null);
    Field::new(
        column.name.as_str().into(),
        column.dtype.clone(),
        is_nullable,
    )
}

fn array_for(field: &Field, column: &ExactColumn, cells: &[Cell]) -> ArrayRef {
    let cells = cells.iter().collect_vec();
    match &column.original.categories {
        // Arrow takes the categories, and their order, from the page that has the dictionary.
        Some(categories) if !categories.is_empty() => dictionary_of(categories, &cells),
        _ => array_of(&stored_field(field).dtype, &cells),
    }
}

/// The pages of each leaf of a column, for one row group.
fn encode(array: &dyn Array, field: &Field) -> PolarsResult<Vec<Pages>> {
    let stored = to_parquet_type(&stored_field(field))?;
    let levels = to_nested(array, &stored)?;
    let mut leaves = Vec::new();
    to_leaves(array, &mut leaves);
    let encoding = match array.dtype() {
        Arrow::Dictionary(..) => Encoding::RleDictionary,
        _ => Encoding::Plain,
    };
    let mut chunks = Vec::new();
    for (leaf, mut leaf_type, levels) in izip!(leaves, to_parquet_leaves(stored), levels) {
        // polars refuses a required field of a struct that is null. The levels already say which
        // it is, and as an optional one it just has its nulls left out.
        if levels.len() > 1 {
            leaf_type.field_info.repetition = Repetition::Optional;
        }
        let pages = array_to_pages(&*leaf, leaf_type, &levels, OPTIONS, encoding)?;
        let pages = pages.map(|page| page.map_err(|it| ParquetError::OutOfSpec(it.to_string())));
        let packed = Compressor::new(DynIter::new(pages), OPTIONS.compression, Vec::new());
        chunks.push(DynStreamingIterator::new(packed));
    }
    Ok(chunks)
}

fn other_schemas(fields: &[Field], columns: &[ExactColumn]) -> Vec<KeyValue> {
    let schema: ArrowSchema = (fields.iter().zip(columns))
        .map(|(field, column)| arrow_field(field, column.original.in_arrow.as_ref()))
        .collect();
    let mut notes = Metadata::new();
    notes.extend(pandas_schema(columns).map(|it| (PANDAS_SCHEMA_KEY.into(), it.into())));
    let dictionaries = default_ipc_fields(schema.iter_values());
    let message = schema_to_bytes(&schema, &dictionaries, Some(&notes));
    let framed = [
        &[0xff; 4],
        &(message.len() as u32).to_le_bytes(),
        &message[..],
    ]
    .concat();
    notes.insert(
        ARROW_SCHEMA_KEY.into(),
        BASE64_STANDARD.encode(framed).into(),
    );
    let note = |(key, value): (_, _)| KeyValue {
        key: format!("{key}"),
        value: Some(format!("{value}")),
    };
    notes.into_iter().map(note).collect()
}

/// Without it, pandas makes floats of integers beside a null, and rounds the long ones.
fn pandas_schema(columns: &[ExactColumn]) -> Option<String> {
    let entry = |column: &ExactColumn| {
        let is_long = |cell: &Cell| matches!(cell, Cell::Integer(it) if it.unsigned_abs() > u128::from(MAX_EXACT_INTEGER));
        let would_be_rounded =
            column.cells.contains(&Cell::Null) && column.cells.iter().any(is_long);
        let (name, in_numpy) = match column.dtype {
            Arrow::Int64 if would_be_rounded => (&column.name, "Int64"),
            Arrow::UInt64 if would_be_rounded => (&column.name, "UInt64"),
            _ => {
                return (column.original.in_pandas.clone()).filter(|it| it["name"] == *column.name);
            }
        };
        Some(json!({
            "name": name,
            "field_name": name,
            "pandas_type": in_numpy.to_lowercase(),
            "numpy_type": in_numpy,
            "metadata": null,
        }))
    };
    let entries = columns.iter().filter_map(entry).collect_vec();
    let schema = json!({ "index_columns": [], "column_indexes": [], "columns": entries });
    (!entries.is_empty()).then(|| schema.to_string())
}
