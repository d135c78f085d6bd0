//! Text to syntax trees, within limits that keep the stack safe.

use sqlparser::ast::{Expr, Statement};
use sqlparser::dialect::GenericDialect;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Location, Token, TokenWithSpan, Tokenizer};

use super::cause::SqlCause;
use super::error::{Position, Result, SqlError};

const MAX_BYTES: usize = 1 << 20;
/// Chains such as `a + b + …` nest once per term, and trees are walked and dropped by recursion.
const MAX_NAMES_AND_OPERATORS: usize = 2000;
const MAX_NESTING: usize = 50;

/// Parses all of `text` as one expression.
pub fn parse_expression(text: &str) -> Result<Expr> {
    Ok(parse(text, |parser| parser.parse_expr())?)
}

pub(super) fn parse_statement(text: &str) -> Result<Statement> {
    if let Some(position) = second_statement(text) {
        let cause = SqlCause::unsupported("a second statement", "Run each on its own");
        return Err(SqlError::from(cause).or_at(|| Some(position)));
    }
    parse(text, |parser| parser.parse_statement()).map_err(|cause| {
        if let SqlCause::Syntax { message } = &cause
            && let Some((message, position)) = split_off_position(message)
        {
            return SqlError::from(SqlCause::Syntax { message }).or_at(|| Some(position));
        }
        cause.into()
    })
}

/// Every word that might name a column, so that only those columns are loaded.
pub fn words(text: &str) -> Vec<String> {
    let word = |token| match token {
        Token::Word(word) => Some(word.value),
        _ => None,
    };
    tokens(text).filter_map(word).collect()
}

/// Where `keyword` first stands, from `start` on.
pub(super) fn place_of_keyword(
    text: &str,
    keyword: &str,
    start: Option<Position>,
) -> Option<Position> {
    let start = start.map_or((0, 0), |start| (start.line, start.column));
    let mut later = placed_tokens(text).skip_while(|(_, at)| (at.line, at.column) < start);
    let found = later.find(|(token, _)| token.to_string().eq_ignore_ascii_case(keyword));
    found.map(|(_, position)| position)
}

fn second_statement(text: &str) -> Option<Position> {
    let mut rest = placed_tokens(text).skip_while(|(token, _)| *token != Token::SemiColon);
    let found = rest.find(|(token, _)| !matches!(token, Token::SemiColon | Token::Whitespace(_)));
    found.map(|(_, position)| position)
}

/// Parses all of `text` with `rule`.
fn parse<T>(
    text: &str,
    rule: impl FnOnce(&mut Parser) -> std::result::Result<T, ParserError>,
) -> std::result::Result<T, SqlCause> {
    if text.len() > MAX_BYTES {
        return Err(SqlCause::TooLong { limit: MAX_BYTES });
    }
    if count_names_and_operators(text) > MAX_NAMES_AND_OPERATORS {
        return Err(SqlCause::TooManyTokens {
            limit: MAX_NAMES_AND_OPERATORS,
        });
    }
    let parse_to_end = || {
        let mut parser = Parser::new(&GenericDialect)
            .with_recursion_limit(MAX_NESTING)
            .try_with_sql(text)?;
        let parsed = rule(&mut parser)?;
        while parser.consume_token(&Token::SemiColon) {}
        if parser.peek_token().token == Token::EOF {
            Ok(parsed)
        } else {
            parser.expected("the end", parser.peek_token())
        }
    };
    parse_to_end().map_err(|cause| match cause {
        ParserError::RecursionLimitExceeded => SqlCause::TooDeep { limit: MAX_NESTING },
        ParserError::TokenizerError(message) | ParserError::ParserError(message) => {
            SqlCause::Syntax { message }
        }
    })
}

/// A list of constants does not nest, so its tokens do not count.
fn count_names_and_operators(text: &str) -> usize {
    let is_list_item = |token: &Token| {
        matches!(
            token,
            Token::Whitespace(_) | Token::Comma | Token::Number(..) | Token::SingleQuotedString(_)
        )
    };
    tokens(text).filter(|token| !is_list_item(token)).count()
}

/// The parser gives its position only inside its message.
fn split_off_position(message: &str) -> Option<(String, Position)> {
    let (before, after) = message.rsplit_once(" at Line: ")?;
    let (line, after) = after.split_once(", Column: ")?;
    let digits = after.bytes().take_while(u8::is_ascii_digit).count();
    let (column, after) = after.split_at(digits);
    let position = Position {
        line: line.parse().ok()?,
        column: column.parse().ok()?,
    };
    Some((format!("{before}{after}"), position))
}

/// Empty if the text cannot be split into tokens, which the parser then reports.
fn placed_tokens(text: &str) -> impl Iterator<Item = (Token, Position)> + use<> {
    let tokens = Tokenizer::new(&GenericDialect, text).tokenize_with_location();
    let placed = |TokenWithSpan { token, span }| {
        let Location { line, column } = span.start;
        (token, Position { line, column })
    };
    tokens.unwrap_or_default().into_iter().map(placed)
}

fn tokens(text: &str) -> impl Iterator<Item = Token> {
    placed_tokens(text).map(|(token, _)| token)
}
