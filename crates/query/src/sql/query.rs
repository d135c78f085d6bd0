//! A SELECT statement bound to its tables: what the join engine is asked.

use itertools::Itertools;

use super::aggregate::{Aggregate, ExactAggregate};
use super::bind::{Grouping, Joins};
use super::error::Result;
use super::expression::{Condition, Scalar};
use super::outline::Outline;
use super::parse::parse_statement;
use super::resolve::Resolved;
use super::shape::{Output, Selected, Shape};
use super::syntax::read_statement;
use crate::table::{Kind, Recipes, Table};

/// Aggregates over an inner join, by group, and the result that is made of them.
///
/// A bound query has from 1 to [`Query::MAX_TABLES`] tables, which equalities of columns connect.
/// Its expressions refer to a table by its position in `tables`.
#[derive(Debug, Clone)]
pub struct Query {
    /// In the order of FROM.
    pub tables: Vec<QueryTable>,
    /// The parts of ON, USING and WHERE that must all hold.
    pub conditions: Vec<Condition>,
    /// In the order of GROUP BY.
    pub keys: Vec<GroupKey>,
    /// Those of the SELECT list come first, in its order.
    pub aggregates: Vec<Aggregate>,
    pub exact_aggregates: Vec<ExactAggregate>,
    pub shape: Shape,
    /// The same query, as text in parts, unless it is `beyond_outline`.
    pub outline: Outline,
    /// A construct that it has, and that an outline cannot state.
    pub beyond_outline: Option<&'static str>,
    /// Empty without a store.
    pub recipes: Recipes,
}

/// One table of FROM.
#[derive(Debug, Clone)]
pub struct QueryTable {
    /// What the query calls it.
    pub alias: String,
    /// How many rows it has, with those that stand in where a LEFT JOIN finds none.
    pub rows: usize,
}

/// One expression of GROUP BY.
#[derive(Debug, Clone)]
pub struct GroupKey {
    /// The heading of its column in the result.
    pub name: String,
    /// The one table that it reads, or `None` if it reads several.
    pub table: Option<usize>,
    /// The expression.
    pub value: Scalar,
}

impl Query {
    /// The most tables in FROM.
    pub const MAX_TABLES: usize = 32;

    /// Finds all that can be wrong with `sql` without a look at the tables of these names.
    pub fn check(sql: &str, table_names: &[&str]) -> Result<()> {
        read_statement(&parse_statement(sql)?, sql, table_names).map(drop)
    }

    /// Parses `sql`, and binds it to those of the named `tables` that it mentions.
    pub fn bind(sql: &str, tables: &[(&str, &Table)]) -> Result<Self> {
        let statement = parse_statement(sql)?;
        let names = tables.iter().map(|&(name, _)| name).collect_vec();
        let select = read_statement(&statement, sql, &names)?;
        let mut resolved = Resolved::new(&select, tables)?;
        let joins = Joins::bind(&mut resolved)?;
        let grouping = Grouping::bind(&resolved, &select)?;

        let scope = &resolved.scope;
        let tables = (0..scope.tables.len()).map(|table| QueryTable {
            alias: scope.alias(table).to_owned(),
            rows: scope.rows(table),
        });
        Ok(Self {
            tables: tables.collect(),
            outline: Outline::of(&resolved, &joins, &grouping),
            beyond_outline: Outline::first_gap(&resolved, &joins, &grouping),
            conditions: joins.conditions,
            keys: grouping.keys,
            aggregates: grouping.aggregates,
            exact_aggregates: grouping.exact_aggregates,
            shape: grouping.shape,
            recipes: Recipes::of_tables(scope.tables.iter().map(|it| it.table)),
        })
    }

    /// `SELECT COUNT(*)` on the same join.
    pub fn counting_rows(&self) -> Self {
        let count = Output {
            name: String::new(),
            value: Scalar::Aggregate {
                position: 0,
                kind: Some(Kind::Number),
            },
        };
        Self {
            keys: Vec::new(),
            aggregates: vec![Aggregate::rows()],
            exact_aggregates: Vec::new(),
            shape: Shape {
                columns: vec![Selected::Output(0)],
                headings: vec![count.name.clone()],
                outputs: vec![count],
                ..Shape::default()
            },
            ..self.clone()
        }
    }

    /// The same query with all its groups in the result.
    pub fn unselective(&self) -> Self {
        let shape = Shape {
            columns: self.shape.columns.clone(),
            headings: self.shape.headings.clone(),
            outputs: self.shape.outputs.clone(),
            ..Shape::default()
        };
        Self {
            shape,
            ..self.clone()
        }
    }

    /// Those of all its tables together.
    pub fn rows(&self) -> usize {
        self.tables.iter().map(|table| table.rows).sum()
    }

    /// The position of the first of the tables with the most rows.
    pub fn largest_table(&self) -> usize {
        (0..self.tables.len())
            .rev()
            .max_by_key(|&table| self.tables[table].rows)
            .unwrap_or(0)
    }

    /// The tables that its aggregates read.
    pub fn aggregated_tables(&self) -> impl Iterator<Item = usize> {
        let estimable = self.aggregates.iter().map(|it| &it.argument);
        let exact = self.exact_aggregates.iter().map(|it| &it.argument);
        estimable.chain(exact).flat_map(Scalar::tables)
    }
}
