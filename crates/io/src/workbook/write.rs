//! Writes columns as a workbook of one sheet.

use std::io::{self, Write};

use polars_arrow::datatypes::ArrowDataType as Arrow;
use rust_xlsxwriter::{Format, Workbook, Worksheet};
use skywander_query::table::cell::{SERIAL_OF_1970, SERIALS};
use skywander_query::text::{counted, grouped, shortened};

use crate::exact::{Cell, ExactColumn, Speller, nanos_per_tick};
use crate::limits::MAX_COLUMNS;

/// Under the header.
const MAX_ROWS: usize = (1 << 20) - 1;
/// As UTF-16 counts them.
const MAX_CELL_CHARACTERS: usize = 32_767;
/// A spreadsheet keeps so many digits of a number.
const MAX_DIGITS: usize = 15;
const NANOS_PER_DAY: f64 = 86_400e9;

/// Text stays text, and what a cell cannot hold in full is written as text.
pub fn write(mut out: impl Write, columns: &[ExactColumn]) -> io::Result<()> {
    let rows = columns.first().map_or(0, ExactColumn::rows);
    require_at_most(rows, MAX_ROWS, "row", "the table")?;
    require_at_most(columns.len(), MAX_COLUMNS, "column", "the table")?;
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (position, column) in (0..).zip(columns) {
        write_column(sheet, position, column)?;
    }
    sheet.set_freeze_panes(1, 0).map_err(io::Error::other)?;
    out.write_all(&workbook.save_to_buffer().map_err(io::Error::other)?)
}

fn require_at_most(count: usize, limit: usize, unit: &str, subject: &str) -> io::Result<()> {
    if count <= limit {
        return Ok(());
    }
    Err(io::Error::other(format!(
        "{subject} has {}, and xlsx has room for {}. Write CSV or Parquet",
        counted(count, unit),
        grouped(limit)
    )))
}

fn write_column(sheet: &mut Worksheet, at: u16, column: &ExactColumn) -> io::Result<()> {
    let pattern = time_pattern(&column.dtype);
    if let Some(pattern) = pattern {
        // A date that does not fit its column shows as ####.
        let width = pattern.len() as f64 + 2.0;
        sheet
            .set_column_width(at, width)
            .map_err(io::Error::other)?;
    }
    let time_format = Format::new().set_num_format(pattern.unwrap_or_default());
    (sheet.write_string(0, at, &column.name)).map_err(io::Error::other)?;
    let speller = Speller::of(column);
    for (row, cell) in (1..).zip(&column.cells) {
        let text = speller.cell(row as usize - 1);
        if text.len() > MAX_CELL_CHARACTERS {
            let place = format!("row {row} of column `{}`", shortened(&column.name, 60));
            let length = text.encode_utf16().count();
            require_at_most(length, MAX_CELL_CHARACTERS, "character", &place)?;
        }
        let written = match cell {
            Cell::Null => continue,
            Cell::Float(float) if float.is_nan() => continue,
            Cell::Truth(truth) => sheet.write_boolean(row, at, *truth),
            Cell::Integer(ticks) if let Some(days) = serial_number(*ticks, &column.dtype) => {
                sheet.write_number_with_format(row, at, days, &time_format)
            }
            _ if let Some(number) = number_in(cell, &column.dtype, &text) => {
                sheet.write_number(row, at, number)
            }
            _ => sheet.write_string(row, at, text),
        };
        written.map_err(io::Error::other)?;
    }
    Ok(())
}

/// A sheet has no zones, so a time with one is text.
fn time_pattern(dtype: &Arrow) -> Option<&'static str> {
    match dtype {
        Arrow::Date32 => Some("yyyy-mm-dd"),
        Arrow::Timestamp(_, None) => Some("yyyy-mm-dd hh:mm:ss"),
        Arrow::Time32(_) | Arrow::Time64(_) => Some("hh:mm:ss"),
        Arrow::Duration(_) => Some("[h]:mm:ss"),
        _ => None,
    }
}

/// A spreadsheet counts in days, to the millisecond, and shows no negative time.
fn serial_number(ticks: i128, dtype: &Arrow) -> Option<f64> {
    let days = |unit| {
        let nanos = ticks * nanos_per_tick(unit);
        (nanos % 1_000_000 == 0).then_some(nanos as f64 / NANOS_PER_DAY)
    };
    let date = |days: f64| Some(SERIAL_OF_1970 as f64 + days).filter(|it| SERIALS.contains(it));
    match *dtype {
        Arrow::Date32 => date(ticks as f64),
        Arrow::Timestamp(unit, None) => date(days(unit)?),
        Arrow::Time32(unit) | Arrow::Time64(unit) | Arrow::Duration(unit) => {
            days(unit).filter(|days| *days >= 0.0 && (*days < 1.0 || date(*days).is_some()))
        }
        _ => None,
    }
}

/// The cell's number, if it has one that a sheet can hold. `text` is its spelling.
fn number_in(cell: &Cell, dtype: &Arrow, text: &str) -> Option<f64> {
    let is_time = matches!(dtype, Arrow::Timestamp(..)) || time_pattern(dtype).is_some();
    let is_short = || {
        let unpadded = if text.contains('.') {
            text.trim_end_matches('0')
        } else {
            text
        };
        let digits = unpadded.bytes().filter(u8::is_ascii_digit);
        digits.skip_while(|digit| *digit == b'0').count() <= MAX_DIGITS
    };
    let is_held = match cell {
        Cell::Float(float) => float.is_finite(),
        Cell::Integer(_) => !is_time && is_short(),
        _ => matches!(dtype, Arrow::Decimal256(..)) && is_short(),
    };
    text.parse().ok().filter(|_| is_held)
}
