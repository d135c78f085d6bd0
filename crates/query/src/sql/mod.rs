//! SQL expressions and queries on tables.
//!
//! | stage | gives | needs |
//! | --- | --- | --- |
//! | `parse` | sqlparser's tree | the text |
//! | `syntax` | terms, in the few forms that we evaluate. All else is refused by name. | the tables' names |
//! | `resolve` | one flat list of tables, and terms on their columns | the columns' names |
//! | `bind` | a [`Scalar`], a [`Condition`] or a whole [`Query`], with each value's kind settled | the cells |
//!
//! Evaluation then follows SQL's rules for NULL, and cannot fail.

mod aggregate;
mod bind;
mod call;
mod cause;
mod decimal;
mod error;
mod evaluation;
mod expression;
mod functions;
mod like;
mod lookup;
mod new_texts;
mod outline;
mod parse;
mod query;
mod resolve;
mod scope;
mod shape;
mod substitute;
mod syntax;
mod term;
#[cfg(test)]
mod tests;

pub use aggregate::{Aggregate, ExactAggregate, ExactFunction, Function};
pub use call::{Call, Functions};
pub use cause::SqlCause;
pub use decimal::{nearest_float, rounded_total};
pub use error::{Position, SqlError};
pub use evaluation::Inputs;
pub use expression::{Application, Choice, ColumnRef, Condition, Operator, Scalar};
pub use functions::{Builtin, NumberFunction, truth_of};
pub use outline::Outline;
pub use parse::{parse_expression, words};
pub use query::{GroupKey, Query, QueryTable};
pub use scope::Scope;
pub use shape::{Selected, Shape, SortKey};
pub use sqlparser::ast::Expr;

use crate::table::Table;

/// The rows of `table` that meet `condition`, or all of them if there is none.
pub fn matching_rows(table: &Table, condition: Option<&str>) -> Result<Vec<usize>, SqlError> {
    let rows = 0..table.rows;
    let Some(text) = condition else {
        return Ok(rows.collect());
    };
    let condition = Scope::of(table).condition(&parse_expression(text)?)?;
    Ok(rows.filter(|&row| condition.holds(&[row as u32])).collect())
}
