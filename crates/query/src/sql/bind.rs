//! Turns parsed expressions into ones that can be evaluated. What it does not know, it refuses by
//! name.

use std::cmp::Ordering;

use sqlparser::ast::{self, BinaryOperator, DataType, Expr, InTarget, UnaryOperator};

use super::call::Call;
use super::cause::SqlCause;
use super::chain::{Chain, terms};
use super::error::{Result, SqlError, excerpt};
use super::expression::{Condition, Operator, Scalar};
use super::like::Pattern;
use super::scope::{ColumnId, Scope};
use crate::table::{Kind, Value, parse_iso};

impl Scope<'_> {
    /// Binds an expression that is true, false or unknown.
    pub fn condition(&self, expression: &Expr) -> Result<Condition> {
        self.locate(expression, self.bind_condition(expression))
    }

    /// Binds an expression that has a value, of whichever kind.
    pub fn scalar(&self, expression: &Expr) -> Result<Scalar> {
        self.locate(expression, self.bind_scalar(expression))
    }

    /// Binds an expression whose value must be of `kind`. Text is read as numbers or dates where
    /// those are needed.
    pub fn scalar_as(&self, expression: &Expr, kind: Kind) -> Result<Scalar> {
        if let Some(ColumnId { table, column }) = self.resolve(expression)? {
            let column = self.table(table).column_as(column, kind)?;
            return Ok(Scalar::Column { table, column });
        }
        match self.scalar(expression)? {
            Scalar::Text(text) => constant_as(&text, kind),
            scalar if scalar.kind().is_none_or(|found| found == kind) => Ok(scalar),
            _ => Err(SqlCause::WrongKind {
                expression: expression.to_string(),
                wanted: kind,
            }
            .into()),
        }
    }

    fn bind_condition(&self, expression: &Expr) -> Result<Condition> {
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
            } => negate(self.condition(expr)?),
            Expr::BinaryOp { left, op, right } => match op {
                BinaryOperator::And => Condition::All(self.conditions_joined_by(op, expression)?),
                BinaryOperator::Or => Condition::Any(self.conditions_joined_by(op, expression)?),
                BinaryOperator::Eq => self.comparison(left, Ordering::is_eq, right)?,
                BinaryOperator::NotEq => self.comparison(left, Ordering::is_ne, right)?,
                BinaryOperator::Lt => self.comparison(left, Ordering::is_lt, right)?,
                BinaryOperator::LtEq => self.comparison(left, Ordering::is_le, right)?,
                BinaryOperator::Gt => self.comparison(left, Ordering::is_gt, right)?,
                BinaryOperator::GtEq => self.comparison(left, Ordering::is_ge, right)?,
                _ => return Err(self.why_not_a_condition(expression)),
            },
            Expr::IsNull(inner) => Condition::IsNull(self.scalar(inner)?),
            Expr::IsNotNull(inner) => negate(Condition::IsNull(self.scalar(inner)?)),
            Expr::Between {
                expr,
                negated,
                low,
                high,
            } => {
                let above = self.comparison(expr, Ordering::is_ge, low)?;
                let below = self.comparison(expr, Ordering::is_le, high)?;
                negate_if(*negated, Condition::All(vec![above, below]))
            }
            Expr::In {
                expr,
                target: InTarget::List(list),
                negated,
                global: false,
            } => {
                let equals = |item| self.comparison(expr, Ordering::is_eq, item);
                let equalities = list.iter().map(equals).collect::<Result<_>>()?;
                negate_if(*negated, Condition::Any(equalities))
            }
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
                let ignore_case = matches!(expression, Expr::ILike { .. });
                let pattern = self.pattern(pattern, escape_char.as_deref(), ignore_case)?;
                negate_if(*negated, Condition::Like(self.scalar(expr)?, pattern))
            }
            _ => return Err(self.why_not_a_condition(expression)),
        })
    }

    fn conditions_joined_by(&self, op: &BinaryOperator, chain: &Expr) -> Result<Vec<Condition>> {
        terms(chain, op).map(|term| self.condition(term)).collect()
    }

    /// If it is no value either, the reason for that says more.
    fn why_not_a_condition(&self, expression: &Expr) -> SqlError {
        match self.scalar(expression) {
            Ok(_) => not_a_condition(expression),
            Err(error) => error,
        }
    }

    fn pattern(&self, pattern: &Expr, escape: Option<&Expr>, ignore_case: bool) -> Result<Pattern> {
        let text = |expression: &Expr| -> Result<String> {
            if let Scalar::Text(text) = self.scalar(expression)? {
                return Ok(text);
            }
            let expression = expression.to_string();
            Err(SqlCause::PatternNotText { expression }.into())
        };
        let escape = match escape {
            Some(escape) => text(escape)?.chars().next(),
            None => None,
        };
        Ok(Pattern::new(&text(pattern)?, escape, ignore_case))
    }

    fn bind_scalar(&self, expression: &Expr) -> Result<Scalar> {
        if let Some(ColumnId { table, column }) = self.resolve(expression)? {
            let column = self.table(table).column(column)?;
            return Ok(Scalar::Column { table, column });
        }
        match expression {
            Expr::Nested(inner) => self.scalar(inner),
            Expr::Value(constant) => match &constant.value {
                ast::Value::Null => Ok(Scalar::Constant(Value::Null)),
                ast::Value::Number(digits, _) => constant_as(digits, Kind::Number),
                ast::Value::SingleQuotedString(text) => Ok(Scalar::Text(text.clone())),
                ast::Value::Boolean(truth) => Ok(Scalar::Text(truth.to_string())),
                _ => Err(unsupported(expression)),
            },
            Expr::TypedString(ast::TypedString {
                data_type: DataType::Date | DataType::Timestamp(..) | DataType::Datetime(_),
                value,
                ..
            }) => {
                let text = value.value.clone().into_string().unwrap_or_default();
                constant_as(&text, Kind::Time)
            }
            Expr::Function(call) if let Some(evaluate) = self.functions => {
                match evaluate(&Call::new(call)) {
                    Ok(number) => Ok(Scalar::Constant(Value::from_number(number))),
                    Err(cause) => Err(SqlCause::Function(cause.into()).into()),
                }
            }
            Expr::UnaryOp {
                op: UnaryOperator::Plus,
                expr,
            } => self.scalar_as(expr, Kind::Number),
            Expr::UnaryOp {
                op: UnaryOperator::Minus,
                expr,
            } => {
                let zero = Scalar::Constant(Value::Integer(0));
                self.arithmetic(zero, Operator::Subtract, expr)
            }
            Expr::BinaryOp { op, .. } if arithmetic_operator(op).is_none() => {
                Err(SqlCause::UnsupportedOperator {
                    operator: op.to_string(),
                    expression: excerpt(expression),
                }
                .into())
            }
            Expr::BinaryOp { .. } => self.arithmetic_chain(expression),
            _ => Err(unsupported(expression)),
        }
    }

    fn arithmetic_chain(&self, expression: &Expr) -> Result<Scalar> {
        let Chain { first, rest } = Chain::new(expression, arithmetic_operator);
        // Otherwise `day + INTERVAL …` would be refused because `day` holds no numbers.
        let mut later_terms = rest.iter().map(|&(_, term)| term);
        if let Some(interval) = later_terms.find(|term| matches!(term, Expr::Interval(_))) {
            return Err(unsupported(interval));
        }
        let mut result = self.scalar_as(first, Kind::Number)?;
        for (operator, term) in rest {
            result = self.arithmetic(result, operator, term)?;
        }
        Ok(result)
    }

    fn arithmetic(&self, left: Scalar, operator: Operator, right: &Expr) -> Result<Scalar> {
        let right = self.scalar_as(right, Kind::Number)?;
        Ok(Scalar::Arithmetic(
            Box::new(left),
            operator,
            Box::new(right),
        ))
    }
}

fn negate(condition: Condition) -> Condition {
    Condition::Not(Box::new(condition))
}

fn negate_if(negated: bool, condition: Condition) -> Condition {
    if negated {
        negate(condition)
    } else {
        condition
    }
}

fn arithmetic_operator(op: &BinaryOperator) -> Option<Operator> {
    match op {
        BinaryOperator::Plus => Some(Operator::Add),
        BinaryOperator::Minus => Some(Operator::Subtract),
        BinaryOperator::Multiply => Some(Operator::Multiply),
        BinaryOperator::Divide => Some(Operator::Divide),
        BinaryOperator::Modulo => Some(Operator::Remainder),
        _ => None,
    }
}

/// Reads `text` as a date if `kind` asks for one, and else as a number.
fn constant_as(text: &str, kind: Kind) -> Result<Scalar> {
    let value = match kind {
        Kind::Time => parse_iso(text)
            .map(Value::Time)
            .ok_or_else(|| SqlCause::NotADate { text: text.into() })?,
        _ => text
            .parse()
            .map(Value::Integer)
            .or_else(|_| text.parse().map(Value::from_number))
            .map_err(|_| SqlCause::NotANumber { text: text.into() })?,
    };
    Ok(Scalar::Constant(value))
}

fn not_a_condition(expression: &Expr) -> SqlError {
    let expression = excerpt(expression);
    SqlCause::NotACondition { expression }.into()
}

/// Names the construct that is not supported.
fn unsupported(expression: &Expr) -> SqlError {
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
    SqlCause::UnsupportedExpression {
        construct,
        expression: excerpt(expression),
    }
    .into()
}
