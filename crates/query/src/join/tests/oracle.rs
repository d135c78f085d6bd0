//! Seeded random queries on tables with NULLs, against SQLite.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use rusqlite::Connection;
use rusqlite::types::Value as Cell;
use serde_json::{Value as Json, json};

use super::{answer, walks};
use crate::join::Snapshot;
use crate::join::Target;
use crate::table::{Column, NULL_INTEGER, Table, Value};
use crate::testing::rng;

const DAY: i64 = 86_400_000_000;

/// The keys are dense, sorted, unique, spread over bits or over a hash table, floats, and text.
fn table(rng: &mut ChaCha8Rng) -> Vec<(String, Column)> {
    let rows = if rng.random_ratio(1, 25) {
        0
    } else {
        rng.random_range(1..14)
    };
    let mut draw = |most: i64| {
        (0..rows)
            .map(|_| rng.random_ratio(7, 8).then(|| rng.random_range(0..most)))
            .collect_vec()
    };
    let integers = |values: Vec<Option<i64>>, step: i64| {
        values
            .iter()
            .map(|v| v.map_or(NULL_INTEGER, |v| (v - 1) * step))
            .collect_vec()
    };
    let halves = |values: Vec<Option<i64>>| {
        values
            .iter()
            .map(|v| v.map_or(f64::NAN, |v| v as f64 / 2.0))
            .collect()
    };
    let words = |values: Vec<Option<i64>>| {
        values
            .iter()
            .map(|v| v.map(|v| ["ab", "b", "ba", "007"][v as usize]))
            .collect()
    };
    let columns = [
        ("k", Column::Integer(integers(draw(4), 1))),
        (
            "sorted",
            Column::Integer(draw(6).iter().map(|v| v.unwrap_or(2)).sorted().collect()),
        ),
        ("id", Column::Integer((0..rows).collect())),
        ("wide", Column::Integer(integers(draw(4), 100))),
        ("long", Column::Integer(integers(draw(4), (1 << 60) + 1))),
        ("x", Column::Number(halves(draw(8)))),
        ("w", Column::Text(words(draw(4)))),
        ("day", Column::Time(integers(draw(4), DAY))),
    ];
    columns
        .into_iter()
        .map(|(name, column)| (name.to_owned(), column))
        .collect()
}

fn database(tables: &[(String, Table)]) -> Connection {
    let database = Connection::open_in_memory().unwrap();
    for (name, table) in tables {
        database
            .execute(
                &format!("CREATE TABLE {name} ({})", table.names.join(", ")),
                [],
            )
            .unwrap();
        let insert = format!(
            "INSERT INTO {name} VALUES ({})",
            table.names.iter().map(|_| "?").join(", ")
        );
        for row in 0..table.rows {
            let cell = |column| match table.column(column).unwrap().value(row) {
                Value::Null => Cell::Null,
                Value::Integer(value) => Cell::Integer(value),
                Value::Number(value) => Cell::Real(value),
                other => Cell::Text(other.to_string()),
            };
            database
                .execute(
                    &insert,
                    rusqlite::params_from_iter((0..table.names.len()).map(cell)),
                )
                .unwrap();
        }
    }
    database
}

/// The query, and how many columns it groups by. `@` and `#` stand for random tables.
fn query(rng: &mut ChaCha8Rng) -> (String, usize) {
    const JOINS: &[&str] = &[
        "@.k = #.k",
        "@.k = #.id",
        "@.id = #.id",
        "@.sorted = #.sorted",
        "@.k = #.sorted",
        "@.wide = #.wide",
        "@.long = #.long",
        "@.x = #.x",
        "@.x = #.k",
        "@.id = #.x",
        "@.w = #.w",
        "@.day = #.day",
        "@.k = #.k AND #.w = @.w",
    ];
    const FILTERS: &[&str] = &[
        "@.k > 0",
        "2 >= @.x",
        "@.x <> 1.5",
        "@.k < 1.5",
        "@.id BETWEEN 1 AND 9",
        "@.k IN (0, 1, 7)",
        "@.k NOT IN (1, NULL)",
        "@.w LIKE 'b%'",
        "NOT @.w IN ('b', 'ab')",
        "@.w IS NULL",
        "@.x IS NOT NULL",
        "@.day >= '1970-01-01'",
        "(@.k = 1 OR #.x > 1)",
        "NOT (@.k < #.sorted)",
        "@.w <= #.w",
        "@.k = #.k",
        "@.day < #.day",
        "@.id + #.x > 3",
        "1 = 1",
    ];
    const AGGREGATES: &[&str] = &[
        "COUNT(*)",
        "COUNT(@.w)",
        "COUNT(@.x + #.k)",
        "SUM(@.k)",
        "SUM(@.x * (1 - #.k))",
        "AVG(@.x)",
        "AVG(@.id + #.k)",
        "SUM(@.x / #.k)",
        "SUM(@.long % 7)",
        "SUM(2)",
        "COUNT(@.day)",
    ];
    const KEYS: &[&str] = &["@.k", "@.w", "@.x", "@.day", "@.long", "@.id % 3"];
    let count = rng.random_range(1..=6);
    let mut some = |choices: &[&str], least: usize, most: usize| {
        let fill = |rng: &mut ChaCha8Rng| {
            let [a, b] = [0; 2].map(|_| format!("a{}", rng.random_range(0..count)));
            choices
                .choose(rng)
                .unwrap()
                .replace('@', &a)
                .replace('#', &b)
        };
        (0..rng.random_range(least..=most))
            .map(|_| fill(rng))
            .unique()
            .collect_vec()
    };
    let mut conditions = some(FILTERS, 0, 2);
    let aggregates = some(AGGREGATES, 1, 3);
    let keys = some(KEYS, 0, 2);
    let mut sql = format!(
        "SELECT {} FROM t0 a0",
        keys.iter().chain(&aggregates).join(", ")
    );
    for alias in 1..count {
        let table = rng.random_range(0..3);
        let earlier = format!("a{}", rng.random_range(0..alias));
        let join = JOINS
            .choose(rng)
            .unwrap()
            .replace('@', &earlier)
            .replace('#', &format!("a{alias}"));
        if rng.random() {
            sql += &format!(" JOIN t{table} AS a{alias} ON {join}");
        } else {
            sql += &format!(", t{table} a{alias}");
            conditions.push(join);
        }
    }
    for (clause, parts) in [
        (" WHERE ", conditions.join(" AND ")),
        (" GROUP BY ", keys.join(", ")),
    ] {
        sql += &if parts.is_empty() {
            parts
        } else {
            format!("{clause}{parts}")
        };
    }
    (sql, keys.len())
}

type Rows = Vec<(String, Vec<Option<f64>>)>;

fn expected(database: &Connection, sql: &str, keys: usize) -> Rows {
    let mut statement = database.prepare(sql).unwrap();
    let columns = statement.column_count();
    let row = |row: &rusqlite::Row| {
        let part = |at| match row.get_unwrap(at) {
            Cell::Integer(value) => json!(value),
            Cell::Real(value) => json!(Value::Number(value)),
            Cell::Text(text) => json!(text),
            _ => Json::Null,
        };
        Ok((
            Json::from_iter((0..keys).map(part)).to_string(),
            (keys..columns).map(|at| row.get_unwrap(at)).collect(),
        ))
    };
    statement
        .query_map([], row)
        .unwrap()
        .map(Result::unwrap)
        .sorted_by_key(|(key, _)| key.clone())
        .collect()
}

fn found(snapshot: &Snapshot) -> Rows {
    let rows = snapshot.groups.iter().map(|group| {
        (
            json!(group.key).to_string(),
            group
                .aggregates
                .iter()
                .map(|aggregate| aggregate.interval.estimate)
                .collect(),
        )
    });
    rows.sorted_by_key(|(key, _)| key.clone()).collect()
}

fn for_random_queries(
    seeds: std::ops::Range<u64>,
    mut check: impl FnMut(&str, &[(String, Table)], Rows),
) {
    for seed in seeds {
        let mut rng = rng(seed);
        let tables = (0..3)
            .map(|at| (format!("t{at}"), Table::new("test", table(&mut rng))))
            .collect_vec();
        let database = database(&tables);
        for (sql, keys) in (0..10).map(|_| query(&mut rng)) {
            check(&sql, &tables, expected(&database, &sql, keys));
        }
    }
}

#[test]
fn exact_answers_equal_sqlites() {
    let mut with_rows = 0;
    for_random_queries(0..150, |sql, tables, expected| {
        let rounded = |rows: &Rows| {
            let rounded = |value: &Option<f64>| value.map(|value| (value * 1e6).round() as i64);
            rows.iter()
                .map(|(key, values)| (key.clone(), values.iter().map(rounded).collect_vec()))
                .collect_vec()
        };
        // On tables this small `auto` scans too, but often from the table of the groups.
        for variant in ["exact", "auto"] {
            let snapshot = answer(
                sql,
                tables,
                variant,
                Target {
                    error: 0.0,
                    ..Target::default()
                },
            );
            assert_eq!(
                rounded(&found(&snapshot)),
                rounded(&expected),
                "{variant}: {sql}"
            );
            with_rows += usize::from(!snapshot.empty);
        }
    });
    assert!(with_rows > 1500, "only {with_rows} joins had rows");
}

#[test]
fn every_sampler_comes_near_sqlites_answers() {
    let mut compared = 0;
    for_random_queries(200..215, |sql, tables, expected| {
        for variant in [
            "wj",
            "wj-textbook",
            "swj",
            "preprune",
            "sampled",
            "no-counts",
        ] {
            let snapshot = answer(sql, tables, variant, walks(4000));
            for group in snapshot.groups.iter().filter(|group| group.hits > 0) {
                let key = json!(group.key).to_string();
                let (_, truths) = expected
                    .iter()
                    .find(|(known, _)| *known == key)
                    .expect("a hit is in a real group");
                for (aggregate, truth) in group
                    .aggregates
                    .iter()
                    .zip(truths)
                    .filter(|_| group.hits >= 500)
                {
                    if let (Some(estimate), Some(high)) =
                        (aggregate.interval.estimate, aggregate.interval.high)
                    {
                        // Five standard errors, and a little for what is too rare to show in the
                        // spread.
                        let slack = 2.5 * (high - estimate) + 0.01 * estimate.abs() + 1e-9;
                        assert!(
                            (estimate - truth.unwrap()).abs() <= slack,
                            "{variant} {key} {estimate} {truth:?}: {sql}"
                        );
                        compared += 1;
                    }
                }
            }
        }
    });
    assert!(compared > 500, "only {compared} estimates were compared");
}
