//! The tables of a point, in memory for the true answer and in files for the variants.

use std::sync::Arc;

use itertools::Itertools;
use skywander_generators::tpch::{Relation, Skew, Tpch};

use crate::analysis::query::{Snapshot, generated};
use crate::harness::definition::{Allowed, Parameter, Point};
use crate::harness::tasks::{InputFile, Workshop};
use skywander_io::write;
use skywander_query::error::{Result, error};
use skywander_query::join::{Method, Prepared, Run, Target};
use skywander_query::sql::{self, Query};
use skywander_query::table::{Column, Table, same_name};

pub const PARAMETERS: &[Parameter] = &[
    Parameter {
        name: "case",
        allowed: Allowed::Text,
    },
    Parameter {
        name: "data",
        allowed: Allowed::Data(&["tpch"]),
    },
    Parameter {
        name: "scale",
        allowed: Allowed::Positive,
    },
    Parameter {
        name: "skew",
        allowed: Allowed::OneOf(Skew::NAMES),
    },
    Parameter {
        name: "sql",
        allowed: Allowed::Text,
    },
    Parameter {
        name: "error",
        allowed: Allowed::Share,
    },
    Parameter {
        name: "max_walks",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "runs",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "threads",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "format",
        allowed: Allowed::OneOf(&["csv", "parquet"]),
    },
    Parameter {
        name: "watch",
        allowed: Allowed::Text,
    },
    Parameter {
        name: "tolerance",
        allowed: Allowed::Share,
    },
    Parameter {
        name: "record",
        allowed: Allowed::OneOf(&["repeated-failures"]),
    },
];

/// Only the tables and the columns that the query mentions.
pub struct Input {
    pub tables: Vec<(String, Table)>,
    pub files: Vec<InputFile>,
}

type Columns = Vec<(String, Column)>;

impl Input {
    pub fn at(point: &Point, sql: &str, format: &str, workshop: &Workshop) -> Result<Arc<Self>> {
        let words = sql::words(sql).into_iter().sorted().dedup().collect_vec();
        workshop.memo.get(
            format!(
                "join {} {format} {words:?}",
                point.key(&["data", "scale", "skew"])
            ),
            || {
                let mut input = Self {
                    tables: Vec::new(),
                    files: Vec::new(),
                };
                for (name, columns) in columns(point, &words, workshop)? {
                    let file = workshop.input_file(&format!(".{format}"), |_| Ok(()))?;
                    write::save(&file.path(), &columns)?;
                    input.files.push(file);
                    input
                        .tables
                        .push((name.clone(), Table::new(&name, columns)));
                }
                Ok(input)
            },
        )
    }
}

fn columns(point: &Point, words: &[String], workshop: &Workshop) -> Result<Vec<(String, Columns)>> {
    let is_named = |name: &str| words.iter().any(|word| same_name(word, name));
    let Some(dataset) = workshop.dataset(point) else {
        let skew = point.text("skew").map_or(Ok(Skew::None), str::parse)?;
        let tpch = Tpch::new(point.number("scale").unwrap_or(0.01), skew, workshop.seed)?;
        let table = |name: &&str| {
            Ok((
                (*name).to_owned(),
                generated(&tpch, name.parse()?, is_named),
            ))
        };
        return Relation::NAMES
            .iter()
            .filter(|name| is_named(name))
            .map(table)
            .collect();
    };
    if dataset.tables.is_empty() {
        return Err(error!(
            "the data set needs `tables`, as in tables = {{ orders = \"orders.csv\" }}"
        ));
    }
    let table = |(name, file): (&String, &String)| {
        let table = dataset.table(file, workshop.memo)?;
        let named = table
            .names
            .iter()
            .enumerate()
            .filter(|(_, name)| is_named(name));
        let column =
            |(at, name): (usize, &String)| Ok((name.clone(), Column::clone(&*table.column(at)?)));
        Ok((name.clone(), named.map(column).collect::<Result<_>>()?))
    };
    dataset
        .tables
        .iter()
        .filter(|(name, _)| is_named(name))
        .map(table)
        .collect()
}

pub fn exact_answer(query: &Query) -> Result<Snapshot> {
    let mut run = Run::new(
        Prepared::new(query, Method::EXACT, Target::default())?,
        Target::default(),
        0,
    );
    run.finish()?;
    Ok(Snapshot::of(query, Method::EXACT, &run))
}

/// The share of the join's rows that pass the other conditions.
pub fn selectivity(query: &Query) -> Result<f64> {
    if query.outline.filters.is_empty() {
        return Ok(1.0);
    }
    let mut counting = Query {
        keys: Vec::new(),
        aggregates: vec![sql::Aggregate::rows()],
        ..query.clone()
    };
    let count = |query: &Query| {
        Ok::<_, skywander_query::error::Error>(
            exact_answer(query)?.groups[0].aggregates[0]
                .interval
                .estimate,
        )
    };
    let passing = count(&counting)?;
    counting
        .conditions
        .retain(|condition| condition.as_join().is_some());
    Ok(passing
        .zip(count(&counting)?)
        .map_or(f64::NAN, |(passing, all)| passing / all))
}
