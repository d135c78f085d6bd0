//! Random queries, against other engines.

use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;

use crate::engines::{Database, Rows, are_same, duckdb_rows};
use crate::generator::{Generator, RandomQuery};

const QUERIES_PER_SEED: usize = 25;

fn suite(seed: u64) -> (Database, Vec<RandomQuery>) {
    let mut generator = Generator::new(seed);
    let mut database = Database::new();
    database.execute(&generator.tables());
    let queries = (0..QUERIES_PER_SEED).map(|_| generator.query());
    (database, queries.collect())
}

/// What is wrong with our answer, if anything is.
fn fault(database: &Database, query: &RandomQuery, theirs: &Rows) -> Option<String> {
    ["exact", "auto"].into_iter().find_map(|variant| {
        let sql = &query.sql.ours;
        match database.our_rows(sql, variant) {
            Ok(ours) if are_same(&ours, theirs, query.is_ordered) => None,
            Ok(ours) => {
                let [ours, theirs] = [&ours, theirs].map(|it| serde_json::json!(it));
                Some(format!("{sql}\n{variant}: {ours}\ntheirs: {theirs}"))
            }
            Err(refusal) => Some(format!("{sql}\n{refusal}")),
        }
    })
}

fn assert_none(mut faults: Vec<String>) {
    faults.sort_by_key(String::len);
    let shortest = faults.iter().take(5).join("\n\n");
    assert!(faults.is_empty(), "{} are wrong:\n{shortest}", faults.len());
}

fn assert_equal_sqlite(seeds: Range<u64>) {
    let of_seed = |seed| {
        let (database, queries) = suite(seed);
        let outcome = |query: &RandomQuery| {
            let theirs = database.sqlite_rows(&query.sql.sqlite);
            (theirs.len(), fault(&database, query, &theirs))
        };
        queries.iter().map(outcome).collect_vec()
    };
    let (rows, faults): (Vec<_>, Vec<_>) = seeds.into_par_iter().flat_map(of_seed).unzip();
    assert_none(faults.into_iter().flatten().collect());
    let with_several_rows = rows.iter().filter(|&&rows| rows > 1).count();
    assert!(4 * with_several_rows > rows.len(), "{with_several_rows}");
}

#[test]
fn random_queries_equal_sqlite() {
    assert_equal_sqlite(0..400);
}

#[test]
#[ignore = "needs `make peers`"]
fn random_queries_equal_duckdb() {
    let suites = (1000..1420).map(suite).collect_vec();
    let requests = suites.iter().map(|(database, queries)| {
        let texts = queries.iter().map(|query| &*query.sql.ours);
        (&database.statements[..], texts.collect())
    });
    let mut compared = 0;
    let mut faults = Vec::new();
    for ((database, queries), answers) in suites.iter().zip_eq(duckdb_rows(&requests.collect_vec()))
    {
        for (query, theirs) in queries.iter().zip_eq(answers) {
            compared += usize::from(theirs.is_some());
            let Some(fault) = theirs.and_then(|theirs| fault(database, query, &theirs)) else {
                continue;
            };
            let sqlite = serde_json::json!(database.sqlite_rows(&query.sql.sqlite));
            faults.push(format!(
                "{fault}\nSQLite: {sqlite}\n{}",
                database.statements[0]
            ));
        }
    }
    println!("{compared} queries were compared");
    assert_none(faults);
    assert!(compared >= 10_000);
}
