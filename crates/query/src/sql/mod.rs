//! SQL expressions and queries on tables: parsed by sqlparser, bound to columns, and evaluated as SQL does.

mod bind;
mod chain;
mod clauses;
mod comparison;
mod expression;
mod from;
mod like;
mod outline;
mod position;
mod query;
mod scope;

pub use expression::{Condition, Operator, Scalar};
pub use outline::Outline;
pub use position::SqlError;
pub use query::{Aggregate, Function, GroupKey, Query};
pub use scope::Scope;
use sqlparser::ast::Expr;
use sqlparser::dialect::GenericDialect;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Token, Tokenizer};

use crate::error::{Context, Result, error, fail};
use crate::table::Table;

/// Chains such as `a + b + …` nest once per term, and trees are walked and dropped by recursion.
const MOST_OPERATORS: usize = 1000;
const MOST_BYTES: usize = 1 << 20;
const MOST_NESTING: usize = 50;

/// Parses all of `text` with `rule`.
pub fn parse<T>(
    text: &str,
    rule: impl FnOnce(&mut Parser) -> std::result::Result<T, ParserError>,
) -> Result<T> {
    if text.len() > MOST_BYTES {
        fail!("the SQL is longer than the limit of {MOST_BYTES} bytes");
    }
    let is_list_item = |token: &Token| {
        matches!(
            token,
            Token::Whitespace(_) | Token::Comma | Token::Number(..) | Token::SingleQuotedString(_)
        )
    };
    if tokens(text)
        .iter()
        .filter(|token| !is_list_item(token))
        .count()
        > 2 * MOST_OPERATORS
    {
        fail!(
            "the SQL has more than the limit of {} names and operators. Write long lists with IN (…)",
            2 * MOST_OPERATORS
        );
    }
    let attempt = || {
        let mut parser = Parser::new(&GenericDialect)
            .with_recursion_limit(MOST_NESTING)
            .try_with_sql(text)?;
        let parsed = rule(&mut parser)?;
        while parser.consume_token(&Token::SemiColon) {}
        if parser.peek_token().token == Token::EOF {
            Ok(parsed)
        } else {
            parser.expected("the end", parser.peek_token())
        }
    };
    attempt().map_err(|cause| match cause {
        ParserError::RecursionLimitExceeded => error!("the SQL is nested deeper than the limit of {MOST_NESTING} levels. Remove some brackets"),
        ParserError::TokenizerError(message) | ParserError::ParserError(message) => {
            error!("the SQL cannot be read. {message}. Text goes in 'single quotes', and a column called like a keyword in \"double quotes\"")
        }
    })
}

pub fn parse_expression(text: &str) -> Result<Expr> {
    parse(text, |parser| parser.parse_expr())
}

/// Every word that might name a column, so that only those columns are loaded.
pub fn words(text: &str) -> Vec<String> {
    tokens(text)
        .into_iter()
        .filter_map(|token| {
            if let Token::Word(word) = token {
                Some(word.value)
            } else {
                None
            }
        })
        .collect()
}

/// The rows of `table` that meet `condition`, or all of them. `flag` names it in errors.
pub fn matching_rows(table: &Table, condition: Option<&str>, flag: &str) -> Result<Vec<usize>> {
    let Some(text) = condition else {
        return Ok((0..table.rows).collect());
    };
    let condition = parse_expression(text)
        .and_then(|parsed| Scope::of(table).condition(&parsed))
        .context(flag)?;
    Ok((0..table.rows)
        .filter(|&row| condition.holds(&[row as u32]))
        .collect())
}

fn tokens(text: &str) -> Vec<Token> {
    Tokenizer::new(&GenericDialect, text)
        .tokenize()
        .unwrap_or_default()
}
