//! Terms that have a value.

use itertools::Itertools;
use recursive::recursive;

use super::Side;
use super::comparison::Digits;
use super::conversion::constant_as;
use crate::sql::call::Call;
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, located};
use crate::sql::expression::{Operator, Scalar};
use crate::sql::functions::{Builtin, DateFunction, DateUnit};
use crate::sql::scope::{ColumnId, Scope};
use crate::sql::term::{Form, Term};
use crate::table::{Kind, Value};

impl Scope<'_> {
    /// Of whichever kind it is.
    #[recursive]
    pub(in crate::sql) fn bind_scalar(&self, term: &Term) -> Result<Scalar> {
        located(term.written, self.bind_form(term))
    }

    pub(in crate::sql) fn bind_as(&self, term: &Term, kind: Kind) -> Result<Scalar> {
        self.convert(self.side(term)?, kind)
    }

    pub(super) fn side<'t>(&self, term: &'t Term<'t>) -> Result<Side<'t>> {
        let value = self.bind_scalar(term)?;
        Ok(Side { term, value })
    }

    fn bind_form(&self, term: &Term) -> Result<Scalar> {
        let operands = &term.operands;
        Ok(match term.form {
            Form::Column(ColumnId { table, column }) => {
                self.cells(table, self.table(table).column(column)?)
            }
            Form::Null => Scalar::Constant(Value::Null),
            // As a file's column of them would have it.
            Form::Truth(truth) => Scalar::Text(truth.to_string()),
            Form::Number(digits) => constant_as(digits, Kind::Number)?,
            Form::Text(text) => Scalar::Text(text.to_owned()),
            Form::Time(text) => constant_as(text, Kind::Time)?,
            Form::Foreign(ref call) => {
                let evaluate = self.functions.expect("only then are calls left foreign");
                let number = evaluate(&Call::new(call.0));
                let number = number.map_err(|cause| SqlCause::Function(cause.into()))?;
                Scalar::Constant(Value::from_number(number))
            }
            Form::Negate => match self.bind_as(&operands[0], Kind::Number)? {
                Scalar::Constant(Value::Integer(integer @ 0..)) => {
                    Scalar::Constant(Value::Integer(-integer))
                }
                value => {
                    let zero = Scalar::Constant(Value::Integer(0));
                    Scalar::Arithmetic(zero.into(), Operator::Subtract, value.into())
                }
            },
            Form::Arithmetic(operator) => self.arithmetic(&operands[0], operator, &operands[1])?,
            _ if term.is_choice() => self.choice(term)?,
            Form::Builtin(builtin) => self.call(builtin, operands)?,
            Form::Cast { to, is_quiet } => self.cast(self.side(&operands[0])?, to, is_quiet)?,
            Form::Slot { position, kind, .. } => Scalar::Aggregate { position, kind },
            Form::Name(_) | Form::Selected(_) | Form::Subquery(_) | Form::Aggregate(_) => {
                unreachable!("`{term}` is replaced before it is bound")
            }
            _ => Scalar::Truth(self.bind_condition(term)?.into()),
        })
    }

    fn call(&self, builtin: Builtin, operands: &[Term]) -> Result<Scalar> {
        let parameters = builtin.signature().parameters;
        let kinds = parameters
            .iter()
            .chain(parameters.last().into_iter().cycle());
        let arguments = operands.iter().zip(kinds);
        let arguments = arguments.map(|(operand, &kind)| self.bind_as(operand, kind));
        Ok(Scalar::call(builtin, arguments.try_collect()?))
    }

    /// Dates are added to and subtracted in days.
    fn arithmetic(&self, left: &Term, operator: Operator, right: &Term) -> Result<Scalar> {
        use Operator::{Add, Subtract};
        let (left, right) = (self.side(left)?, self.side(right)?);
        let of_dates = |function, [first, second]: [Side; 2], second_kind| {
            let first = self.convert(first, Kind::Time)?;
            let arguments = vec![first, self.convert(second, second_kind)?];
            Ok(Scalar::call(Builtin::Date(function), arguments))
        };
        let days =
            |sign| DateFunction::Shift(DateUnit::Day.period().times(sign).unwrap_or_default());
        let has_blank = left.value.kind().is_none() || right.value.kind().is_none();
        match (self.is_time(&left)?, operator, self.is_time(&right)?) {
            // A column of nothing but NULL may be of dates or of days, so the result has no kind.
            (true, Add | Subtract, _) | (_, Add | Subtract, true) if has_blank => Ok(
                Scalar::Arithmetic(left.value.into(), operator, right.value.into()),
            ),
            (true, Subtract, true) => of_dates(DateFunction::DaysSince, [left, right], Kind::Time),
            (true, Subtract, false) => of_dates(days(-1.0), [left, right], Kind::Number),
            (true, Add, false) => of_dates(days(1.0), [left, right], Kind::Number),
            (false, Add, true) => of_dates(days(1.0), [right, left], Kind::Number),
            _ => Ok(Scalar::Arithmetic(
                self.convert(left, Kind::Number)?.into(),
                operator,
                self.convert(right, Kind::Number)?.into(),
            )),
        }
    }

    fn is_time(&self, side: &Side) -> Result<bool> {
        Ok(match side.value.kind() {
            Some(Kind::Text) => self.meant_kind(side, Digits::Names)? == Kind::Time,
            kind => kind == Some(Kind::Time),
        })
    }
}
