//! A query taken apart, for programs that have no SQL parser.

use serde::{Deserialize, Serialize};
use sqlparser::ast::{BinaryOperator, Expr};

use super::chain::chained;
use super::expression::Condition;
use super::query::Function;
use super::scope::{Place, Scope};
use crate::error::Result;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Outline {
    /// Each alias, and the table that it stands for.
    pub from: Vec<[String; 2]>,
    /// Columns that must be equal, each as an alias and a name.
    pub joins: Vec<[[String; 2]; 2]>,
    /// The other conditions, as SQL.
    pub filters: Vec<String>,
    pub group_by: Vec<String>,
    /// Each function, and its argument as SQL.
    pub aggregates: Vec<(Function, String)>,
}

/// What binding has found so far.
#[derive(Default)]
pub(super) struct Parts {
    pub conditions: Vec<Condition>,
    pub outline: Outline,
}

impl Parts {
    pub fn require(&mut self, expression: &Expr, scope: &Scope) -> Result<()> {
        chained(expression, &BinaryOperator::And)
            .try_for_each(|part| self.require_part(part, scope))
    }

    fn require_part(&mut self, expression: &Expr, scope: &Scope) -> Result<()> {
        let sides = match expression {
            Expr::Nested(inner) => return self.require(inner, scope),
            Expr::BinaryOp {
                left,
                op: BinaryOperator::Eq,
                right,
            } => scope.place(left)?.zip(scope.place(right)?),
            _ => None,
        };
        let named = |place: Place| {
            let (alias, table) = &scope.tables[place.table];
            [alias.clone(), table.names[place.column].clone()]
        };
        match sides.filter(|(left, right)| left.table != right.table) {
            Some((left, right)) => self.outline.joins.push([left, right].map(named)),
            None => self.outline.filters.push(expression.to_string()),
        }
        self.conditions
            .extend(scope.condition(expression)?.conjuncts());
        Ok(())
    }
}
