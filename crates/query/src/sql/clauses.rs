//! Accepts SELECT … FROM … WHERE … GROUP BY, and refuses every other clause by name.
//!
//! The patterns list every field, so a clause that a later parser adds cannot be ignored.

use sqlparser::ast::{Distinct, Expr, GroupByExpr, Query, Select, SetExpr, Statement};

use super::cause::SqlCause;
use super::error::Result;

/// Fails on the first construct that is present.
pub(super) fn refuse_any(constructs: &[(&str, bool)]) -> Result<()> {
    match constructs.iter().find(|(_, present)| *present) {
        Some(&(clause, _)) => {
            let clause = clause.to_owned();
            Err(SqlCause::UnsupportedClause { clause }.into())
        }
        None => Ok(()),
    }
}

pub(super) fn plain_select(statement: &Statement) -> Result<&Select> {
    let Statement::Query(query) = statement else {
        let text = statement.to_string();
        let keyword = text.split(' ').next().unwrap_or_default().to_owned();
        return Err(SqlCause::UnsupportedStatement { keyword }.into());
    };
    select_of(query)
}

fn select_of(query: &Query) -> Result<&Select> {
    let Query {
        with,
        body,
        order_by,
        limit_clause,
        fetch,
        locks,
        for_clause,
        settings,
        format_clause,
        pipe_operators,
    } = query;
    refuse_any(&[
        ("WITH (a subquery)", with.is_some()),
        (
            "ORDER BY (groups come sorted by their keys)",
            order_by.is_some(),
        ),
        ("LIMIT or OFFSET", limit_clause.is_some()),
        ("FETCH", fetch.is_some()),
        ("FOR", !locks.is_empty() || for_clause.is_some()),
        ("SETTINGS", settings.is_some()),
        ("FORMAT", format_clause.is_some()),
        ("a pipe operator", !pipe_operators.is_empty()),
    ])?;
    match &**body {
        SetExpr::Select(select) => check_clauses(select).map(|()| &**select),
        SetExpr::Query(inner) => select_of(inner),
        SetExpr::SetOperation { op, .. } => {
            let operator = op.to_string();
            Err(SqlCause::UnsupportedSetOperation { operator }.into())
        }
        _ => Err(SqlCause::NotSelect.into()),
    }
}

fn check_clauses(select: &Select) -> Result<()> {
    let Select {
        optimizer_hints,
        distinct,
        select_modifiers,
        top,
        exclude,
        into,
        from,
        lateral_views,
        prewhere,
        connect_by,
        cluster_by,
        distribute_by,
        sort_by,
        having,
        named_window,
        qualify,
        value_table_mode,
        select_token: _,
        top_before_distinct: _,
        projection: _,
        selection: _,
        group_by: _,
        window_before_qualify: _,
        flavor: _,
    } = select;
    refuse_any(&[
        (
            "DISTINCT",
            distinct
                .as_ref()
                .is_some_and(|distinct| !matches!(distinct, Distinct::All)),
        ),
        ("HAVING", having.is_some()),
        (
            "a hint",
            !optimizer_hints.is_empty() || select_modifiers.is_some(),
        ),
        ("TOP", top.is_some()),
        ("EXCLUDE", exclude.is_some()),
        ("INTO", into.is_some()),
        ("LATERAL VIEW", !lateral_views.is_empty()),
        ("PREWHERE", prewhere.is_some()),
        ("CONNECT BY", !connect_by.is_empty()),
        ("CLUSTER BY", !cluster_by.is_empty()),
        ("DISTRIBUTE BY", !distribute_by.is_empty()),
        ("SORT BY", !sort_by.is_empty()),
        ("WINDOW", !named_window.is_empty()),
        ("QUALIFY", qualify.is_some()),
        ("SELECT AS", value_table_mode.is_some()),
        ("a query without FROM", from.is_empty()),
    ])
}

pub(super) fn group_by(select: &Select) -> Result<&[Expr]> {
    let GroupByExpr::Expressions(keys, modifiers) = &select.group_by else {
        return Err(SqlCause::GroupByAll.into());
    };
    let totals =
        |key: &Expr| matches!(key, Expr::Rollup(_) | Expr::Cube(_) | Expr::GroupingSets(_));
    refuse_any(&[(
        "ROLLUP, CUBE or GROUPING SETS",
        !modifiers.is_empty() || keys.iter().any(totals),
    )])?;
    Ok(keys)
}
