//! Packing, encodings, workbooks, Parquet, and the limits.

use std::io::Write;

use itertools::Itertools;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};
use skywander_query::table::{Column, NULL_INTEGER, Value};

use super::support::{Flags, assert_refused, assert_warns, open, read, shown};
use crate::limits::{MAX_COLUMNS, MAX_ROW_BYTES};
use crate::{ReadOptions, Source, parquet, write};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Of three sheets: `Blank`, `Fares` and `Other`.
pub fn workbook() -> Vec<u8> {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().set_name("Blank").unwrap();
    write_fares(workbook.add_worksheet().set_name("Fares").unwrap()).unwrap();
    let other = workbook.add_worksheet().set_name("Other").unwrap();
    other.write_column(0, 0, ["a", "x"]).unwrap();
    workbook.save_to_buffer().unwrap()
}

/// A title, a header, two rows that share a merged cell, and a total.
fn write_fares(sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let format = |code: &str| Format::new().set_num_format(code);
    sheet.write(0, 1, "Fares,\nby day")?;
    sheet.write_row(2, 1, ["route", "day", "takes", "price", "code", "note"])?;
    sheet.merge_range(3, 1, 4, 1, "A \"to\" B", &Format::new())?;
    for (row, day, clock, price) in [
        (3, "2024-02-01", "h:mm", 1.234),
        (4, "2024-02-02T06:30:00", "[h]:mm", 2.5),
    ] {
        let day = ExcelDateTime::parse_from_str(day)?;
        sheet.write_with_format(row, 2, day, &format("dd/mm/yy"))?;
        sheet.write_with_format(row, 3, 130.0 / 1440.0, &format(clock))?;
        sheet.write(row, 4, price)?;
        sheet.write(row, 5, "007")?;
    }
    sheet.write(5, 1, "Total")?;
    sheet.write(5, 4, 3.734)?;
    Ok(())
}

pub fn typed_columns() -> Vec<(String, Column)> {
    vec![
        (
            "id".to_owned(),
            Column::Integer(vec![i64::MAX, NULL_INTEGER].into()),
        ),
        (
            "day".to_owned(),
            Column::Time(vec![86_400_000_000, NULL_INTEGER].into()),
        ),
        (
            "word".to_owned(),
            Column::Text([None, Some("a,\"b")].into_iter().collect()),
        ),
        ("share".to_owned(), Column::Number(vec![0.1, 2.0].into())),
    ]
}

#[test]
fn a_sheet_is_read_like_its_csv_twin() {
    let source = open(workbook(), "").unwrap();
    let table = source.read_all().unwrap();
    let rows = "A \"to\" B,2024-02-01,130,1.234,007, / A \"to\" B,2024-02-02T06:30:00,130,2.5,007,";
    assert_eq!(
        shown(&table),
        format!("route,day,takes,price,code,note / {rows}")
    );
    assert_eq!(source.describe(&table.share(), &Flags).header_row, Some(3));
    assert_warns(
        &table,
        "It also has `Other`: choose with --sheet\nt.csv: left out 1 row of totals",
        "first sheet",
    );
    for flags in ["sheet=other", "sheet=3"] {
        assert_eq!(shown(&read(workbook(), flags).unwrap()), "a / x");
    }
    assert_eq!(
        shown(&read(workbook(), "decimal=comma").unwrap()),
        shown(&table)
    );
    assert_refused(
        open(workbook(), "sheet=Fare"),
        "Did you mean `Fares`?",
        "unknown sheet",
    );
}

/// Two years with two shops each, and a budget for each year.
fn merged_workbook() -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["year", "shop", "budget"])?;
    sheet.write_column(1, 1, ["a", "b", "a", "b"])?;
    for (row, column, number) in [(1, 0, 2023), (3, 0, 2024), (1, 2, 50), (3, 2, 70)] {
        sheet.merge_range(row, column, row + 1, column, "", &Format::new())?;
        sheet.write(row, column, number)?;
    }
    workbook.save_to_buffer()
}

#[test]
fn a_merged_label_stands_in_each_row_and_a_merged_amount_once() {
    for (flags, rows, warning) in [
        (
            "",
            "2023,a,50 / 2023,b, / 2024,a,70 / 2024,b,",
            "such as C2",
        ),
        (
            "merged=fill",
            "2023,a,50 / 2023,b,50 / 2024,a,70 / 2024,b,70",
            "",
        ),
        ("merged=once", "2023,a,50 / ,b, / 2024,a,70 / ,b,", ""),
    ] {
        let table = read(merged_workbook().unwrap(), flags).unwrap();
        assert_eq!(shown(&table), format!("year,shop,budget / {rows}"));
        assert_warns(&table, warning, flags);
    }
}

#[test]
fn a_stored_number_has_no_doubtful_point() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write(0, 0, "w")
        .unwrap()
        .write_column(1, 0, [1.125, 250.0, 120.0])
        .unwrap();
    let table = read(workbook.save_to_buffer().unwrap(), "").unwrap();
    assert_eq!(shown(&table), "w / 1.125 / 250 / 120");
    assert_warns(&table, "", "stored numbers");
}

#[test]
fn a_file_that_shrinks_after_it_is_opened_is_refused() {
    let columns = [("n".to_owned(), Column::Integer((0..200_000).collect()))];
    let folder = tempfile::tempdir().unwrap();
    for name in ["t.csv", "t.parquet"] {
        let path = folder.path().join(name);
        write::save(&path, &columns).unwrap();
        let source = Source::open(&path, &ReadOptions::default()).unwrap();
        let file = std::fs::File::options().write(true).open(&path).unwrap();
        file.set_len(100).unwrap();
        let refusal = match source.read_all() {
            Ok(table) => table.column(0).unwrap_err().to_string(),
            Err(cause) => cause.to_string(),
        };
        assert!(refusal.contains("shrank"), "{name}: {refusal}");
    }
}

#[test]
fn both_formats_give_back_what_was_written() {
    let columns = typed_columns();
    let folder = tempfile::tempdir().unwrap();
    for name in ["t.csv", "t.parquet"] {
        write::save(&folder.path().join(name), &columns).unwrap();
        let source = Source::open(&folder.path().join(name), &ReadOptions::default()).unwrap();
        let table = source.read_all().unwrap();
        for (position, (_, column)) in columns.iter().enumerate() {
            assert_eq!(&*table.column(position).unwrap(), column, "{name}");
        }
        assert_eq!(
            source.rows(&[1]).unwrap(),
            [["", "", "a,\"b", "2"]],
            "{name}"
        );
        let with_text = source.read_with_text(&["id"], &["share"]).unwrap();
        assert_eq!(with_text.column(3).unwrap().value(0), Value::Text("0.1"));
    }
}

#[test]
fn a_parquet_page_of_minus_one_values_does_not_end_the_process() {
    let mut bytes = Vec::new();
    parquet::write(&mut bytes, &typed_columns()[..1]).unwrap();
    // The struct of a data page, and its first field: 2 values.
    let count = bytes
        .windows(3)
        .position(|window| window == [0x2c, 0x15, 4])
        .unwrap()
        + 2;
    bytes[count] = 1;
    assert_refused(
        read(bytes, "").unwrap().column(0),
        "column `id` of t.csv: its pages do not add up",
        "minus one",
    );
}

#[test]
fn other_encodings_are_read_with_a_warning_or_a_flag() {
    let mixed = read(b"a,b\ncaf\xe9,1\ncaf\xc3\xa9,2\ncafe\xcc\x81,3\n", "").unwrap();
    assert_eq!(
        *mixed.column(0).unwrap(),
        Column::Text([Some("café"); 3].into_iter().collect())
    );
    assert_warns(&mixed, "--encoding", "mixed");
    assert_eq!(
        shown(&read(b"a,b\n\xc4\xe0,1\n", "encoding=windows-1251").unwrap()),
        "a,b / Да,1"
    );
}

#[test]
fn a_zipped_table_is_read() {
    assert_eq!(
        shown(&read(zip(&[("t.csv", "a\n1\n"), ("__MACOSX/t", "")]), "").unwrap()),
        "a / 1"
    );
}

#[test]
fn what_is_no_table_is_named() {
    let packed = gzip(&b"a,b\n1,2\n".repeat(100));
    for (bytes, words) in [
        (&packed[..packed.len() - 9], "damaged or cut short"),
        (&workbook()[..2000], "damaged or cut short"),
        (
            &zip(&[("a.csv", ""), ("b.csv", "")]),
            "zip archive of 2 files",
        ),
        (b"PAR1\x15\x04 and no more", "cannot be read as Parquet"),
        (b"\xd0\xcf\x11\xe0\xa1", "old Excel workbook"),
        (b"[\n  {\"a\": 1}\n]", "JSON"),
        (b"<!DOCTYPE html>", "HTML"),
        (&(1..=255).collect_vec(), "binary data"),
    ] {
        assert_refused(read(bytes, ""), words, words);
    }
}

#[test]
fn limits_are_kept() {
    let header = |columns: usize| (0..columns).map(|at| format!("c{at}")).join(",");
    assert_eq!(
        open(header(MAX_COLUMNS), "separator=,")
            .unwrap()
            .names()
            .len(),
        MAX_COLUMNS
    );
    assert_refused(
        open(header(MAX_COLUMNS + 1), "separator=,"),
        "limit of 16,384",
        "columns",
    );
    assert_refused(
        read("x".repeat(MAX_ROW_BYTES * 2), ""),
        "limit of 16 MiB",
        "row",
    );
    // Members of a gzip file add up, and only the last one's size is at its end.
    let bomb = gzip(&b"1,2\n".repeat(1 << 18)).repeat(300);
    assert_refused(read(bomb, ""), "limit of 256 MiB", "bomb");
}
