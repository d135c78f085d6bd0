//! Types that Parquet has and Arrow lacks, and units of time.

use polars_arrow::datatypes::{ArrowDataType, ExtensionType, TimeUnit};

pub const UUID: &str = "arrow.uuid";
/// Months, days and milliseconds. This name is never written to a file.
pub const INTERVAL: &str = "parquet.interval";

/// So many bytes with a meaning of that name.
pub fn extension(name: &str, bytes: usize) -> ArrowDataType {
    ArrowDataType::Extension(Box::new(ExtensionType {
        name: name.into(),
        inner: ArrowDataType::FixedSizeBinary(bytes),
        metadata: None,
    }))
}

pub fn is_extension(dtype: &ArrowDataType, name: &str) -> bool {
    matches!(dtype, ArrowDataType::Extension(it) if it.name == name)
}

pub fn nanos_per_tick(unit: TimeUnit) -> i128 {
    match unit {
        TimeUnit::Second => 1_000_000_000,
        TimeUnit::Millisecond => 1_000_000,
        TimeUnit::Microsecond => 1000,
        TimeUnit::Nanosecond => 1,
    }
}
