//! Writes a sheet's cells as CSV.

use std::collections::BTreeMap;
use std::io::{Read, Seek, Write};

use calamine::{DataRef, Xlsx};
use skywander_query::table::cell::Decimal;

use super::cell_text::cell_text;
use crate::error::{Damage, Fault};
use crate::limits::{Limit, MAX_COLUMNS, MAX_ROW_BYTES};
use crate::storage::Spool;

/// As many as a sheet of Excel has.
const MAX_SHEET_ROWS: u32 = 1 << 20;

/// Writes one record for each row of the sheet, and no separators after a row's last value.
pub fn write_sheet(
    workbook: &mut Xlsx<impl Read + Seek>,
    sheet: &str,
    decimal: Decimal,
    out: &mut Spool,
) -> Result<(), Fault> {
    // From the first cell of each merged region to its last row.
    let merged_until: BTreeMap<(u32, u32), u32> =
        (workbook.merge_cells_by_sheet_name(sheet)?.iter())
            .map(|region| (region.start, region.end.0))
            .collect();
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    let mut writer = RowWriter {
        out,
        row: 0,
        cells: BTreeMap::new(),
    };
    while let Some(cell) = cells.next_cell()? {
        let (row, column) = cell.get_position();
        let mut text = cell_text(cell.get_value());
        if row >= MAX_SHEET_ROWS || column as usize >= MAX_COLUMNS {
            return Err(Fault::Damaged(Damage::CellOutsideSheet));
        }
        if text.is_empty() {
            continue;
        }
        let is_number = matches!(cell.get_value(), DataRef::Int(_) | DataRef::Float(_));
        // A stated decimal comma is meant for cells of text, and must not change true numbers.
        if is_number && decimal == Decimal::Comma {
            text = text.replace('.', ",");
        }
        // A merged label stands for each of its rows. A merged number would count many times.
        let last_row = match merged_until.get(&(row, column)) {
            Some(&last_row) if !is_number => last_row,
            _ => row,
        };
        writer.advance_to(row)?;
        writer.cells.insert(column, Cell { text, last_row });
    }
    writer.write_row()
}

struct RowWriter<'a> {
    out: &'a mut Spool,
    /// The row that is being collected. All before it are written.
    row: u32,
    /// Its cells that are not empty, by column.
    cells: BTreeMap<u32, Cell>,
}

struct Cell {
    text: String,
    /// The last row that it stands in.
    last_row: u32,
}

impl RowWriter<'_> {
    #[inline]
    fn advance_to(&mut self, row: u32) -> Result<(), Fault> {
        if row < self.row {
            return Err(Fault::Damaged(Damage::RowsOutOfOrder));
        }
        while self.row < row {
            self.write_row()?;
            self.row += 1;
            self.cells.retain(|_, cell| cell.last_row >= self.row);
        }
        Ok(())
    }

    fn write_row(&mut self) -> Result<(), Fault> {
        let mut line = String::new();
        let mut previous_column = 0;
        for (&column, Cell { text, .. }) in &self.cells {
            let separators = (column - previous_column) as usize;
            line.extend(std::iter::repeat_n(',', separators));
            previous_column = column;
            if text.contains([',', '"', '\n', '\r']) {
                line.extend(["\"", &text.replace('"', "\"\""), "\""]);
            } else {
                line.push_str(text);
            }
            if line.len() > MAX_ROW_BYTES {
                return Err(Fault::TooLarge(Limit::RowBytes));
            }
        }
        line.push('\n');
        self.out
            .write_all(line.as_bytes())
            .map_err(Fault::while_copying)
    }
}
