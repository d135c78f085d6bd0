//! Rows that are written out again keep their values and their types.

use itertools::Itertools;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, IntegerType, TimeUnit};

use super::support::{open, values};
use crate::exact::{Cell, UUID, extension};
use crate::write::Reader;
use crate::{ExactColumn, Export, Source};

pub fn written(columns: &[ExactColumn], ending: &str, reader: Reader) -> Result<Vec<u8>, String> {
    let folder = tempfile::tempdir().unwrap();
    let export = Export::to(folder.path().join("out").with_extension(ending)).unwrap();
    export.write(columns, reader).map_err(|it| it.to_string())?;
    Ok(std::fs::read(export.path).unwrap())
}

pub fn as_csv(source: &Source, rows: &[usize]) -> String {
    let columns = source.exact_rows(rows).unwrap();
    String::from_utf8(written(&columns, "csv", Reader::Program).unwrap()).unwrap()
}

fn through(ending: &str, columns: &[ExactColumn]) -> Source {
    open(written(columns, ending, Reader::Spreadsheet).unwrap(), "").unwrap()
}

fn field(name: &str, dtype: Arrow, is_nullable: bool) -> Field {
    Field::new(name.into(), dtype, is_nullable)
}

/// Each with a cell, and its spelling.
fn typed_cells() -> Vec<(Arrow, Cell, &'static str)> {
    use Cell::{Bytes, Float, Integer, Nested};
    let text = |text: &str| Cell::Text(text.to_owned());
    let list = |dtype| Arrow::LargeList(Box::new(field("element", dtype, true)));
    let millis = TimeUnit::Millisecond;
    let pair = vec![
        field("key", Arrow::Utf8View, false),
        field("value", Arrow::Int32, true),
    ];
    let map = Arrow::Map(
        Box::new(field("element", Arrow::Struct(pair), false)),
        false,
    );
    let point = vec![
        field("x", Arrow::Float32, false),
        field("on", Arrow::Date32, true),
    ];
    let zoned = |zone: &str| Arrow::Timestamp(millis, Some(zone.into()));
    vec![
        (Arrow::Utf8View, text("-O3"), "-O3"),
        (Arrow::Boolean, Cell::Truth(true), "true"),
        (
            Arrow::UInt64,
            Integer(u64::MAX.into()),
            "18446744073709551615",
        ),
        (Arrow::Float32, Float(0.1f32.into()), "0.1"),
        (Arrow::Float64, Float(2.0), "2.0"),
        (
            list(Arrow::FixedSizeBinary(16)),
            Nested(vec![Bytes(b"sixteen letters!".into())]),
            r#"["sixteen letters!"]"#,
        ),
        (Arrow::Float64, Float(1e20), "1e20"),
        (Arrow::Decimal(20, 3), Integer(-50), "-0.050"),
        (Arrow::Decimal256(60, 2), Bytes(vec![0xff; 32]), "-0.01"),
        (Arrow::Duration(millis), Integer(93_900_500), "26:05:00.500"),
        (
            Arrow::Time64(TimeUnit::Nanosecond),
            Integer(1),
            "00:00:00.000000001",
        ),
        (
            zoned("Europe/Paris"),
            Integer(1_720_000_000_000),
            "2024-07-03T11:46:40+02:00",
        ),
        (zoned("-03:30"), Integer(0), "1969-12-31T20:30:00-03:30"),
        (
            extension(UUID, 16),
            Bytes(vec![0xab; 16]),
            "abababab-abab-abab-abab-abababababab",
        ),
        (
            list(Arrow::Utf8View),
            Nested(vec![text("a\""), Cell::Null]),
            r#"["a\"",null]"#,
        ),
        (
            list(Arrow::Duration(millis)),
            Nested(vec![Integer(60_000)]),
            r#"["00:01:00"]"#,
        ),
        (
            map,
            Nested(vec![Nested(vec![text("k"), Integer(7)])]),
            r#"{"k":7}"#,
        ),
        (
            Arrow::Struct(point),
            Nested(vec![Float(1.5), Integer(1)]),
            r#"{"x":1.5,"on":"1970-01-02"}"#,
        ),
    ]
}

#[test]
fn typed_columns_come_back_from_parquet_as_they_were() {
    for (dtype, cell, spelling) in typed_cells() {
        let column = ExactColumn::new("c", dtype.clone(), vec![Cell::Null, cell.clone()]);
        let source = through("parquet", &[column]);
        // The second time, it has the types that the first file declared.
        let source = through("parquet", &source.exact_rows(&[1, 0, 1]).unwrap());
        let back = source.exact_rows(&[0, 1, 2]).unwrap().remove(0);
        assert_eq!(back.dtype, dtype);
        assert_eq!(back.cells, [cell.clone(), Cell::Null, cell]);
        let csv = as_csv(&source, &[2]);
        let row = csv::Reader::from_reader(csv.as_bytes())
            .into_records()
            .next();
        assert_eq!(&row.unwrap().unwrap()[0], spelling);
    }
}

#[test]
fn categories_keep_their_order_and_those_that_no_row_has() {
    let levels = ["low", "mid", "high"].map(str::to_owned).to_vec();
    let mut column = ExactColumn::new("c", Arrow::Utf8View, vec![Cell::Text("high".into())]);
    let ordered = Arrow::Dictionary(IntegerType::Int8, Box::new(Arrow::Utf8), true);
    column.original.in_arrow = Some(field("c", ordered, true));
    column.original.categories = Some(levels.clone());
    let once = through("parquet", &[column]);
    let twice = through("parquet", &once.exact_rows(&[0]).unwrap());
    assert_eq!(
        twice.read_all().unwrap().declared_order(0),
        Some(&levels[..])
    );
}

#[test]
fn text_is_typed_only_where_that_loses_nothing() {
    let micros = |zone: Option<&str>| Arrow::Timestamp(TimeUnit::Microsecond, zone.map(Into::into));
    let text = Arrow::Utf8View;
    for (cells, dtype, in_csv) in [
        ("1|NA|-3", Arrow::Int64, "1||-3"),
        ("1.50|2|1e-05", Arrow::Float64, "1.50|2|1e-05"),
        ("1.234,5|2,5", Arrow::Float64, "1234.5|2.5"),
        ("TRUE|false", Arrow::Boolean, "TRUE|false"),
        (
            "31/01/2024|01/02/2024",
            Arrow::Date32,
            "2024-01-31|2024-02-01",
        ),
        ("2024-01-31 10:00:00", micros(None), ""),
        ("2024-01-31T10:00:00Z", micros(Some("UTC")), ""),
        ("2024-01-31T10:00:00+02:00", text.clone(), ""),
        ("007|12", text.clone(), ""),
        ("1E5|12", text.clone(), ""),
        ("+4930123|+4930124", text.clone(), ""),
        ("3.1|3.10", text.clone(), ""),
        ("$5|$6", text.clone(), ""),
        ("12%|5%", text.clone(), ""),
        ("2h 10m|3h 5m", text.clone(), ""),
        ("99999999999999999999|1", text.clone(), ""),
        ("NA|DE", text.clone(), ""),
    ] {
        let file = |cells: &str, mark| {
            let rows = cells.split('|').map(|it| format!("x{mark}{it}\n"));
            format!("k{mark}c\n{}", rows.format(""))
        };
        let source = open(file(cells, ';'), "").unwrap();
        let rows = Vec::from_iter(0..cells.split('|').count());
        assert_eq!(source.exact_rows(&rows).unwrap()[1].dtype, dtype, "{cells}");
        let in_csv = if in_csv.is_empty() { cells } else { in_csv };
        assert_eq!(as_csv(&source, &rows), file(in_csv, ','));
    }
}

#[test]
fn only_csv_for_a_spreadsheet_has_the_guard() {
    let source = open("=name,n\n-O3,-1\n", "").unwrap();
    let columns = source.exact_rows(&[0]).unwrap();
    let guarded = written(&columns, "csv", Reader::Spreadsheet).unwrap();
    assert_eq!(guarded, b"'=name,n\n'-O3,-1\n");
    for ending in ["parquet", "xlsx"] {
        assert_eq!(
            as_csv(&through(ending, &columns), &[0]),
            "=name,n\n-O3,-1\n"
        );
    }
}

#[test]
fn a_workbook_cuts_nothing() {
    let long = vec![Cell::Integer(1_234_567_890_123_456_789), Cell::Integer(5)];
    let book = through("xlsx", &[ExactColumn::new("id", Arrow::Int64, long)]);
    let ids = book.read_all().unwrap().column(0).unwrap();
    assert_eq!(values(&ids), ["1234567890123456789", "5"]);

    let refusal = |dtype, cells| {
        written(
            &[ExactColumn::new("c", dtype, cells)],
            "xlsx",
            Reader::Program,
        )
        .unwrap_err()
    };
    let wide = refusal(Arrow::Utf8View, vec![Cell::Text("😀".repeat(20_000))]);
    assert!(
        wide.contains("row 1 of column `c` has 40,000 characters"),
        "{wide}"
    );
    let long = refusal(Arrow::Null, vec![Cell::Null; 1 << 20]);
    assert!(long.contains("has 1,048,576 rows"), "{long}");
}

#[test]
fn no_rows_make_a_table_of_the_same_columns() {
    let columns = open("a,b\n1,x\n", "").unwrap().exact_rows(&[]).unwrap();
    for ending in ["csv", "parquet", "xlsx"] {
        assert_eq!(as_csv(&through(ending, &columns), &[]), "a,b\n");
    }
}
