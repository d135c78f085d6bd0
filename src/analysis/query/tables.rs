//! The tables of a query: read from files, or generated.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use skywander_core::interrupt::checkpoint;
use skywander_generators::tpch::{Relation, Tpch, Values};
use skywander_generators::{Edge, Graph};
use skywander_io::{Choice, ReadOptions, Source, read_with_store};
use skywander_query::sql::{self, Query};
use skywander_query::table::cell::MICROS_PER_DAY;
use skywander_query::table::{Column, Table, same_name};
use skywander_store::Store;

use super::QueryError;
use crate::analysis::Result;

/// Reads the tables that `sql` mentions, and only the columns that it mentions. Each other table is
/// empty, and is there so that an error can suggest its name.
pub fn load(
    sql: &str,
    files: &[(String, PathBuf)],
    options: &ReadOptions,
    store: Option<&Store>,
) -> Result<Vec<(String, Table)>> {
    load_with(sql, files, |path, columns| {
        read_file(path, columns, options, store)
    })
}

/// As [`load`], from any kind of input. `read` gets the words that may name its columns.
pub fn load_with<T>(
    sql: &str,
    inputs: &[(String, T)],
    read: impl Fn(&T, &[String]) -> Result<Table>,
) -> Result<Vec<(String, Table)>> {
    require_distinct_names(inputs)?;
    // A slip in the SQL, or what is not supported, is reported before any file is read.
    Query::check(sql, &inputs.iter().map(|(name, _)| &**name).collect_vec())?;
    let words = sql::words(sql);
    let mut tables = Vec::new();
    for (name, input) in inputs {
        let table = match words.iter().any(|word| same_name(word, name)) {
            true => read(input, &words)?,
            false => Table::default(),
        };
        tables.push((name.clone(), table));
    }
    Ok(tables)
}

/// Those of the `columns` that the file has.
pub fn read_file(
    path: &Path,
    columns: &[String],
    options: &ReadOptions,
    store: Option<&Store>,
) -> Result<Table> {
    if let Some(store) = store {
        return Ok(read_with_store(
            store,
            path,
            options,
            Choice::Named(columns),
        )?);
    }
    let mut source = Source::open(path, options)?;
    source.checkpoint = checkpoint;
    Ok(source.read(columns)?)
}

/// SQL does not tell names apart by their letter case.
fn require_distinct_names<T>(tables: &[(String, T)]) -> Result<(), QueryError> {
    let names = tables.iter().map(|(name, _)| name);
    match names.tuple_combinations().find(|(a, b)| same_name(a, b)) {
        Some((name, _)) => Err(QueryError::RepeatedTable { name: name.clone() }),
        None => Ok(()),
    }
}

/// The tables as a query borrows them.
pub fn by_name(tables: &[(String, Table)]) -> Vec<(&str, &Table)> {
    tables
        .iter()
        .map(|(name, table)| (name.as_str(), table))
        .collect()
}

pub fn bind(sql: &str, tables: &[(String, Table)]) -> Result<Query> {
    Ok(Query::bind(sql, &by_name(tables))?)
}

/// The `wanted` columns of one table of the benchmark.
pub fn generated(
    tpch: &Tpch,
    table: Relation,
    wanted: impl Fn(&str) -> bool + Sync,
) -> Vec<(String, Column)> {
    tpch.columns(table, wanted)
        .into_iter()
        .map(|(name, values)| (name.to_owned(), to_column(values)))
        .collect()
}

/// Of a generated graph: midway in the range of real networks.
pub const USUAL_EXPONENT: f64 = 2.5;

pub fn usual_nodes(edges: usize) -> usize {
    (edges / 10).max(100)
}

/// The table of a graph's edges.
pub fn edge_table(graph: &Graph) -> Vec<(String, Column)> {
    let edges = graph.generate();
    let column = |name: &str, of: fn(&Edge) -> u32| {
        let values = edges.iter().map(|edge| i64::from(of(edge)));
        (name.to_owned(), Column::Integer(values.collect()))
    };
    vec![
        column("src", |edge| edge.src),
        column("dst", |edge| edge.dst),
        column("weight", |edge| edge.weight),
    ]
}

fn to_column(values: Values) -> Column {
    match values {
        Values::Integers(values) => Column::Integer(values.into()),
        Values::Decimals(values) => Column::Number(values.into()),
        Values::Dates(days) => {
            let micros = days.into_iter().map(|day| i64::from(day) * MICROS_PER_DAY);
            Column::Time(micros.collect())
        }
        Values::Words(words) => Column::Text(words.into_iter().map(Some).collect()),
    }
}
