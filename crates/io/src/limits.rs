//! How much a file may ask of us. Each limit is far above real use, and is checked before the
//! memory is spent.

use std::io;

use skywander_query::text::grouped;

/// As many as a sheet of Excel has.
pub const MAX_COLUMNS: usize = 16_384;
/// A row, and so any one cell of it.
pub const MAX_ROW_BYTES: usize = 16 << 20;
/// Rows and words are numbered in 32 bits.
pub const MAX_ROWS: usize = 2_000_000_000;
/// What is unpacked or piped in. A plain file is read in place, and has no limit.
pub const MAX_COPY_BYTES: u64 = 8 << 30;

/// Real tables shrink 3 to 30 times, and bombs 1,000 times.
const MAX_COMPRESSION_RATIO: u64 = 100;

/// What a file of `packed` bytes may unpack to.
pub fn max_unpacked_bytes(packed: u64) -> u64 {
    let by_ratio = packed.saturating_mul(MAX_COMPRESSION_RATIO);
    by_ratio.clamp(256 << 20, MAX_COPY_BYTES)
}

/// What one column of a Parquet or Arrow file of `packed` bytes may unpack to.
pub fn max_typed_column_bytes(packed: u64) -> u64 {
    let by_ratio = packed.saturating_mul(MAX_COMPRESSION_RATIO);
    by_ratio.clamp(1 << 30, MAX_ROWS as u64 * 8)
}

/// A limit that a file is over.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    /// Of a text file or a sheet.
    #[error(
        "it has more columns than the limit of {}. Keep only the columns that you need",
        grouped(MAX_COLUMNS)
    )]
    Columns,
    /// Of any other file, or of a data frame.
    #[error(
        "it has more columns than the limit of {}. Keep only those that you need",
        grouped(MAX_COLUMNS)
    )]
    TypedColumns,
    #[error(
        "it has more rows than the limit of {}. Split the file",
        grouped(MAX_ROWS)
    )]
    Rows,
    #[error(
        "a row or cell is longer than the limit of {}. \
         Shorten it, or look for a quote that is never closed",
        in_mebibytes(MAX_ROW_BYTES as u64)
    )]
    RowBytes,
    #[error("its first line is longer than the limit of {}", in_mebibytes(MAX_ROW_BYTES as u64))]
    FirstLineBytes,
    #[error(
        "its unpacked size is over the limit of {}. \
         Save it as a plain CSV file, which has no limit",
        in_mebibytes(*max_bytes)
    )]
    UnpackedBytes { max_bytes: u64 },
    #[error(
        "its lines have so few keys in common that the table would be nearly all empty. \
         Give each line the same keys, and make values of those that are data"
    )]
    SparseKeys,
}

/// So that a limit can pass through a writer. [`io::Error::downcast`] gives it back.
impl From<Limit> for io::Error {
    fn from(limit: Limit) -> Self {
        Self::new(io::ErrorKind::FileTooLarge, limit)
    }
}

fn in_mebibytes(bytes: u64) -> String {
    format!("{} MiB", grouped(bytes >> 20))
}
