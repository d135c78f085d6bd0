//! SUM, COUNT and AVG in the SELECT list.

use serde::{Deserialize, Serialize};
use sqlparser::ast::{
    self, DuplicateTreatment, FunctionArg, FunctionArgExpr, FunctionArgumentList, FunctionArguments,
};

use super::cause::SqlCause;
use super::clauses::refuse_any;
use super::error::{Result, excerpt};
use super::expression::Scalar;
use super::scope::Scope;
use crate::table::{Kind, Value};

/// One aggregate of the SELECT list.
#[derive(Debug, Clone)]
pub struct Aggregate {
    /// The heading of its column in the result.
    pub name: String,
    /// What it does with the values.
    pub function: Function,
    /// The value of each join row. `COUNT(*)` counts the constant 1.
    pub argument: Scalar,
}

/// An aggregate function. Each skips NULL.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Function {
    /// The total of the values.
    Sum,
    /// The number of values.
    Count,
    /// The total divided by the number.
    Avg,
}

impl Function {
    pub(super) fn named(name: &str) -> Option<Self> {
        match name.to_uppercase().as_str() {
            "SUM" => Some(Self::Sum),
            "COUNT" => Some(Self::Count),
            "AVG" => Some(Self::Avg),
            _ => None,
        }
    }
}

impl Aggregate {
    /// `COUNT(*)`.
    pub fn rows() -> Self {
        Self {
            name: String::new(),
            function: Function::Count,
            argument: Scalar::Constant(Value::Integer(1)),
        }
    }

    pub(super) fn bind(call: &ast::Function, heading: String, scope: &Scope) -> Result<Self> {
        let name = call.name.to_string().to_uppercase();
        let Some(function) = Function::named(&name) else {
            return Err(SqlCause::UnsupportedAggregate { name }.into());
        };
        let FunctionArguments::List(list) = &call.args else {
            let call = call.to_string();
            return Err(SqlCause::SubqueryInAggregate { call }.into());
        };
        refuse_modifiers(call, list)?;
        let is_count = function == Function::Count;
        let argument = match &list.args[..] {
            [FunctionArg::Unnamed(FunctionArgExpr::Wildcard)] if is_count => Self::rows().argument,
            [FunctionArg::Unnamed(FunctionArgExpr::Expr(argument))] if is_count => {
                scope.scalar(argument)?
            }
            [FunctionArg::Unnamed(FunctionArgExpr::Expr(argument))] => {
                scope.scalar_as(argument, Kind::Number)?
            }
            _ => {
                let call = excerpt(call);
                return Err(SqlCause::WrongArguments { call, name }.into());
            }
        };
        Ok(Self {
            name: heading,
            function,
            argument,
        })
    }
}

/// The argument of an aggregate that could be bound, as SQL. That of `COUNT(*)` is 1.
pub(super) fn argument_text(call: &ast::Function) -> String {
    if let FunctionArguments::List(list) = &call.args
        && let [FunctionArg::Unnamed(FunctionArgExpr::Expr(argument))] = &list.args[..]
    {
        return argument.to_string();
    }
    "1".to_owned()
}

fn refuse_modifiers(call: &ast::Function, list: &FunctionArgumentList) -> Result<()> {
    let is_distinct = list.duplicate_treatment == Some(DuplicateTreatment::Distinct);
    let treats_nulls = call.null_treatment.is_some();
    let has_clause =
        !list.clauses.is_empty() || !matches!(call.parameters, FunctionArguments::None);
    refuse_any(&[
        ("DISTINCT", is_distinct),
        ("FILTER", call.filter.is_some()),
        ("a window (OVER)", call.over.is_some()),
        ("WITHIN GROUP", !call.within_group.is_empty()),
        ("IGNORE NULLS or RESPECT NULLS", treats_nulls),
        ("a clause inside an aggregate", has_clause),
    ])
}
