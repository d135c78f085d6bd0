//! `CAST(x AS type)`, `x::type` and `type 'text'`.

use sqlparser::ast::{self, CastKind, DataType, ExactNumberInfo, Expr};

use super::expression::unsupported;
use super::{Reader, refusal};
use crate::sql::error::Result;
use crate::sql::functions::{Builtin, DateFunction, DateUnit, NumberFunction};
use crate::sql::term::{Form, Term};
use crate::table::Kind;

/// The types that differ in what a cast does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    /// With its decimal places, unless it keeps all.
    Number(Option<i64>),
    Date,
    Timestamp,
    Text,
    Boolean,
}

impl Type {
    fn of(data_type: &DataType) -> Option<Self> {
        if let DataType::Decimal(size) | DataType::Numeric(size) | DataType::Dec(size) = data_type {
            return Some(Self::Number(match size {
                ExactNumberInfo::None => None,
                ExactNumberInfo::Precision(_) => Some(0),
                ExactNumberInfo::PrecisionAndScale(_, places) => Some(*places),
            }));
        }
        let name = data_type.to_string().to_uppercase();
        Some(match name.split(['(', ' ']).next()? {
            "INT" | "INTEGER" | "BIGINT" | "SMALLINT" | "TINYINT" | "HUGEINT" | "INT2" | "INT4"
            | "INT8" | "INT32" | "INT64" | "SIGNED" => Self::Number(Some(0)),
            "DOUBLE" | "FLOAT" | "REAL" | "FLOAT4" | "FLOAT8" | "FLOAT32" | "FLOAT64" => {
                Self::Number(None)
            }
            "DATE" => Self::Date,
            "TIMESTAMP" | "TIMESTAMPTZ" | "DATETIME" => Self::Timestamp,
            "TEXT" | "VARCHAR" | "CHAR" | "CHARACTER" | "NVARCHAR" | "STRING" => Self::Text,
            "BOOLEAN" | "BOOL" => Self::Boolean,
            _ => return None,
        })
    }

    /// `value` as this type.
    pub fn convert<'a>(self, value: Term<'a>, is_quiet: bool, whole: &'a Expr) -> Result<Term<'a>> {
        let to = match self {
            Self::Number(_) => Kind::Number,
            Self::Date | Self::Timestamp => Kind::Time,
            Self::Text => Kind::Text,
            Self::Boolean => return Term::new(Form::IsTrue, [value], whole),
        };
        let read = match value.form {
            // As a literal, it keeps its nanoseconds.
            Form::Text(text) if to == Kind::Time && !is_quiet => {
                Term::leaf(Form::Time(text), whole)
            }
            _ => Term::new(Form::Cast { to, is_quiet }, [value], whole)?,
        };
        let builtin = match self {
            Self::Number(Some(places)) => Builtin::Number(NumberFunction::RoundTo(places)),
            Self::Date => Builtin::Date(DateFunction::Truncate(DateUnit::Day)),
            _ => return Ok(read),
        };
        Term::new(Form::Builtin(builtin), [read], whole)
    }
}

impl<'a> Reader<'a> {
    pub(super) fn cast(&mut self, whole: &'a Expr) -> Result<Term<'a>> {
        let Expr::Cast {
            kind,
            expr,
            data_type,
            format: None,
        } = whole
        else {
            return Err(unsupported(whole));
        };
        let is_quiet = matches!(kind, CastKind::TryCast | CastKind::SafeCast);
        known_type(data_type, whole)?.convert(self.term(expr)?, is_quiet, whole)
    }

    pub(super) fn typed_literal(
        &mut self,
        typed: &'a ast::TypedString,
        whole: &'a Expr,
    ) -> Result<Term<'a>> {
        let ast::Value::SingleQuotedString(text) = &typed.value.value else {
            return Err(unsupported(whole));
        };
        match known_type(&typed.data_type, whole)? {
            Type::Date => Ok(Term::leaf(Form::Time(text), whole)),
            other => other.convert(Term::leaf(Form::Text(text), whole), false, whole),
        }
    }
}

fn known_type(data_type: &DataType, whole: &Expr) -> Result<Type> {
    let advice = "The types are INTEGER, DOUBLE, DECIMAL, TEXT, DATE, TIMESTAMP and BOOLEAN";
    Type::of(data_type).ok_or_else(|| refusal(whole, format!("the type {data_type}"), advice))
}
