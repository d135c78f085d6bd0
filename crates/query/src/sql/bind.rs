//! Turns parsed expressions into ones that can be evaluated. What it does not know, it refuses by name.

use std::cmp::Ordering;

use sqlparser::ast::{self, BinaryOperator, DataType, Expr, InTarget, UnaryOperator};

use super::chain::{chain, chained, operator};
use super::expression::{Condition, Operator, Scalar};
use super::like::Pattern;
use super::scope::Scope;
use crate::error::{Error, Result, error, fail};
use crate::table::{Kind, Value, parse_iso};
use crate::text::shortened;

impl Scope<'_> {
    pub fn condition(&self, expression: &Expr) -> Result<Condition> {
        self.blaming(expression, self.bind_condition(expression))
    }

    pub fn scalar(&self, expression: &Expr) -> Result<Scalar> {
        self.blaming(expression, self.bind_scalar(expression))
    }

    fn bind_condition(&self, expression: &Expr) -> Result<Condition> {
        let unless = |negated: bool, condition| {
            if negated {
                Condition::Not(Box::new(condition))
            } else {
                condition
            }
        };
        Ok(match expression {
            Expr::Nested(inner) => self.condition(inner)?,
            Expr::Value(constant) => match constant.value {
                ast::Value::Boolean(truth) => Condition::Constant(Some(truth)),
                ast::Value::Null => Condition::Constant(None),
                _ => return Err(not_a_condition(expression)),
            },
            Expr::UnaryOp {
                op: UnaryOperator::Not,
                expr,
            } => unless(true, self.condition(expr)?),
            Expr::BinaryOp { left, op, right } => match op {
                BinaryOperator::And => Condition::All(self.chained_conditions(expression, op)?),
                BinaryOperator::Or => Condition::Any(self.chained_conditions(expression, op)?),
                BinaryOperator::Eq => self.comparison(left, Ordering::is_eq, right)?,
                BinaryOperator::NotEq => self.comparison(left, Ordering::is_ne, right)?,
                BinaryOperator::Lt => self.comparison(left, Ordering::is_lt, right)?,
                BinaryOperator::LtEq => self.comparison(left, Ordering::is_le, right)?,
                BinaryOperator::Gt => self.comparison(left, Ordering::is_gt, right)?,
                BinaryOperator::GtEq => self.comparison(left, Ordering::is_ge, right)?,
                _ => {
                    return Err(self
                        .scalar(expression)
                        .err()
                        .unwrap_or_else(|| not_a_condition(expression)));
                }
            },
            Expr::IsNull(inner) => Condition::IsNull(self.scalar(inner)?),
            Expr::IsNotNull(inner) => unless(true, Condition::IsNull(self.scalar(inner)?)),
            Expr::Between {
                expr,
                negated,
                low,
                high,
            } => unless(
                *negated,
                Condition::All(vec![
                    self.comparison(expr, Ordering::is_ge, low)?,
                    self.comparison(expr, Ordering::is_le, high)?,
                ]),
            ),
            Expr::In {
                expr,
                target: InTarget::List(list),
                negated,
                global: false,
            } => unless(
                *negated,
                Condition::Any(
                    list.iter()
                        .map(|item| self.comparison(expr, Ordering::is_eq, item))
                        .collect::<Result<_>>()?,
                ),
            ),
            Expr::Like {
                negated,
                any: false,
                expr,
                pattern,
                escape_char,
            }
            | Expr::ILike {
                negated,
                any: false,
                expr,
                pattern,
                escape_char,
            } => {
                let escape = escape_char
                    .as_deref()
                    .map(|escape| self.word(escape))
                    .transpose()?
                    .and_then(|word| word.chars().next());
                let pattern = Pattern::new(
                    &self.word(pattern)?,
                    escape,
                    matches!(expression, Expr::ILike { .. }),
                );
                unless(*negated, Condition::Like(self.scalar(expr)?, pattern))
            }
            _ => {
                return Err(self
                    .scalar(expression)
                    .err()
                    .unwrap_or_else(|| not_a_condition(expression)));
            }
        })
    }

    fn chained_conditions(&self, expression: &Expr, op: &BinaryOperator) -> Result<Vec<Condition>> {
        chained(expression, op)
            .map(|part| self.condition(part))
            .collect()
    }

    fn bind_scalar(&self, expression: &Expr) -> Result<Scalar> {
        if let Some(place) = self.place(expression)? {
            return Ok(Scalar::Column {
                table: place.table,
                column: self.tables[place.table].1.column(place.column)?,
            });
        }
        let arithmetic = |left, operator, right: &Expr| {
            Ok(Scalar::Arithmetic(
                Box::new(left),
                operator,
                Box::new(self.scalar_as(right, Kind::Number)?),
            ))
        };
        match expression {
            Expr::Nested(inner) => self.scalar(inner),
            Expr::Value(constant) => match &constant.value {
                ast::Value::Null => Ok(Scalar::Constant(Value::Null)),
                ast::Value::Number(digits, _) => constant_as(digits, Kind::Number),
                ast::Value::SingleQuotedString(word) => Ok(Scalar::Word(word.clone())),
                ast::Value::Boolean(truth) => Ok(Scalar::Word(truth.to_string())),
                _ => Err(refuse(expression)),
            },
            Expr::TypedString(ast::TypedString {
                data_type: DataType::Date | DataType::Timestamp(..) | DataType::Datetime(_),
                value,
                ..
            }) => constant_as(
                &value.value.clone().into_string().unwrap_or_default(),
                Kind::Time,
            ),
            Expr::Function(call) => match self.functions {
                Some(evaluate) => Ok(Scalar::Constant(Value::from_number(evaluate(call)?))),
                None => Err(refuse(expression)),
            },
            Expr::UnaryOp {
                op: UnaryOperator::Plus,
                expr,
            } => self.scalar_as(expr, Kind::Number),
            Expr::UnaryOp {
                op: UnaryOperator::Minus,
                expr,
            } => arithmetic(
                Scalar::Constant(Value::Integer(0)),
                Operator::Subtract,
                expr,
            ),
            Expr::BinaryOp { op, .. } => {
                let (first, terms) = chain(expression, operator);
                if terms.is_empty() {
                    fail!(
                        "the operator {op} is not supported in `{}`",
                        shortened(&expression.to_string(), 80)
                    );
                }
                if let Some((_, interval)) = terms
                    .iter()
                    .find(|(_, term)| matches!(term, Expr::Interval(_)))
                {
                    return Err(refuse(interval));
                }
                let first = self.scalar_as(first, Kind::Number)?;
                terms
                    .into_iter()
                    .try_fold(first, |left, (operator, right)| {
                        arithmetic(left, operator, right)
                    })
            }
            _ => Err(refuse(expression)),
        }
    }

    /// Reads text as numbers or dates where those are needed.
    pub fn scalar_as(&self, expression: &Expr, kind: Kind) -> Result<Scalar> {
        if let Some(place) = self.place(expression)? {
            return Ok(Scalar::Column {
                table: place.table,
                column: self.tables[place.table].1.column_as(place.column, kind)?,
            });
        }
        match self.scalar(expression)? {
            Scalar::Word(word) => constant_as(&word, kind),
            scalar if scalar.kind().is_none_or(|found| found == kind) => Ok(scalar),
            _ => {
                fail!("`{expression}` stands where {kind} are needed. Write dates as '2013-01-31'")
            }
        }
    }

    fn word(&self, expression: &Expr) -> Result<String> {
        match self.scalar(expression)? {
            Scalar::Word(word) => Ok(word),
            _ => fail!("LIKE needs text in 'single quotes', not `{expression}`"),
        }
    }
}

fn constant_as(text: &str, kind: Kind) -> Result<Scalar> {
    let value = match kind {
        Kind::Time => parse_iso(text)
            .map(Value::Time)
            .ok_or_else(|| error!("'{text}' is not a date. Write it as '2013-01-31'"))?,
        _ => text
            .parse()
            .map(Value::Integer)
            .or_else(|_| text.parse().map(Value::from_number))
            .map_err(|_| error!("'{text}' is not a number, but is used as one"))?,
    };
    Ok(Scalar::Constant(value))
}

fn not_a_condition(expression: &Expr) -> Error {
    error!(
        "`{}` is not a condition. Compare it with something, as in price < 100",
        shortened(&expression.to_string(), 80)
    )
}

/// Names the construct that is not supported.
fn refuse(expression: &Expr) -> Error {
    let construct = match expression {
        Expr::Subquery(_)
        | Expr::In {
            target: InTarget::Subquery(_),
            ..
        }
        | Expr::Exists { .. }
        | Expr::AnyOp { .. }
        | Expr::AllOp { .. } => "a subquery".to_owned(),
        Expr::Function(function) => {
            format!("the function {}", function.name.to_string().to_uppercase())
        }
        Expr::Case { .. } => "CASE".to_owned(),
        Expr::Cast { .. } => "CAST".to_owned(),
        Expr::Interval(_) => "INTERVAL".to_owned(),
        _ => "this expression".to_owned(),
    };
    error!(
        "{construct} is not supported here: `{}`",
        shortened(&expression.to_string(), 80)
    )
}
