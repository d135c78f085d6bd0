//! Folders and globs.

use std::path::Path;

use itertools::Itertools;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, TimeUnit};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use skywander_query::table::{Kind, Table};
use tempfile::TempDir;

use super::exports::{as_csv, written};
use super::support::{assert_refused, message, open, options, read, rng, rounds, shown};
use crate::exact::Cell;
use crate::write::Reader;
use crate::{ExactColumn, ReadError, Source, files, is_read_by};

struct Folder(TempDir);

impl Folder {
    fn of(content: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in content {
            files::write(&folder.path().join(name), bytes).unwrap();
        }
        Self(folder)
    }

    fn open(&self, pattern: &str) -> Result<Source, ReadError> {
        Source::open(&self.0.path().join(pattern), &options(""))
    }

    fn read(&self, pattern: &str) -> Result<Table, ReadError> {
        self.open(pattern)?.read_all()
    }

    /// Without the folder's own path.
    fn warnings(&self, table: &Table) -> String {
        let all = table.take_warnings().iter().map(message).join("\n");
        all.replace(&format!("{}/", self.0.path().display()), "")
    }
}

fn as_parquet(csv: &str) -> Vec<u8> {
    let rows = Vec::from_iter(0..csv.lines().count() - 1);
    let columns = open(csv, "").unwrap().exact_rows(&rows).unwrap();
    written(&columns, "parquet", Reader::Program).unwrap()
}

#[test]
fn files_are_found_in_their_natural_order() {
    let folder = Folder::of(&[
        ("d/part-10.csv", "n\n10\n"),
        ("d/part-2.csv", "n\n2\n"),
        ("d/sub/a.csv", "n\n11\n"),
        ("d/empty.csv", ""),
        ("d/header.csv", "n\n"),
        ("d/_SUCCESS", ""),
        ("d/.part-2.csv.crc", "crc"),
        ("d/_temporary/x.csv", "n\n0\n"),
        ("d/README.md", "# Data"),
        ("odd [1]/a[1].csv", "n\n5\n"),
        ("odd [1]/a1.csv", "n\n6\n"),
        ("odd [1]/_b.csv", "n\n7\n"),
    ]);
    for (pattern, expected) in [
        ("d", "n / 2 / 10 / 11"),
        ("d/*", "n / 2 / 10 / 11"),
        ("d/*.csv", "n / 2 / 10"),
        ("d/**/*.csv", "n / 2 / 10 / 11"),
        ("?/part-[0-9].csv", "n / 2"),
        ("odd [1]/a[1].csv", "n / 5"),
        ("odd [1]/_*.csv", "n / 7"),
    ] {
        let table = folder.read(pattern).unwrap();
        assert_eq!(shown(&table), expected, "{pattern}");
        assert_eq!(folder.warnings(&table), "", "{pattern}");
    }
    let table = folder.read("odd [1]/*.csv").unwrap();
    assert_eq!(shown(&table), "n / 6 / 5");
    assert!(folder.warnings(&table).contains("such as odd [1]/_b.csv"));
    assert_refused(folder.read("d/*.parquet"), "none fits it as a pattern", "");
    assert_refused(folder.read("d/e*"), "its files are all empty", "");
}

#[test]
fn partitions_become_columns() {
    let paths = [
        "year=2024/city=New%20York/0",
        "year=9/city=__HIVE_DEFAULT_PARTITION__/0",
    ];
    for content in [
        b"n\n1\n".to_vec(),
        as_parquet("n\n1\n"),
        b"{\"n\":1}".to_vec(),
    ] {
        let folder = Folder::of(&paths.map(|path| (path, &content)));
        let source = folder.open("").unwrap();
        let table = source.read_all().unwrap();
        assert_eq!(shown(&table), "n,year,city / 1,9, / 1,2024,New York");
        assert_eq!(table.column(1).unwrap().kind(), Kind::Number);
        assert_eq!(source.rows(&[1]).unwrap(), [["1", "2024", "New York"]]);
        assert_eq!(source.exact_rows(&[1]).unwrap()[1].dtype, Arrow::Int64);
        assert_eq!(
            as_csv(&source, &[1, 0]),
            "n,year,city\n1,2024,New York\n1,9,\n"
        );
        assert_eq!(
            shown(&folder.read("year=2024").unwrap()),
            "n,year,city / 1,2024,New York"
        );
    }
}

#[test]
fn a_table_in_parts_reads_as_it_does_in_one_file() {
    const CELLS: [&[&str]; 6] = [
        &["1", "22", "", "NA"],
        &["1", "2.5", "9007199254740993"],
        &["7", "007", "1.50"],
        &["01/02/2024", "31/01/2024", ""],
        &["2024-01-31", "x", "5"],
        &["$5", "6"],
    ];
    for seed in rounds(60) {
        let rng = &mut rng(seed);
        let mut whole = "k,a,b,c,d,e,f\n".to_owned();
        let mut parts = Vec::new();
        for part in 0..rng.random_range(1..5) {
            let mut order = Vec::from_iter(0..7);
            order[usize::from(part == 0) * 7..].shuffle(rng);
            let line = |cells: &[&str]| order.iter().map(|it| cells[*it]).join(",") + "\n";
            let mut text = line(&["k", "a", "b", "c", "d", "e", "f"]);
            for _ in 0..rng.random_range(1..3) {
                let cells = CELLS.iter().map(|it| *it.choose(rng).unwrap());
                let cells = ["0"].into_iter().chain(cells).collect_vec();
                whole += &(cells.join(",") + "\n");
                text += &line(&cells);
            }
            parts.push((format!("{part}.csv"), text));
        }
        let expected = read(&whole, "").unwrap();
        let table = Folder::of(&parts).read("").unwrap();
        assert_eq!(shown(&table), shown(&expected), "seed {seed}");
        for position in 0..7 {
            let kind = |table: &Table| table.column(position).unwrap().kind();
            assert_eq!(kind(&table), kind(&expected), "seed {seed}");
        }
    }
}

#[test]
fn typed_parts_meet_in_a_type_that_holds_them_all() {
    let folder = Folder::of(&[
        ("a.parquet", as_parquet("n,id,only\n1,5,x\n")),
        ("b.parquet", as_parquet("id,n\nA7,2.5\n")),
    ]);
    let source = folder.open("").unwrap();
    let table = source.read_all().unwrap();
    assert_eq!(shown(&table), "n,id,only / 1,5,x / 2.5,A7,");
    assert!(
        folder
            .warnings(&table)
            .ends_with("as `only` is in those of b.parquet")
    );
    let dtypes = source
        .exact_rows(&[0])
        .unwrap()
        .into_iter()
        .map(|it| it.dtype);
    assert_eq!(
        dtypes.collect_vec(),
        [Arrow::Float64, Arrow::Utf8View, Arrow::Utf8View]
    );
    assert_eq!(
        as_csv(&source, &[1, 0, 1]),
        "n,id,only\n2.5,A7,\n1.0,5,x\n2.5,A7,\n"
    );
}

/// Two Parquet files with one column, `t`.
fn typed_parts(parts: [(Arrow, Vec<Cell>); 2]) -> Folder {
    let [a, b] = parts.map(|(dtype, cells)| {
        written(
            &[ExactColumn::new("t", dtype, cells)],
            "parquet",
            Reader::Program,
        )
        .unwrap()
    });
    Folder::of(&[("a.parquet", a), ("b.parquet", b)])
}

fn times_in(zone: Option<&str>) -> Arrow {
    Arrow::Timestamp(TimeUnit::Millisecond, zone.map(Into::into))
}

#[test]
fn values_stay_the_same_in_the_wider_type() {
    use Arrow::{Boolean, Date32, Decimal, Float32, Float64, Int32, Int64, Utf8View};
    use Cell::{Float, Integer, Nested, Null, Truth};
    let list = |dtype| Arrow::LargeList(Box::new(Field::new("element".into(), dtype, true)));
    let (utc, tokyo) = (times_in(Some("UTC")), times_in(Some("Asia/Tokyo")));
    #[rustfmt::skip]
    let cases = [
        (Int32, Null, Boolean, Truth(true), Boolean, [Null, Truth(true)]),
        (Float64, Null, Int64, Integer(5), Int64, [Null, Integer(5)]),
        (list(Utf8View), Nested(vec![]), list(Int64), Nested(vec![Integer(1)]), list(Int64), [Nested(vec![]), Nested(vec![Integer(1)])]),
        (Decimal(2, 1), Integer(15), Decimal(5, 2), Integer(10025), Decimal(5, 2), [Integer(150), Integer(10025)]),
        (Decimal(38, 0), Integer(-7), Decimal(3, 2), Integer(1), Decimal(38, 2), [Integer(-700), Integer(1)]),
        (Int32, Integer(2), Decimal(2, 1), Integer(15), Decimal(21, 1), [Integer(20), Integer(15)]),
        (Decimal(2, 1), Integer(3), Float64, Float(0.5), Float64, [Float(0.3), Float(0.5)]),
        (Float32, Float(0.1f32.into()), Float64, Float(0.1), Float64, [Float(0.1), Float(0.1)]),
        (Date32, Integer(1), times_in(None), Integer(5), times_in(None), [Integer(86_400_000), Integer(5)]),
        (tokyo, Integer(1), utc.clone(), Integer(2), utc, [Integer(1), Integer(2)]),
    ];
    for (a, a_cell, b, b_cell, dtype, cells) in cases {
        let folder = typed_parts([(a, vec![a_cell]), (b, vec![b_cell])]);
        let column = folder.open("").unwrap().exact_column(0, &[0, 1]).unwrap();
        assert_eq!((&column.dtype, &column.cells[..]), (&dtype, &cells[..]));
        written(&[column], "parquet", Reader::Program).unwrap();
    }

    // A value counts even if its row is not written, and one that no decimal holds stays whole.
    let folder = typed_parts([(Float64, vec![Null, Float(0.5)]), (Int64, vec![Integer(5)])]);
    assert_eq!(as_csv(&folder.open("").unwrap(), &[2]), "t\n5.0\n");
    let long = 10i128.pow(37);
    let folder = typed_parts([
        (Decimal(38, 0), vec![Integer(long)]),
        (Decimal(3, 2), vec![Integer(1)]),
    ]);
    assert_eq!(
        as_csv(&folder.open("").unwrap(), &[0, 1]),
        format!("t\n{long}\n0.01\n")
    );
}

#[test]
fn parts_that_differ_in_meaning_get_a_warning() {
    let warnings = |a, b| {
        let folder = typed_parts([a, b].map(|dtype| (dtype, vec![Cell::Integer(1)])));
        folder.warnings(&folder.read("").unwrap())
    };
    let of_units = warnings(Arrow::Duration(TimeUnit::Millisecond), Arrow::Int64);
    let expected =
        "`t` has durations (read as minutes) in a.parquet, but bare numbers in b.parquet";
    assert!(of_units.contains(expected), "{of_units}");
    let of_zones = warnings(times_in(Some("Asia/Tokyo")), times_in(None));
    assert!(
        of_zones.contains("without a zone in b.parquet"),
        "{of_zones}"
    );
    assert_eq!(
        warnings(times_in(Some("Asia/Tokyo")), times_in(Some("UTC"))),
        ""
    );
    assert_eq!(warnings(Arrow::Int32, Arrow::Int64), "");
}

#[test]
fn partitions_that_are_dates_are_written_as_dates() {
    let paths = [
        "d=2024-01-31/at=2024-01-31%2010%3A00%3A00/0",
        "d=2024-02-01/at=/0",
    ];
    for content in [b"n\n1\n".to_vec(), as_parquet("n\n1\n")] {
        let folder = Folder::of(&paths.map(|path| (path, &content)));
        let columns = folder.open("").unwrap().exact_rows(&[1, 0]).unwrap();
        assert_eq!(columns[1].dtype, Arrow::Date32);
        assert_eq!(columns[1].cells, [19_754, 19_753].map(Cell::Integer));
        assert_eq!(
            columns[2].dtype,
            Arrow::Timestamp(TimeUnit::Microsecond, None)
        );
        assert_eq!(
            columns[2].cells,
            [Cell::Null, Cell::Integer(1_706_695_200_000_000)]
        );
    }
}

#[test]
fn messages_name_the_part_and_its_own_line() {
    let folder = Folder::of(&[
        ("ok/a.csv", "k,n\na,1\nb,2\nc,3\n"),
        ("ok/b.csv", "k,n\nd,4\nk,n\ne,oops\n"),
        ("ragged/a.csv", "k,n\na,1\n"),
        ("ragged/b.csv", "k,n\nb,1\nc,2\nd,3,4\ne,5\n"),
        ("mixed/a.csv", "n\n1\n"),
        ("mixed/a.jsonl", "{\"n\":1}"),
        ("marks/a.csv", "k;n\na;1,5\n"),
        ("marks/b.csv", "k,n\na,1.234\n"),
        ("delta/_delta_log/0.json", "{}"),
    ]);
    let table = folder.read("ok").unwrap();
    table.column_as(1, Kind::Number).unwrap();
    let warnings = folder.warnings(&table);
    assert!(
        warnings.contains("ok/b.csv: left out 1 line where the header is repeated (line 3"),
        "{warnings}"
    );
    let bad_cells = warnings.lines().last().unwrap();
    assert!(
        bad_cells.contains("of ok/b.csv") && bad_cells.contains("row 2"),
        "{bad_cells}"
    );
    assert_refused(folder.read("ragged"), "b.csv: row 3 (line 4)", "");
    assert_refused(folder.read("mixed"), "a.jsonl is jsonl", "");
    assert_refused(folder.read("marks"), "a.csv has decimal commas", "");
    assert_refused(folder.read("delta"), "a Delta table", "");
}

#[test]
fn a_part_that_changes_between_passes_is_refused() {
    let folder = Folder::of(&[("a.csv", "n\n1\n"), ("b.csv", "n\n2\n")]);
    let source = folder.open("").unwrap();
    let stamps = crate::FileStamps::take(folder.0.path());
    assert!(!stamps.have_changed());
    files::write(&folder.0.path().join("b.csv"), "n\n2\n3\n").unwrap();
    files::write(&folder.0.path().join("c.csv"), "n\n4\n").unwrap();
    assert_refused(source.read_all(), "b.csv: the file changed", "");
    assert!(stamps.have_changed());
}

#[test]
fn a_file_is_known_to_be_read_before_it_is_there() {
    let folder = Folder::of(&[("d/a.csv", "n\n1\n")]);
    for (file, table, is_read) in [
        ("d/../d/a.csv", "d/a.csv", true),
        ("d/new/out.csv", "d", true),
        ("d/out.csv", "d/*.csv", true),
        ("d/out.parquet", "d/*.csv", false),
        ("d/_out.csv", "d", false),
        ("d/../out.csv", "d", false),
    ] {
        let path = |name| folder.0.path().join(name);
        assert_eq!(
            is_read_by(&path(file), &path(table)),
            is_read,
            "{file} in {table}"
        );
    }
}
