//! JSON Lines.

use itertools::Itertools;
use polars_arrow::datatypes::ArrowDataType as Arrow;
use rand::RngExt;
use serde_json::{Map, Value as Json, json};
use skywander_query::table::{Kind, Value};

use super::exports::{as_csv, written};
use super::support::{assert_refused, open, read, rng, shown};
use crate::write::Reader;

#[test]
fn keys_become_columns() {
    for (text, expected) in [
        (
            r#"{"a":1,"b":"x"}|{"b":"y","c":true}"#,
            "a,b,c / 1,x, / ,y,true",
        ),
        ("\u{feff}{\"a\":1}\r|\r|  |{}|{\"a\":null}|", "a / 1 /  / "),
        (
            r#"{"m":{"acc":0.5,"by":{"k":2}}}|{"m":null}|{"m":{}}"#,
            "m.acc,m.by.k / 0.5,2 / , / ,",
        ),
        (r#"{"tags":["a", {"b":1}]}"#, r#"tags / ["a", {"b":1}]"#),
        (
            r#"{"id":9007199254740993}|{"id":0.5}"#,
            "id / 9007199254740993 / 0.5",
        ),
        (
            r#"{"id":123456789012345678901234}"#,
            "id / 123456789012345678901234",
        ),
        (r#"{"\u00e9":"a\"\u00e9"}"#, "é / a\"é"),
        (
            r#"{"s":"\\","x":NaN,"t":"\"NaN"}|{"x":-Infinity}"#,
            r#"s,x,t / \,,"NaN / ,-inf,"#,
        ),
    ] {
        assert_eq!(shown(&read(text.replace('|', "\n"), "").unwrap()), expected);
    }
}

#[test]
fn a_string_is_text_or_a_date_but_never_a_number() {
    let table = read(r#"{"a":"12","b":12,"c":"2024-01-31","d":"NULL"}"#, "").unwrap();
    let kinds = [0, 1, 2].map(|position| table.column(position).unwrap().kind());
    assert_eq!(kinds, [Kind::Text, Kind::Number, Kind::Time]);
    assert_eq!(table.column(3).unwrap().value(0), Value::Text("NULL"));
}

#[test]
fn a_bad_line_is_named() {
    let many = "{\"a\":1}\n\n".repeat(40_000);
    for (text, words) in [
        (
            format!("{many}{{\"a\":"),
            "row 40001 (line 80001) is not one JSON object",
        ),
        (
            "{\"a\":1}\n[1]".to_owned(),
            "row 2 (line 2) is not one JSON object",
        ),
        ("{\"a\":1}{\"a\":2}".to_owned(), "trailing characters"),
        ("{\n  \"a\": 1\n}".to_owned(), "a whole object on each line"),
        (
            r#"{"a.b":1,"a":{"b":2}}"#.to_owned(),
            "two values for `a.b`",
        ),
        (
            "# runs\n{\"a\":1}".to_owned(),
            "(line 1) is not one JSON object",
        ),
        ("{'a': 1}".to_owned(), "(line 1) is not one JSON object"),
        ("[{\"a\":1}]".to_owned(), "Save it as JSON Lines"),
    ] {
        assert_refused(read(&text, ""), words, words);
    }
    assert_refused(
        read(b"{\"a\":1}\n{\"a\":\"\xe9\"}", ""),
        "line 2) is not one JSON object (it is not UTF-8",
        "",
    );
}

#[test]
fn random_objects_read_as_serde_reads_them() {
    let rng = &mut rng(1);
    let mut object = |_| -> Map<String, Json> {
        let members = [
            ("i", json!(rng.random::<i64>() / 2)),
            (
                "f",
                json!(rng.random::<f64>() * 10f64.powi(rng.random_range(-20..8))),
            ),
            ("s", json!(format!("NaN\"\\\n{}", rng.random_range(0..50)))),
        ];
        let kept = members.into_iter().filter(|_| rng.random_bool(0.8));
        kept.map(|(key, value)| (key.to_owned(), value)).collect()
    };
    // They fill several blocks.
    let objects = (0..12_000).map(&mut object).collect_vec();
    let table = read(objects.iter().map(|it| json!(it)).join("\n"), "").unwrap();
    for (position, name) in table.names.iter().enumerate() {
        let column = table.column(position).unwrap();
        for (row, object) in objects.iter().enumerate() {
            assert_eq!(
                json!(column.value(row)),
                object.get(name).cloned().unwrap_or_default()
            );
        }
    }
}

#[test]
fn lists_of_one_type_are_written_as_lists() {
    let text = r#"{"l":[{"k":1},{"j":"x"}],"mixed":[1,"a"],"big":18446744073709551615,"t":true}"#;
    let columns = open(text, "").unwrap().exact_rows(&[0]).unwrap();
    assert!(matches!(columns[0].dtype, Arrow::LargeList(_)));
    let others = columns[1..].iter().map(|it| it.dtype.clone()).collect_vec();
    assert_eq!(others, [Arrow::Utf8View, Arrow::UInt64, Arrow::Boolean]);
    let back = open(written(&columns, "parquet", Reader::Program).unwrap(), "").unwrap();
    assert_eq!(
        as_csv(&back, &[0]).replace('"', ""),
        "l,mixed,big,t\n[{k:1,j:null},{k:null,j:x}],[1,a],18446744073709551615,true\n"
    );
}
