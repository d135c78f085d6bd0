//! Binds FROM and WHERE: brings the tables into scope, and collects the conditions on them.

use std::ops::Range;

use sqlparser::ast::{
    BinaryOperator, Expr, Ident, JoinConstraint, JoinOperator, ObjectName, Select, TableFactor,
    TableWithJoins,
};

use super::cause::SqlCause;
use super::chain::terms;
use super::clauses::refuse_any;
use super::error::Result;
use super::expression::Condition;
use super::outline::Outline;
use super::query::Query;
use super::scope::{AliasedTable, ColumnId, Scope};
use crate::table::{Table, same_name};

/// A row number takes 31 bits.
const MAX_ROWS: usize = (1 << 31) - 1;

/// The tables that a query may name, each with its name.
pub(super) type Catalog<'a> = [(&'a str, &'a Table)];

/// The tables of a query, and what their rows must meet.
pub(super) struct JoinedTables<'a> {
    catalog: &'a Catalog<'a>,
    pub scope: Scope<'a>,
    /// The parts of ON, USING and WHERE that must all hold.
    pub conditions: Vec<Condition>,
    /// With only `from`, `joins` and `filters` filled in.
    pub outline: Outline,
}

impl<'a> JoinedTables<'a> {
    pub fn bind(select: &Select, catalog: &'a Catalog<'a>) -> Result<Self> {
        let mut joined = Self {
            catalog,
            scope: Scope::for_query(),
            conditions: Vec::new(),
            outline: Outline::default(),
        };
        for item in &select.from {
            joined.add_joins(item)?;
        }
        if let Some(condition) = &select.selection {
            joined.add_condition(condition)?;
        }
        Ok(joined)
    }

    fn add_joins(&mut self, item: &TableWithJoins) -> Result<()> {
        let first = self.scope.tables.len();
        self.add_factor(&item.relation)?;
        for join in &item.joins {
            let constraint = self
                .scope
                .locate(join, inner_join_constraint(&join.join_operator))?;
            let left = first..self.scope.tables.len();
            self.add_factor(&join.relation)?;
            let right = left.end..self.scope.tables.len();
            match constraint {
                JoinConstraint::On(condition) => self.add_condition(condition)?,
                JoinConstraint::Using(names) => {
                    for name in names {
                        let equality = self.merge_column(name, left.clone(), right.clone());
                        let equality = self.scope.locate(name, equality)?;
                        self.add_condition(&equality)?;
                    }
                }
                JoinConstraint::None => {}
                JoinConstraint::Natural => return Err(SqlCause::NaturalJoin.into()),
                JoinConstraint::UsingAlias(..) => return Err(SqlCause::UsingAlias.into()),
            }
        }
        Ok(())
    }

    /// A factor is a table, or joins in brackets.
    fn add_factor(&mut self, factor: &TableFactor) -> Result<()> {
        if let TableFactor::NestedJoin {
            table_with_joins,
            alias: None,
        } = factor
        {
            return self.add_joins(table_with_joins);
        }
        let added = self.add_table(factor);
        self.scope.locate(factor, added)
    }

    fn add_table(&mut self, factor: &TableFactor) -> Result<()> {
        let TableReference { name, alias } = TableReference::new(factor)?;
        let entry = self
            .catalog
            .iter()
            .find(|(known, _)| same_name(known, &name));
        let Some(&(catalog_name, table)) = entry else {
            let known = self
                .catalog
                .iter()
                .map(|&(known, _)| known.to_owned())
                .collect();
            return Err(SqlCause::NoSuchTable { name, known }.into());
        };
        let tables = &mut self.scope.tables;
        if tables.iter().any(|taken| same_name(&taken.alias, &alias)) {
            return Err(SqlCause::RepeatedAlias { alias, table: name }.into());
        }
        if tables.len() == Query::MAX_TABLES {
            let limit = Query::MAX_TABLES;
            return Err(SqlCause::TooManyTables { limit }.into());
        }
        if table.rows > MAX_ROWS {
            let file = table.origin.clone();
            return Err(SqlCause::TooManyRows {
                file,
                limit: MAX_ROWS,
            }
            .into());
        }
        self.outline
            .from
            .push([alias.clone(), catalog_name.to_owned()]);
        tables.push(AliasedTable { alias, table });
        Ok(())
    }

    /// Makes one column of USING mean the left side's, and returns the equality that it stands for.
    fn merge_column(
        &mut self,
        name: &ObjectName,
        left: Range<usize>,
        right: Range<usize>,
    ) -> Result<Expr> {
        let Some(name) = bare_name(name) else {
            let name = name.to_string();
            return Err(SqlCause::QualifiedUsingColumn { name }.into());
        };
        let left = self.using_column(name, left)?;
        let right = self.using_column(name, right)?;
        self.scope.merged.push(right);
        let qualified = |column: ColumnId| {
            let alias = Ident::new(self.scope.alias(column.table));
            Box::new(Expr::CompoundIdentifier(vec![alias, name.clone()]))
        };
        Ok(Expr::BinaryOp {
            left: qualified(left),
            op: BinaryOperator::Eq,
            right: qualified(right),
        })
    }

    fn using_column(&self, name: &Ident, side: Range<usize>) -> Result<ColumnId> {
        let cause = match self.scope.columns_named(&name.value, side.clone())[..] {
            [column] => return Ok(column),
            [] => SqlCause::NoSuchUsingColumn {
                name: name.value.clone(),
                written: name.to_string(),
                known: self.scope.column_names(side),
            },
            _ => SqlCause::AmbiguousUsingColumn {
                name: name.to_string(),
            },
        };
        Err(cause.into())
    }

    fn add_condition(&mut self, condition: &Expr) -> Result<()> {
        for conjunct in terms(condition, &BinaryOperator::And) {
            match conjunct {
                Expr::Nested(inner) => self.add_condition(inner)?,
                _ => self.add_conjunct(conjunct)?,
            }
        }
        Ok(())
    }

    fn add_conjunct(&mut self, conjunct: &Expr) -> Result<()> {
        let scope = &self.scope;
        let equal_columns = match conjunct {
            Expr::BinaryOp {
                left,
                op: BinaryOperator::Eq,
                right,
            } => scope.resolve(left)?.zip(scope.resolve(right)?),
            _ => None,
        };
        let alias_and_name = |ColumnId { table, column }| {
            [
                scope.alias(table).to_owned(),
                scope.table(table).names[column].clone(),
            ]
        };
        match equal_columns {
            Some((left, right)) if left.table != right.table => {
                self.outline.joins.push([left, right].map(alias_and_name));
            }
            _ => self.outline.filters.push(conjunct.to_string()),
        }
        self.conditions
            .extend(scope.condition(conjunct)?.conjuncts());
        Ok(())
    }
}

/// `name AS alias`. Without an alias, the name is one.
struct TableReference {
    name: String,
    alias: String,
}

impl TableReference {
    fn new(factor: &TableFactor) -> Result<Self> {
        let TableFactor::Table {
            name,
            alias,
            sample,
            ..
        } = factor
        else {
            return Err(SqlCause::NotATable.into());
        };
        let alias = alias.as_ref();
        let renames_columns = alias.is_some_and(|alias| !alias.columns.is_empty());
        // Hints, versions, partitions and the like all show when the factor is printed.
        let plain = alias.map_or(name.to_string(), |alias| format!("{name} {alias}"));
        refuse_any(&[
            ("TABLESAMPLE", sample.is_some()),
            ("renaming columns in FROM", renames_columns),
            (&format!("`{factor}`"), factor.to_string() != plain),
        ])?;
        let name = bare_name(name).map_or_else(|| name.to_string(), |name| name.value.clone());
        let alias = alias.map_or(&name, |alias| &alias.name.value).clone();
        Ok(Self { name, alias })
    }
}

fn bare_name(name: &ObjectName) -> Option<&Ident> {
    match &name.0[..] {
        [part] => part.as_ident(),
        _ => None,
    }
}

fn inner_join_constraint(operator: &JoinOperator) -> Result<&JoinConstraint> {
    let join = match operator {
        JoinOperator::Join(constraint)
        | JoinOperator::Inner(constraint)
        | JoinOperator::CrossJoin(constraint) => {
            return Ok(constraint);
        }
        JoinOperator::Left(_) | JoinOperator::LeftOuter(_) => "LEFT JOIN (an outer join)",
        JoinOperator::Right(_) | JoinOperator::RightOuter(_) => "RIGHT JOIN (an outer join)",
        JoinOperator::FullOuter(_) => "FULL JOIN (an outer join)",
        JoinOperator::Semi(_) | JoinOperator::LeftSemi(_) | JoinOperator::RightSemi(_) => {
            "SEMI JOIN"
        }
        JoinOperator::Anti(_) | JoinOperator::LeftAnti(_) | JoinOperator::RightAnti(_) => {
            "ANTI JOIN"
        }
        JoinOperator::AsOf { .. } => "ASOF JOIN",
        JoinOperator::CrossApply | JoinOperator::OuterApply => "APPLY",
        _ => "this kind of JOIN",
    };
    Err(SqlCause::UnsupportedJoin { join }.into())
}
