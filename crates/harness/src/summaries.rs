//! The language of claims: arithmetic on summaries of a result table, written as SQL.
//!
//! `median(seconds, variant = 'dp' AND n = max(n))` takes a value per row, and then an optional
//! condition on the rows.

use skywander_query::sql::{self, Call, Expr, Scope, SqlError};
use skywander_query::table::{Kind, Table};
use skywander_query::text::choices;

use crate::statistics::{Observation, growth_exponent, mean, median, quantile};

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
    /// Of one value in each row.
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

/// The value of `formula` on these rows. NaN when a summary finds no row.
pub fn evaluate(formula: &str, table: &Table, rows: &[usize]) -> Result<f64> {
    Rows { table, rows }.number(&sql::parse_expression(formula)?)
}

struct Rows<'a> {
    table: &'a Table,
    rows: &'a [usize],
}

impl Rows<'_> {
    /// Evaluates an expression in which columns appear only inside summaries.
    fn number(&self, expression: &Expr) -> Result<f64> {
        let functions = |call: &Call| Ok(self.call(call)?);
        let without_columns = Scope::default().with_functions(&functions);
        let cause = match without_columns.scalar_as(expression, Kind::Number) {
            Ok(constant) => return Ok(constant.value(&[]).number()),
            Err(cause) => cause,
        };
        let with_columns = Scope::of(self.table).with_functions(&functions);
        if with_columns.scalar(expression).is_ok() {
            return Err(SummaryError::NotOneNumber {
                expression: expression.to_string(),
            });
        }
        Err(cause.into())
    }

    fn call(&self, call: &Call) -> Result<f64> {
        let name = call.name.to_lowercase();
        let Some((_, function)) = FUNCTIONS.into_iter().find(|(known, _)| *known == name) else {
            return Err(SummaryError::Unknown { name });
        };
        match (function, call.arguments.as_slice()) {
            (Function::Abs, [value]) => Ok(self.number(value)?.abs()),
            (Function::Summary(summarise), [value, condition @ ..]) if condition.len() <= 1 => {
                let observations = self.observe(value, value, condition.first().copied())?;
                let values: Vec<f64> = observations.iter().map(|seen| seen.y).collect();
                Ok(if values.is_empty() {
                    f64::NAN
                } else {
                    summarise(&values)
                })
            }
            (Function::Exponent, [y, x, condition @ ..]) if condition.len() <= 1 => Ok(
                growth_exponent(self.observe(y, x, condition.first().copied())?),
            ),
            _ => Err(SummaryError::WrongArguments {
                call: call.text.clone(),
                name,
                values: if matches!(function, Function::Exponent) {
                    "y, x"
                } else {
                    "value"
                },
            }),
        }
    }

    /// One observation for each row that meets the condition and has a `y`.
    fn observe(&self, y: &Expr, x: &Expr, condition: Option<&Expr>) -> Result<Vec<Observation>> {
        let functions = |call: &Call| Ok(self.call(call)?);
        let scope = Scope::of(self.table).with_functions(&functions);
        let condition = condition
            .map(|condition| scope.condition(condition))
            .transpose()?;
        let y = scope.scalar_as(y, Kind::Number)?;
        let x = scope.scalar_as(x, Kind::Number)?;
        let observations = self
            .rows
            .iter()
            .map(|&row| [row as u32])
            .filter(|row| {
                condition
                    .as_ref()
                    .is_none_or(|condition| condition.holds(row))
            })
            .map(|row| Observation {
                x: x.value(&row).number(),
                y: y.value(&row).number(),
            })
            .filter(|seen| !seen.y.is_nan());
        Ok(observations.collect())
    }
}

#[cfg(test)]
mod tests {
    use skywander_io::{ReadOptions, Source};

    use super::*;

    fn value(formula: &str) -> Result<f64> {
        let text = "variant,n,seconds\na,1,2\na,10,200\na,10,400\nb,10,30\nb,1,\n";
        let source = Source::from_bytes("r", text.into(), &ReadOptions::default()).unwrap();
        evaluate(formula, &source.read_all().unwrap(), &[0, 1, 2, 3, 4])
    }

    #[test]
    fn summaries_nest_and_filter() {
        let ratio = "median(seconds, variant = 'a' AND n = max(n)) / min(seconds, variant = 'b')";
        assert_eq!(value(ratio).unwrap(), 10.0);
        assert_eq!(value("abs(1 - sum(n))").unwrap(), 31.0);
        let exponent = value("exponent(seconds, n, seconds < 300 AND variant = 'a')").unwrap();
        assert!((exponent - 2.0).abs() < 1e-12);
        assert!(value("sum(seconds, variant = 'c') + 1").unwrap().is_nan());
    }

    #[test]
    fn mistakes_say_what_to_write() {
        let cases = [
            ("seconds + 1", "inside a summary"),
            ("mean(second)", "Did you mean `seconds`"),
            ("meen(seconds)", "Did you mean `mean`"),
            (
                "exponent(seconds)",
                "Write exponent(y, x, optional condition)",
            ),
        ];
        for (formula, advice) in cases {
            let message = value(formula).unwrap_err().to_string();
            assert!(message.contains(advice), "{message}");
        }
    }
}
