//! Reads each column of a Parquet file by itself, so that a bad column spoils no other.
//!
//! The bytes are read and not mapped, since a mapped file that shrinks ends the process.

use std::io::{self, Cursor};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use polars_arrow::array::ArrayRef;
use polars_arrow::datatypes::{ArrowDataType, Field, TimeUnit};
use polars_buffer::Buffer;
use polars_parquet::read::{
    BasicDecompressor, ColumnChunkMetadata, FileMetadata, PageReader, PhysicalType,
    RowGroupMetadata, column_iter_to_arrays,
};
use rayon::prelude::*;
use skywander_query::table::Column;
use skywander_query::table::build::{Declared, FileNote, RawTable, Wanted};

use super::footer::Footer;
use super::pieces::{Piece, Pieces};
use super::schema::{Leaf, Schema};
use super::{categories, pages};
use crate::Advanced;
use crate::error::{ColumnFault, Damage, Fault};
use crate::exact::spelt_out;
use crate::frame::{Meaning, int96_times, to_column, to_words};
use crate::limits::{Limit, MAX_COLUMNS, max_typed_column_bytes};
use crate::panics::catch_panic;
use crate::storage::Storage;

pub struct Parquet {
    storage: Storage,
    pub(super) metadata: FileMetadata,
    pub(super) schema: Schema,
    rows: usize,
}

/// One column of one row group.
pub(super) struct Chunk<'a> {
    about: &'a ColumnChunkMetadata,
    bytes: Buffer<u8>,
}

/// Of a column's chunks so far.
#[derive(Default)]
pub(super) struct Size {
    values: u64,
    unpacked_bytes: u64,
}

/// A column, and what the file says of it beside its values.
type Found = (Column, Option<Declared>);

pub(super) enum Failure {
    OfFile(io::Error),
    OfColumn(ColumnFault),
}

impl<F: Into<ColumnFault>> From<F> for Failure {
    fn from(fault: F) -> Self {
        Self::OfColumn(fault.into())
    }
}

impl Failure {
    /// Runs `read`, which may panic. The inner error is one only for whoever uses the column.
    pub fn told_apart<T>(
        read: impl FnOnce() -> Result<T, Self>,
    ) -> Result<Result<T, ColumnFault>, Fault> {
        match catch_panic(read).unwrap_or(Err(Damage::ParquetPanic.into())) {
            Ok(found) => Ok(Ok(found)),
            Err(Self::OfColumn(fault)) => Ok(Err(fault)),
            Err(Self::OfFile(cause)) => Err(Fault::while_reading(cause)),
        }
    }
}

impl Parquet {
    pub fn open(storage: Storage) -> Result<Self, Fault> {
        // polars panics on some damaged files.
        let read = || Footer::read(&storage).map(|footer| (Schema::of(&footer), footer.metadata));
        let (schema, metadata) =
            catch_panic(read).ok_or(Fault::Damaged(Damage::ParquetPanic))??;
        if schema.names.len() > MAX_COLUMNS {
            return Err(Fault::TooLarge(Limit::TypedColumns));
        }
        let group_rows = metadata.row_groups.iter().map(|group| group.num_rows());
        let file = Self {
            rows: group_rows.fold(0, usize::saturating_add),
            storage,
            metadata,
            schema,
        };
        file.require_room(file.rows as u64, 0)
            .map_err(Fault::TooLarge)?;
        Ok(file)
    }

    pub fn names(&self) -> &[String] {
        &self.schema.names
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn read(&self, wanted: &[Wanted], advanced: Advanced) -> Result<RawTable, Fault> {
        let all_chunks = wanted.len() * self.metadata.row_groups.len();
        let chunks_read = AtomicUsize::new(0);
        let has_read = |chunks: usize| {
            let read = chunks_read.fetch_add(chunks, Ordering::Relaxed) + chunks;
            advanced(read as f64 / all_chunks as f64);
        };
        let column = |it: &Wanted| self.column(it.position, &has_read);
        let found: Vec<_> = wanted.par_iter().map(column).collect();
        let mut table = RawTable {
            rows: self.rows,
            ..RawTable::default()
        };
        for (wanted, found) in wanted.iter().zip(found) {
            table.add(
                wanted.position,
                found?.map_err(|fault| Arc::new(fault) as _),
            );
        }
        if self.schema.lost_arrow_schema {
            table.notes.push(FileNote::LostArrowSchema);
        }
        Ok(table)
    }

    /// The cells of `rows`, which must be sorted. Rows past the end are not there.
    pub fn cells_of(&self, rows: &[usize]) -> Result<Vec<Vec<String>>, Fault> {
        debug_assert!(rows.is_sorted());
        let rows = &rows[..rows.partition_point(|row| *row < self.rows)];
        let mut found = vec![Vec::new(); rows.len()];
        let others = self.other_schemas();
        for position in 0..self.names().len() {
            let spelt = match self.column(position, &|_| ())? {
                Ok((column, _)) => rows
                    .iter()
                    .map(|row| column.value(*row).to_string())
                    .collect(),
                // A list cannot be compared, but it can be shown.
                Err(_) => spelt_out(self.exact_column(position, rows, &others)?.ok(), rows.len()),
            };
            for (cells, cell) in found.iter_mut().zip::<Vec<_>>(spelt) {
                cells.push(cell);
            }
        }
        Ok(found)
    }

    /// The inner error is one only for whoever uses the column. `has_read` hears of each few chunks.
    fn column(
        &self,
        position: usize,
        has_read: &(dyn Fn(usize) + Sync),
    ) -> Result<Result<Found, ColumnFault>, Fault> {
        let read = || {
            let leaf = self.schema.columns[position].as_ref().map_err(|it| *it)?;
            let (column, declared) = match self.read_in_pieces(leaf, has_read)? {
                Some(column) => (column, None),
                None => self.read_whole(leaf)?,
            };
            if column.len() != self.rows {
                return Err(Failure::OfColumn(ColumnFault::WrongLength {
                    rows: column.len(),
                    file_rows: self.rows,
                }));
            }
            Ok((column, declared))
        };
        Failure::told_apart(read)
    }

    /// `None` if how the column is read depends on all of it.
    fn read_in_pieces(
        &self,
        leaf: &Leaf,
        has_read: &(dyn Fn(usize) + Sync),
    ) -> Result<Option<Column>, Failure> {
        if leaf.stored.physical_type == PhysicalType::Int96
            || leaf
                .in_arrow
                .as_ref()
                .is_some_and(categories::may_be_ordered)
        {
            return Ok(None);
        }
        let piece = |chunk: &Chunk| -> Result<Piece, ColumnFault> {
            let arrays = decode(std::slice::from_ref(chunk), leaf, &leaf.decoded)?;
            match to_words(&arrays, leaf.meaning) {
                Some(words) => Ok(Piece::Words(words)),
                None => to_column(&arrays, leaf.meaning).map(Piece::Values),
            }
        };
        let mut pieces = Pieces::None(self.rows);
        let mut size = Size::default();
        for groups in (self.metadata.row_groups).chunks(rayon::current_num_threads()) {
            let chunks = self.checked_chunks(leaf.index, groups, &mut size)?;
            for next in chunks.par_iter().map(piece).collect::<Vec<_>>() {
                let Some(longer) = pieces.and(next?) else {
                    return Ok(None);
                };
                pieces = longer;
            }
            has_read(groups.len());
        }
        Ok(pieces.finish())
    }

    fn read_whole(&self, leaf: &Leaf) -> Result<Found, Failure> {
        let chunks =
            self.checked_chunks(leaf.index, &self.metadata.row_groups, &mut Size::default())?;
        let arrays = decode(&chunks, leaf, &leaf.decoded)?;
        let column = if leaf.stored.physical_type == PhysicalType::Int96 {
            let in_micros = ArrowDataType::Timestamp(TimeUnit::Microsecond, None);
            int96_times(&arrays, || decode(&chunks, leaf, &in_micros))?
        } else {
            to_column(&arrays, leaf.meaning)?
        };
        let declared = match (leaf.meaning, &leaf.in_arrow) {
            (Meaning::Text, Some(in_arrow)) => {
                let pages = chunks.iter().map(Chunk::pages);
                categories::levels(in_arrow, &self.metadata, pages).map(Declared::Order)
            }
            _ => None,
        };
        Ok((column, declared))
    }

    /// Adds them to the column's `size`.
    pub(super) fn checked_chunks<'a>(
        &self,
        leaf: usize,
        groups: &'a [RowGroupMetadata],
        size: &mut Size,
    ) -> Result<Vec<Chunk<'a>>, Failure> {
        let mut chunks = Vec::new();
        for group in groups {
            let about = group.parquet_columns().get(leaf);
            let about = about.ok_or(ColumnFault::BadPages)?;
            if about.num_values() == 0 {
                continue;
            }
            let place = about.byte_range();
            let length = place.end.saturating_sub(place.start) as usize;
            let bytes = (self.storage.bytes(place.start, length)).map_err(Failure::OfFile)?;
            let unpacked = pages::unpacked_bytes(&bytes, about.num_values());
            size.unpacked_bytes += unpacked
                .ok_or(ColumnFault::BadPages)?
                .max(bytes.len() as u64);
            size.values += about.num_values() as u64;
            self.require_room(size.values, size.unpacked_bytes)?;
            let bytes = Buffer::from_vec(bytes);
            chunks.push(Chunk { about, bytes });
        }
        Ok(chunks)
    }

    /// A run of equal values takes a few bytes in the file, and eight for each row in memory.
    fn require_room(&self, values: u64, unpacked_bytes: u64) -> Result<(), Limit> {
        let max_bytes = max_typed_column_bytes(self.storage.length());
        if unpacked_bytes.max(values.saturating_mul(8)) > max_bytes {
            return Err(Limit::UnpackedBytes { max_bytes });
        }
        Ok(())
    }
}

impl Chunk<'_> {
    pub fn pages(&self) -> BasicDecompressor {
        let bytes = Cursor::new(self.bytes.clone());
        let pages = PageReader::new(bytes, self.about, Vec::new(), usize::MAX);
        BasicDecompressor::new(pages, Vec::new())
    }
}

fn decode(
    chunks: &[Chunk],
    leaf: &Leaf,
    dtype: &ArrowDataType,
) -> Result<Vec<ArrayRef>, ColumnFault> {
    let decode_one = |chunk: &Chunk| {
        let field = Field::new(leaf.stored.field_info.name.clone(), dtype.clone(), true);
        let decode = || column_iter_to_arrays(vec![chunk.pages()], vec![&leaf.stored], field, None);
        match catch_panic(decode).ok_or(Damage::ParquetPanic)? {
            Ok((arrays, _)) => Ok(arrays),
            Err(cause) => Err(Damage::Parquet {
                report: cause.to_string(),
            }),
        }
    };
    let arrays: Result<Vec<_>, Damage> = chunks.par_iter().map(decode_one).collect();
    Ok(arrays?.into_iter().flatten().collect())
}
