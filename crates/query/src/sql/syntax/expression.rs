//! Operators, literals and the expressions that have keywords of their own.

use itertools::Itertools;
use recursive::recursive;
use sqlparser::ast::{self, BinaryOperator, Expr, InTarget, TrimWhereField, UnaryOperator};

use super::chain::terms;
use super::{Reader, refusal};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError, excerpt};
use crate::sql::expression::Operator;
use crate::sql::functions::{Builtin, NumberFunction, TextFunction};
use crate::sql::term::{Comparison, Form, Term};
use crate::table::Kind;

impl<'a> Reader<'a> {
    #[recursive]
    pub(super) fn term(&mut self, whole: &'a Expr) -> Result<Term<'a>> {
        let leaf = |form| Ok(Term::leaf(form, whole));
        match whole {
            Expr::Nested(inner) => self.term(inner),
            Expr::Identifier(name) => leaf(Form::Name(std::slice::from_ref(name))),
            Expr::CompoundIdentifier(parts) if parts.len() == 2 => leaf(Form::Name(parts)),
            Expr::CompoundIdentifier(_) => {
                let name = whole.to_string();
                Err(SqlError::at(whole, SqlCause::TooManyNameParts { name }))
            }
            Expr::Value(constant) => match &constant.value {
                ast::Value::Null => leaf(Form::Null),
                ast::Value::Boolean(truth) => leaf(Form::Truth(*truth)),
                ast::Value::Number(digits, _) => leaf(Form::Number(digits)),
                ast::Value::SingleQuotedString(text) => leaf(Form::Text(text)),
                _ => Err(unsupported(whole)),
            },
            Expr::TypedString(typed) => self.typed_literal(typed, whole),
            Expr::Cast { .. } => self.cast(whole),
            Expr::Function(call) => self.call(call, whole),
            Expr::UnaryOp { op, expr } => match op {
                UnaryOperator::Not => self.apply(Form::Not, [expr], whole),
                UnaryOperator::Minus => self.apply(Form::Negate, [expr], whole),
                UnaryOperator::Plus => self.apply(Form::cast(Kind::Number), [expr], whole),
                _ => Err(unsupported(whole)),
            },
            Expr::BinaryOp { left, op, right } => self.binary(left, op, right, whole),
            Expr::Case {
                operand,
                conditions,
                else_result,
                ..
            } => self.case(
                operand.as_deref(),
                conditions,
                else_result.as_deref(),
                whole,
            ),
            Expr::Extract { field, expr, .. } => self.date_part(&field.to_string(), expr, whole),
            Expr::Substring { .. }
            | Expr::Trim { .. }
            | Expr::Position { .. }
            | Expr::Floor { .. }
            | Expr::Ceil { .. } => self.keyword_function(whole),
            _ => self.predicate(whole),
        }
    }

    pub(super) fn optional_term(&mut self, whole: Option<&'a Expr>) -> Result<Option<Term<'a>>> {
        whole.map(|whole| self.term(whole)).transpose()
    }

    fn apply<const N: usize>(
        &mut self,
        form: Form<'a>,
        operands: [&'a Expr; N],
        whole: &'a Expr,
    ) -> Result<Term<'a>> {
        self.apply_to_all(form, operands, whole)
    }

    pub(super) fn apply_to_all(
        &mut self,
        form: Form<'a>,
        operands: impl IntoIterator<Item = &'a Expr>,
        whole: &'a Expr,
    ) -> Result<Term<'a>> {
        let operands: Vec<Term> = operands.into_iter().map(|it| self.term(it)).try_collect()?;
        Term::new(form, operands, whole)
    }

    fn binary(
        &mut self,
        left: &'a Expr,
        op: &BinaryOperator,
        right: &'a Expr,
        whole: &'a Expr,
    ) -> Result<Term<'a>> {
        use BinaryOperator as Op;
        if let Some(shifted) = self.shifted_time(left, op, right, whole)? {
            return Ok(shifted);
        }
        let form = match op {
            Op::And => return self.apply_to_all(Form::All, terms(whole, op), whole),
            Op::Or => return self.apply_to_all(Form::Any, terms(whole, op), whole),
            Op::StringConcat => {
                let concat = Form::Builtin(Builtin::Text(TextFunction::Concat));
                return self.apply_to_all(concat, terms(whole, op), whole);
            }
            Op::Eq => Form::Compare(Comparison::Equal),
            Op::NotEq => Form::Compare(Comparison::Unequal),
            Op::Lt => Form::Compare(Comparison::Less),
            Op::LtEq => Form::Compare(Comparison::AtMost),
            Op::Gt => Form::Compare(Comparison::Greater),
            Op::GtEq => Form::Compare(Comparison::AtLeast),
            Op::Plus => Form::Arithmetic(Operator::Add),
            Op::Minus => Form::Arithmetic(Operator::Subtract),
            Op::Multiply => Form::Arithmetic(Operator::Multiply),
            Op::Divide => Form::Arithmetic(Operator::Divide),
            Op::Modulo => Form::Arithmetic(Operator::Remainder),
            _ => {
                let advice = match op {
                    Op::DuckIntegerDivide | Op::MyIntegerDivide => "Write TRUNC(a / b)",
                    Op::BitwiseXor | Op::PGExp => "For a power, write POWER(a, b)",
                    Op::Spaceship => "Write IS NOT DISTINCT FROM",
                    _ => "",
                };
                let construct = format!("the operator {op} in `{}`", excerpt(whole));
                return Err(refusal(whole, construct, advice));
            }
        };
        self.apply(form, [left, right], whole)
    }

    fn case(
        &mut self,
        subject: Option<&'a Expr>,
        branches: &'a [ast::CaseWhen],
        otherwise: Option<&'a Expr>,
        whole: &'a Expr,
    ) -> Result<Term<'a>> {
        let subject = self.optional_term(subject)?;
        let mut operands = Vec::new();
        for branch in branches {
            let condition = self.term(&branch.condition)?;
            operands.push(match &subject {
                Some(subject) => subject.compared(Comparison::Equal, &condition, whole)?,
                None => condition,
            });
            operands.push(self.term(&branch.result)?);
        }
        let otherwise = self.optional_term(otherwise)?;
        operands.push(otherwise.unwrap_or(Term::leaf(Form::Null, whole)));
        Term::new(Form::Case, operands, whole)
    }

    /// Functions to which the parser gives forms of their own.
    fn keyword_function(&mut self, whole: &'a Expr) -> Result<Term<'a>> {
        use TextFunction::{Position, Substring, Trim};
        let text = |function| Form::Builtin(Builtin::Text(function));
        match whole {
            Expr::Position { expr, r#in } => self.apply(text(Position), [r#in, expr], whole),
            Expr::Substring {
                expr,
                substring_from,
                substring_for,
                ..
            } => {
                let first = self.optional_term(substring_from.as_deref())?;
                let first = first.unwrap_or(Term::leaf(Form::Number("1"), whole));
                let mut operands = vec![self.term(expr)?, first];
                operands.extend(self.optional_term(substring_for.as_deref())?);
                Term::new(text(Substring), operands, whole)
            }
            Expr::Trim {
                trim_where,
                trim_what,
                expr,
                trim_characters,
            } if trim_characters.as_ref().is_none_or(|it| it.len() == 1) => {
                let trim = Trim {
                    start: !matches!(trim_where, Some(TrimWhereField::Trailing)),
                    end: !matches!(trim_where, Some(TrimWhereField::Leading)),
                };
                let letters = trim_characters.iter().flatten().chain(trim_what.as_deref());
                self.apply_to_all(text(trim), [&**expr].into_iter().chain(letters), whole)
            }
            Expr::Floor { expr, field } | Expr::Ceil { expr, field }
                if let ast::CeilFloorKind::DateTimeField(ast::DateTimeField::NoDateTime) =
                    field =>
            {
                let function = match whole {
                    Expr::Floor { .. } => NumberFunction::Floor,
                    _ => NumberFunction::Ceil,
                };
                self.apply(Form::Builtin(Builtin::Number(function)), [expr], whole)
            }
            _ => Err(unsupported(whole)),
        }
    }

    /// Those that can be negated with a keyword.
    fn predicate(&mut self, whole: &'a Expr) -> Result<Term<'a>> {
        let (term, is_negated) = match whole {
            Expr::IsNull(inner) | Expr::IsUnknown(inner) => {
                (self.apply(Form::IsNull, [inner], whole)?, false)
            }
            Expr::IsNotNull(inner) | Expr::IsNotUnknown(inner) => {
                (self.apply(Form::IsNull, [inner], whole)?, true)
            }
            Expr::IsTrue(inner) => (self.is_known_as(true, inner, whole)?, false),
            Expr::IsNotTrue(inner) => (self.is_known_as(true, inner, whole)?, true),
            Expr::IsFalse(inner) => (self.is_known_as(false, inner, whole)?, false),
            Expr::IsNotFalse(inner) => (self.is_known_as(false, inner, whole)?, true),
            Expr::IsNotDistinctFrom(a, b) => (self.is_same(a, b, whole)?, false),
            Expr::IsDistinctFrom(a, b) => (self.is_same(a, b, whole)?, true),
            Expr::Between {
                expr,
                negated,
                low,
                high,
            } => {
                let value = self.term(expr)?;
                let above = value.compared(Comparison::AtLeast, &self.term(low)?, whole)?;
                let below = value.compared(Comparison::AtMost, &self.term(high)?, whole)?;
                (Term::new(Form::All, [above, below], whole)?, *negated)
            }
            Expr::In {
                expr,
                target,
                negated,
                global: false,
            } => (self.is_among(expr, target, whole)?, *negated),
            Expr::Exists { subquery, negated } => (self.subquery(subquery, None, whole)?, *negated),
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
                let ignores_case = matches!(whole, Expr::ILike { .. });
                let operands = [&**expr, pattern].into_iter().chain(escape_char.as_deref());
                let like = self.apply_to_all(Form::Like { ignores_case }, operands, whole)?;
                require_constant_pattern(&like)?;
                (like, *negated)
            }
            _ => return Err(unsupported(whole)),
        };
        if is_negated {
            return Term::new(Form::Not, [term], whole);
        }
        Ok(term)
    }

    fn is_among(
        &mut self,
        value: &'a Expr,
        all: &'a InTarget,
        whole: &'a Expr,
    ) -> Result<Term<'a>> {
        let list = match all {
            InTarget::List(list) => list,
            InTarget::Subquery(query) => return self.subquery(query, Some(value), whole),
            _ => return Err(unsupported(whole)),
        };
        let value = self.term(value)?;
        let equals = |item| value.compared(Comparison::Equal, &self.term(item)?, whole);
        let equalities: Vec<Term> = list.iter().map(equals).try_collect()?;
        Term::new(Form::Any, equalities, whole)
    }

    /// `IS TRUE` and `IS FALSE`, which are never unknown.
    fn is_known_as(&mut self, truth: bool, inner: &'a Expr, whole: &'a Expr) -> Result<Term<'a>> {
        let form = if truth { Form::IsTrue } else { Form::Not };
        self.apply(form, [inner], whole)?.known_to_hold()
    }

    /// `IS NOT DISTINCT FROM`.
    fn is_same(&mut self, a: &'a Expr, b: &'a Expr, whole: &'a Expr) -> Result<Term<'a>> {
        let (a, b) = (self.term(a)?, self.term(b)?);
        let equal = a.compared(Comparison::Equal, &b, whole)?.known_to_hold()?;
        let is_null = |side| Term::new(Form::IsNull, [side], whole);
        let both_null = Term::new(Form::All, [is_null(a)?, is_null(b)?], whole)?;
        Term::new(Form::Any, [equal, both_null], whole)
    }
}

fn require_constant_pattern(like: &Term) -> Result<()> {
    let varies = |term: &Term| matches!(term.form, Form::Name(_) | Form::Aggregate(_));
    let mut pattern = like.operands[1..].iter();
    match pattern.find(|term| term.outermost(varies).next().is_some()) {
        Some(term) => {
            let advice = "To find one text in another, write CONTAINS(a, b) or STARTS_WITH(a, b)";
            Err(refusal(
                term.written,
                "LIKE with a pattern from a column",
                advice,
            ))
        }
        None => Ok(()),
    }
}

/// Names the construct that is not supported.
pub(super) fn unsupported(whole: &Expr) -> SqlError {
    let quoted = format!("`{}`", excerpt(whole));
    let (construct, advice) = match whole {
        Expr::Subquery(_) => (
            "a subquery as a value",
            "If it names no outer column, run it first, and put its value in its place",
        ),
        Expr::AnyOp { .. } | Expr::AllOp { .. } => {
            ("ANY or ALL", "Write IN for = ANY, and NOT IN for <> ALL")
        }
        Expr::Interval(_) => (
            "an INTERVAL that is not added to a date",
            "Write a > b + INTERVAL … for a - b > INTERVAL …",
        ),
        Expr::Tuple(_) => (
            "a list in brackets",
            "In a condition, compare each column, with AND",
        ),
        Expr::SimilarTo { .. } | Expr::RLike { .. } => ("a regular expression", ""),
        Expr::AtTimeZone { .. } => ("AT TIME ZONE", "For a fixed offset, add an INTERVAL"),
        Expr::Collate { .. } => ("COLLATE", "To ignore letter case, compare LOWER(…)"),
        _ => (quoted.as_str(), ""),
    };
    refusal(whole, construct, advice)
}
