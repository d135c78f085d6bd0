//! Expressions that are bound to columns. They are evaluated on one row number per table.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;

use super::like::Pattern;
use crate::table::{Column, Kind, Value};

#[derive(Debug, Clone)]
pub enum Scalar {
    Column { table: usize, column: Arc<Column> },
    Constant(Value<'static>),
    Text(String),
    Arithmetic(Box<Scalar>, Operator, Box<Scalar>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Never rounds, and gives NULL for a divisor of 0.
    Divide,
    Remainder,
}

#[derive(Debug, Clone)]
pub enum Condition {
    Constant(Option<bool>),
    Compare(Scalar, fn(Ordering) -> bool, Scalar),
    IsNull(Scalar),
    Like(Scalar, Pattern),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Scalar {
    #[inline]
    pub fn value(&self, rows: &[u32]) -> Value<'_> {
        match self {
            Self::Column { table, column } => column.value(rows[*table] as usize),
            Self::Constant(value) => *value,
            Self::Text(word) => Value::Text(word),
            Self::Arithmetic(left, operator, right) => operator.apply(left, right, rows),
        }
    }

    /// The tables that it reads, in order.
    pub fn tables(&self) -> Vec<usize> {
        tables_of(self.columns())
    }

    pub fn columns(&self) -> Columns<'_> {
        match self {
            Self::Column { table, column } => vec![(*table, column)],
            Self::Constant(_) | Self::Text(_) => Vec::new(),
            Self::Arithmetic(left, _, right) => [left.columns(), right.columns()].concat(),
        }
    }

    /// `None` when it is always NULL.
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Self::Column { column, .. } => (!column.is_blank()).then(|| column.kind()),
            Self::Constant(Value::Null) => None,
            Self::Constant(Value::Time(_)) => Some(Kind::Time),
            Self::Text(_) => Some(Kind::Text),
            Self::Constant(_) | Self::Arithmetic(..) => Some(Kind::Number),
        }
    }
}

impl Operator {
    fn apply(self, left: &Scalar, right: &Scalar, rows: &[u32]) -> Value<'static> {
        let (left, right) = (left.value(rows), right.value(rows));
        if let (Value::Integer(a), Value::Integer(b)) = (left, right) {
            let exact = match self {
                Self::Add => a.checked_add(b),
                Self::Subtract => a.checked_sub(b),
                Self::Multiply => a.checked_mul(b),
                Self::Remainder => a.checked_rem(b),
                Self::Divide => None,
            };
            if let Some(result) = exact {
                return Value::Integer(result);
            }
        }
        let (a, b) = (left.number(), right.number());
        Value::from_number(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide if b == 0.0 => f64::NAN,
            Self::Divide => a / b,
            Self::Remainder => a % b,
        })
    }
}

impl Condition {
    #[inline]
    pub fn holds(&self, rows: &[u32]) -> bool {
        self.truth(rows) == Some(true)
    }

    /// The tables that it reads, in order.
    pub fn tables(&self) -> Vec<usize> {
        tables_of(self.columns())
    }

    pub fn columns(&self) -> Columns<'_> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Compare(left, _, right) => [left.columns(), right.columns()].concat(),
            Self::IsNull(scalar) | Self::Like(scalar, _) => scalar.columns(),
            Self::Not(inner) => inner.columns(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::columns).collect(),
        }
    }

    /// The parts that AND holds together.
    pub fn conjuncts(self) -> Vec<Self> {
        match self {
            Self::All(parts) => parts.into_iter().flat_map(Self::conjuncts).collect(),
            other => vec![other],
        }
    }

    /// Both sides, if this says that columns of two tables are equal.
    pub fn as_join(&self) -> Option<[(usize, &Arc<Column>); 2]> {
        let Self::Compare(
            Scalar::Column {
                table: a,
                column: left,
            },
            accepts,
            Scalar::Column {
                table: b,
                column: right,
            },
        ) = self
        else {
            return None;
        };
        let equality = [Ordering::Less, Ordering::Equal, Ordering::Greater].map(accepts)
            == [false, true, false];
        (equality && a != b).then_some([(*a, left), (*b, right)])
    }

    /// `None` is SQL's unknown.
    fn truth(&self, rows: &[u32]) -> Option<bool> {
        match self {
            Self::Constant(truth) => *truth,
            Self::Compare(left, accepts, right) => {
                left.value(rows).compare(right.value(rows)).map(accepts)
            }
            Self::IsNull(scalar) => Some(scalar.value(rows) == Value::Null),
            Self::Like(scalar, pattern) => match scalar.value(rows) {
                Value::Null => None,
                Value::Text(text) => Some(pattern.matches(text)),
                other => Some(pattern.matches(&other.to_string())),
            },
            Self::Not(inner) => inner.truth(rows).map(|truth| !truth),
            Self::All(parts) => Self::settle(parts, false, rows),
            Self::Any(parts) => Self::settle(parts, true, rows),
        }
    }

    /// One part that is `decisive` decides. Failing that, an unknown part leaves the whole unknown.
    fn settle(parts: &[Self], decisive: bool, rows: &[u32]) -> Option<bool> {
        let mut outcome = Some(!decisive);
        for part in parts {
            match part.truth(rows) {
                Some(truth) if truth == decisive => return Some(decisive),
                None => outcome = None,
                Some(_) => {}
            }
        }
        outcome
    }
}

/// Each use of a column, with its table.
type Columns<'a> = Vec<(usize, &'a Arc<Column>)>;

fn tables_of(columns: Columns) -> Vec<usize> {
    columns
        .into_iter()
        .map(|(table, _)| table)
        .sorted_unstable()
        .dedup()
        .collect()
}
