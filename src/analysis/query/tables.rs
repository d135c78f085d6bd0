//! The tables of a query: read from files, or generated.

use std::path::PathBuf;

use itertools::Itertools;
use skywander_generators::tpch::{Relation, Tpch, Values};

use skywander_io::{ReadOptions, Source};
use skywander_query::error::{Result, fail};
use skywander_query::sql::{self, Query};
use skywander_query::table::{Column, Table, same_name};

/// Reads the tables that `sql` mentions, and only the columns that it mentions.
pub fn load(
    sql: &str,
    files: &[(String, PathBuf)],
    options: &ReadOptions,
) -> Result<Vec<(String, Table)>> {
    if let Some(((name, _), _)) = files
        .iter()
        .tuple_combinations()
        .find(|(a, b)| same_name(&a.0, &b.0))
    {
        fail!("two tables are called `{name}`. Give each its own name");
    }
    sql::check_syntax(sql)?;
    let words = sql::words(sql);
    let read = |(name, path): &(String, PathBuf)| {
        let is_used = words.iter().any(|word| same_name(word, name));
        Ok((
            name.clone(),
            if is_used {
                Source::open(path, options)?.read(&words)?
            } else {
                Table::default()
            },
        ))
    };
    files.iter().map(read).collect()
}

pub fn bind(sql: &str, tables: &[(String, Table)]) -> Result<Query> {
    Ok(Query::bind(
        sql,
        &tables
            .iter()
            .map(|(name, table)| (name.as_str(), table))
            .collect_vec(),
    )?)
}

pub fn generated(
    tpch: &Tpch,
    table: Relation,
    wanted: impl Fn(&str) -> bool + Sync,
) -> Vec<(String, Column)> {
    const MICROSECONDS_PER_DAY: i64 = 86_400_000_000;
    let column = |values| match values {
        Values::Integers(values) => Column::Integer(values),
        Values::Decimals(values) => Column::Number(values),
        Values::Dates(days) => Column::Time(
            days.into_iter()
                .map(|day| i64::from(day) * MICROSECONDS_PER_DAY)
                .collect(),
        ),
        Values::Words(words) => Column::Text(words.into_iter().map(Some).collect()),
    };
    tpch.columns(table, wanted)
        .into_iter()
        .map(|(name, values)| (name.to_owned(), column(values)))
        .collect()
}
