//! Arrow's files and streams, as pyarrow and polars write them. `files/make.py` wrote these.

use rand::RngExt;

use super::exports::{as_csv, written};
use super::support::{assert_refused, open, read, rng, rounds, shown, values};
use crate::write::Reader;

const FILES: [&[u8]; 4] = [
    include_bytes!("files/lz4.feather"),
    include_bytes!("files/zstd.arrows"),
    include_bytes!("files/plain.arrows"),
    include_bytes!("files/polars.arrow"),
];

#[test]
fn each_layout_and_compression_gives_the_same_table() {
    for file in FILES {
        let source = open(file, "").unwrap();
        let table = source.read_all().unwrap();
        let column = |position| values(&table.column(position).unwrap()).join("|");
        assert_eq!(
            [0, 1, 2, 3, 4, 5].map(column),
            [
                "-O3||007",
                "1|2|",
                "high|low|high",
                "1970-01-01|1970-01-01T01:00:00|",
                "90||0.5",
                "1.5||-2"
            ]
        );
        assert_eq!(table.declared_order(2).unwrap(), ["low", "mid", "high"]);
        assert_refused(table.column(6), "a list", "tags");
        assert_eq!(source.rows(&[0]).unwrap()[0][6], r#"["a","b"]"#);
    }
}

#[test]
fn rows_keep_their_values_on_the_way_to_parquet() {
    let expected = "name,n,size,at,took,cost,tags\n\
                    007,,high,,00:00:30,-2.00,\n\
                    -O3,1,high,1970-01-01T09:00:00+09:00,01:30:00,1.50,\"[\"\"a\"\",\"\"b\"\"]\"\n";
    for file in FILES {
        let source = open(file, "").unwrap();
        assert_eq!(as_csv(&source, &[2, 0]), expected);
        let parquet = written(
            &source.exact_rows(&[2, 0]).unwrap(),
            "parquet",
            Reader::Program,
        );
        let back = open(parquet.unwrap(), "").unwrap();
        assert_eq!(as_csv(&back, &[0, 1]), expected);
        assert_eq!(
            back.read_all().unwrap().declared_order(2).unwrap(),
            ["low", "mid", "high"]
        );
    }
}

#[test]
fn a_dictionary_may_grow() {
    let table = read(include_bytes!("files/deltas.arrows"), "").unwrap();
    assert_eq!(shown(&table), "size / low / mid / high");
    assert_eq!(table.declared_order(0).unwrap(), ["low", "mid", "high"]);
}

#[test]
fn the_key_under_a_missing_category_is_ignored() {
    let source = open(include_bytes!("files/missing.arrows"), "").unwrap();
    let table = source.read_all().unwrap();
    assert_eq!(values(&table.column(0).unwrap()), ["high", "", "low"]);
    assert_eq!(
        source.rows(&[1]).unwrap()[0],
        [
            "",
            r#"["high",null]"#,
            "[null]",
            r#"{"s":null}"#,
            r#"{"b":null}"#
        ]
    );
}

#[test]
fn a_file_that_is_cut_short_or_doubled_is_refused() {
    for file in FILES {
        assert_refused(
            open(&file[..file.len() - 30], ""),
            "cannot be read as Arrow",
            "cut",
        );
    }
    assert_refused(open(FILES[2].repeat(2), ""), "more follows", "two streams");
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let mut refusals = 0;
    for seed in rounds(400) {
        let rng = &mut rng(seed);
        let mut bytes = FILES[seed as usize % FILES.len()].to_vec();
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(8..bytes.len());
            bytes[at] = [0, 0x7f, 0xff, rng.random()][rng.random_range(0..4)];
        }
        let Ok(source) = open(bytes, "") else {
            refusals += 1;
            continue;
        };
        let rows = Vec::from_iter(0..source.read_all().unwrap().rows.min(3));
        assert_eq!(source.rows(&rows).unwrap().len(), rows.len());
        if let Ok(columns) = source.exact_rows(&rows) {
            written(&columns, "csv", Reader::Program).unwrap();
        }
    }
    assert!(refusals > 20, "{refusals}");
}
