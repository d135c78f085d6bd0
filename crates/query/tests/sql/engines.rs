//! The rows of a query's result, from us, from SQLite and from DuckDB.

use std::io::Write;
use std::process::{Command, Stdio};

use itertools::Itertools;
use rusqlite::Connection;
use rusqlite::types::Value as Cell;
use serde_json::{Value as Json, json};
use skywander_query::join::{GroupRow, Method, Prepared, Run, Snapshot, Target};
use skywander_query::sql::{Query, Selected, SqlError};
use skywander_query::table::{Column, Table, Value, parse_iso};

/// Dates are text, and truth values 0 and 1.
pub type Rows = Vec<Vec<Json>>;

/// Tables that are made by SQL, which all three engines then have.
pub struct Database {
    sqlite: Connection,
    /// What made them.
    pub statements: Vec<String>,
    tables: Vec<(String, Table)>,
}

impl Database {
    pub fn new() -> Self {
        let sqlite = Connection::open_in_memory().unwrap();
        sqlite
            .pragma_update(None, "case_sensitive_like", true)
            .unwrap();
        Self {
            sqlite,
            statements: Vec::new(),
            tables: Vec::new(),
        }
    }

    pub fn execute(&mut self, statement: &str) {
        self.sqlite.execute_batch(statement).unwrap();
        self.statements.push(statement.to_owned());
        let names = self.sqlite_rows("SELECT name FROM sqlite_schema");
        let names = names.iter().map(|row| row[0].as_str().unwrap());
        self.tables = names.map(|it| (it.to_owned(), self.table(it))).collect();
    }

    fn table(&self, name: &str) -> Table {
        let columns = self.sqlite_rows(&format!(
            "SELECT name, type FROM pragma_table_info('{name}')"
        ));
        let column = |about: &Vec<Json>| {
            let [column, declared] = [0, 1].map(|it| about[it].as_str().unwrap());
            let cells = self.sqlite_rows(&format!("SELECT \"{column}\" FROM {name}"));
            let values = cells.iter().map(|row| match (&row[0], declared) {
                (Json::Null, _) => Value::Null,
                (cell, "BIGINT") => Value::Integer(cell.as_i64().unwrap()),
                (cell, "DOUBLE") => Value::Number(cell.as_f64().unwrap()),
                (cell, "BOOLEAN") => Value::Text(if cell == 1 { "True" } else { "False" }),
                (cell, "TEXT") => Value::Text(cell.as_str().unwrap()),
                (cell, _) => Value::Time(parse_iso(cell.as_str().unwrap()).unwrap()),
            });
            (column.to_owned(), Column::of_values(&values.collect_vec()))
        };
        Table::new(name, columns.iter().map(column).collect())
    }

    pub fn sqlite_rows(&self, sql: &str) -> Rows {
        let mut statement =
            (self.sqlite.prepare(sql)).unwrap_or_else(|cause| panic!("{cause}: {sql}"));
        let columns = statement.column_count();
        let cells = |row: &rusqlite::Row| {
            let cell = |at| match row.get_unwrap(at) {
                Cell::Integer(integer) => json!(integer),
                Cell::Real(number) => json!(number),
                Cell::Text(text) => json!(text),
                _ => Json::Null,
            };
            Ok((0..columns).map(cell).collect())
        };
        let rows = statement.query_map([], cells).unwrap();
        rows.try_collect().unwrap()
    }

    /// Without a target, `auto` is exact too, but often from another plan.
    pub fn our_rows(&self, sql: &str, variant: &str) -> Result<Rows, SqlError> {
        let tables = self.tables.iter().map(|(name, table)| (&**name, table));
        let query = Query::bind(sql, &tables.collect_vec())?;
        let (method, target) = (
            Method::named(variant).unwrap(),
            Target::default().with_error(0.0),
        );
        let mut run = Run::new(Prepared::new(&query, method, target).unwrap(), target, 1);
        run.finish().unwrap();
        let Snapshot {
            columns, groups, ..
        } = Snapshot::of(&query, method, &run);
        let row = |group: &GroupRow| {
            let cell = |column: &Selected| match *column {
                Selected::Key(part) => group.key[part].clone(),
                Selected::Output(output) => json!(group.aggregates[output].value()),
            };
            let as_number = |cell: Json| match cell.as_str() {
                Some("true" | "True") => json!(1),
                Some("false" | "False") => json!(0),
                _ => cell,
            };
            columns.selected.iter().map(cell).map(as_number).collect()
        };
        Ok(groups.iter().map(row).collect())
    }

    pub fn table_names(&self) -> Vec<&str> {
        self.tables.iter().map(|(name, _)| &**name).collect()
    }
}

/// For each list of statements that make tables, the rows of each of its queries. `None` stands for
/// a query that DuckDB refuses.
pub fn duckdb_rows(suites: &[(&[String], Vec<&str>)]) -> Vec<Vec<Option<Rows>>> {
    let project = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let peers = std::env::var("SKYWANDER_PEERS").unwrap_or(format!("{project}/.peers"));
    let mut python = Command::new(format!("{peers}/bin/python"))
        .arg(format!("{project}/scripts/duckdb_rows.py"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("run `make peers`");
    let request = json!(suites).to_string();
    (python.stdin.take().unwrap().write_all(request.as_bytes())).unwrap();
    serde_json::from_slice(&python.wait_with_output().unwrap().stdout).unwrap()
}

/// Up to the rounding of floats, and unless they are `ordered`, in any order.
pub fn are_same(ours: &Rows, theirs: &Rows, ordered: bool) -> bool {
    let is_same = |(a, b): (&Json, &Json)| match a.as_f64().zip(b.as_f64()) {
        Some((a, b)) => (a - b).abs() <= 1e-9 * (1.0 + b.abs()),
        None => a == b,
    };
    let is_same_row =
        |a: &Vec<Json>, b: &Vec<Json>| a.len() == b.len() && a.iter().zip(b).all(is_same);
    let mut unmatched = theirs.iter().collect_vec();
    let is_matched = |row| match unmatched.iter().position(|other| is_same_row(row, other)) {
        Some(position) if position == 0 || !ordered => {
            unmatched.remove(position);
            true
        }
        _ => false,
    };
    ours.len() == theirs.len() && ours.iter().all(is_matched)
}
