//! Brings both sides of a comparison to one kind, so that it means what its writer meant.

use std::cmp::Ordering;
use std::sync::Arc;

use sqlparser::ast::Expr;

use super::error::Result;
use super::expression::{Condition, Scalar};
use super::scope::Scope;
use crate::table::{Column, Kind, Value, Warning, is_code, parse_duration, parse_iso};

impl Scope<'_> {
    pub(super) fn comparison(
        &self,
        left: &Expr,
        accepts: fn(Ordering) -> bool,
        right: &Expr,
    ) -> Result<Condition> {
        let (mut a, mut b) = (self.scalar(left)?, self.scalar(right)?);
        let orders = accepts(Ordering::Less) != accepts(Ordering::Greater);
        let both_columns = matches!((&a, &b), (Scalar::Column { .. }, Scalar::Column { .. }));
        match (a.kind(), b.kind()) {
            (Some(Kind::Text), Some(Kind::Text)) => {
                // Dates and numbers that stayed text, for a broken cell, must still compare as what they are.
                let [first, second] = if matches!(a, Scalar::Text(_)) {
                    [(left, &a), (right, &b)]
                } else {
                    [(right, &b), (left, &a)]
                };
                let kind = self.meant_kind(first.0, first.1, orders)?;
                if kind != Kind::Text
                    && self.meant_kind(second.0, second.1, orders || !both_columns)? == kind
                {
                    (a, b) = (
                        self.compared_as(left, a, kind)?,
                        self.compared_as(right, b, kind)?,
                    );
                }
            }
            (Some(Kind::Number), Some(Kind::Text))
                if both_columns && !orders && self.holds_codes(right, &b)? =>
            {
                a = self.spelt_out(a, left, right);
            }
            (Some(Kind::Text), Some(Kind::Number))
                if both_columns && !orders && self.holds_codes(left, &a)? =>
            {
                b = self.spelt_out(b, right, left);
            }
            // Numbers against a date may be a spreadsheet's dates. The table knows, or says how to tell it.
            (Some(Kind::Number), Some(Kind::Text)) | (Some(Kind::Text), Some(Kind::Number))
                if [&a, &b].iter().any(
                    |side| matches!(side, Scalar::Text(word) if parse_iso(word).is_some()),
                ) =>
            {
                (a, b) = (
                    self.scalar_as(left, Kind::Time)?,
                    self.scalar_as(right, Kind::Time)?,
                );
            }
            (Some(kind), Some(other)) if kind != other => {
                // Text is read as the other side's kind, and numbers against a date as a spreadsheet's dates.
                if kind == Kind::Text || (other == Kind::Time && matches!(a, Scalar::Column { .. }))
                {
                    a = self.compared_as(left, a, other)?;
                } else {
                    b = self.compared_as(right, b, kind)?;
                }
            }
            _ => {}
        }
        Ok(Condition::Compare(a, accepts, b))
    }

    /// Durations are read as minutes, so `'2:10'` is too.
    fn compared_as(&self, expression: &Expr, scalar: Scalar, kind: Kind) -> Result<Scalar> {
        match scalar {
            Scalar::Text(word)
                if kind == Kind::Number
                    && let Some(minutes) = parse_duration(&word) =>
            {
                Ok(Scalar::Constant(Value::Number(minutes)))
            }
            _ => self.scalar_as(expression, kind),
        }
    }

    /// What a word or a column of text stands for. Digits are only amounts if `as_amounts`, and else a name.
    fn meant_kind(&self, expression: &Expr, scalar: &Scalar, as_amounts: bool) -> Result<Kind> {
        let is_amount = |word: &str| as_amounts && word.parse::<f64>().is_ok_and(f64::is_finite);
        Ok(match (scalar, self.resolve(expression)?) {
            (Scalar::Text(word), _) if parse_iso(word).is_some() => Kind::Time,
            (Scalar::Text(word), _) if is_amount(word) || parse_duration(word).is_some() => {
                Kind::Number
            }
            (Scalar::Column { column, .. }, Some(place)) if let Column::Text(text) = &**column => {
                match self.table(place.table).usual_kind(place.column)? {
                    Kind::Number if !as_amounts || text.words.iter().any(|word| is_code(word)) => {
                        Kind::Text
                    }
                    kind => kind,
                }
            }
            _ => Kind::Text,
        })
    }

    /// Whether a column of text is more than numbers with a few broken cells.
    fn holds_codes(&self, expression: &Expr, scalar: &Scalar) -> Result<bool> {
        Ok(self.meant_kind(expression, scalar, true)? != Kind::Number)
    }

    /// A column of numbers as text, to be matched with codes among which `007` is not 7.
    fn spelt_out(&self, numbers: Scalar, name: &Expr, other: &Expr) -> Scalar {
        let Scalar::Column { table, column } = numbers else {
            return numbers;
        };
        self.table(table).warn(Warning::MatchedAsText {
            file: self.table(table).origin.clone(),
            column: name.to_string(),
            other_column: other.to_string(),
        });
        let cells = (0..column.len()).map(|row| column.value(row));
        let text = cells
            .map(|value| (value != Value::Null).then(|| value.to_string()))
            .collect();
        Scalar::Column {
            table,
            column: Arc::new(Column::Text(text)),
        }
    }
}
