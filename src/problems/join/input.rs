//! The tables of a point, in memory for the true answer and in files for the variants.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;
use skywander_generators::Graph;
use skywander_generators::tpch::{Relation, Skew, Tpch};
use skywander_harness::datasets::OpenDataset;
use skywander_harness::task::{InputFile, Inputs, Positive, TaskError};
use skywander_io::write;
use skywander_query::sql;
use skywander_query::table::{Column, Table, same_name};

use super::clustered;
use super::parameters::{GRAPH, Parameters};
use crate::analysis::query::{USUAL_EXPONENT, edge_table, generated, usual_nodes};

#[derive(Debug, thiserror::Error)]
#[error("the data set needs `tables`, as in tables = {{ orders = \"orders.csv\" }}")]
struct NoTables;

#[derive(Debug, thiserror::Error)]
#[error("`scale` is at most 100 for a graph")]
struct TooManyEdges;

const USUAL_SCALE: f64 = 0.01;
/// The one table of a graph.
const EDGES: &str = "edges";
const EDGES_AT_SCALE_1: f64 = 1e6;
const MAX_EDGES: usize = 100_000_000;

/// Only the tables and the columns that the query mentions.
pub struct Input {
    pub tables: Vec<(String, Table)>,
    /// One for each table.
    files: Vec<InputFile>,
}

struct NamedColumns {
    name: String,
    columns: Vec<(String, Column)>,
}

/// The words of a query, which is all that decides what is generated or copied for it.
#[derive(Debug)]
struct Mentions(Vec<String>);

impl Mentions {
    fn in_query(text: &str) -> Self {
        Self(sql::words(text).into_iter().sorted().dedup().collect())
    }

    fn include(&self, name: &str) -> bool {
        self.0.iter().any(|word| same_name(word, name))
    }
}

impl Input {
    pub fn at(point: &Parameters, inputs: &Inputs) -> Result<Arc<Self>, TaskError> {
        let mentions = Mentions::in_query(&point.sql()?);
        let key = (
            &point.data,
            point.scale,
            point.skew,
            point.pattern,
            point.exponent,
            point.format,
            &mentions,
        );
        inputs.shared(key, || {
            let sources = match inputs.dataset() {
                Some(dataset) => copy(dataset, &mentions)?,
                None => generate(
                    point,
                    point.scale.map_or(USUAL_SCALE, Positive::get),
                    &mentions,
                    inputs.seed(),
                )?,
            };
            let mut input = Self {
                tables: Vec::new(),
                files: Vec::new(),
            };
            for NamedColumns { name, columns } in sources {
                let file = inputs.file(point.format.ending(), |_| Ok(()))?;
                write::save(file.path(), &columns)?;
                input.files.push(file);
                input
                    .tables
                    .push((name.clone(), Table::new(&name, columns)));
            }
            Ok(input)
        })
    }

    /// By the tables' names.
    pub fn paths(&self) -> BTreeMap<String, PathBuf> {
        let names = self.tables.iter().map(|(name, _)| name.clone());
        names
            .zip_eq(self.files.iter().map(|file| file.path().to_owned()))
            .collect()
    }
}

/// Tables of the kinds that the query will meet. Generated ones are small, and those that it does
/// not mention are empty: they only let a message offer their names.
pub fn stand_ins(point: &Parameters, inputs: &Inputs) -> Result<Vec<(String, Table)>, TaskError> {
    let mentions = Mentions::in_query(&point.sql()?);
    let sources = match inputs.dataset() {
        Some(dataset) => copy(dataset, &mentions)?,
        None => generate(point, USUAL_SCALE, &mentions, inputs.seed())?,
    };
    let table = |NamedColumns { name, columns }| (name.clone(), Table::new(&name, columns));
    let unmentioned = (table_names(point, inputs).into_iter())
        .filter(|name| !mentions.include(name))
        .map(|name| NamedColumns {
            name: name.to_owned(),
            columns: Vec::new(),
        });
    Ok(sources.into_iter().chain(unmentioned).map(table).collect())
}

fn table_names<'a>(point: &Parameters, inputs: &'a Inputs) -> Vec<&'a str> {
    match inputs.dataset() {
        Some(dataset) => dataset.keys.tables.keys().map(String::as_str).collect(),
        None if point.data.as_deref() == Some(clustered::NAME) => clustered::TABLES.to_vec(),
        None if point.data.as_deref() == Some(GRAPH) => vec![EDGES],
        None => Relation::NAMES.to_vec(),
    }
}

fn generate(
    point: &Parameters,
    scale: f64,
    mentions: &Mentions,
    seed: u64,
) -> Result<Vec<NamedColumns>, TaskError> {
    if point.data.as_deref() == Some(clustered::NAME) {
        let all = clustered::tables(point.pattern.unwrap_or_default(), scale, seed)?;
        let mentioned = all.into_iter().filter(|(name, _)| mentions.include(name));
        let named = |(name, columns): (&str, Vec<clustered::NamedColumn>)| NamedColumns {
            name: name.to_owned(),
            columns: (columns.into_iter())
                .filter(|(name, _)| mentions.include(name))
                .map(|(name, column)| (name.to_owned(), column))
                .collect(),
        };
        return Ok(mentioned.map(named).collect());
    }
    if point.data.as_deref() == Some(GRAPH) {
        let edges = (scale * EDGES_AT_SCALE_1).round() as usize;
        if edges > MAX_EDGES {
            return Err(TooManyEdges.into());
        }
        let exponent = point.exponent.map_or(USUAL_EXPONENT, Positive::get);
        let mut columns = edge_table(&Graph::new(usual_nodes(edges), edges, exponent, seed)?);
        columns.retain(|(name, _)| mentions.include(name));
        let name = EDGES.to_owned();
        return Ok(vec![NamedColumns { name, columns }]);
    }
    let tpch = Tpch::new(scale, point.skew.unwrap_or(Skew::None), seed)?;
    let mut tables = Vec::new();
    for name in Relation::NAMES.iter().filter(|name| mentions.include(name)) {
        let columns = generated(&tpch, name.parse()?, |column| mentions.include(column));
        tables.push(NamedColumns {
            name: name.to_string(),
            columns,
        });
    }
    Ok(tables)
}

fn copy(dataset: &OpenDataset, mentions: &Mentions) -> Result<Vec<NamedColumns>, TaskError> {
    if dataset.keys.tables.is_empty() {
        return Err(NoTables.into());
    }
    let mut tables = Vec::new();
    for (name, file) in dataset
        .keys
        .tables
        .iter()
        .filter(|(name, _)| mentions.include(name))
    {
        let table = dataset.table(file)?;
        let mut columns = Vec::new();
        for position in table
            .names
            .iter()
            .positions(|column| mentions.include(column))
        {
            columns.push((
                table.names[position].clone(),
                Column::clone(&*table.column(position)?),
            ));
        }
        tables.push(NamedColumns {
            name: name.clone(),
            columns,
        });
    }
    Ok(tables)
}
