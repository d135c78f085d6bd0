//! FROM: tables, derived tables, and the joins between them.

use std::rc::Rc;

use itertools::Itertools;
use sqlparser::ast::{
    self, Ident, JoinConstraint, JoinOperator, ObjectName, TableFactor, TableWithJoins,
};

use super::{Reader, Select, refusal, refuse_aggregates};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError, excerpt};
use crate::sql::query::Query;
use crate::sql::term::{Term, Written};
use crate::table::same_name;

/// One item of FROM.
#[derive(Clone)]
pub enum Source<'a> {
    Table {
        /// Its position among the tables that were given.
        position: usize,
        alias: &'a str,
        written: &'a TableFactor,
    },
    /// A subquery, or the name of one of WITH.
    Derived {
        select: Rc<Select<'a>>,
        /// Empty if it has none.
        alias: &'a str,
        written: &'a TableFactor,
    },
    /// The first, and each that is joined to those before it.
    Joined(Rc<Source<'a>>, Vec<Join<'a>>),
}

#[derive(Clone)]
pub struct Join<'a> {
    /// Whether it is a LEFT JOIN. Its source then has one table.
    pub is_outer: bool,
    pub source: Source<'a>,
    pub constraint: Constraint<'a>,
    pub written: &'a TableFactor,
}

#[derive(Clone)]
pub enum Constraint<'a> {
    None,
    On(Term<'a>),
    Using(Vec<(&'a Ident, &'a ObjectName)>),
}

impl<'a> Source<'a> {
    pub(super) fn count_tables(sources: &[Self], written: &dyn Written) -> Result<usize> {
        let limit = Query::MAX_TABLES;
        match sources.iter().map(Self::table_count).sum() {
            count if count <= limit => Ok(count),
            _ => Err(SqlError::at(written, SqlCause::TooManyTables { limit })),
        }
    }

    fn table_count(&self) -> usize {
        match self {
            Self::Table { .. } => 1,
            Self::Derived { select, .. } => select.table_count,
            Self::Joined(first, joins) => {
                let later: usize = joins.iter().map(|join| join.source.table_count()).sum();
                first.table_count() + later
            }
        }
    }

    /// Those of ON.
    pub(super) fn conditions(&self) -> Vec<&Term<'a>> {
        let Self::Joined(first, joins) = self else {
            return Vec::new();
        };
        let mut all = first.conditions();
        for join in joins {
            all.extend(join.source.conditions());
            if let Constraint::On(condition) = &join.constraint {
                all.push(condition);
            }
        }
        all
    }

    /// The alias of each of its tables, unless USING joins some.
    pub(super) fn product_aliases(&self) -> Option<Vec<(&'a str, &'a TableFactor)>> {
        match self {
            Self::Table { alias, written, .. } | Self::Derived { alias, written, .. } => {
                Some(vec![(alias, written)])
            }
            Self::Joined(first, joins) => {
                let mut all = first.product_aliases()?;
                for join in joins {
                    if let Constraint::Using(_) = join.constraint {
                        return None;
                    }
                    all.extend(join.source.product_aliases()?);
                }
                Some(all)
            }
        }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn source(&mut self, item: &'a TableWithJoins) -> Result<Source<'a>> {
        let first = self.factor(&item.relation)?;
        let mut joins = Vec::new();
        let mut before: &dyn Written = &item.relation;
        for join in &item.joins {
            joins.push(self.join(join, before)?);
            before = &join.relation;
        }
        Ok(Source::Joined(Rc::new(first), joins))
    }

    /// `before` is the table before it, after which its keywords stand.
    fn join(&mut self, join: &'a ast::Join, before: &dyn Written) -> Result<Join<'a>> {
        use JoinOperator as Kind;
        let refused = |keyword, name, advice| Err(self.refusal_at(keyword, before, name, advice));
        let (is_outer, constraint) = match &join.join_operator {
            Kind::Join(it) | Kind::Inner(it) | Kind::CrossJoin(it) => (false, it),
            Kind::Left(it) | Kind::LeftOuter(it) => (true, it),
            Kind::Right(_) | Kind::RightOuter(_) => {
                let advice = "Swap its two sides, and write LEFT JOIN";
                return refused("RIGHT", "RIGHT JOIN", advice);
            }
            Kind::FullOuter(_) => return refused("FULL", "FULL JOIN", ""),
            Kind::Semi(_) | Kind::LeftSemi(_) | Kind::RightSemi(_) => {
                return refused("SEMI", "SEMI JOIN", "Write WHERE EXISTS (SELECT …)");
            }
            Kind::Anti(_) | Kind::LeftAnti(_) | Kind::RightAnti(_) => {
                return refused("ANTI", "ANTI JOIN", "Write WHERE NOT EXISTS (SELECT …)");
            }
            Kind::AsOf { .. } => return refused("ASOF", "ASOF JOIN", ""),
            Kind::CrossApply | Kind::OuterApply => return refused("APPLY", "APPLY", ""),
            _ => return refused("JOIN", "this kind of JOIN", ""),
        };
        let constraint = match constraint {
            JoinConstraint::None => Constraint::None,
            JoinConstraint::On(condition) => {
                let condition = self.term(condition)?;
                refuse_aggregates(&condition, "ON")?;
                Constraint::On(condition)
            }
            JoinConstraint::Using(names) => {
                Constraint::Using(names.iter().map(using_column).try_collect()?)
            }
            JoinConstraint::Natural => {
                return refused("NATURAL", "NATURAL JOIN", "Name the columns with USING (…)");
            }
            JoinConstraint::UsingAlias(..) => {
                return refused("USING", "an alias for USING", "Leave it out");
            }
        };
        let source = self.factor(&join.relation)?;
        if is_outer && source.table_count() > 1 {
            let construct = "a join on the right of LEFT JOIN";
            return Err(refusal(&join.relation, construct, ""));
        }
        Ok(Join {
            is_outer,
            source,
            constraint,
            written: &join.relation,
        })
    }

    fn factor(&mut self, factor: &'a TableFactor) -> Result<Source<'a>> {
        match factor {
            TableFactor::Table { sample, .. } | TableFactor::Derived { sample, .. }
                if sample.is_some() =>
            {
                let advice = "Leave it out: the walks are a sample, and come with intervals";
                Err(self.refusal_at("TABLESAMPLE", factor, "TABLESAMPLE", advice))
            }
            TableFactor::Table { name, alias, .. } => self.named(name, alias.as_ref(), factor),
            TableFactor::Derived {
                lateral: false,
                subquery,
                alias,
                ..
            } => Ok(Source::Derived {
                select: Rc::new(self.derived_table(subquery, alias.as_ref())?),
                alias: alias.as_ref().map_or("", |alias| &alias.name.value),
                written: factor,
            }),
            TableFactor::NestedJoin {
                table_with_joins,
                alias: None,
            } => self.source(table_with_joins),
            _ => Err(not_a_table(factor)),
        }
    }

    fn named(
        &self,
        name: &'a ObjectName,
        alias: Option<&'a ast::TableAlias>,
        written: &'a TableFactor,
    ) -> Result<Source<'a>> {
        if alias.is_some_and(|alias| !alias.columns.is_empty()) {
            let advice = "Write (SELECT column AS name, … FROM table)";
            return Err(refusal(written, "renaming a table's columns", advice));
        }
        // Arguments, hints, versions and the like all show when the factor is printed.
        if written.to_string() != alias.map_or(name.to_string(), |it| format!("{name} {it}")) {
            return Err(not_a_table(written));
        }
        let wanted = bare_name(name).map_or_else(|| name.to_string(), |it| it.value.clone());
        let alias_or = |name| alias.map_or(name, |alias| alias.name.value.as_str());
        let mut named_queries = self.named_queries.iter().rev();
        if let Some((name, select)) = named_queries.find(|(known, _)| same_name(known, &wanted)) {
            return Ok(Source::Derived {
                select: select.clone(),
                alias: alias_or(name),
                written,
            });
        }
        match self.tables.iter().position(|it| same_name(it, &wanted)) {
            Some(position) => Ok(Source::Table {
                position,
                alias: alias_or(bare_name(name).map_or(self.tables[position], |it| &it.value)),
                written,
            }),
            None => {
                let of_with = self.named_queries.iter().map(|(name, _)| name);
                let known = self.tables.iter().chain(of_with);
                let cause = SqlCause::NoSuchTable {
                    name: wanted,
                    known: known.map(ToString::to_string).collect(),
                };
                Err(SqlError::at(written, cause))
            }
        }
    }
}

fn not_a_table(factor: &TableFactor) -> SqlError {
    let construct = format!("`{}` in FROM", excerpt(factor));
    refusal(factor, construct, "Name a table")
}

fn using_column(name: &ObjectName) -> Result<(&Ident, &ObjectName)> {
    let qualified = || {
        let cause = SqlCause::QualifiedUsingColumn {
            name: name.to_string(),
        };
        SqlError::at(name, cause)
    };
    Ok((bare_name(name).ok_or_else(qualified)?, name))
}

pub(super) fn bare_name(name: &ObjectName) -> Option<&Ident> {
    match &name.0[..] {
        [part] => part.as_ident(),
        _ => None,
    }
}
