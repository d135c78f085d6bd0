//! The tables and functions that expressions are bound to.

use std::cell::RefCell;
use std::sync::Arc;

use sqlparser::ast::Expr;

use super::call::Functions;
use super::cause::SqlCause;
use super::error::{Result, SqlError};
use super::expression::{Condition, Scalar};
use super::query::Query;
use super::resolve::Names;
use super::syntax::read_expression;
use super::term::Term;
use crate::table::{Column, Kind, Table};

/// A row number takes 31 bits.
const MAX_ROWS: usize = (1 << 31) - 1;

/// The tables and functions that an expression may name. The default has none.
#[derive(Default)]
pub struct Scope<'a> {
    /// Those of FROM.
    pub(super) tables: Vec<ScopeTable<'a>>,
    /// Those of subqueries. Their positions start at [`Query::MAX_TABLES`].
    inner_tables: Vec<ScopeTable<'a>>,
    /// With them, they stand for the built-in ones too.
    pub(super) functions: Option<&'a Functions<'a>>,
}

pub(super) struct ScopeTable<'a> {
    pub alias: String,
    pub table: &'a Table,
    /// The rows of NULL after its own, which stand in where a LEFT JOIN finds none.
    pub pads: usize,
    /// Each column that was asked for, and its copy with the pads.
    padded: RefCell<Vec<[Arc<Column>; 2]>>,
}

/// A column by its position: that of its table in the scope, and its own in that table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct ColumnId {
    pub table: usize,
    pub column: usize,
}

impl<'a> Scope<'a> {
    /// As many again as FROM may have are for subqueries.
    pub(super) const MAX_TABLES: usize = 2 * Query::MAX_TABLES;

    /// The columns of one table, by their bare names.
    pub fn of(table: &'a Table) -> Self {
        Self {
            tables: vec![ScopeTable::new("", table)],
            ..Self::default()
        }
    }

    /// Lets expressions call functions, to each call of which `functions` gives a constant value.
    pub fn with_functions(self, functions: &'a Functions<'a>) -> Self {
        Self {
            functions: Some(functions),
            ..self
        }
    }

    /// Binds an expression that is true, false or unknown.
    pub fn condition(&self, expression: &Expr) -> Result<Condition> {
        self.bind_lone(expression, |term| self.bind_condition(term))
    }

    /// Binds an expression that has a value, of whichever kind.
    pub fn scalar(&self, expression: &Expr) -> Result<Scalar> {
        self.bind_lone(expression, |term| self.bind_scalar(term))
    }

    /// Binds an expression whose value must be of `kind`. Text is read as numbers or dates where
    /// those are needed.
    pub fn scalar_as(&self, expression: &Expr, kind: Kind) -> Result<Scalar> {
        self.bind_lone(expression, |term| self.bind_as(term, kind))
    }

    fn bind_lone<T>(&self, expression: &Expr, bind: impl Fn(&Term) -> Result<T>) -> Result<T> {
        let term = read_expression(expression, self.functions.is_some());
        let resolved = term.and_then(|term| Names::of_lone_table(self).resolve(&term));
        resolved
            .and_then(|it| bind(&it))
            .map_err(SqlError::unplaced)
    }

    /// The position that the next table will have.
    pub(super) fn next_position(&self, is_inner: bool) -> usize {
        if is_inner {
            Query::MAX_TABLES + self.inner_tables.len()
        } else {
            self.tables.len()
        }
    }

    pub(super) fn add(&mut self, alias: &str, table: &'a Table, is_inner: bool) -> Result<()> {
        let tables = if is_inner {
            &mut self.inner_tables
        } else {
            &mut self.tables
        };
        if tables.len() == Query::MAX_TABLES {
            let limit = Query::MAX_TABLES;
            return Err(SqlCause::TooManyTables { limit }.into());
        }
        tables.push(ScopeTable::new(alias, table));
        Self::require_room(table, table.rows)
    }

    /// Columns that are bound from now on have so many rows of NULL at their end.
    pub(super) fn pad(&mut self, position: usize, pads: usize) -> Result<()> {
        self.tables[position].pads = pads;
        Self::require_room(self.table(position), self.rows(position))
    }

    fn require_room(table: &Table, rows: usize) -> Result<()> {
        if rows > MAX_ROWS {
            let (file, limit) = (table.origin.clone(), MAX_ROWS);
            return Err(SqlCause::TooManyRows { file, limit }.into());
        }
        Ok(())
    }

    pub(super) fn table(&self, position: usize) -> &'a Table {
        self.entry(position).table
    }

    pub(super) fn alias(&self, position: usize) -> &str {
        &self.entry(position).alias
    }

    /// With its pads.
    pub(super) fn rows(&self, position: usize) -> usize {
        self.table(position).rows + self.entry(position).pads
    }

    /// `column` has a cell for each of the table's own rows.
    pub(super) fn cells(&self, table: usize, column: Arc<Column>) -> Scalar {
        let entry = self.entry(table);
        if entry.pads == 0 {
            return Scalar::Column { table, column };
        }
        let mut copies = entry.padded.borrow_mut();
        let known = copies.iter().position(|[it, _]| Arc::ptr_eq(it, &column));
        let position = known.unwrap_or_else(|| {
            let padded = Arc::new(column.padded(entry.pads));
            copies.push([column, padded]);
            copies.len() - 1
        });
        let column = copies[position][1].clone();
        Scalar::Column { table, column }
    }

    /// An expression that reads only `table`, as a column.
    pub(super) fn computed_column(&self, scalar: &Scalar, table: usize) -> Scalar {
        if let Scalar::Column { .. } = scalar {
            return scalar.clone();
        }
        let column = Arc::new(scalar.to_column(table, self.rows(table)));
        Scalar::Column { table, column }
    }

    fn entry(&self, position: usize) -> &ScopeTable<'a> {
        match position.checked_sub(Query::MAX_TABLES) {
            Some(inner) => &self.inner_tables[inner],
            None => &self.tables[position],
        }
    }
}

impl<'a> ScopeTable<'a> {
    fn new(alias: &str, table: &'a Table) -> Self {
        Self {
            alias: alias.to_owned(),
            table,
            pads: 0,
            padded: RefCell::default(),
        }
    }
}
