//! Terms that have a value.

use itertools::Itertools;
use recursive::recursive;

use super::Side;
use super::comparison::Digits;
use super::conversion::{as_text, constant_as};
use super::truth::{all_as_truths, is_one};
use crate::sql::call::Call;
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, excerpt, located};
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
            Form::Case | Form::Builtin(Builtin::Coalesce | Builtin::Extreme(_)) => {
                self.choice(term, None)?
            }
            Form::Builtin(builtin) => self.call(builtin, operands)?,
            Form::Cast { to, is_quiet } => self.cast(self.side(&operands[0])?, to, is_quiet)?,
            Form::Slot { position, kind } => Scalar::Aggregate { position, kind },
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

    /// CASE, or a function that gives one of its arguments. Those must come to one kind.
    pub(super) fn choice(&self, term: &Term, wanted: Option<Kind>) -> Result<Scalar> {
        let (branches, otherwise) = term.operands.as_chunks::<2>();
        let results: Vec<&Term> = match term.form {
            Form::Case => branches.iter().map(|[_, it]| it).chain(otherwise).collect(),
            _ => term.operands.iter().collect(),
        };
        let sides: Vec<Side> = results.into_iter().map(|it| self.side(it)).try_collect()?;
        let truths = all_as_truths(&sides).filter(|_| wanted.is_none());
        let is_truth = truths.is_some();
        let mut results = match (truths, wanted) {
            (Some(truths), _) => truths,
            (None, Some(kind)) => self.convert_all(&sides, kind)?,
            (None, None) => self.of_one_kind(sides, term)?,
        };
        let choice = match term.form {
            Form::Builtin(builtin) => Scalar::call(builtin, results),
            _ => {
                let otherwise = results.pop().expect("CASE has a result for all else");
                let conditions = branches.iter().map(|[it, _]| self.bind_condition(it));
                let conditions: Vec<_> = conditions.try_collect()?;
                Scalar::case(conditions.into_iter().zip(results).collect(), otherwise)
            }
        };
        Ok(if is_truth {
            Scalar::Truth(is_one(choice).into())
        } else {
            choice
        })
    }

    /// Text beside numbers or dates is read as those. If it cannot be, they are printed.
    fn of_one_kind(&self, sides: Vec<Side>, whole: &Term) -> Result<Vec<Scalar>> {
        let kinds = sides.iter().filter_map(|side| side.value.kind());
        let typed = kinds.filter(|&kind| kind != Kind::Text).dedup();
        let Ok(typed) = typed.at_most_one() else {
            let expression = excerpt(whole);
            return Err(SqlCause::MixedKinds { expression }.into());
        };
        let Some(kind) = typed else {
            return Ok(sides.into_iter().map(|side| side.value).collect());
        };
        let is_readable = |side: &Side| match side.value.kind() {
            Some(Kind::Text) => Result::Ok(self.meant_kind(side, Digits::Amounts)? == kind),
            _ => Ok(true),
        };
        if sides
            .iter()
            .map(is_readable)
            .process_results(|mut it| it.all(|it| it))?
        {
            return self.convert_all(&sides, kind);
        }
        Ok(sides.into_iter().map(|side| as_text(side.value)).collect())
    }

    fn convert_all(&self, sides: &[Side], kind: Kind) -> Result<Vec<Scalar>> {
        let converted = sides.iter().map(|side| self.convert(side.clone(), kind));
        converted.collect()
    }
}
