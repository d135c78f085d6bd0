//! Reads a Parquet file one column at a time, so that a bad column spoils no other.

use std::cell::LazyCell;
use std::io::Cursor;
use std::sync::Arc;

use polars::io::mmap::MmapBytesReader;
use polars::io::parquet::metadata::{FileMetadata, FileMetadataRef};
use polars::prelude::{ArrowDataType, ParquetReader, PolarsResult, SerReader};
use skywander_query::table::Column;
use skywander_query::table::build::{RawColumn, RawTable, Wanted};

use super::pages::Chunk;
use crate::error::{ColumnFault, Damage, Fault};
use crate::frame::to_column;
use crate::limits::{Limit, MAX_COLUMNS, max_parquet_column_bytes};
use crate::panics::catch_panic;
use crate::storage::Storage;

type Reader<'a> = ParquetReader<Box<dyn MmapBytesReader + 'a>>;

pub struct Parquet {
    storage: Storage,
    footer: Footer,
}

/// What the file says of itself.
struct Footer {
    names: Vec<String>,
    rows: usize,
    /// For each column, its part of each row group.
    chunks: Vec<Vec<Chunk>>,
    /// For each column, what polars is to read it by, so that the footer is parsed only once.
    metadata: Vec<FileMetadataRef>,
}

impl Parquet {
    pub fn open(storage: Storage) -> Result<Self, Fault> {
        let footer = with_reader(&storage, Footer::read).map_err(Fault::Damaged)?;
        if footer.names.len() > MAX_COLUMNS {
            return Err(Fault::TooLarge(Limit::TypedColumns));
        }
        let file = Self { storage, footer };
        file.require_room(file.footer.rows as u64, 0)
            .map_err(Fault::TooLarge)?;
        Ok(file)
    }

    pub fn names(&self) -> &[String] {
        &self.footer.names
    }

    pub fn read(&self, wanted: &[Wanted]) -> RawTable {
        let read = |wanted: &Wanted| -> RawColumn {
            match self.column(wanted.position) {
                Ok(column) => Ok(column),
                Err(fault) => Err(Arc::new(fault)),
            }
        };
        RawTable {
            rows: self.footer.rows,
            columns: wanted.iter().map(read).collect(),
            notes: Vec::new(),
        }
    }

    /// The cells of `rows`, which must be sorted. Rows past the end are not there.
    pub fn cells_of(&self, rows: &[usize]) -> Vec<Vec<String>> {
        debug_assert!(rows.is_sorted());
        let rows = &rows[..rows.partition_point(|row| *row < self.footer.rows)];
        let mut found = vec![Vec::new(); rows.len()];
        for position in 0..self.names().len() {
            let column = self.column(position);
            for (cells, &row) in found.iter_mut().zip(rows) {
                cells.push(match &column {
                    Ok(column) => column.value(row).to_string(),
                    Err(_) => "(unreadable)".to_owned(),
                });
            }
        }
        found
    }

    fn column(&self, position: usize) -> Result<Column, ColumnFault> {
        self.check_pages(position)?;
        let column = with_reader(&self.storage, |mut reader| {
            reader.set_metadata(self.footer.metadata[position].clone());
            let name = self.footer.names[position].clone();
            let frame = reader.with_columns(Some(vec![name])).finish()?;
            to_column(&frame.columns()[0])
        })?;
        if column.len() != self.footer.rows {
            return Err(ColumnFault::WrongLength {
                rows: column.len(),
                file_rows: self.footer.rows,
            });
        }
        Ok(column)
    }

    fn check_pages(&self, position: usize) -> Result<(), ColumnFault> {
        let mut file = self.storage.reader();
        let mut values = 0;
        let mut bytes = 0;
        for chunk in &self.footer.chunks[position] {
            bytes += chunk
                .unpacked_bytes(&mut file)
                .ok_or(ColumnFault::BadPages)?;
            values += chunk.values as u64;
            self.require_room(values, bytes)?;
        }
        Ok(())
    }

    /// A run of equal values takes a few bytes in the file, and eight for each row in memory.
    fn require_room(&self, values: u64, unpacked_bytes: u64) -> Result<(), Limit> {
        let max_bytes = max_parquet_column_bytes(self.storage.length());
        if unpacked_bytes.max(values.saturating_mul(8)) > max_bytes {
            return Err(Limit::UnpackedBytes { max_bytes });
        }
        Ok(())
    }
}

impl Footer {
    fn read(mut reader: Reader) -> PolarsResult<Self> {
        let schema = reader.schema()?;
        let names: Vec<String> = schema.iter_names().map(ToString::to_string).collect();
        let metadata = reader.get_metadata()?;
        let plain_metadata = LazyCell::new(|| without_categories(metadata));
        let metadata_for = |dtype: &ArrowDataType| match dtype {
            ArrowDataType::Dictionary(..) => Arc::clone(&plain_metadata),
            _ => Arc::clone(metadata),
        };
        let groups = &metadata.row_groups;
        let chunks_of = |name: &String| {
            (groups.iter())
                .filter_map(|group| group.columns_under_root_iter(name))
                .flatten()
                .map(|chunk| Chunk {
                    start: chunk.byte_range().start,
                    values: chunk.num_values(),
                })
                .collect()
        };
        let group_rows = groups.iter().map(|group| group.num_rows());
        Ok(Self {
            rows: group_rows.fold(0, usize::saturating_add),
            chunks: names.iter().map(chunks_of).collect(),
            metadata: (schema.iter_values())
                .map(|field| metadata_for(&field.dtype))
                .collect(),
            names,
        })
    }
}

/// Only the Arrow schema among the writer's notes says that text is categorical. Without it polars
/// gives plain text, and does not hash every cell into categories that we would take apart again.
fn without_categories(metadata: &FileMetadata) -> FileMetadataRef {
    Arc::new(FileMetadata {
        key_value_metadata: None,
        ..metadata.clone()
    })
}

/// polars panics on some damaged files, and on types that it was built without.
fn with_reader<T>(
    storage: &Storage,
    read: impl FnOnce(Reader) -> PolarsResult<T>,
) -> Result<T, Damage> {
    let outcome = catch_panic(|| match storage {
        Storage::Memory(bytes) => read(Reader::new(Box::new(Cursor::new(bytes)))),
        Storage::File { file, .. } => {
            // Clones of a file share their position, so the lock is held throughout.
            let file = file.lock();
            read(Reader::new(Box::new(file.try_clone()?)))
        }
    });
    match outcome {
        Some(Ok(value)) => Ok(value),
        Some(Err(cause)) => Err(Damage::Parquet {
            report: cause.to_string(),
        }),
        None => Err(Damage::ParquetPanic),
    }
}
