//! The files in `corpus/`, in the form of sqllogictest.
//!
//! Only `statement ok`, `query`, `query error` and `skipif duckdb` are used, and the cells of a row
//! are parted by tabs. The sqllogictest crate would change the features of polars' dependencies, and
//! so have those built twice. A query under `onlyif unread` must be refused from its text alone.

use itertools::Itertools;
use serde_json::{Value as Json, json};
use skywander_query::sql::Query;

use crate::engines::{Database, Rows, are_same, duckdb_rows};

struct Record {
    sql: String,
    /// The rows in their order, or words of the error.
    expected: Result<Rows, String>,
    conditions: Vec<String>,
}

fn files() -> Vec<(Database, Vec<Record>)> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/sql/corpus");
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|it| it.unwrap().path());
    let files = paths.map(|path| read(&std::fs::read_to_string(path).unwrap()));
    files.collect()
}

fn read(text: &str) -> (Database, Vec<Record>) {
    let mut database = Database::new();
    let mut records = Vec::new();
    for block in text.split("\n\n") {
        let mut lines = block.lines().filter(|line| !line.starts_with('#'));
        let is_condition = |line: &&str| line.starts_with("skipif") || line.starts_with("onlyif");
        let conditions = lines
            .take_while_ref(is_condition)
            .map(str::to_owned)
            .collect();
        let Some(kind) = lines.next() else { continue };
        let sql = lines.by_ref().take_while(|line| *line != "----").join("\n");
        let row = |line: &str| line.split('\t').map(cell).collect();
        let expected = match kind.strip_prefix("query error ") {
            _ if kind == "statement ok" => {
                database.execute(&sql);
                continue;
            }
            Some(words) => Err(words.to_owned()),
            None => Ok(lines.map(row).collect()),
        };
        assert!(kind.starts_with("query "), "{kind}");
        records.push(Record {
            sql,
            expected,
            conditions,
        });
    }
    (database, records)
}

/// Text that looks like a number is in double quotes.
fn cell(text: &str) -> Json {
    match text {
        "NULL" => Json::Null,
        "(empty)" => json!(""),
        _ => serde_json::from_str(text).unwrap_or(json!(text)),
    }
}

impl Record {
    fn has(&self, condition: &str) -> bool {
        self.conditions.iter().any(|it| it == condition)
    }

    fn fault(&self, database: &Database, variant: &str) -> Option<String> {
        let found = match self.has("onlyif unread") {
            true => Query::check(&self.sql, &database.table_names()).map(|()| Rows::new()),
            false => database.our_rows(&self.sql, variant),
        };
        let found = match (found, &self.expected) {
            (Ok(rows), Ok(expected)) if are_same(&rows, expected, true) => return None,
            (Err(refusal), Err(words)) if refusal.to_string().contains(words) => return None,
            (Ok(rows), _) => json!(rows).to_string(),
            (Err(refusal), _) => refusal.to_string(),
        };
        Some(format!("{}\n{variant} gives {found}", self.sql))
    }
}

#[test]
fn every_query_of_the_corpus_has_its_answer() {
    let (mut count, mut faults) = (0, Vec::new());
    for (database, records) in files() {
        count += records.len();
        let fault = |it: &Record| {
            ["exact", "auto"]
                .iter()
                .find_map(|by| it.fault(&database, by))
        };
        faults.extend(records.iter().filter_map(fault));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(count > 100);
}

#[test]
#[ignore = "needs `make peers`"]
fn the_corpus_equals_duckdb() {
    for (database, records) in files() {
        let shared = records.iter().filter(|it| !it.has("skipif duckdb"));
        let shared = shared.filter_map(|it| Some((&*it.sql, it.expected.as_ref().ok()?)));
        let (queries, expected): (Vec<_>, Vec<_>) = shared.unzip();
        let answers = duckdb_rows(&[(&database.statements, queries.clone())]).concat();
        for ((sql, expected), theirs) in queries.iter().zip(expected).zip_eq(answers) {
            let is_same = theirs
                .as_ref()
                .is_some_and(|it| are_same(it, expected, true));
            assert!(is_same, "{sql}\nDuckDB gives {}", json!(theirs));
        }
    }
}
