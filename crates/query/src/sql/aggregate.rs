//! The aggregates of a query.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::expression::Scalar;
use crate::table::Value;

/// An aggregate that walks can estimate.
#[derive(Debug, Clone)]
pub struct Aggregate {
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

/// An aggregate that no sample can bound.
#[derive(Debug, Clone)]
pub struct ExactAggregate {
    pub function: ExactFunction,
    pub argument: Scalar,
    /// What the values are ordered by, if not by themselves.
    pub order: Option<Scalar>,
    /// The call, as SQL.
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExactFunction {
    /// MIN has `Less`, and MAX `Greater`.
    Extreme(Ordering),
    /// Of the values, each taken once.
    Distinct(Function),
}

/// What an aggregate does with its values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Summary {
    Estimable(Function),
    Exact(ExactFunction),
}

impl Summary {
    /// `name` is in capitals.
    pub fn named(name: &str, is_distinct: bool) -> Option<Self> {
        let function = match name {
            "SUM" => Function::Sum,
            "COUNT" => Function::Count,
            "AVG" => Function::Avg,
            "MIN" => return Some(Self::Exact(ExactFunction::Extreme(Ordering::Less))),
            "MAX" => return Some(Self::Exact(ExactFunction::Extreme(Ordering::Greater))),
            _ => return None,
        };
        Some(if is_distinct {
            Self::Exact(ExactFunction::Distinct(function))
        } else {
            Self::Estimable(function)
        })
    }
}

impl Aggregate {
    /// `COUNT(*)`.
    pub fn rows() -> Self {
        Self {
            function: Function::Count,
            argument: Scalar::Constant(Value::Integer(1)),
        }
    }
}
