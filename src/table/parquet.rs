//! Parquet, through polars. No polars type leaves this file.

use std::io::{self, Cursor, Write};

use polars::prelude::{
    self as pl, DataFrame, DataType, IntoColumn, NamedFrom, ParquetReader, ParquetWriter, PolarsResult, SerReader,
    Series, TimeUnit,
};

use super::column::{Column, NULL_INTEGER, Value};
use super::infer::{Conventions, refine};
use crate::error::{Context, Result, error};

const MICROS_PER_DAY: i64 = 86_400_000_000;

pub struct Parquet {
    bytes: Vec<u8>,
    pub names: Vec<String>,
    rows: usize,
}

impl Parquet {
    pub fn open(bytes: Vec<u8>) -> Result<Self> {
        let (names, rows) = guarded(|| {
            let mut reader = ParquetReader::new(Cursor::new(&bytes));
            Ok((reader.schema()?.iter_names().map(ToString::to_string).collect(), reader.num_rows()?))
        })?;
        Ok(Self { bytes, names, rows })
    }

    pub fn read(&self, positions: &[usize], conventions: &Conventions) -> Result<(usize, Vec<Column>)> {
        let read = |&position: &usize| {
            let column = guarded(|| {
                let frame =
                    ParquetReader::new(Cursor::new(&self.bytes)).with_projection(Some(vec![position])).finish()?;
                from_polars(&frame.columns()[0], conventions)
            });
            column.context(format_args!("column `{}`", self.names[position]))
        };
        Ok((self.rows, positions.iter().map(read).collect::<Result<_>>()?))
    }
}

/// polars panics on some damaged files, and on types that it was built without.
fn guarded<T>(read: impl FnOnce() -> PolarsResult<T>) -> Result<T> {
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
    std::panic::set_hook(hook);
    outcome
        .map_err(|_| error!("it is damaged, or of a Parquet type that is not supported. Save the table as CSV"))?
        .context("it cannot be read as Parquet")
}

fn from_polars(column: &pl::Column, conventions: &Conventions) -> PolarsResult<Column> {
    let integers = |scale: &dyn Fn(i64) -> i64| -> PolarsResult<Vec<i64>> {
        let wide = column.to_physical_repr().strict_cast(&DataType::Int64)?;
        Ok(wide.i64()?.iter().map(|value| value.map_or(NULL_INTEGER, scale)).collect())
    };
    let words = || -> PolarsResult<_> { Ok(column.cast(&DataType::String)?.str()?.iter().collect()) };
    let micros = |unit: TimeUnit, value: i64| match unit {
        TimeUnit::Nanoseconds => value.div_euclid(1000),
        TimeUnit::Microseconds => value,
        TimeUnit::Milliseconds => value.saturating_mul(1000),
    };
    Ok(match column.dtype() {
        DataType::Date => Column::Time(integers(&|days| days.saturating_mul(MICROS_PER_DAY))?),
        DataType::Datetime(unit, _) => Column::Time(integers(&|value| micros(*unit, value))?),
        DataType::Duration(unit) => {
            let minutes = |value: i64| if value == NULL_INTEGER { f64::NAN } else { value as f64 / 6e7 };
            Column::Number(integers(&|value| micros(*unit, value))?.into_iter().map(minutes).collect())
        }
        // Integers past 64 bits keep their digits as text.
        dtype if dtype.is_integer() => {
            integers(&|value| value).map(Column::Integer).or_else(|_| words().map(Column::Text))?
        }
        dtype if dtype.is_float() || dtype.is_decimal() => Column::Number(
            column.cast(&DataType::Float64)?.f64()?.iter().map(|value| value.unwrap_or(f64::NAN)).collect(),
        ),
        _ => refine(words()?, conventions),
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
    let present =
        |values: &[i64]| values.iter().map(|&value| (value != NULL_INTEGER).then_some(value)).collect::<Vec<_>>();
    match column {
        Column::Integer(values) => Ok(Series::new(name.into(), present(values))),
        Column::Number(values) => Ok(Series::new(
            name.into(),
            values.iter().map(|&value| (!value.is_nan()).then_some(value)).collect::<Vec<_>>(),
        )),
        Column::Time(values) => {
            let times =
                Series::new(name.into(), present(values)).cast(&DataType::Datetime(TimeUnit::Microseconds, None))?;
            let whole_days = values.iter().all(|&value| value == NULL_INTEGER || value % MICROS_PER_DAY == 0);
            if whole_days { times.cast(&DataType::Date) } else { Ok(times) }
        }
        Column::Text(_) => {
            let word = |row| if let Value::Text(word) = column.value(row) { Some(word) } else { None };
            Ok(Series::new(name.into(), (0..column.len()).map(word).collect::<Vec<_>>()))
        }
    }
}
