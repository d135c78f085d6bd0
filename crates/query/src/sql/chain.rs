//! The parser nests `a + b + c` once for each term. These read such a chain in a loop, to spare the stack.

use sqlparser::ast::{BinaryOperator, Expr};

use super::expression::Operator;

/// The first term, and each later one with its operator, for as far as `known` knows the operators.
pub fn chain<T>(
    mut expression: &Expr,
    known: impl Fn(&BinaryOperator) -> Option<T>,
) -> (&Expr, Vec<(T, &Expr)>) {
    let mut terms = Vec::new();
    while let Expr::BinaryOp { left, op, right } = expression
        && let Some(operator) = known(op)
    {
        terms.push((operator, &**right));
        expression = left;
    }
    terms.reverse();
    (expression, terms)
}

/// The terms that one operator joins.
pub fn chained<'a>(
    expression: &'a Expr,
    by: &BinaryOperator,
) -> impl Iterator<Item = &'a Expr> + use<'a> {
    let (first, terms) = chain(expression, |op| (op == by).then_some(()));
    [first]
        .into_iter()
        .chain(terms.into_iter().map(|((), term)| term))
}

pub fn operator(op: &BinaryOperator) -> Option<Operator> {
    match op {
        BinaryOperator::Plus => Some(Operator::Add),
        BinaryOperator::Minus => Some(Operator::Subtract),
        BinaryOperator::Multiply => Some(Operator::Multiply),
        BinaryOperator::Divide => Some(Operator::Divide),
        BinaryOperator::Modulo => Some(Operator::Remainder),
        _ => None,
    }
}
