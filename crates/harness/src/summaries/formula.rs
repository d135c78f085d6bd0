//! Works out a formula, and finds the repetitions that it lacks.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;
use skywander_query::sql::{self, Call, Expr, Scalar, Scope, SqlError};
use skywander_query::table::{Kind, Table};
use skywander_query::text::choices;

use super::evidence::Evidence;
use super::interval::Interval;
use super::selection::{Selected, selected};
use crate::statistics::{Observation, growth_exponent, mean, median, quantile};
use crate::status::Status;
use crate::task::own_column::SECONDS;

#[derive(Debug, thiserror::Error)]
pub enum SummaryError {
    #[error(
        "`{expression}` is not one number. Put each column inside a summary, such as median(…)"
    )]
    NotOneNumber { expression: String },
    #[error("there is no summary `{name}`. {}", choices(.name, FUNCTIONS.map(|(name, _)| name)))]
    Unknown { name: String },
    #[error("`{call}` has the wrong arguments. Write {name}({values}, optional condition)")]
    WrongArguments {
        call: String,
        name: String,
        values: &'static str,
    },
    #[error(transparent)]
    Sql(#[from] SqlError),
}

type Result<T> = std::result::Result<T, SummaryError>;

#[derive(Clone, Copy)]
enum Function {
    /// Of one value in each row. It never falls when a value rises.
    Summary(fn(&[f64]) -> f64),
    /// The k of y = c xᵏ.
    Exponent,
    /// Of a single number.
    Abs,
}

const FUNCTIONS: [(&str, Function); 7] = [
    ("mean", Function::Summary(mean)),
    ("median", Function::Summary(median)),
    ("min", Function::Summary(|values| quantile(values, 0.0))),
    ("max", Function::Summary(|values| quantile(values, 1.0))),
    ("sum", Function::Summary(|values| values.iter().sum())),
    ("exponent", Function::Exponent),
    ("abs", Function::Abs),
];

/// What a formula comes to. Repetitions are given by their positions in the evidence.
#[derive(Debug)]
pub struct Evaluation {
    /// It means nothing unless `missing` is empty.
    pub value: Interval,
    /// The repetitions on which the value depends, or may depend, and which gave none.
    pub missing: BTreeSet<usize>,
    /// Those that timed out, and count with a lower bound on their time.
    pub bounded: BTreeSet<usize>,
    /// One of its summaries would select no row even if nothing were missing.
    pub selects_nothing: bool,
}

/// The value of `formula` on these rows. With `timeout_seconds`, a repetition that timed out took
/// at least so long.
pub fn evaluate(
    formula: &str,
    evidence: &Evidence,
    rows: &[usize],
    timeout_seconds: Option<f64>,
) -> Result<Evaluation> {
    let rows = Rows {
        evidence,
        rows,
        timeout_seconds,
        is_nested: false,
    };
    rows.number(&sql::parse_expression(formula)?)
}

/// Finds the mistakes of a formula on a table without rows.
pub fn check(formula: &str, columns: &Table) -> Result<()> {
    let evidence = Evidence::new(columns.share(), &[], Vec::new(), Vec::new());
    evaluate(formula, &evidence, &[], None).map(drop)
}

#[derive(Clone, Copy)]
struct Rows<'a> {
    evidence: &'a Evidence,
    rows: &'a [usize],
    timeout_seconds: Option<f64>,
    /// Inside another summary, `max(n)` picks among the planned points, finished or not. On its own
    /// it would tell how far a variant got, so there only verified rows have values.
    is_nested: bool,
}

/// The calls in one expression, each worked out once.
struct Calls<'a> {
    rows: Rows<'a>,
    by_text: RefCell<BTreeMap<String, Evaluation>>,
}

/// The rows that one summary selects.
struct Sample {
    xs: Vec<f64>,
    /// One for each of `xs`.
    ys: Vec<Interval>,
    /// Still without its value.
    evaluation: Evaluation,
}

impl Rows<'_> {
    /// Evaluates an expression in which columns appear only inside summaries.
    fn number(self, expression: &Expr) -> Result<Evaluation> {
        let calls = Calls::on(self);
        let lows = |call: &Call| Ok(calls.value(call)?.low);
        let highs = |call: &Call| Ok(calls.value(call)?.high);
        let bind = |functions: &sql::Functions| {
            Scope::default()
                .with_functions(functions)
                .scalar_as(expression, Kind::Number)
        };
        let cause = match bind(&lows) {
            Ok(low) => return Ok(calls.evaluation(between(&low, &bind(&highs)?))),
            Err(cause) => cause,
        };
        let with_columns = Scope::of(&self.evidence.table).with_functions(&lows);
        if with_columns.scalar(expression).is_ok() {
            return Err(SummaryError::NotOneNumber {
                expression: expression.to_string(),
            });
        }
        Err(cause.into())
    }

    fn call(self, call: &Call) -> Result<Evaluation> {
        let name = call.name.to_lowercase();
        let Some((_, function)) = FUNCTIONS.into_iter().find(|(known, _)| *known == name) else {
            return Err(SummaryError::Unknown { name });
        };
        let (value, evaluation) = match (function, call.arguments.as_slice()) {
            (Function::Abs, [value]) => {
                let inner = self.number(value)?;
                (inner.value.abs(), inner)
            }
            (Function::Summary(summarise), [value, condition @ ..]) if condition.len() <= 1 => {
                let sample = self.sample(value, None, condition.first().copied())?;
                let value = if sample.ys.is_empty() {
                    Interval::UNDEFINED
                } else {
                    Interval::summary(&sample.ys, summarise)
                };
                (value, sample.evaluation)
            }
            (Function::Exponent, [y, x, condition @ ..]) if condition.len() <= 1 => {
                // A slope can rise or fall with a time, so a bound on one is of no use.
                let rows = self.without_bounds();
                let sample = rows.sample(y, Some(x), condition.first().copied())?;
                let pairs = sample.xs.iter().zip(&sample.ys);
                let exponent = growth_exponent(pairs.map(|(&x, y)| Observation { x, y: y.low }));
                (Interval::exactly(exponent), sample.evaluation)
            }
            _ => {
                return Err(SummaryError::WrongArguments {
                    call: call.text.clone(),
                    name,
                    values: if matches!(function, Function::Exponent) {
                        "y, x"
                    } else {
                        "value"
                    },
                });
            }
        };
        Ok(Evaluation {
            value,
            ..evaluation
        })
    }

    /// With an `x`, the sample is for a fit on logarithms, so only a positive `y` is a value.
    fn sample(self, y: &Expr, x: Option<&Expr>, condition: Option<&Expr>) -> Result<Sample> {
        let evidence = self.evidence;
        let nested = Self {
            is_nested: true,
            ..self.without_bounds()
        };
        let in_values = Calls::on(nested);
        let in_condition = Calls::on(nested);
        let for_values = |call: &Call| Ok(in_values.value(call)?.low);
        let for_condition = |call: &Call| Ok(in_condition.value(call)?.low);
        let scope = Scope::of(&evidence.table).with_functions(&for_condition);
        let condition = condition.map(|it| scope.condition(it)).transpose()?;
        let scope = scope.with_functions(&for_values);
        let y = scope.scalar_as(y, Kind::Number)?;
        let x = x.map(|x| scope.scalar_as(x, Kind::Number)).transpose()?;
        let columns = x.iter().chain([&y]).flat_map(Scalar::columns).collect_vec();

        let mut evaluation = in_values.evaluation(Interval::UNDEFINED);
        let mut missing = in_condition.evaluation(Interval::UNDEFINED).missing;
        let mut answered = BTreeSet::new();
        let mut unanswered = BTreeSet::new();
        let mut xs = Vec::new();
        let mut ys = Vec::new();
        for &row in self.rows {
            let selection = condition
                .as_ref()
                .map_or(Selected::Yes, |it| selected(it, evidence, row));
            let is_off_the_axes = columns
                .iter()
                .any(|used| evidence.lacks_parameter(used.column, row));
            let at = x.as_ref().map_or(1.0, |x| x.value(&[row as u32]).number());
            if selection == Selected::No || is_off_the_axes || at <= 0.0 {
                continue;
            }
            let repetition = evidence.repetition_of(row);
            let value = self.value_at(&y, row);
            let is_value = match x {
                Some(_) => !at.is_nan() && value.low > 0.0,
                None => value.is_defined(),
            };
            if selection == Selected::Maybe {
                missing.insert(repetition);
            } else if is_value {
                answered.insert(repetition);
                xs.push(at);
                ys.push(value);
                if !value.is_exact() {
                    evaluation.bounded.insert(repetition);
                }
            } else if !evidence.may_be_empty(row) {
                unanswered.insert(repetition);
            }
        }
        missing.extend(unanswered.difference(&answered));
        evaluation.selects_nothing |= ys.is_empty() && missing.is_empty();
        evaluation.missing.append(&mut missing);
        Ok(Sample { xs, ys, evaluation })
    }

    fn value_at(self, value: &Scalar, row: usize) -> Interval {
        match (self.evidence.status(row), self.timeout_seconds) {
            (Some(Status::Timeout), Some(seconds)) if self.is_seconds(value) => {
                Interval::at_least(seconds)
            }
            (status, _) if self.is_nested || status == Some(Status::Ok) => {
                Interval::exactly(value.value(&[row as u32]).number())
            }
            _ => Interval::UNDEFINED,
        }
    }

    fn is_seconds(self, value: &Scalar) -> bool {
        let table = &self.evidence.table;
        let seconds = table.find(SECONDS).and_then(|at| table.column(at).ok());
        match (value, seconds) {
            (Scalar::Column { column, .. }, Some(seconds)) => Arc::ptr_eq(column, &seconds),
            _ => false,
        }
    }

    fn without_bounds(self) -> Self {
        Self {
            timeout_seconds: None,
            ..self
        }
    }
}

impl<'a> Calls<'a> {
    fn on(rows: Rows<'a>) -> Self {
        Self {
            rows,
            by_text: RefCell::default(),
        }
    }

    fn value(&self, call: &Call) -> Result<Interval> {
        if let Some(known) = self.by_text.borrow().get(&call.text) {
            return Ok(known.value);
        }
        let evaluation = self.rows.call(call)?;
        let value = evaluation.value;
        self.by_text
            .borrow_mut()
            .insert(call.text.clone(), evaluation);
        Ok(value)
    }

    /// Of a `value` that rests on all the calls so far.
    fn evaluation(&self, value: Interval) -> Evaluation {
        let by_text = self.by_text.borrow();
        let calls = || by_text.values();
        Evaluation {
            value,
            missing: calls().flat_map(|call| &call.missing).copied().collect(),
            bounded: calls().flat_map(|call| &call.bounded).copied().collect(),
            selects_nothing: calls().any(|call| call.selects_nothing),
        }
    }
}

/// The value of one expression that was bound twice: with the low ends of its calls, and with the
/// high ones.
fn between(low: &Scalar, high: &Scalar) -> Interval {
    match (low, high) {
        (
            Scalar::Arithmetic(left_low, operator, right_low),
            Scalar::Arithmetic(left_high, _, right_high),
        ) => between(left_low, left_high).apply(*operator, between(right_low, right_high)),
        (Scalar::Constant(low), Scalar::Constant(high)) => Interval {
            low: low.number(),
            high: high.number(),
        },
        // CASE may take any value between the ends.
        _ if low.value(&[]) != high.value(&[]) => Interval::UNDEFINED,
        _ => Interval::exactly(low.value(&[]).number()),
    }
}
