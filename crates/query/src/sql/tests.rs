//! Conditions and exact totals mean what SQL says, to the last digit.

use super::{Query, matching_rows};
use crate::join::{Method, Prepared, Run, Target};
use crate::table::{Column, Table};

fn words(cells: &[&str]) -> Column {
    Column::Text(cells.iter().map(Some).collect())
}

fn table(columns: Vec<(&str, Column)>) -> Table {
    let named = columns.into_iter().map(|(name, it)| (name.to_owned(), it));
    Table::new("t", named.collect())
}

#[track_caller]
fn assert_matches(table: &Table, cases: &[(&str, &[usize])]) {
    for (condition, rows) in cases {
        let found = matching_rows(table, Some(condition)).unwrap();
        assert_eq!(found, *rows, "{condition}");
    }
}

fn exact(sql: &str, table: &Table) -> f64 {
    let query = Query::bind(sql, &[("t", table)]).unwrap();
    let target = Target::default();
    let mut run = Run::new(
        Prepared::new(&query, Method::EXACT, target).unwrap(),
        target,
        0,
    );
    run.finish().unwrap();
    run.standings()[0].intervals[0].estimate.unwrap()
}

#[test]
fn decimals_compare_and_add_as_they_are_written() {
    let t = table(vec![
        ("a", Column::Number(vec![0.05, 0.07, 0.1, 0.3].into())),
        ("b", Column::Number(vec![1.1, 0.14, 0.2, -0.3].into())),
    ]);
    assert_matches(
        &t,
        &[
            ("a BETWEEN 0.06 - 0.01 AND 0.06 + 0.01", &[0, 1]),
            ("a + b = 0.3", &[2]),
            ("a * 100 = 7", &[1]),
            ("b * b <= 1.21", &[0, 1, 2, 3]),
            ("a / 0.1 = 3", &[3]),
            ("a % 0.1 = 0", &[2, 3]),
        ],
    );
    assert_eq!(exact("SELECT SUM(a + b) FROM t WHERE a = 0.1", &t), 0.3);
    assert_eq!(exact("SELECT SUM(a % 0.1) FROM t", &t), 0.12);
    assert_eq!(exact("SELECT COUNT(1 / (a + b - 0.3)) FROM t", &t), 3.0);
}

#[test]
fn an_exact_total_has_no_rounding_of_its_own() {
    let total = |values: Vec<f64>| {
        exact(
            "SELECT SUM(v) FROM t",
            &table(vec![("v", Column::Number(values.into()))]),
        )
    };
    assert_eq!(total(vec![0.1; 100_000]), 10_000.0);
    assert_eq!(total(vec![0.1, 0.2, -0.3]), 0.0);
    assert_eq!(total(vec![1e16, 0.25, -1e16]), 0.25);
    assert_eq!(total(vec![f64::INFINITY, 0.5]), f64::INFINITY);
}

#[test]
fn long_numbers_keep_every_digit() {
    let ids = [
        "89440000000000000001",
        "89440000000000000002",
        "9",
        "-9223372036854775808",
    ];
    let t = table(vec![
        ("id", words(&ids)),
        (
            "k",
            Column::Integer(vec![i64::MAX, i64::MAX - 1, 9, -i64::MAX].into()),
        ),
        (
            "x",
            words(&[
                "0.10000000000000000001",
                "0.10000000000000000002",
                "9",
                "0.1",
            ]),
        ),
    ]);
    assert_matches(
        &t,
        &[
            ("id = 89440000000000000002", &[1]),
            ("id IN (9, -9223372036854775808)", &[2, 3]),
            ("id > 89440000000000000001", &[1]),
            ("id < '89440000000000000002'", &[0, 2, 3]),
            ("id < k", &[3]),
            ("k = 9223372036854775806.0", &[1]),
            ("k > -9223372036854775808", &[0, 1, 2, 3]),
            ("x > 0.1", &[0, 1, 2]),
            ("x = k", &[2]),
        ],
    );
    assert_eq!(t.take_warnings(), []);
    assert_matches(&t, &[("id / 3 = 3", &[2])]);
    assert!(t.take_warnings()[0].to_string().contains("more digits"));
}

#[test]
fn times_keep_their_nanoseconds() {
    let times = [
        "2024-01-01T00:00:00",
        "2024-01-01 00:00:00.000000001",
        "2024-01-01T01:00:00.000000002+01:00",
    ];
    let midnight = crate::table::parse_iso("2024-01-01").unwrap();
    let t = table(vec![
        ("at", words(&times)),
        ("day", Column::Time(vec![midnight; 3].into())),
    ]);
    assert_matches(
        &t,
        &[
            ("at = day", &[0]),
            ("at > '2024-01-01'", &[1, 2]),
            ("at = TIMESTAMP '2024-01-01 00:00:00.000000002'", &[2]),
            ("day < '2024-01-01 00:00:00.0000001'", &[0, 1, 2]),
        ],
    );
    assert_eq!(
        exact("SELECT COUNT(*) FROM t a JOIN t b USING (at)", &t),
        3.0
    );
}

#[test]
fn truth_values_are_compared_however_they_are_spelt() {
    let t = table(vec![
        ("pandas", words(&["True", "False", "True"])),
        ("r", words(&["TRUE", "FALSE", "NA"])),
        ("typed", words(&["yes", "No", "no"])),
        ("bit", Column::Integer(vec![1, 0, 0].into())),
        ("size", Column::Integer(vec![1, 0, 2].into())),
    ]);
    assert_matches(
        &t,
        &[
            ("pandas = TRUE", &[0, 2]),
            ("r <> true", &[1]),
            ("typed = FALSE", &[1, 2]),
            ("TRUE = bit", &[0]),
            ("pandas = r", &[0, 1]),
            ("pandas = 1 AND r = 'true'", &[0]),
            ("pandas = 'maybe'", &[]),
        ],
    );
    let refusal = matching_rows(&t, Some("size = TRUE")).unwrap_err();
    assert!(refusal.to_string().contains("has 2, which is neither"));
}
