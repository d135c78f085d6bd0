//! Dates with an `INTERVAL` added or taken away.

use itertools::Itertools;
use sqlparser::ast::{self, BinaryOperator, Expr};

use super::{Reader, refusal};
use crate::sql::error::{Result, SqlError, excerpt};
use crate::sql::functions::{Builtin, DateFunction, DateUnit, Period};
use crate::sql::term::{Form, Term};

/// An interval, and what it is multiplied by.
struct Multiple<'a> {
    interval: &'a ast::Interval,
    written: &'a Expr,
    factor: Option<&'a Expr>,
}

impl<'a> Multiple<'a> {
    fn of(expression: &'a Expr) -> Option<Self> {
        match expression {
            Expr::Nested(inner) => Self::of(inner),
            Expr::Interval(interval) => Some(Self {
                interval,
                written: expression,
                factor: None,
            }),
            Expr::BinaryOp {
                left,
                op: BinaryOperator::Multiply,
                right,
            } => match (&**left, &**right) {
                (written @ Expr::Interval(interval), factor)
                | (factor, written @ Expr::Interval(interval)) => Some(Self {
                    interval,
                    written,
                    factor: Some(factor),
                }),
                _ => None,
            },
            _ => None,
        }
    }
}

impl<'a> Reader<'a> {
    /// `None` unless the operator adds an interval, or subtracts one.
    pub(super) fn shifted_time(
        &mut self,
        left: &'a Expr,
        op: &BinaryOperator,
        right: &'a Expr,
        whole: &'a Expr,
    ) -> Result<Option<Term<'a>>> {
        let (time, multiple) = match (op, Multiple::of(left), Multiple::of(right)) {
            (BinaryOperator::Plus | BinaryOperator::Minus, _, Some(multiple)) => (left, multiple),
            (BinaryOperator::Plus, Some(multiple), _) => (right, multiple),
            _ => return Ok(None),
        };
        let Multiple {
            interval, written, ..
        } = multiple;
        let mut operands = vec![self.term(time)?];
        operands.extend(self.optional_term(multiple.factor)?);
        let amount = self.term(&interval.value)?;
        let period = match (&interval.leading_field, &interval.last_field, &amount.form) {
            (None, None, Form::Text(words)) => period_in_words(words),
            (Some(unit), None, Form::Text(digits) | Form::Number(digits)) => {
                period_in_words(&format!("{digits} {unit}"))
            }
            (Some(unit), None, _) => {
                operands.push(amount);
                DateUnit::named(&unit.to_string()).map(DateUnit::period)
            }
            _ => None,
        };
        let sign = if *op == BinaryOperator::Minus { -1 } else { 1 };
        let period = period.and_then(|period| period.times(sign.into()));
        let shift = DateFunction::Shift(period.ok_or_else(|| unreadable(written))?);
        Term::new(Form::Builtin(Builtin::Date(shift)), operands, whole).map(Some)
    }
}

/// Such as `1 year 6 months`.
fn period_in_words(words: &str) -> Option<Period> {
    let words = words.split_whitespace().collect_vec();
    let (pairs @ [_, ..], []) = words.as_chunks() else {
        return None;
    };
    pairs
        .iter()
        .try_fold(Period::default(), |sum, [amount, unit]| {
            sum.plus(
                DateUnit::named(unit)?
                    .period()
                    .times(amount.parse().ok()?)?,
            )
        })
}

fn unreadable(interval: &Expr) -> SqlError {
    let advice = "Write it as INTERVAL '3' MONTH or INTERVAL '1 day 6 hours', with whole months";
    refusal(interval, format!("`{}`", excerpt(interval)), advice)
}
