//! How much a file may ask of us. Each limit is far above real use, and is checked before the memory is spent.

/// As many as a sheet of Excel has.
pub const COLUMNS: usize = 16_384;
/// A row, and so any one cell of it.
pub const ROW_BYTES: usize = 16 << 20;
/// Rows and words are numbered in 32 bits.
pub const ROWS: usize = 2_000_000_000;
/// What is unpacked or piped in. A plain file is read in place, and has no limit.
pub const COPY_BYTES: u64 = 8 << 30;

/// What a file of `packed` bytes may unpack to. Real tables shrink 3 to 30 times, and bombs 1,000 times.
pub fn unpacked_bytes(packed: u64) -> u64 {
    packed.saturating_mul(100).clamp(256 << 20, COPY_BYTES)
}

/// What one column of a Parquet file of `packed` bytes may unpack to.
pub fn parquet_column_bytes(packed: u64) -> u64 {
    packed.saturating_mul(100).clamp(1 << 30, ROWS as u64 * 8)
}

pub fn in_mebibytes(bytes: u64) -> String {
    format!("{} MiB", skywander_query::text::grouped(bytes >> 20))
}
