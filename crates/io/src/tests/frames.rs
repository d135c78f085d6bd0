//! Data frames to tables and back.

use polars::df;
use polars::prelude::{
    Categories, DataFrame, DataType, FrozenCategories, IntoColumn, NamedFrom, ParquetWriter,
    Series, TimeUnit,
};
use skywander_query::table::{Column, Kind, NULL_INTEGER, Table, TableError};

use super::formats::typed_columns;
use super::support::{Flags, options, shown, values};
use crate::frame::{FrameError, from_columns, to_table};
use crate::{ReadError, Source};

fn table_of(frame: &DataFrame, flags: &str) -> Table {
    to_table("frame", frame, &options(flags)).unwrap()
}

fn frame_of(series: impl IntoIterator<Item = Series>) -> DataFrame {
    DataFrame::new_infer_height(series.into_iter().map(Series::into_column).collect()).unwrap()
}

/// Three cells of a column of one type, and what they are read as.
struct Case {
    series: Series,
    kind: Kind,
    read: &'static str,
}

/// A column of each type that is supported. Its second cell is null.
fn cases() -> Vec<Case> {
    use DataType as T;
    use TimeUnit::{Milliseconds, Nanoseconds};
    fn with_null<V>(first: V, last: V) -> Series
    where
        Series: NamedFrom<Vec<Option<V>>, [Option<V>]>,
    {
        Series::new("".into(), vec![Some(first), None, Some(last)])
    }
    let integers = |first: i64, last: i64, dtype| with_null(first, last).cast(&dtype).unwrap();
    let words = |first: &str, last: &str, dtype| with_null(first, last).cast(&dtype).unwrap();
    let levels = FrozenCategories::new(["low", "high", "unused"]).unwrap();
    let numbers = [
        (integers(-1, 2, T::Int8), "-1||2"),
        (integers(-1, 2, T::Int16), "-1||2"),
        (integers(-1, 2, T::Int32), "-1||2"),
        (integers(-1, i64::MAX, T::Int64), "-1||9223372036854775807"),
        (integers(255, 2, T::UInt8), "255||2"),
        (integers(1, 2, T::UInt16), "1||2"),
        (integers(1, 2, T::UInt32), "1||2"),
        (integers(1, 2, T::UInt64), "1||2"),
        (integers(-1, 2, T::Decimal(20, 0)), "-1||2"),
        (words("-0.07", "19.99", T::Decimal(9, 2)), "-0.07||19.99"),
        (with_null(0.1f32, f32::INFINITY), "0.1||inf"),
        (with_null(0.1f64, f64::NAN), "0.1||"),
        (
            integers(90_000, -6000, T::Duration(Milliseconds)),
            "1.5||-0.1",
        ),
        (integers(0, 3_600_000_000_000, T::Time), "0||60"),
    ];
    let times = [
        (integers(-1, 1, T::Date), "1969-12-31||1970-01-02"),
        (
            integers(1500, 0, T::Datetime(Milliseconds, None)),
            "1970-01-01T00:00:01.500||1970-01-01",
        ),
        (
            integers(-1000, 0, T::Datetime(Nanoseconds, None)),
            "1969-12-31T23:59:59.999999||1970-01-01",
        ),
        (
            with_null("31/01/2024", "01/02/2024"),
            "2024-01-31||2024-02-01",
        ),
    ];
    let texts = [
        (with_null("1", "2"), "1||2"),
        (with_null("NULL", "cafe\u{301}"), "NULL||café"),
        (with_null(true, false), "true||false"),
        (with_null(u64::MAX, 1), "18446744073709551615||1"),
        (
            words("b", "a", T::from_categories(Categories::global())),
            "b||a",
        ),
        (
            words("high", "low", T::from_frozen_categories(levels)),
            "high||low",
        ),
        (with_null(&b"a"[..], &b"b"[..]), "a||b"),
        (with_null(&b"a"[..], &b"\x00\xff"[..]), "61||00ff"),
        (Series::new_null("".into(), 3), "||"),
        (
            integers(-1, 1, T::Datetime(Nanoseconds, None)),
            "1969-12-31T23:59:59.999999999||1970-01-01T00:00:00.000000001",
        ),
        (with_null(i64::MIN, 1), "-9223372036854775808||1"),
    ];
    let mut cases = Vec::new();
    for (kind, group) in [
        (Kind::Number, &numbers[..]),
        (Kind::Time, &times),
        (Kind::Text, &texts),
    ] {
        for (series, read) in group {
            let series = series.clone().with_name(format!("c{}", cases.len()).into());
            cases.push(Case { series, kind, read });
        }
    }
    cases
}

fn frame_of_every_type() -> DataFrame {
    frame_of(cases().into_iter().map(|case| case.series))
}

#[test]
fn each_type_keeps_its_values_and_its_nulls() {
    for Case { series, kind, read } in cases() {
        let column = table_of(&frame_of([series.clone()]), "").column(0).unwrap();
        assert_eq!(column.kind(), kind, "{series:?}");
        assert_eq!(values(&column).join("|"), read, "{series:?}");
    }
}

#[test]
fn a_frame_is_read_like_its_parquet_twin() {
    let whole = frame_of_every_type();
    let in_chunks = whole.slice(1, 2).vstack(&whole).unwrap();
    assert!(in_chunks.max_n_chunks() > 1);
    let oddly_named = df!("" => [45_322], "date" => [45_322], "a\nb" => [1], "a b" => [2]).unwrap();
    for frame in [whole.clear(), whole, in_chunks, oddly_named] {
        let mut bytes = Vec::new();
        ParquetWriter::new(&mut bytes)
            .finish(&mut frame.clone())
            .unwrap();
        for flags in [
            "",
            "missing=2 missing=b text=c0 text=C17 text=x",
            "date-format=excel",
        ] {
            let source = Source::from_bytes("frame", bytes.clone(), &options(flags)).unwrap();
            let [direct, twin] =
                [table_of(&frame, flags), source.read_all().unwrap()].map(|table| {
                    let about = serde_json::to_value(source.describe(&table, &Flags)).unwrap();
                    (about, shown(&table), table.take_warnings())
                });
            assert_eq!(direct, twin, "{flags}");
        }
    }
}

#[test]
fn chunks_follow_one_another() {
    let frame = df!("n" => [Some(1), None, Some(3)], "w" => ["a", "b", "a"]).unwrap();
    let in_chunks = frame.slice(1, 2).vstack(&frame.slice(0, 1)).unwrap();
    assert_eq!(shown(&table_of(&in_chunks, "")), "n,w / ,b / 3,a / 1,a");
}

#[test]
fn a_frame_may_be_empty() {
    let table = table_of(&from_columns(&[]).unwrap(), "");
    assert_eq!((table.rows, table.names.len()), (0, 0));
    let no_rows = from_columns(&[("a".to_owned(), Column::Number(Vec::new().into()))]).unwrap();
    assert_eq!(shown(&table_of(&no_rows, "")), "a");
}

#[test]
fn a_column_of_lists_is_an_error_only_for_whoever_uses_it() {
    let numbers = Series::new("n".into(), [1]);
    let lists = Series::new("lists".into(), [numbers.clone()]);
    let table = table_of(&frame_of([lists, numbers]), "");
    assert_eq!(*table.column(1).unwrap(), Column::Integer(vec![1].into()));
    let error = table.column(0).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("its type, list[i32], cannot be read"),
        "{error}"
    );
    assert!(matches!(error, TableError::Unreadable { column, .. } if column == "lists"));
}

#[test]
fn a_frame_has_the_limit_on_columns_that_a_file_has() {
    let names = (0..=crate::limits::MAX_COLUMNS).map(|number| number.to_string());
    let frame = frame_of(names.map(|name| Series::new_null(name.into(), 0)));
    let outcome = to_table("frame", &frame, &options(""));
    assert!(matches!(outcome, Err(ReadError::TooLarge { .. })));
}

#[test]
fn columns_come_back_from_their_frame() {
    let mut columns = typed_columns();
    columns.push((
        "time".to_owned(),
        Column::Time(vec![NULL_INTEGER, -1].into()),
    ));
    columns.push(("gap".to_owned(), Column::Number(vec![f64::NAN, 1.5].into())));
    let frame = from_columns(&columns).unwrap();
    let types: Vec<String> = frame.dtypes().iter().map(ToString::to_string).collect();
    assert_eq!(types, ["i64", "date", "str", "f64", "datetime[μs]", "f64"]);
    let nulls: Vec<usize> = frame.columns().iter().map(|it| it.null_count()).collect();
    assert_eq!(nulls, [1, 1, 1, 0, 1, 1]);
    assert_eq!(
        shown(&table_of(&frame, "")),
        shown(&Table::new("", columns))
    );
}

#[test]
fn columns_that_make_no_frame_are_named() {
    let column = |name: &str, rows| (name.to_owned(), Column::Integer(vec![0; rows].into()));
    assert_eq!(
        from_columns(&[column("a", 1), column("a", 1)]).unwrap_err(),
        FrameError::RepeatedName {
            column: "a".to_owned()
        }
    );
    assert_eq!(
        from_columns(&[column("a", 2), column("b", 1)]).unwrap_err(),
        FrameError::WrongLength {
            column: "b".to_owned(),
            rows: 1,
            expected_rows: 2
        }
    );
}

#[test]
fn row_groups_do_not_change_a_column_even_if_the_last_decides_its_kind() {
    let mut frame = df!(
        "id" => [1, 2, 3, 4, 5, 6, u64::MAX],
        "count" => [None, None, Some(3), Some(4), None, Some(6), Some(7i32)],
        "word" => [Some("b"), Some("a"), None, Some("b"), Some("c"), Some("a"), Some("d")],
        "bytes" => [&b"a"[..], b"b", b"c", b"d", b"e", b"f", b"\xff"],
    )
    .unwrap();
    let whole = table_of(&frame, "");
    for group_rows in [1, 2, 3, 7] {
        let mut file = Vec::new();
        let writer = ParquetWriter::new(&mut file);
        (writer
            .with_row_group_size(Some(group_rows))
            .finish(&mut frame))
        .unwrap();
        let table = super::support::read(file, "").unwrap();
        for position in 0..frame.width() {
            assert_eq!(
                table.column(position).unwrap(),
                whole.column(position).unwrap()
            );
        }
    }
}
