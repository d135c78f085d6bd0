//! Finds the column that a name stands for.

use std::ops::Range;

use sqlparser::ast::{Expr, Ident, Spanned};

use super::call::Functions;
use super::cause::SqlCause;
use super::error::{Position, Result};
use crate::table::{Table, same_name};

/// The tables and functions that an expression may name. The default has none.
#[derive(Default)]
pub struct Scope<'a> {
    pub(super) tables: Vec<AliasedTable<'a>>,
    /// Columns that `USING` merged into an earlier table's. A bare name does not mean these.
    pub(super) merged: Vec<ColumnId>,
    /// Without them, calls are refused.
    pub(super) functions: Option<&'a Functions<'a>>,
    /// Whether errors get a position. A lone expression is short enough to do without.
    locates_errors: bool,
}

pub(super) struct AliasedTable<'a> {
    /// Empty for the table of [`Scope::of`].
    pub alias: String,
    pub table: &'a Table,
}

/// A column by its position: that of its table in the scope, and its own in that table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct ColumnId {
    pub table: usize,
    pub column: usize,
}

impl<'a> Scope<'a> {
    /// The columns of one table, by their bare names.
    pub fn of(table: &'a Table) -> Self {
        Self {
            tables: vec![AliasedTable {
                alias: String::new(),
                table,
            }],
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

    /// An empty scope, for FROM to fill.
    pub(super) fn for_query() -> Self {
        Self {
            locates_errors: true,
            ..Self::default()
        }
    }

    pub(super) fn table(&self, position: usize) -> &'a Table {
        self.tables[position].table
    }

    pub(super) fn alias(&self, position: usize) -> &str {
        &self.tables[position].alias
    }

    /// Places an error at the start of `part`, unless it already has a place inside it.
    pub(super) fn locate<T>(&self, part: &impl Spanned, outcome: Result<T>) -> Result<T> {
        if !self.locates_errors {
            return outcome;
        }
        let start = || {
            let start = part.span().start;
            // The parser gives line 0 to a part whose place it does not know.
            (start.line > 0).then_some(Position {
                line: start.line,
                column: start.column,
            })
        };
        outcome.map_err(|error| error.or_at(start))
    }

    /// The column that `expression` names, if it is a name at all.
    pub(super) fn resolve(&self, expression: &Expr) -> Result<Option<ColumnId>> {
        let column = match expression {
            Expr::Nested(inner) => self.resolve(inner),
            Expr::Identifier(name) => self.resolve_bare(name).map(Some),
            Expr::CompoundIdentifier(parts) => match &parts[..] {
                [table, column] => self
                    .resolve_qualified(&table.value, &column.value)
                    .map(Some),
                _ => Err(SqlCause::TooManyNameParts {
                    name: expression.to_string(),
                }
                .into()),
            },
            _ => Ok(None),
        };
        self.locate(expression, column)
    }

    /// The columns of these tables that a bare `name` could mean.
    pub(super) fn columns_named(&self, name: &str, tables: Range<usize>) -> Vec<ColumnId> {
        let in_table = |table| {
            let column = self.table(table).find(name)?;
            Some(ColumnId { table, column })
        };
        tables
            .filter_map(in_table)
            .filter(|column| !self.merged.contains(column))
            .collect()
    }

    pub(super) fn column_names(&self, tables: Range<usize>) -> Vec<String> {
        tables
            .flat_map(|table| self.table(table).names.clone())
            .collect()
    }

    fn resolve_qualified(&self, alias: &str, name: &str) -> Result<ColumnId> {
        let is_meant = |known: &AliasedTable| same_name(&known.alias, alias);
        if let Some(table) = self.tables.iter().position(is_meant) {
            let column = self.table(table).position(name)?;
            return Ok(ColumnId { table, column });
        }
        let alias = alias.to_owned();
        let cause = match &self.tables[..] {
            [only] if only.alias.is_empty() => SqlCause::DottedName {
                alias,
                column: name.to_owned(),
            },
            tables => SqlCause::NoSuchAlias {
                alias,
                known: tables.iter().map(|known| known.alias.clone()).collect(),
            },
        };
        Err(cause.into())
    }

    fn resolve_bare(&self, name: &Ident) -> Result<ColumnId> {
        let all_tables = 0..self.tables.len();
        let cause = match self.columns_named(&name.value, all_tables.clone())[..] {
            [column] => return Ok(column),
            [first, second, ..] => SqlCause::AmbiguousColumn {
                name: name.value.clone(),
                first: self.alias(first.table).to_owned(),
                second: self.alias(second.table).to_owned(),
            },
            [] => SqlCause::NoSuchColumn {
                name: name.value.clone(),
                double_quoted: name.quote_style == Some('"'),
                known: self.column_names(all_tables),
            },
        };
        Err(cause.into())
    }
}
