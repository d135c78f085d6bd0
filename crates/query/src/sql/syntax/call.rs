//! Calls by name: aggregates, built-in functions, and those that are other terms in disguise.

use std::ops::RangeInclusive;

use itertools::Itertools;
use sqlparser::ast::{
    self, BinaryOperator, DuplicateTreatment, Expr, FunctionArg, FunctionArgExpr, FunctionArguments,
};

use super::cast::Type;
use super::expression::unsupported;
use super::{Reader, refusal, refuse_aggregates};
use crate::sql::aggregate::{Function, Summary};
use crate::sql::call::plain_arguments;
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError, excerpt};
use crate::sql::expression::Operator;
use crate::sql::functions::{
    BUILTINS, Builtin, DateFunction, DatePart, DateUnit, TextFunction, is_date_format,
};
use crate::sql::term::{Comparison, Form, Opaque, Term};

/// The names that are not in [`BUILTINS`], for a message to suggest.
const OTHER_NAMES: &str = "SUM COUNT AVG MIN MAX COUNT_IF NULLIF IF MOD CONCAT CONTAINS STARTS_WITH \
    ENDS_WITH DATE DATE_ADD DATE_SUB DATE_PART DATE_TRUNC DATE_DIFF STRFTIME YEAR QUARTER MONTH WEEK \
    DAY HOUR MINUTE SECOND DAYOFWEEK DAYOFYEAR";

/// A call whose arguments are plain expressions.
struct Call<'a> {
    /// In capitals.
    name: String,
    arguments: Vec<&'a Expr>,
    whole: &'a Expr,
}

impl<'a> Reader<'a> {
    pub(super) fn call(&mut self, call: &'a ast::Function, whole: &'a Expr) -> Result<Term<'a>> {
        if self.has_foreign_functions {
            return Ok(Term::leaf(Form::Foreign(Opaque(call)), whole));
        }
        let name = call.name.to_string().to_uppercase();
        let list = match &call.args {
            FunctionArguments::List(list) => list,
            FunctionArguments::None => return Err(unknown_function(&name, whole)),
            FunctionArguments::Subquery(_) => return Err(unsupported(whole)),
        };
        let has_clause =
            !list.clauses.is_empty() || !matches!(call.parameters, FunctionArguments::None);
        #[rustfmt::skip]
        self.refuse_any(whole, &[
            (call.over.is_some(), "OVER", "a window (OVER)", ""),
            (!call.within_group.is_empty(), "WITHIN", "WITHIN GROUP", ""),
            (call.null_treatment.is_some(), "NULLS", "IGNORE NULLS or RESPECT NULLS", ""),
            (has_clause, &name, "a clause inside a call", ""),
        ])?;
        let is_distinct = list.duplicate_treatment == Some(DuplicateTreatment::Distinct);
        if let Some(summary) = Summary::named(&name, is_distinct) {
            return self.aggregate(summary, call, list, whole);
        }
        match plain_arguments(call) {
            Some(arguments) if !is_distinct => self.function(&Call {
                name,
                arguments,
                whole,
            }),
            _ => Err(unknown_function(&name, whole)),
        }
    }

    fn aggregate(
        &mut self,
        summary: Summary,
        call: &'a ast::Function,
        list: &'a ast::FunctionArgumentList,
        whole: &'a Expr,
    ) -> Result<Term<'a>> {
        let counts_rows = summary == Summary::Estimable(Function::Count);
        let mut argument = match &list.args[..] {
            [] | [FunctionArg::Unnamed(FunctionArgExpr::Wildcard)] if counts_rows => {
                Term::leaf(Form::Number("1"), whole)
            }
            [FunctionArg::Unnamed(FunctionArgExpr::Expr(argument))] => self.term(argument)?,
            _ => return Err(wrong_arguments(whole, 1..=1)),
        };
        if let Some(filter) = &call.filter {
            argument = argument.only_if(self.term(filter)?)?;
            argument.written = whole;
        }
        refuse_aggregates(&argument, "another aggregate")?;
        Term::new(Form::Aggregate(summary), [argument], whole)
    }

    fn function(&mut self, call: &Call<'a>) -> Result<Term<'a>> {
        let (name, whole) = (call.name.as_str(), call.whole);
        if let Some(builtin) = Builtin::named(name) {
            let operands = self.arguments(call, builtin.signature().arity)?;
            return Term::new(Form::Builtin(builtin), operands, whole);
        }
        let text = |function, operands: Vec<Term<'a>>| {
            Term::new(Form::Builtin(Builtin::Text(function)), operands, whole)
        };
        let number = |digits| Term::leaf(Form::Number(digits), whole);
        match name {
            "COUNT_IF" | "COUNTIF" => {
                let [condition] = self.exactly(call)?;
                refuse_aggregates(&condition, "another aggregate")?;
                let count = Form::Aggregate(Summary::Estimable(Function::Count));
                Term::new(count, [number("1").only_if(condition)?], whole)
            }
            "IF" | "IIF" => Term::new(Form::Case, self.exactly::<3>(call)?, whole),
            "NULLIF" => {
                let [value, other] = self.exactly(call)?;
                let is_equal = value.compared(Comparison::Equal, &other, whole)?;
                let null = Term::leaf(Form::Null, whole);
                Term::new(Form::Case, [is_equal, null, value], whole)
            }
            "MOD" => {
                let remainder = Form::Arithmetic(Operator::Remainder);
                Term::new(remainder, self.exactly::<2>(call)?, whole)
            }
            "CONCAT" => text(
                TextFunction::ConcatPresent,
                self.arguments(call, 1..=usize::MAX)?,
            ),
            "CONTAINS" | "STARTS_WITH" => {
                let position = text(TextFunction::Position, self.arguments(call, 2..=2)?)?;
                let by = match name {
                    "CONTAINS" => Comparison::AtLeast,
                    _ => Comparison::Equal,
                };
                position.compared(by, &number("1"), whole)
            }
            "ENDS_WITH" => text(TextFunction::EndsWith, self.arguments(call, 2..=2)?)?.compared(
                Comparison::Equal,
                &number("1"),
                whole,
            ),
            _ => self.date_function(call),
        }
    }

    fn date_function(&mut self, call: &Call<'a>) -> Result<Term<'a>> {
        let whole = call.whole;
        let of_dates = |function| Form::Builtin(Builtin::Date(function));
        let unit = |word: &Expr| {
            let advice = "The units are year, quarter, month, week, day, hour, minute and second";
            let unknown = || refusal(word, format!("the unit {}", excerpt(word)), advice);
            DateUnit::named(&unquoted(word)).ok_or_else(unknown)
        };
        match (call.name.as_str(), &call.arguments[..]) {
            ("DATE", &[time]) => Type::Date.convert(self.term(time)?, false, whole),
            ("DATE_PART" | "DATEPART", &[part, time]) => {
                self.date_part(&unquoted(part), time, whole)
            }
            ("DATE_TRUNC" | "DATETRUNC", &[word, time]) => {
                self.apply_to_all(of_dates(DateFunction::Truncate(unit(word)?)), [time], whole)
            }
            ("DATE_DIFF" | "DATEDIFF", &[word, from, to]) => {
                let difference = of_dates(DateFunction::Difference(unit(word)?));
                self.apply_to_all(difference, [from, to], whole)
            }
            (name @ ("DATE_ADD" | "DATE_SUB"), &[time, interval]) => {
                let op = match name {
                    "DATE_ADD" => BinaryOperator::Plus,
                    _ => BinaryOperator::Minus,
                };
                let shifted = self.shifted_time(time, &op, interval, whole)?;
                shifted.ok_or_else(|| unknown_function(name, whole))
            }
            ("STRFTIME", [_, _]) => self.formatted_time(call),
            ("DATE", _) => Err(wrong_arguments(whole, 1..=1)),
            ("DATE_DIFF" | "DATEDIFF", _) => Err(wrong_arguments(whole, 3..=3)),
            ("DATE_PART" | "DATE_TRUNC" | "STRFTIME", _) => Err(wrong_arguments(whole, 2..=2)),
            (name, _) => match DatePart::named(name) {
                Some(part) => Term::new(
                    of_dates(DateFunction::Part(part)),
                    self.exactly::<1>(call)?,
                    whole,
                ),
                None => Err(unknown_function(name, whole)),
            },
        }
    }

    pub(super) fn date_part(
        &mut self,
        name: &str,
        of: &'a Expr,
        whole: &'a Expr,
    ) -> Result<Term<'a>> {
        let Some(part) = DatePart::named(name.trim_matches('\'')) else {
            let advice = "The parts are year, quarter, month, week, day, hour, minute, second, \
                          dow, isodow, doy, isoyear and epoch";
            return Err(refusal(whole, format!("the part {name} of a date"), advice));
        };
        let form = Form::Builtin(Builtin::Date(DateFunction::Part(part)));
        self.apply_to_all(form, [of], whole)
    }

    /// SQLite has the format first, and DuckDB last.
    fn formatted_time(&mut self, call: &Call<'a>) -> Result<Term<'a>> {
        let mut operands = self.exactly::<2>(call)?;
        if matches!(operands[0].form, Form::Text(first) if first.contains('%')) {
            operands.reverse();
        }
        if !matches!(operands[1].form, Form::Text(format) if is_date_format(format)) {
            let construct = format!("the format `{}`", excerpt(&operands[1]));
            return Err(refusal(
                operands[1].written,
                construct,
                "Write one such as '%Y-%m'",
            ));
        }
        let format = Form::Builtin(Builtin::Date(DateFunction::Format));
        Term::new(format, operands, call.whole)
    }

    fn arguments(
        &mut self,
        call: &Call<'a>,
        arity: RangeInclusive<usize>,
    ) -> Result<Vec<Term<'a>>> {
        if !arity.contains(&call.arguments.len()) {
            return Err(wrong_arguments(call.whole, arity));
        }
        call.arguments.iter().map(|it| self.term(it)).try_collect()
    }

    fn exactly<const N: usize>(&mut self, call: &Call<'a>) -> Result<[Term<'a>; N]> {
        let arguments = self.arguments(call, N..=N)?;
        Ok(std::array::from_fn(|at| arguments[at].clone()))
    }
}

/// A unit is written with quotes or without.
fn unquoted(word: &Expr) -> String {
    word.to_string().trim_matches('\'').to_owned()
}

fn wrong_arguments(whole: &Expr, arity: RangeInclusive<usize>) -> SqlError {
    let call = excerpt(whole);
    SqlError::at(whole, SqlCause::WrongArguments { call, arity })
}

fn unknown_function(name: &str, whole: &Expr) -> SqlError {
    const VARIANCE: &str = "(AVG(x * x) - AVG(x) * AVG(x))";
    const OF_SAMPLE: &str = " * COUNT(x) / (COUNT(x) - 1)";
    let builtins = BUILTINS.iter().map(|&(name, _)| name);
    let mut known = builtins.chain(OTHER_NAMES.split_whitespace());
    let advice = match name {
        "VAR_POP" => format!("Write {VARIANCE}"),
        "VARIANCE" | "VAR_SAMP" => format!("Write {VARIANCE}{OF_SAMPLE}"),
        "STDDEV_POP" => format!("Write SQRT{VARIANCE}"),
        "STDDEV" | "STDDEV_SAMP" | "STDEV" => format!("Write SQRT({VARIANCE}{OF_SAMPLE})"),
        "MEAN" | "AVERAGE" => "Write AVG".to_owned(),
        "TOTAL" => "Write COALESCE(SUM(x), 0)".to_owned(),
        "APPROX_COUNT_DISTINCT" => "Write COUNT(DISTINCT x)".to_owned(),
        "ANY_VALUE" => "Write MIN".to_owned(),
        "TO_CHAR" | "DATE_FORMAT" => "Write STRFTIME(date, '%Y-%m')".to_owned(),
        "DATEADD" | "DATE_ADD" | "DATE_SUB" => "Write date + INTERVAL '1' DAY".to_owned(),
        "NOW" | "TODAY" | "CURRENT_DATE" | "CURRENT_TIMESTAMP" | "GETDATE" => {
            "Write the date, as in DATE '2013-01-31', so that the answer can be had again"
                .to_owned()
        }
        _ => match known.find(|known| strsim::osa_distance(known, name) <= 1) {
            Some(same) if same == name => return unsupported(whole),
            Some(similar) => format!("Did you mean {similar}?"),
            None => String::new(),
        },
    };
    refusal(whole, format!("the function {name}"), &advice)
}
