//! Parquet, through polars. No polars type leaves this file.

mod pages;

use std::io::{self, Cursor, Write};
use std::sync::PoisonError;

use itertools::Itertools;
use pages::Chunk;
use polars::io::mmap::MmapBytesReader;
use polars::prelude::{
    self as pl, DataFrame, DataType, IntoColumn, NamedFrom, ParquetReader, ParquetWriter,
    PolarsResult, SerReader, Series, TimeUnit,
};

use super::guard::guarded;
use super::limits;
use super::storage::{Storage, too_large};
use skywander_query::error::{Result, error, fail};
use skywander_query::table::cell::MICROS_PER_DAY;
use skywander_query::table::column::{Column, NULL_INTEGER, Value};
use skywander_query::text::{grouped, shortened};

pub struct Parquet {
    storage: Storage,
    pub names: Vec<String>,
    pub rows: usize,
    /// For each column, its part of each row group.
    chunks: Vec<Vec<Chunk>>,
}

const ADVICE: &str =
    "It may be damaged, cut short, or of a nested type. Fetch it again, or save the table as CSV";

impl Parquet {
    pub fn open(storage: Storage) -> Result<Self> {
        let (names, rows, chunks) = with_reader(&storage, |mut reader| {
            let names: Vec<String> = reader
                .schema()?
                .iter_names()
                .map(ToString::to_string)
                .collect();
            let groups = &reader.get_metadata()?.row_groups;
            let chunks = |name: &String| {
                let parts = groups
                    .iter()
                    .filter_map(|group| group.columns_under_root_iter(name))
                    .flatten();
                parts
                    .map(|part| Chunk {
                        start: part.byte_range().start,
                        values: part.num_values(),
                    })
                    .collect()
            };
            let chunks = names.iter().map(chunks).collect();
            Ok((
                names,
                groups
                    .iter()
                    .map(|group| group.num_rows())
                    .fold(0, usize::saturating_add),
                chunks,
            ))
        })?;
        if names.len() > limits::COLUMNS {
            fail!(
                "it has more columns than the limit of {}. Keep only those that you need",
                grouped(limits::COLUMNS)
            );
        }
        let file = Self {
            storage,
            names,
            rows,
            chunks,
        };
        file.require_room(rows as u64, 0)?;
        Ok(file)
    }

    /// Text stays text, as the file declares it.
    pub fn read(&self, position: usize) -> Result<Column> {
        let (mut file, mut values, mut bytes) = (self.storage.reader(), 0, 0);
        for chunk in &self.chunks[position] {
            let Some(more) = pages::unpacked_bytes(&mut file, chunk) else {
                fail!("its pages do not add up. {ADVICE}")
            };
            (values, bytes) = (values + chunk.values as u64, bytes + more);
            self.require_room(values, bytes)?;
        }
        let column = with_reader(&self.storage, |reader| {
            from_polars(
                &reader
                    .with_projection(Some(vec![position]))
                    .finish()?
                    .columns()[0],
            )
        })?;
        if column.len() != self.rows {
            fail!(
                "it has {} of the file's {} rows. {ADVICE}",
                column.len(),
                self.rows
            );
        }
        Ok(column)
    }

    /// A run of equal values takes a few bytes in the file, and eight for each row in memory.
    fn require_room(&self, values: u64, bytes: u64) -> Result<()> {
        let most_bytes = limits::parquet_column_bytes(self.storage.length());
        if bytes.max(values.saturating_mul(8)) > most_bytes {
            fail!("{}", too_large(most_bytes));
        }
        Ok(())
    }
}

/// polars panics on some damaged files, and on types that it was built without.
fn with_reader<T>(
    storage: &Storage,
    read: impl FnOnce(ParquetReader<Box<dyn MmapBytesReader + '_>>) -> PolarsResult<T>,
) -> Result<T> {
    let outcome = guarded(|| match storage {
        Storage::Memory(bytes) => read(ParquetReader::new(Box::new(Cursor::new(bytes)))),
        Storage::File { file, .. } => {
            // Clones of a file share their position, so the lock is held throughout.
            let file = file.lock().unwrap_or_else(PoisonError::into_inner);
            read(ParquetReader::new(Box::new(file.try_clone()?)))
        }
    });
    match outcome {
        Some(Ok(value)) => Ok(value),
        Some(Err(cause)) => Err(error!(
            "it cannot be read as Parquet ({}). {ADVICE}",
            shortened(&cause.to_string(), 200)
        )),
        None => Err(error!("it cannot be read as Parquet. {ADVICE}")),
    }
}

fn from_polars(column: &pl::Column) -> PolarsResult<Column> {
    let integers = |scale: &dyn Fn(i64) -> i64| -> PolarsResult<Vec<i64>> {
        let wide = column.to_physical_repr().strict_cast(&DataType::Int64)?;
        Ok(wide
            .i64()?
            .iter()
            .map(|value| value.map_or(NULL_INTEGER, scale))
            .collect())
    };
    let minutes = |micros: Vec<i64>| {
        Column::Number(
            micros
                .into_iter()
                .map(|it| {
                    if it == NULL_INTEGER {
                        f64::NAN
                    } else {
                        it as f64 / 6e7
                    }
                })
                .collect(),
        )
    };
    let words = || -> PolarsResult<_> {
        Ok(Column::Text(
            column
                .strict_cast(&DataType::String)?
                .str()?
                .iter()
                .collect(),
        ))
    };
    let micros = |unit: TimeUnit, value: i64| match unit {
        TimeUnit::Nanoseconds => value.div_euclid(1000),
        TimeUnit::Microseconds => value,
        TimeUnit::Milliseconds => value.saturating_mul(1000),
    };
    Ok(match column.dtype() {
        DataType::Date => Column::Time(integers(&|days| days.saturating_mul(MICROS_PER_DAY))?),
        DataType::Datetime(unit, _) => Column::Time(integers(&|value| micros(*unit, value))?),
        DataType::Duration(unit) => minutes(integers(&|value| micros(*unit, value))?),
        DataType::Time => minutes(integers(&|value| micros(TimeUnit::Nanoseconds, value))?),
        // Integers past 64 bits keep their digits as text.
        dtype if dtype.is_integer() || matches!(dtype, DataType::Decimal(_, 0)) => {
            integers(&|value| value)
                .map(Column::Integer)
                .or_else(|_| words())?
        }
        // Widening alone would turn 0.1 into 0.10000000149.
        DataType::Float32 => {
            let as_written =
                |value: Option<f32>| value.and_then(|value| value.to_string().parse().ok());
            Column::Number(
                column
                    .f32()?
                    .iter()
                    .map(|value| as_written(value).unwrap_or(f64::NAN))
                    .collect(),
            )
        }
        dtype if dtype.is_float() || dtype.is_decimal() => Column::Number(
            column
                .cast(&DataType::Float64)?
                .f64()?
                .iter()
                .map(|value| value.unwrap_or(f64::NAN))
                .collect(),
        ),
        // UUIDs and hashes, which are keys like any other.
        DataType::Binary => words().or_else(|_| -> PolarsResult<_> {
            let digits = |bytes: &[u8]| format!("{:02x}", bytes.iter().format(""));
            Ok(Column::Text(
                column
                    .binary()?
                    .iter()
                    .map(|bytes| bytes.map(digits))
                    .collect(),
            ))
        })?,
        _ => words()?,
    })
}

pub fn write(out: impl Write, columns: &[(String, Column)]) -> io::Result<()> {
    let attempt = || {
        let columns = columns
            .iter()
            .map(|(name, column)| Ok(to_polars(name, column)?.into_column()))
            .collect::<PolarsResult<_>>()?;
        // One row group size and one thread keep the bytes the same on every machine.
        ParquetWriter::new(out)
            .with_row_group_size(Some(1 << 18))
            .set_parallel(false)
            .finish(&mut DataFrame::new_infer_height(columns)?)
    };
    attempt().map(drop).map_err(io::Error::other)
}

fn to_polars(name: &str, column: &Column) -> PolarsResult<Series> {
    let present = |values: &[i64]| {
        values
            .iter()
            .map(|&value| (value != NULL_INTEGER).then_some(value))
            .collect::<Vec<_>>()
    };
    match column {
        Column::Integer(values) => Ok(Series::new(name.into(), present(values))),
        Column::Number(values) => Ok(Series::new(
            name.into(),
            values
                .iter()
                .map(|&value| (!value.is_nan()).then_some(value))
                .collect::<Vec<_>>(),
        )),
        Column::Time(values) => {
            let times = Series::new(name.into(), present(values))
                .cast(&DataType::Datetime(TimeUnit::Microseconds, None))?;
            let whole_days = values
                .iter()
                .all(|&value| value == NULL_INTEGER || value % MICROS_PER_DAY == 0);
            if whole_days {
                times.cast(&DataType::Date)
            } else {
                Ok(times)
            }
        }
        Column::Text(_) => {
            let word = |row| {
                if let Value::Text(word) = column.value(row) {
                    Some(word)
                } else {
                    None
                }
            };
            Ok(Series::new(
                name.into(),
                (0..column.len()).map(word).collect::<Vec<_>>(),
            ))
        }
    }
}
