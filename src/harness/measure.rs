//! The language of claims: arithmetic on summaries of a result table, written as SQL.
//!
//! `median(seconds, variant = 'dp' AND n = max(n))` takes a value per row, and then an optional
//! condition on the rows.

use super::statistics::{growth_exponent, mean, median, quantile};
use skywander_query::error::{Result, fail};
use skywander_query::sql::{self, Call, Expr, Scope};
use skywander_query::table::{Kind, Table};
use skywander_query::text::choices;

const SUMMARIES: [&str; 7] = ["mean", "median", "min", "max", "sum", "exponent", "abs"];

/// NaN when a summary finds no row.
pub fn evaluate(measure: &str, table: &Table, rows: &[usize]) -> Result<f64> {
    let parsed = sql::parse_expression(measure)?;
    Rows { table, rows }.constant(&parsed)
}

struct Rows<'a> {
    table: &'a Table,
    rows: &'a [usize],
}

impl Rows<'_> {
    /// Evaluates an expression in which columns appear only inside summaries.
    fn constant(&self, expression: &Expr) -> Result<f64> {
        let functions = |call: &Call| Ok(self.summary(call)?);
        match Scope::default()
            .with_functions(&functions)
            .scalar_as(expression, Kind::Number)
        {
            Err(_)
                if Scope::of(self.table)
                    .with_functions(&functions)
                    .scalar(expression)
                    .is_ok() =>
            {
                fail!(
                    "`{expression}` is not one number. Put each column inside a summary, such as median(…)"
                )
            }
            scalar => Ok(scalar?.value(&[]).number()),
        }
    }

    fn summary(&self, call: &Call) -> Result<f64> {
        let name = call.name.to_lowercase();
        if !SUMMARIES.contains(&name.as_str()) {
            fail!(
                "there is no summary `{name}`. {}",
                choices(&name, SUMMARIES)
            );
        }
        let arguments = &call.arguments;
        let width = if name == "exponent" { 2 } else { 1 };
        if !(width..=width + usize::from(name != "abs")).contains(&arguments.len()) {
            fail!(
                "`{}` has the wrong arguments. Write {name}({}, optional condition)",
                call.text,
                if width == 2 { "y, x" } else { "value" }
            );
        }
        if name == "abs" {
            return Ok(self.constant(arguments[0])?.abs());
        }

        let functions = |call: &Call| Ok(self.summary(call)?);
        let scope = Scope::of(self.table).with_functions(&functions);
        let condition = arguments
            .get(width)
            .map(|condition| scope.condition(condition))
            .transpose()?;
        let (y, x) = (
            scope.scalar_as(arguments[0], Kind::Number)?,
            scope.scalar_as(arguments[width - 1], Kind::Number)?,
        );
        let rows = self.rows.iter().map(|&row| [row as u32]).filter(|row| {
            condition
                .as_ref()
                .is_none_or(|condition| condition.holds(row))
        });
        let pairs: Vec<(f64, f64)> = rows
            .map(|row| (x.value(&row).number(), y.value(&row).number()))
            .filter(|(_, y)| !y.is_nan())
            .collect();
        let values: Vec<f64> = pairs.iter().map(|(_, y)| *y).collect();
        Ok(match name.as_str() {
            _ if values.is_empty() => f64::NAN,
            "mean" => mean(&values),
            "median" => median(&values),
            "min" => quantile(&values, 0.0),
            "max" => quantile(&values, 1.0),
            "sum" => values.iter().sum(),
            _ => growth_exponent(&pairs),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use skywander_io::{ReadOptions, Source};

    #[test]
    fn summaries_nest_and_filter() {
        let text = "variant,n,seconds\na,1,2\na,10,200\na,10,400\nb,10,30\nb,1,\n";
        let table = Source::from_bytes("r", text.into(), &ReadOptions::default())
            .unwrap()
            .read_all()
            .unwrap();
        let value = |measure| evaluate(measure, &table, &[0, 1, 2, 3, 4]);
        assert_eq!(
            value("median(seconds, variant = 'a' AND n = max(n)) / min(seconds, variant = 'b')"),
            Ok(10.0)
        );
        assert_eq!(value("abs(1 - sum(n))"), Ok(31.0));
        assert!(
            (value("exponent(seconds, n, seconds < 300 AND variant = 'a')").unwrap() - 2.0).abs()
                < 1e-12
        );
        assert!(value("sum(seconds, variant = 'c') + 1").unwrap().is_nan());
        assert!(
            value("seconds + 1")
                .unwrap_err()
                .0
                .contains("inside a summary")
        );
        assert!(
            value("mean(second)")
                .unwrap_err()
                .0
                .contains("Did you mean `seconds`")
        );
    }
}
