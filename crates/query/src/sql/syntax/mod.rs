//! From the parser's tree to a [`Select`] of [terms](super::term). It needs no table, so whatever
//! is not supported is refused here, before a file is read.

mod call;
mod cast;
mod chain;
mod clauses;
mod expression;
mod interval;
mod select;
mod source;
mod subquery;

use std::rc::Rc;

use sqlparser::ast::{Expr, Statement};

use super::cause::SqlCause;
use super::error::{Position, Result, SqlError};
use super::parse::place_of_keyword;
use super::term::{Term, Written};
pub(super) use select::{Entry, Item, Select, SortTerm};
pub(super) use source::{Constraint, Join, Source};

/// What all parts of one text are read with.
#[derive(Default)]
struct Reader<'a> {
    /// Empty for a lone expression.
    text: &'a str,
    /// The tables that were given.
    tables: &'a [&'a str],
    /// The queries of WITH that are in sight, each with its name, from the outermost.
    named_queries: Vec<(&'a str, Rc<Select<'a>>)>,
    /// Whether all calls are left to the user of a scope.
    has_foreign_functions: bool,
}

/// `statement` must have been parsed from `text`.
pub(super) fn read_statement<'a>(
    statement: &'a Statement,
    text: &'a str,
    tables: &'a [&'a str],
) -> Result<Select<'a>> {
    let Statement::Query(query) = statement else {
        let printed = statement.to_string();
        let keyword = printed.split(' ').next().unwrap_or_default();
        let refusal = SqlError::from(SqlCause::unsupported(keyword, "Write a SELECT query"));
        return Err(refusal.or_at(|| place_of_keyword(text, keyword, None)));
    };
    let mut reader = Reader {
        text,
        tables,
        ..Reader::default()
    };
    let select = reader.query(query)?;
    select.check_as_outermost()?;
    Ok(select)
}

/// An expression on the rows of one table.
pub(super) fn read_expression(expression: &Expr, has_foreign_functions: bool) -> Result<Term<'_>> {
    let mut reader = Reader {
        has_foreign_functions,
        ..Reader::default()
    };
    let term = reader.term(expression)?;
    refuse_aggregates(&term, "a condition or a value of one row")?;
    Ok(term)
}

/// `place` completes "an aggregate cannot stand in …".
pub(super) fn refuse_aggregates(term: &Term, place: &'static str) -> Result<()> {
    match term.aggregates().next() {
        Some(aggregate) => {
            let cause = SqlCause::MisplacedAggregate {
                aggregate: super::error::excerpt(aggregate),
                place,
            };
            Err(SqlError::at(aggregate.written, cause))
        }
        None => Ok(()),
    }
}

/// `advice` is a rewrite that gives the same answer, or is empty.
fn refusal(part: &dyn Written, construct: impl Into<String>, advice: &str) -> SqlError {
    SqlError::at(part, SqlCause::unsupported(construct, advice))
}

impl Reader<'_> {
    /// As [`refusal`], at the first `keyword` in or after `part`. The parser keeps the places of
    /// few keywords.
    fn refusal_at(
        &self,
        keyword: &str,
        part: &dyn Written,
        construct: impl Into<String>,
        advice: &str,
    ) -> SqlError {
        let start = Position::of(part);
        let place = || place_of_keyword(self.text, keyword, start).or(start);
        SqlError::from(SqlCause::unsupported(construct, advice)).or_at(place)
    }
}
