//! Refuses, by name, every clause that a query cannot have.
//!
//! The patterns list every field, so a clause that a later parser adds cannot be ignored.

use sqlparser::ast::{Distinct, Expr, GroupByExpr, Query, Select};

use super::Reader;
use crate::sql::error::Result;
use crate::sql::term::Written;

/// Whether a construct is there, the keyword that it starts with, its name, and a rewrite.
pub(super) type Construct<'a> = (bool, &'a str, &'a str, &'a str);

const LEAVE_OUT: &str = "Leave it out";

impl Reader<'_> {
    /// Fails on the first of the constructs that `part` has.
    pub(super) fn refuse_any(&self, part: &dyn Written, constructs: &[Construct]) -> Result<()> {
        match constructs.iter().find(|construct| construct.0) {
            Some(&(_, keyword, name, advice)) => Err(self.refusal_at(keyword, part, name, advice)),
            None => Ok(()),
        }
    }

    pub(super) fn check_query(&self, query: &Query) -> Result<()> {
        let Query {
            with,
            fetch,
            locks,
            for_clause,
            settings,
            format_clause,
            pipe_operators,
            body: _,
            order_by: _,
            limit_clause: _,
        } = query;
        let is_recursive = with.as_ref().is_some_and(|with| with.recursive);
        let (with_ties, percent) = fetch
            .as_ref()
            .map_or((false, false), |it| (it.with_ties, it.percent));
        #[rustfmt::skip]
        let constructs = [
            (is_recursive, "RECURSIVE", "WITH RECURSIVE", ""),
            (with_ties, "FETCH", "FETCH … WITH TIES", ""),
            (percent, "FETCH", "FETCH … PERCENT", "Give a number of rows"),
            (!locks.is_empty() || for_clause.is_some(), "FOR", "FOR", LEAVE_OUT),
            (settings.is_some(), "SETTINGS", "SETTINGS", LEAVE_OUT),
            (format_clause.is_some(), "FORMAT", "FORMAT", LEAVE_OUT),
            (!pipe_operators.is_empty(), "", "a pipe operator", "Write the clauses of one SELECT"),
        ];
        self.refuse_any(query, &constructs)
    }

    pub(super) fn check_select(&self, select: &Select) -> Result<()> {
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
            named_window,
            qualify,
            value_table_mode,
            group_by,
            having: _,
            select_token: _,
            top_before_distinct: _,
            projection: _,
            selection: _,
            window_before_qualify: _,
            flavor: _,
        } = select;
        let has_hint = !optimizer_hints.is_empty() || select_modifiers.is_some();
        let (with_ties, percent) = top
            .as_ref()
            .map_or((false, false), |it| (it.with_ties, it.percent));
        #[rustfmt::skip]
        let constructs = [
            (matches!(distinct, Some(Distinct::On(_))), "DISTINCT", "DISTINCT ON", ""),
            (has_hint, "SELECT", "a hint", LEAVE_OUT),
            (with_ties, "TOP", "TOP … WITH TIES", ""),
            (percent, "TOP", "TOP … PERCENT", "Give a number of rows"),
            (exclude.is_some(), "EXCLUDE", "EXCLUDE", "Name the columns to keep"),
            (into.is_some(), "INTO", "INTO", LEAVE_OUT),
            (!lateral_views.is_empty(), "LATERAL", "LATERAL VIEW", ""),
            (prewhere.is_some(), "PREWHERE", "PREWHERE", "Write WHERE"),
            (!connect_by.is_empty(), "CONNECT", "CONNECT BY", ""),
            (!cluster_by.is_empty(), "CLUSTER", "CLUSTER BY", "Write ORDER BY"),
            (!distribute_by.is_empty(), "DISTRIBUTE", "DISTRIBUTE BY", LEAVE_OUT),
            (!sort_by.is_empty(), "SORT", "SORT BY", "Write ORDER BY"),
            (!named_window.is_empty(), "WINDOW", "WINDOW", ""),
            (qualify.is_some(), "QUALIFY", "QUALIFY", ""),
            (value_table_mode.is_some(), "AS", "SELECT AS", ""),
            (from.is_empty(), "SELECT", "a query without FROM", ""),
            (has_subtotals(group_by), "GROUP", "ROLLUP, CUBE or GROUPING SETS", "Run a query for each list of keys"),
        ];
        self.refuse_any(select, &constructs)
    }
}

fn has_subtotals(group_by: &GroupByExpr) -> bool {
    let totals =
        |key: &Expr| matches!(key, Expr::Rollup(_) | Expr::Cube(_) | Expr::GroupingSets(_));
    match group_by {
        GroupByExpr::All(modifiers) => !modifiers.is_empty(),
        GroupByExpr::Expressions(keys, modifiers) => {
            !modifiers.is_empty() || keys.iter().any(totals)
        }
    }
}
