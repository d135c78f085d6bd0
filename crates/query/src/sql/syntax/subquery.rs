//! Queries inside a query. Each must dissolve into the outer one, so it may only select and join.

use std::rc::Rc;

use sqlparser::ast::{self, Expr, TableAlias};

use super::{Item, Reader, Select, refusal};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError};
use crate::sql::term::{Form, Opaque, Term};

const RUN_FIRST: &str = "Run it exactly as a query of its own, and give its result as a table";

impl<'a> Reader<'a> {
    /// A subquery of FROM or of WITH.
    pub(super) fn derived_table(
        &mut self,
        query: &'a ast::Query,
        alias: Option<&'a TableAlias>,
    ) -> Result<Select<'a>> {
        let mut select = self.query(query)?;
        self.require_flat(&select, query)?;
        if select.is_distinct {
            let construct = "a subquery with DISTINCT in FROM or WITH";
            return Err(self.refusal_at("DISTINCT", query, construct, RUN_FIRST));
        }
        let Some(alias) = alias.filter(|alias| !alias.columns.is_empty()) else {
            return Ok(select);
        };
        if select.entries().count() < select.items.len() {
            let construct = "renaming the columns of SELECT *";
            return Err(refusal(alias, construct, "Name each column"));
        }
        if alias.columns.len() > select.items.len() {
            let (wanted, found) = (alias.columns.len(), select.items.len());
            return Err(SqlError::at(alias, SqlCause::ColumnCount { wanted, found }));
        }
        for (item, column) in select.items.iter_mut().zip(&alias.columns) {
            if let Item::Entry(entry) = item {
                entry.alias = Some(&column.name.value);
            }
        }
        Ok(select)
    }

    /// `EXISTS (query)`, or `sought IN (query)`.
    pub(super) fn subquery(
        &mut self,
        query: &'a ast::Query,
        sought: Option<&'a Expr>,
        written: &'a Expr,
    ) -> Result<Term<'a>> {
        if self.text.is_empty() {
            return Err(refusal(written, "a subquery", "Write the values out"));
        }
        let mut select = self.query(query)?;
        if sought.is_none() {
            // One row is as good as many.
            select.limit = select.limit.filter(|&rows| rows == 0);
        }
        self.require_flat(&select, query)?;
        if select.table_count > 1 {
            return Err(refusal(query, "a subquery on several tables", RUN_FIRST));
        }
        if sought.is_some() && !matches!(select.items[..], [Item::Entry(_)]) {
            let construct = "IN with a subquery that does not select one named column";
            let advice = "Write EXISTS, with an equality for each column";
            return Err(refusal(query, construct, advice));
        }
        let operands = Vec::from_iter(self.optional_term(sought)?);
        Term::new(Form::Subquery(Opaque(Rc::new(select))), operands, written)
    }

    fn require_flat(&self, select: &Select, query: &ast::Query) -> Result<()> {
        if select.aggregates() {
            let construct = "a subquery with an aggregate or GROUP BY";
            return Err(refusal(query, construct, RUN_FIRST));
        }
        if select.limit.is_some() || select.offset > 0 {
            return Err(self.refusal_at("LIMIT", query, "a subquery with a limit", ""));
        }
        Ok(())
    }
}
