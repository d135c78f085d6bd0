//! The parser nests `a + b + c` once for each term. These read such a chain in a loop, to spare the
//! stack.

use sqlparser::ast::{BinaryOperator, Expr};

/// `first`, and then each later term with the operator before it, from left to right.
pub(super) struct Chain<'a, T> {
    pub first: &'a Expr,
    pub rest: Vec<(T, &'a Expr)>,
}

impl<'a, T> Chain<'a, T> {
    /// Takes `expression` apart for as far as `recognise` knows the operators.
    pub fn new(expression: &'a Expr, recognise: impl Fn(&BinaryOperator) -> Option<T>) -> Self {
        let mut first = expression;
        let mut rest = Vec::new();
        while let Expr::BinaryOp { left, op, right } = first
            && let Some(operator) = recognise(op)
        {
            rest.push((operator, &**right));
            first = left;
        }
        rest.reverse();
        Self { first, rest }
    }
}

/// The terms that one operator joins.
pub(super) fn terms<'a>(
    expression: &'a Expr,
    operator: &BinaryOperator,
) -> impl Iterator<Item = &'a Expr> + use<'a> {
    let Chain { first, rest } = Chain::new(expression, |op| (op == operator).then_some(()));
    std::iter::once(first).chain(rest.into_iter().map(|((), term)| term))
}
