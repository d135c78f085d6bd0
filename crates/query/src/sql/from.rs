//! Brings the tables of FROM into scope, and binds ON and USING.

use sqlparser::ast::{
    BinaryOperator, Expr, Ident, JoinConstraint, JoinOperator, ObjectName, TableFactor,
    TableWithJoins,
};

use super::clauses::refuse_any;
use super::outline::Parts;
use super::query::Query;
use super::scope::{Place, Scope};
use crate::error::{Result, error, fail};
use crate::table::{Table, same_name};
use crate::text::choices;

/// A row number takes 31 bits.
const MOST_ROWS: usize = (1 << 31) - 1;

impl<'a> Scope<'a> {
    pub(super) fn enter_joins(
        &mut self,
        item: &TableWithJoins,
        known: &[(&str, &'a Table)],
        parts: &mut Parts,
    ) -> Result<()> {
        let first = self.tables.len();
        self.enter_factor(&item.relation, known, parts)?;
        for join in &item.joins {
            let (constraint, right) = (
                self.blaming(join, inner(&join.join_operator))?,
                self.tables.len(),
            );
            self.enter_factor(&join.relation, known, parts)?;
            match constraint {
                JoinConstraint::On(condition) => parts.require(condition, self)?,
                JoinConstraint::Using(names) => {
                    for name in names {
                        let equality = self.using(name, first, right);
                        parts.require(&self.blaming(name, equality)?, self)?;
                    }
                }
                JoinConstraint::None => {}
                JoinConstraint::Natural => {
                    fail!("NATURAL JOIN is not supported. Name the columns with USING (…)")
                }
                JoinConstraint::UsingAlias(..) => fail!("an alias for USING is not supported"),
            }
        }
        Ok(())
    }

    fn enter_factor(
        &mut self,
        factor: &TableFactor,
        known: &[(&str, &'a Table)],
        parts: &mut Parts,
    ) -> Result<()> {
        if let TableFactor::NestedJoin {
            table_with_joins,
            alias: None,
        } = factor
        {
            return self.enter_joins(table_with_joins, known, parts);
        }
        let (alias, &(name, table)) = self.blaming(factor, self.member(factor, known))?;
        parts.outline.from.push([alias.clone(), name.to_owned()]);
        self.tables.push((alias, table));
        Ok(())
    }

    fn member<'k>(
        &self,
        factor: &TableFactor,
        known: &'k [(&'k str, &'a Table)],
    ) -> Result<(String, &'k (&'k str, &'a Table))> {
        let TableFactor::Table {
            name,
            alias,
            sample,
            ..
        } = factor
        else {
            fail!("a subquery or a function is not supported in FROM. Name a table")
        };
        let bare = alias
            .as_ref()
            .map_or(name.to_string(), |alias| format!("{name} {alias}"));
        refuse_any(&[
            ("TABLESAMPLE", sample.is_some()),
            (
                "renaming columns in FROM",
                alias
                    .as_ref()
                    .is_some_and(|alias| !alias.columns.is_empty()),
            ),
            (&format!("`{factor}`"), factor.to_string() != bare),
        ])?;
        let name = single(name).map_or_else(|| name.to_string(), |name| name.value.clone());
        let Some(entry @ (_, table)) = known.iter().find(|(known, _)| same_name(known, &name))
        else {
            fail!(
                "there is no table `{name}`. {}",
                choices(&name, known.iter().map(|(name, _)| name))
            )
        };
        let alias = alias.as_ref().map_or(&name, |alias| &alias.name.value);
        if self.tables.iter().any(|(taken, _)| same_name(taken, alias)) {
            fail!(
                "`{alias}` is in FROM twice. Give each its own alias, as in {name} AS a, {name} AS b"
            );
        }
        if self.tables.len() == Query::MOST_TABLES {
            fail!(
                "the query joins more than the limit of {} tables",
                Query::MOST_TABLES
            );
        }
        if table.rows > MOST_ROWS {
            fail!(
                "{} has more than the limit of {MOST_ROWS} rows",
                table.origin
            );
        }
        Ok((alias.clone(), entry))
    }

    /// The tables from `first` are the join's left side, and those from `right` its right side.
    fn using(&mut self, name: &ObjectName, first: usize, right: usize) -> Result<Expr> {
        let name =
            single(name).ok_or_else(|| error!("USING takes bare column names, not `{name}`"))?;
        let side = |tables: std::ops::Range<usize>| {
            let found = |table: usize| {
                Some(Place {
                    table,
                    column: self.tables[table].1.find(&name.value)?,
                })
            };
            let places: Vec<_> = tables
                .clone()
                .filter_map(found)
                .filter(|at| !self.merged.contains(at))
                .collect();
            match places[..] {
                [place] => Ok(place),
                [] => {
                    let names = self.tables[tables]
                        .iter()
                        .flat_map(|(_, table)| &table.names);
                    fail!(
                        "USING: one side of the join has no column `{name}`. {}",
                        choices(&name.value, names)
                    )
                }
                _ => fail!("USING: column `{name}` is ambiguous. Join with ON instead"),
            }
        };
        let (left, right) = (side(first..right)?, side(right..self.tables.len())?);
        self.merged.push(right);
        let column = |place: Place| {
            Box::new(Expr::CompoundIdentifier(vec![
                Ident::new(&self.tables[place.table].0),
                name.clone(),
            ]))
        };
        Ok(Expr::BinaryOp {
            left: column(left),
            op: BinaryOperator::Eq,
            right: column(right),
        })
    }
}

fn single(name: &ObjectName) -> Option<&Ident> {
    if let [part] = &name.0[..] {
        part.as_ident()
    } else {
        None
    }
}

fn inner(operator: &JoinOperator) -> Result<&JoinConstraint> {
    let refused = match operator {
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
    fail!("{refused} is not supported. Use an inner JOIN")
}
