//! Writes columns as a workbook of one sheet.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use skywander_query::table::cell::{MICROS_PER_DAY, SERIAL_OF_1970, SERIALS};
use skywander_query::table::{Column, Value};

/// A spreadsheet keeps 15 digits of a number.
const MAX_EXACT_INTEGER: u64 = 999_999_999_999_999;

/// Text stays text, and what a cell cannot hold in full is written as text.
pub fn write(mut out: impl Write, columns: &[(String, Column)]) -> io::Result<()> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (position, (name, column)) in columns.iter().enumerate() {
        let position = position.try_into().unwrap_or(u16::MAX);
        write_column(sheet, position, name, column).map_err(|cause| {
            io::Error::other(format!("column `{name}`: {cause} Write CSV or Parquet"))
        })?;
    }
    sheet.set_freeze_panes(1, 0).map_err(io::Error::other)?;
    out.write_all(&workbook.save_to_buffer().map_err(io::Error::other)?)
}

fn write_column(
    sheet: &mut Worksheet,
    at: u16,
    name: &str,
    cells: &Column,
) -> Result<(), XlsxError> {
    let is_day = |row| !matches!(cells.value(row), Value::Time(it) if it % MICROS_PER_DAY != 0);
    let time_format = if (0..cells.len()).all(is_day) {
        "yyyy-mm-dd"
    } else {
        "yyyy-mm-dd hh:mm:ss"
    };
    if let Column::Time(_) = cells {
        // A date that does not fit its column shows as ####.
        sheet.set_column_width(at, time_format.len() as f64 + 2.0)?;
    }
    let time_format = Format::new().set_num_format(time_format);
    sheet.write_string(0, at, name)?;
    for (row, value) in (1..).zip((0..cells.len()).map(|row| cells.value(row))) {
        match value {
            Value::Null => continue,
            Value::Integer(integer) if integer.unsigned_abs() <= MAX_EXACT_INTEGER => {
                sheet.write_number(row, at, integer as f64)
            }
            Value::Number(number) if number.is_finite() => sheet.write_number(row, at, number),
            Value::Time(micros) if let Some(serial) = serial_number(micros) => {
                sheet.write_number_with_format(row, at, serial, &time_format)
            }
            other => sheet.write_string(row, at, other.to_string()),
        }?;
    }
    Ok(())
}

/// A spreadsheet keeps times to the millisecond.
fn serial_number(micros: i64) -> Option<f64> {
    let serial = SERIAL_OF_1970 as f64 + micros as f64 / MICROS_PER_DAY as f64;
    (micros % 1000 == 0 && SERIALS.contains(&serial)).then_some(serial)
}
