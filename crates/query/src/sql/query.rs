//! A SELECT statement bound to its tables: what the join engine is asked.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use sqlparser::ast::{
    self, DuplicateTreatment, Expr, FunctionArg, FunctionArgExpr, FunctionArguments, SelectItem,
};

use super::clauses::{group_by, plain_select};
use super::expression::{Condition, Scalar};
use super::outline::{Outline, Parts};
use super::position::SqlError;
use super::scope::Scope;
use crate::error::{Result, error, fail};
use crate::table::{Kind, Table, Value, same_name};
use crate::text::shortened;

#[derive(Debug, Clone)]
pub struct Query {
    pub tables: Vec<Member>,
    /// The parts of ON, USING and WHERE that must all hold.
    pub conditions: Vec<Condition>,
    pub keys: Vec<GroupKey>,
    pub aggregates: Vec<Aggregate>,
    pub outline: Outline,
}

/// One table of FROM.
#[derive(Debug, Clone)]
pub struct Member {
    pub alias: String,
    pub rows: usize,
}

/// One expression of GROUP BY. It reads one table.
#[derive(Debug, Clone)]
pub struct GroupKey {
    pub name: String,
    pub table: usize,
    pub value: Scalar,
}

#[derive(Debug, Clone)]
pub struct Aggregate {
    pub name: String,
    pub function: Function,
    /// `COUNT(*)` counts the constant 1.
    pub argument: Scalar,
}

/// An aggregate function. Each skips NULL.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Function {
    /// The total of the values.
    Sum,
    /// The number of values.
    Count,
    /// The total divided by the number.
    Avg,
}

impl Aggregate {
    /// `COUNT(*)`.
    pub fn rows() -> Self {
        Self {
            name: String::new(),
            function: Function::Count,
            argument: Scalar::Constant(Value::Integer(1)),
        }
    }
}

impl Query {
    pub const MOST_TABLES: usize = 32;

    pub fn bind(sql: &str, tables: &[(&str, &Table)]) -> std::result::Result<Self, SqlError> {
        let statement =
            super::parse(sql, |parser| parser.parse_statement()).map_err(SqlError::of_parser)?;
        let mut scope = Scope::default();
        let bound =
            plain_select(&statement).and_then(|select| Self::of_select(select, tables, &mut scope));
        bound.map_err(|cause| SqlError {
            message: cause.0,
            place: scope.blamed.get(),
        })
    }

    /// The first of those with the most rows.
    pub fn largest_table(&self) -> usize {
        (0..self.tables.len())
            .rev()
            .max_by_key(|&table| self.tables[table].rows)
            .unwrap_or(0)
    }

    fn of_select<'a>(
        select: &ast::Select,
        tables: &[(&str, &'a Table)],
        scope: &mut Scope<'a>,
    ) -> Result<Self> {
        let mut parts = Parts::default();
        select
            .from
            .iter()
            .try_for_each(|item| scope.enter_joins(item, tables, &mut parts))?;
        select
            .selection
            .iter()
            .try_for_each(|condition| parts.require(condition, scope))?;
        let Parts {
            conditions,
            mut outline,
        } = parts;
        let items: Vec<Item> = select.projection.iter().map(Item::new).try_collect()?;
        let grouped: Vec<&Expr> = group_by(select)?
            .iter()
            .map(|key| scope.blaming(key, stands_for(key, &items, scope)))
            .try_collect()?;
        let mut keys: Vec<GroupKey> = grouped
            .iter()
            .map(|&key| scope.blaming(key, group_key(key, scope)))
            .try_collect()?;
        let mut aggregates = Vec::new();
        for item in &items {
            if let Expr::Function(call) = item.expression {
                let (aggregate, argument) =
                    scope.blaming(item.expression, aggregate(call, item.name(), scope))?;
                outline.aggregates.push((aggregate.function, argument));
                aggregates.push(aggregate);
            } else {
                let key = scope.blaming(
                    item.expression,
                    key_position(item.expression, &grouped, scope),
                )?;
                keys[key].name = item.name();
            }
        }
        if aggregates.is_empty() {
            fail!("the query has no aggregate. Select at least one SUM(…), COUNT(…) or AVG(…)");
        }
        let tables = scope.tables.iter().map(|(alias, table)| Member {
            alias: alias.clone(),
            rows: table.rows,
        });
        outline.group_by = grouped.iter().map(ToString::to_string).collect();
        let query = Self {
            tables: tables.collect(),
            conditions,
            keys,
            aggregates,
            outline,
        };
        query.require_connected().map(|()| query)
    }

    fn require_connected(&self) -> Result<()> {
        let links: Vec<[usize; 2]> = self
            .conditions
            .iter()
            .filter_map(|condition| Some(condition.as_join()?.map(|(table, _)| table)))
            .collect();
        let mut reached = vec![0];
        while let Some(link) = links
            .iter()
            .find(|[a, b]| reached.contains(a) != reached.contains(b))
        {
            reached.extend(link);
        }
        match (0..self.tables.len()).find(|table| !reached.contains(table)) {
            None => Ok(()),
            Some(apart) => {
                let (first, apart) = (&self.tables[0].alias, &self.tables[apart].alias);
                fail!(
                    "a cross product is not supported: no equality of columns joins `{apart}` to `{first}`. \
                     Add one, such as {first}.key = {apart}.key"
                )
            }
        }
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
            _ => fail!(
                "SELECT {item} is not supported. Select SUM, COUNT or AVG, and the columns of GROUP BY"
            ),
        }
    }

    fn name(&self) -> String {
        self.alias
            .map_or_else(|| heading(self.expression), str::to_owned)
    }
}

fn unbracketed(expression: &Expr) -> &Expr {
    if let Expr::Nested(inner) = expression {
        unbracketed(inner)
    } else {
        expression
    }
}

fn heading(expression: &Expr) -> String {
    if let Expr::Identifier(name) = expression {
        name.value.clone()
    } else {
        expression.to_string()
    }
}

/// GROUP BY may name an entry of the SELECT list by its number or its alias.
fn stands_for<'a>(key: &'a Expr, items: &[Item<'a>], scope: &Scope) -> Result<&'a Expr> {
    match key {
        Expr::Value(ast::ValueWithSpan {
            value: ast::Value::Number(digits, _),
            ..
        }) => {
            let item = digits
                .parse::<usize>()
                .ok()
                .and_then(|number| items.get(number.checked_sub(1)?));
            Ok(item
                .ok_or_else(|| error!("GROUP BY {digits}: the SELECT list has no such entry"))?
                .expression)
        }
        Expr::Identifier(name)
            if scope
                .tables
                .iter()
                .all(|(_, table)| table.find(&name.value).is_none()) =>
        {
            let item = items.iter().find(|item| {
                item.alias
                    .is_some_and(|alias| same_name(alias, &name.value))
            });
            Ok(item.map_or(key, |item| item.expression))
        }
        _ => Ok(unbracketed(key)),
    }
}

fn group_key(expression: &Expr, scope: &Scope) -> Result<GroupKey> {
    let value = scope.scalar(expression)?;
    match value.tables()[..] {
        [table] => Ok(GroupKey {
            name: heading(expression),
            table,
            value,
        }),
        _ => fail!(
            "GROUP BY `{expression}` is not supported. Each part must be computed from one table's columns"
        ),
    }
}

fn key_position(expression: &Expr, grouped: &[&Expr], scope: &Scope) -> Result<usize> {
    let text = shortened(&expression.to_string(), 80);
    if super::words(&text)
        .iter()
        .any(|word| function_named(word).is_some())
        && scope.scalar(expression).is_err()
    {
        fail!(
            "an expression around an aggregate is not supported: `{text}`. Move the arithmetic inside it"
        );
    }
    scope.scalar(expression)?;
    let place = scope.place(expression)?;
    let same =
        |key: &&Expr| *key == expression || (place.is_some() && scope.place(key) == Ok(place));
    grouped
        .iter()
        .position(same)
        .ok_or_else(|| error!("`{text}` must be in GROUP BY, or inside SUM, COUNT or AVG"))
}

fn function_named(name: &str) -> Option<Function> {
    match name.to_uppercase().as_str() {
        "SUM" => Some(Function::Sum),
        "COUNT" => Some(Function::Count),
        "AVG" => Some(Function::Avg),
        _ => None,
    }
}

/// Also gives the argument as SQL.
fn aggregate(call: &ast::Function, name: String, scope: &Scope) -> Result<(Aggregate, String)> {
    let called = call.name.to_string().to_uppercase();
    let Some(function) = function_named(&called) else {
        let reason = if ["MIN", "MAX"].contains(&called.as_str()) {
            ", since no sample can bound it"
        } else {
            ""
        };
        fail!("the function {called} is not supported{reason}. Use SUM, COUNT or AVG");
    };
    let FunctionArguments::List(list) = &call.args else {
        fail!("a subquery is not supported in `{call}`")
    };
    super::clauses::refuse_any(&[
        (
            "DISTINCT",
            list.duplicate_treatment == Some(DuplicateTreatment::Distinct),
        ),
        ("FILTER", call.filter.is_some()),
        ("a window (OVER)", call.over.is_some()),
        ("WITHIN GROUP", !call.within_group.is_empty()),
        (
            "IGNORE NULLS or RESPECT NULLS",
            call.null_treatment.is_some(),
        ),
        (
            "a clause inside an aggregate",
            !list.clauses.is_empty() || call.parameters != FunctionArguments::None,
        ),
    ])?;
    let argument = match (&list.args[..], function) {
        ([FunctionArg::Unnamed(FunctionArgExpr::Wildcard)], Function::Count) => {
            Aggregate::rows().argument
        }
        ([FunctionArg::Unnamed(FunctionArgExpr::Expr(argument))], Function::Count) => {
            scope.scalar(argument)?
        }
        ([FunctionArg::Unnamed(FunctionArgExpr::Expr(argument))], _) => {
            scope.scalar_as(argument, Kind::Number)?
        }
        _ => fail!(
            "`{}` needs one argument, as in {called}(price)",
            shortened(&call.to_string(), 80)
        ),
    };
    let written = Some(list.args[0].to_string()).filter(|written| written != "*");
    Ok((
        Aggregate {
            name,
            function,
            argument,
        },
        written.unwrap_or_else(|| "1".to_owned()),
    ))
}
