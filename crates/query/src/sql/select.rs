//! Binds the SELECT list and GROUP BY, which may each refer to the other.

use itertools::Itertools;
use sqlparser::ast::{self, Expr, Select, SelectItem};

use super::aggregate::{Aggregate, Function, argument_text};
use super::cause::SqlCause;
use super::clauses::group_by;
use super::error::{Result, SqlError, excerpt};
use super::outline::Outline;
use super::parse::words;
use super::query::GroupKey;
use super::scope::Scope;
use crate::table::same_name;

/// The columns of a query's result.
pub(super) struct SelectList {
    pub keys: Vec<GroupKey>,
    pub aggregates: Vec<Aggregate>,
}

impl SelectList {
    /// Also fills in the outline's `group_by` and `aggregates`.
    pub fn bind(select: &Select, scope: &Scope, outline: &mut Outline) -> Result<Self> {
        let items: Vec<Item> = select.projection.iter().map(Item::new).try_collect()?;
        let grouped: Vec<&Expr> = group_by(select)?
            .iter()
            .map(|key| scope.locate(key, key_expression(key, &items, scope)))
            .try_collect()?;
        let mut keys: Vec<GroupKey> = grouped
            .iter()
            .map(|&key| scope.locate(key, bind_key(key, scope)))
            .try_collect()?;
        outline.group_by = grouped.iter().map(ToString::to_string).collect();

        let mut aggregates = Vec::new();
        for item in &items {
            if let Expr::Function(call) = item.expression {
                let aggregate = Aggregate::bind(call, item.name(), scope);
                let aggregate = scope.locate(item.expression, aggregate)?;
                outline
                    .aggregates
                    .push((aggregate.function, argument_text(call)));
                aggregates.push(aggregate);
            } else {
                let key = key_position(item.expression, &grouped, scope);
                let key = scope.locate(item.expression, key)?;
                keys[key].name = item.name();
            }
        }
        if aggregates.is_empty() {
            return Err(SqlCause::NoAggregate.into());
        }
        Ok(Self { keys, aggregates })
    }
}

/// One entry of the SELECT list.
struct Item<'a> {
    expression: &'a Expr,
    alias: Option<&'a str>,
}

impl<'a> Item<'a> {
    fn new(item: &'a SelectItem) -> Result<Self> {
        match item {
            SelectItem::UnnamedExpr(expression) => Ok(Self {
                expression: unbracketed(expression),
                alias: None,
            }),
            SelectItem::ExprWithAlias { expr, alias } => Ok(Self {
                expression: unbracketed(expr),
                alias: Some(&alias.value),
            }),
            _ => {
                let item = item.to_string();
                Err(SqlCause::UnsupportedSelectItem { item }.into())
            }
        }
    }

    fn name(&self) -> String {
        self.alias
            .map_or_else(|| heading(self.expression), str::to_owned)
    }
}

fn unbracketed(expression: &Expr) -> &Expr {
    match expression {
        Expr::Nested(inner) => unbracketed(inner),
        _ => expression,
    }
}

fn heading(expression: &Expr) -> String {
    match expression {
        Expr::Identifier(name) => name.value.clone(),
        _ => expression.to_string(),
    }
}

/// What a key of GROUP BY stands for. It may name an entry of the SELECT list by its number, or by
/// its alias if no column has that name.
fn key_expression<'a>(key: &'a Expr, items: &[Item<'a>], scope: &Scope) -> Result<&'a Expr> {
    let is_column = |name: &str| {
        scope
            .tables
            .iter()
            .any(|entry| entry.table.find(name).is_some())
    };
    match key {
        Expr::Value(constant) if let ast::Value::Number(digits, _) = &constant.value => {
            item_by_number(digits, items)
        }
        Expr::Identifier(name) if !is_column(&name.value) => {
            let is_meant = |alias| same_name(alias, &name.value);
            let item = items.iter().find(|item| item.alias.is_some_and(is_meant));
            Ok(item.map_or(key, |item| item.expression))
        }
        _ => Ok(unbracketed(key)),
    }
}

/// Entries count from 1.
fn item_by_number<'a>(digits: &str, items: &[Item<'a>]) -> Result<&'a Expr> {
    match digits.parse::<usize>() {
        Ok(number) if (1..=items.len()).contains(&number) => Ok(items[number - 1].expression),
        _ => {
            let number = digits.to_owned();
            Err(SqlCause::NoSuchSelectItem { number }.into())
        }
    }
}

fn bind_key(expression: &Expr, scope: &Scope) -> Result<GroupKey> {
    let value = scope.scalar(expression)?;
    let [table] = value.tables()[..] else {
        let expression = expression.to_string();
        return Err(SqlCause::KeyNotOfOneTable { expression }.into());
    };
    Ok(GroupKey {
        name: heading(expression),
        table,
        value,
    })
}

/// Which of the `grouped` expressions an entry of the SELECT list repeats.
fn key_position(expression: &Expr, grouped: &[&Expr], scope: &Scope) -> Result<usize> {
    let text = excerpt(expression);
    if let Err(error) = scope.scalar(expression) {
        let is_aggregate = |word: &String| Function::named(word).is_some();
        if !words(&text).iter().any(is_aggregate) {
            return Err(error);
        }
        let nested = SqlError::from(SqlCause::NestedAggregate { expression: text });
        return Err(nested.or_at(|| error.position()));
    }
    let column = scope.resolve(expression)?;
    let printed = expression.to_string();
    let position = grouped.iter().position(|&key| match column {
        Some(_) => scope.resolve(key).ok() == Some(column),
        // The parser prints equal expressions alike. `==` would compile a comparison for all of SQL.
        None => key.to_string() == printed,
    });
    position.ok_or_else(|| SqlCause::NotGrouped { expression: text }.into())
}
