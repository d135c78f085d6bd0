//! One sheet of an xlsx workbook, turned into CSV so that both formats follow the same rules.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, Write};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use itertools::Itertools;

use super::guard::guarded;
use super::storage::{Spool, Storage};
use super::{ReadOptions, limits};
use skywander_query::error::{Error, Result, choices, error, fail};
use skywander_query::table::cell::Decimal;
use skywander_query::table::cell::plain::LARGEST_EXACT;
use skywander_query::table::same_name;
use skywander_query::text::shortened;

/// As many as a sheet of Excel has.
const MOST_ROWS: u32 = 1 << 20;

pub struct Sheet {
    pub name: String,
    /// Every sheet of the workbook.
    pub all: Vec<String>,
    pub warning: Option<String>,
}

pub fn open(storage: &Storage, options: &ReadOptions, most_bytes: u64) -> Result<(Sheet, Storage)> {
    let read = || {
        let mut workbook = Xlsx::new(storage.reader()).map_err(damaged)?;
        let sheet = choose(&mut workbook, options.sheet.as_deref())?;
        let mut spool = Spool::new(most_bytes);
        copy(
            &mut workbook,
            &sheet.name,
            options.decimal.unwrap_or(Decimal::Point),
            &mut spool,
        )?;
        Ok((sheet, spool.finish().map_err(|cause| error!("{cause}"))?))
    };
    guarded(read).unwrap_or_else(|| Err(error!("it is a damaged xlsx workbook. Save it again")))
}

fn damaged(cause: XlsxError) -> Error {
    error!(
        "it cannot be read as an xlsx workbook ({}). Save it again, as xlsx or CSV",
        shortened(&cause.to_string(), 200)
    )
}

fn choose(workbook: &mut Xlsx<impl Read + Seek>, wanted: Option<&str>) -> Result<Sheet> {
    let sheets: Vec<_> = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .cloned()
        .collect();
    let all: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    if let Some(wanted) = wanted {
        let numbered = || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let Some(name) = all
            .iter()
            .find(|name| same_name(name.trim(), wanted.trim()))
            .or_else(numbered)
            .cloned()
        else {
            fail!(
                "it has no sheet `{}`. {}",
                shortened(wanted, 60),
                choices(wanted, &all)
            )
        };
        return Ok(Sheet {
            name,
            all,
            warning: None,
        });
    }
    let mut filled = Vec::new();
    for sheet in sheets
        .iter()
        .filter(|sheet| sheet.visible == SheetVisible::Visible)
    {
        let mut cells = workbook
            .worksheet_cells_reader(&sheet.name)
            .map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            if *cell.get_value() != DataRef::Empty {
                filled.push(sheet.name.clone());
                break;
            }
        }
    }
    let Some((name, others)) = filled.split_first() else {
        fail!("its sheets are empty. One needs a header, and rows under it")
    };
    let warning = (!others.is_empty()).then(|| {
        let others = shortened(&others.iter().join("`, `"), 200);
        format!(
            "read its first sheet, `{}`. It also has `{others}`: choose with --sheet",
            shortened(name, 60)
        )
    });
    Ok(Sheet {
        name: name.clone(),
        all,
        warning,
    })
}

/// Writes one record for each row of the sheet, and no separators after a row's last value.
fn copy(
    workbook: &mut Xlsx<impl Read + Seek>,
    name: &str,
    decimal: Decimal,
    out: &mut Spool,
) -> Result<()> {
    let merged = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
    let last_rows: BTreeMap<(u32, u32), u32> = merged
        .iter()
        .map(|region| (region.start, region.end.0))
        .collect();
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    // Each cell's text, and the last row that it stands in.
    let (mut row, mut current) = (0, BTreeMap::<u32, (String, u32)>::new());
    let mut write_until = |next: u32, current: &mut BTreeMap<u32, (String, u32)>| {
        if next < row {
            fail!("the rows of its sheet are out of order. Save it again from a spreadsheet");
        }
        while row < next {
            write_row(out, current).map_err(|cause| error!("{cause}"))?;
            row += 1;
            current.retain(|_, (_, last_row)| *last_row >= row);
        }
        Ok(row)
    };
    let mut last = 0;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (at, text) = (cell.get_position(), text(cell.get_value()));
        if at.0 >= MOST_ROWS || at.1 as usize >= limits::COLUMNS {
            fail!(
                "its sheet has a cell past Excel's last row or column. Save it again from a spreadsheet"
            );
        }
        if !text.is_empty() {
            last = write_until(at.0, &mut current)?;
            // A merged label stands for each of its rows. A merged number would count many times in a sum.
            let is_number = matches!(cell.get_value(), DataRef::Int(_) | DataRef::Float(_));
            // `--decimal comma` is meant for cells of text, and must leave true numbers as they are.
            let text = if is_number && decimal == Decimal::Comma {
                text.replace('.', ",")
            } else {
                text
            };
            current.insert(
                at.1,
                (
                    text,
                    last_rows
                        .get(&at)
                        .copied()
                        .filter(|_| !is_number)
                        .unwrap_or(at.0),
                ),
            );
        }
    }
    write_until(last + 1, &mut current).map(drop)
}

fn write_row(out: &mut Spool, cells: &BTreeMap<u32, (String, u32)>) -> io::Result<()> {
    let (mut line, mut column) = (String::new(), 0);
    for (&at, (text, _)) in cells {
        line.extend(std::iter::repeat_n(',', (at - column) as usize));
        column = at;
        if text.contains([',', '"', '\n', '\r']) {
            line.extend(["\"", &text.replace('"', "\"\""), "\""]);
        } else {
            line.push_str(text);
        }
        if line.len() > limits::ROW_BYTES {
            return Err(io::Error::other(super::delimited::row_too_long()));
        }
    }
    line.push('\n');
    out.write_all(line.as_bytes())
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) if number.abs() >= LARGEST_EXACT as f64 => format!("{number:e}"),
        DataRef::Float(number) => number.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(time) => time_text(time),
        DataRef::Error(error) => error.to_string(),
    }
}

/// A time of day is a fraction of day 0. Past 24 hours it runs into January 1900, which no one means as a date.
fn time_text(time: &ExcelDateTime) -> String {
    let days = time.as_f64();
    let fraction = |millis: u64| {
        if millis == 0 {
            String::new()
        } else {
            format!(".{millis:03}")
        }
    };
    if time.is_duration() || days < 32.0 {
        let (millis, sign) = (
            (days.abs() * 86_400_000.0).round() as u64,
            if days < 0.0 { "-" } else { "" },
        );
        let seconds = millis / 1000;
        return format!(
            "{sign}{}:{:02}:{:02}{}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60,
            fraction(millis % 1000)
        );
    }
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, 0) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, millis) => {
            format!(
                "{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{}",
                fraction(millis.into())
            )
        }
    }
}
