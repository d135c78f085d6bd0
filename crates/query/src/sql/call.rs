//! Calls of functions that the user of a [`Scope`](super::Scope) defines.

use sqlparser::ast::{self, Expr, FunctionArg, FunctionArgExpr, FunctionArguments};

/// Gives a call its value, once, when the expression is bound.
pub type Functions<'a> =
    dyn Fn(&Call) -> Result<f64, Box<dyn std::error::Error + Send + Sync>> + 'a;

/// A call of a function, with its arguments not yet bound.
#[derive(Debug, Clone)]
pub struct Call<'a> {
    /// The function, as it is written.
    pub name: String,
    /// Empty if the call is more than a list of expressions: if it has `*`, a named argument,
    /// FILTER or OVER.
    pub arguments: Vec<&'a Expr>,
    /// The whole call, as SQL.
    pub text: String,
}

impl<'a> Call<'a> {
    pub(super) fn new(call: &'a ast::Function) -> Self {
        Self {
            name: call.name.to_string(),
            arguments: plain_arguments(call).unwrap_or_default(),
            text: call.to_string(),
        }
    }
}

/// `None` if the call is more than a list of expressions.
pub(super) fn plain_arguments(call: &ast::Function) -> Option<Vec<&Expr>> {
    let FunctionArguments::List(list) = &call.args else {
        return None;
    };
    if call.filter.is_some() || call.over.is_some() {
        return None;
    }
    list.args
        .iter()
        .map(|argument| match argument {
            FunctionArg::Unnamed(FunctionArgExpr::Expr(expression)) => Some(expression),
            _ => None,
        })
        .collect()
}
