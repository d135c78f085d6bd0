//! A SELECT statement bound to its tables: what the join engine is asked.

use super::aggregate::Aggregate;
use super::cause::SqlCause;
use super::clauses::plain_select;
use super::error::Result;
use super::expression::{Condition, Scalar};
use super::from::JoinedTables;
use super::outline::Outline;
use super::parse::parse_statement;
use super::select::SelectList;
use crate::table::Table;

/// Aggregates over an inner join, by group.
///
/// A bound query has from 1 to [`Query::MAX_TABLES`] tables, which equalities of columns connect,
/// and at least one aggregate. Its expressions refer to a table by its position in `tables`.
#[derive(Debug, Clone)]
pub struct Query {
    /// In the order of FROM.
    pub tables: Vec<QueryTable>,
    /// The parts of ON, USING and WHERE that must all hold.
    pub conditions: Vec<Condition>,
    /// In the order of GROUP BY.
    pub keys: Vec<GroupKey>,
    /// In the order of the SELECT list.
    pub aggregates: Vec<Aggregate>,
    /// The same query, as text in parts.
    pub outline: Outline,
}

/// One table of FROM.
#[derive(Debug, Clone)]
pub struct QueryTable {
    /// What the query calls it.
    pub alias: String,
    /// How many rows it has.
    pub rows: usize,
}

/// One expression of GROUP BY.
#[derive(Debug, Clone)]
pub struct GroupKey {
    /// The heading of its column in the result.
    pub name: String,
    /// The one table that it reads.
    pub table: usize,
    /// The expression.
    pub value: Scalar,
}

impl Query {
    /// The most tables in FROM.
    pub const MAX_TABLES: usize = 32;

    /// Parses `sql`, and binds it to those of the named `tables` that it mentions.
    pub fn bind(sql: &str, tables: &[(&str, &Table)]) -> Result<Self> {
        let statement = parse_statement(sql)?;
        let select = plain_select(&statement)?;
        let JoinedTables {
            scope,
            conditions,
            mut outline,
            ..
        } = JoinedTables::bind(select, tables)?;
        let SelectList { keys, aggregates } = SelectList::bind(select, &scope, &mut outline)?;
        let tables = scope.tables.into_iter().map(|entry| QueryTable {
            alias: entry.alias,
            rows: entry.table.rows,
        });
        let query = Self {
            tables: tables.collect(),
            conditions,
            keys,
            aggregates,
            outline,
        };
        query.require_connected()?;
        Ok(query)
    }

    /// The position of the first of the tables with the most rows.
    pub fn largest_table(&self) -> usize {
        (0..self.tables.len())
            .rev()
            .max_by_key(|&table| self.tables[table].rows)
            .unwrap_or(0)
    }

    fn require_connected(&self) -> Result<()> {
        let edges: Vec<[usize; 2]> = self
            .conditions
            .iter()
            .filter_map(Condition::as_join)
            .map(|sides| sides.map(|side| side.table))
            .collect();
        let mut reached = vec![0];
        while let Some(edge) = edges
            .iter()
            .find(|[a, b]| reached.contains(a) != reached.contains(b))
        {
            reached.extend(edge);
        }
        let Some(unjoined) = (0..self.tables.len()).find(|table| !reached.contains(table)) else {
            return Ok(());
        };
        let first = self.tables[0].alias.clone();
        let unjoined = self.tables[unjoined].alias.clone();
        Err(SqlCause::CrossProduct { first, unjoined }.into())
    }
}
