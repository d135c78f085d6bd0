//! The parser nests `a AND b AND c` once for each term. This reads such a chain in a loop.

use sqlparser::ast::{BinaryOperator, Expr};

/// The terms that one operator joins, from left to right.
pub(super) fn terms<'a>(chain: &'a Expr, operator: &BinaryOperator) -> Vec<&'a Expr> {
    let mut rest = chain;
    let mut terms = Vec::new();
    while let Expr::BinaryOp { left, op, right } = rest
        && op == operator
    {
        terms.push(&**right);
        rest = left;
    }
    terms.push(rest);
    terms.reverse();
    terms
}
