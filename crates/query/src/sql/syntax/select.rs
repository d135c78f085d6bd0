//! One SELECT, with its clauses.

use std::rc::Rc;

use itertools::Itertools;
use sqlparser::ast::{
    self, Distinct, Expr, GroupByExpr, LimitClause, OrderByKind, OrderByOptions, OrderBySort,
    SelectItem, SelectItemQualifiedWildcardKind, SetExpr, TopQuantity,
};

use super::source::bare_name;
use super::{Reader, Source, refusal, refuse_aggregates};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError, excerpt};
use crate::sql::term::{Comparison, Form, Term, Written};

/// A SELECT whose names are not resolved yet.
#[derive(Clone)]
pub struct Select<'a> {
    pub written: &'a ast::Select,
    pub is_distinct: bool,
    pub items: Vec<Item<'a>>,
    pub from: Vec<Source<'a>>,
    pub condition: Option<Term<'a>>,
    pub group_by: Vec<Entry<'a>>,
    pub having: Option<Term<'a>>,
    pub order_by: Vec<SortTerm<'a>>,
    pub offset: usize,
    pub limit: Option<usize>,
    /// How many tables FROM has once it is flattened.
    pub table_count: usize,
}

#[derive(Clone)]
pub enum Item<'a> {
    Entry(Entry<'a>),
    /// `*`, or `table.*`.
    Everything {
        table: Option<&'a str>,
        written: &'a SelectItem,
    },
}

/// An expression of the SELECT list or of GROUP BY.
#[derive(Clone)]
pub struct Entry<'a> {
    pub term: Term<'a>,
    pub alias: Option<&'a str>,
}

#[derive(Clone)]
pub struct SortTerm<'a> {
    pub term: Term<'a>,
    pub is_descending: bool,
    pub has_nulls_first: bool,
}

impl Entry<'_> {
    /// What its column is called in the result.
    pub fn heading(&self) -> String {
        match (self.alias, &self.term.form) {
            (Some(alias), _) => alias.to_owned(),
            (None, Form::Name([name])) => name.value.clone(),
            _ => self.term.to_string(),
        }
    }
}

impl<'a> Select<'a> {
    /// Without `*`.
    pub fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.items.iter().filter_map(|item| match item {
            Item::Entry(entry) => Some(entry),
            Item::Everything { .. } => None,
        })
    }

    /// Whether its rows are groups.
    pub fn aggregates(&self) -> bool {
        let selected = self.entries().map(|entry| &entry.term);
        let mut terms = selected.chain(self.order_by.iter().map(|it| &it.term));
        !self.group_by.is_empty() || self.having.is_some() || terms.any(Term::has_aggregate)
    }

    pub(super) fn check_as_outermost(&self) -> Result<()> {
        for item in &self.items {
            if let Item::Everything { written, .. } = item {
                let advice = "Select aggregates, and name the columns to group by";
                return Err(refusal(*written, format!("SELECT {written}"), advice));
            }
        }
        if !self.aggregates() && !self.is_distinct {
            return Err(SqlError::at(self.written, SqlCause::NoAggregate));
        }
        self.refuse_plain_product()
    }

    /// Which tables an equality joins is known only from their columns. But there must be one.
    fn refuse_plain_product(&self) -> Result<()> {
        let tables = self.from.iter().map(Source::product_aliases);
        let Some(tables) = tables.collect::<Option<Vec<_>>>() else {
            return Ok(());
        };
        let is_name = |term: &Term| matches!(term.form, Form::Name(_));
        let may_join = |term: &Term| {
            let has_name = |side: &Term| side.outermost(is_name).next().is_some();
            term.form == Form::Compare(Comparison::Equal) && term.operands.iter().all(has_name)
        };
        let mut conditions = self.from.iter().flat_map(Source::conditions);
        let has_equality = |term: &Term| term.outermost(may_join).next().is_some();
        let is_joined = conditions.any(has_equality) || self.condition.iter().any(has_equality);
        match tables.concat()[..] {
            // A repeated alias has an error of its own.
            [(first, _), (unjoined, written), ..] if !is_joined && first != unjoined => {
                let (first, unjoined) = (first.to_owned(), unjoined.to_owned());
                let cause = SqlCause::CrossProduct { first, unjoined };
                Err(SqlError::at(written, cause))
            }
            _ => Ok(()),
        }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn query(&mut self, query: &'a ast::Query) -> Result<Select<'a>> {
        self.check_query(query)?;
        let outer_queries = self.named_queries.len();
        for named in query.with.iter().flat_map(|with| &with.cte_tables) {
            let select = self.derived_table(&named.query, Some(&named.alias))?;
            let name = &named.alias.name.value;
            self.named_queries.push((name, Rc::new(select)));
        }
        let mut select = match &*query.body {
            SetExpr::Select(select) => self.select(select)?,
            SetExpr::Query(inner) => self.query(inner)?,
            SetExpr::SetOperation { op, left, .. } => {
                let keyword = op.to_string();
                let advice = "Run each query on its own";
                return Err(self.refusal_at(&keyword, &**left, &keyword, advice));
            }
            other => {
                let construct = format!("`{}`", excerpt(other));
                return Err(refusal(other, construct, "Write a SELECT query"));
            }
        };
        self.add_order_and_limit(query, &mut select)?;
        self.named_queries.truncate(outer_queries);
        Ok(select)
    }

    fn select(&mut self, select: &'a ast::Select) -> Result<Select<'a>> {
        self.check_select(select)?;
        let items = select.projection.iter().map(|item| self.item(item));
        let items = items.try_collect()?;
        let from = select.from.iter().map(|item| self.source(item));
        let from: Vec<Source> = from.try_collect()?;
        let mut read = Select {
            written: select,
            is_distinct: matches!(select.distinct, Some(Distinct::Distinct)),
            items,
            table_count: Source::count_tables(&from, select)?,
            from,
            condition: self.optional_term(select.selection.as_ref())?,
            group_by: Vec::new(),
            having: self.optional_term(select.having.as_ref())?,
            order_by: Vec::new(),
            offset: 0,
            limit: match select.top.as_ref().and_then(|top| top.quantity.as_ref()) {
                Some(TopQuantity::Constant(rows)) => Some(*rows as usize),
                Some(TopQuantity::Expr(rows)) => Some(row_count(rows, "TOP")?),
                None => None,
            },
        };
        if let Some(condition) = &read.condition {
            refuse_aggregates(condition, "WHERE")?;
        }
        read.group_by = match &select.group_by {
            GroupByExpr::All(_) => positions(&read, is_implied_key),
            GroupByExpr::Expressions(keys, _) => {
                let entry = |key| self.term(key).map(|term| Entry { term, alias: None });
                keys.iter().map(entry).try_collect()?
            }
        };
        Ok(read)
    }

    fn item(&mut self, item: &'a SelectItem) -> Result<Item<'a>> {
        let mut entry = |expression, alias| {
            let term = self.term(expression)?;
            Ok(Item::Entry(Entry { term, alias }))
        };
        let everything = |table| Item::Everything {
            table,
            written: item,
        };
        // EXCEPT, RENAME and the like all show when the item is printed.
        let is_plain = || item.to_string().ends_with('*');
        match item {
            SelectItem::UnnamedExpr(expression) => entry(expression, None),
            SelectItem::ExprWithAlias { expr, alias } => entry(expr, Some(&alias.value)),
            SelectItem::Wildcard(_) if is_plain() => Ok(everything(None)),
            SelectItem::QualifiedWildcard(SelectItemQualifiedWildcardKind::ObjectName(name), _)
                if is_plain()
                    && let Some(table) = bare_name(name) =>
            {
                Ok(everything(Some(&table.value)))
            }
            _ => {
                let construct = format!("SELECT {}", excerpt(item));
                Err(refusal(item, construct, "Name each column"))
            }
        }
    }

    fn add_order_and_limit(&mut self, query: &'a ast::Query, to: &mut Select<'a>) -> Result<()> {
        let has_clauses =
            query.order_by.is_some() || query.limit_clause.is_some() || query.fetch.is_some();
        let is_in_brackets = matches!(*query.body, SetExpr::Query(_));
        let is_cut_already = to.offset > 0 || to.limit.is_some();
        let cuts = query.limit_clause.is_some() || query.fetch.is_some();
        if is_cut_already && (cuts || has_clauses && is_in_brackets) {
            let construct = "ordering or limiting a query that is limited already";
            return Err(refusal(query, construct, ""));
        }
        if let Some(order) = &query.order_by {
            to.order_by = self.sort_terms(order, to)?;
        }
        let (limit, offset) = match &query.limit_clause {
            Some(LimitClause::LimitOffset { limit_by, .. }) if !limit_by.is_empty() => {
                return Err(refusal(&limit_by[0], "LIMIT … BY", ""));
            }
            Some(LimitClause::LimitOffset { limit, offset, .. }) => {
                (limit.as_ref(), offset.as_ref().map(|it| &it.value))
            }
            Some(LimitClause::OffsetCommaLimit { offset, limit }) => (Some(limit), Some(offset)),
            None => (None, None),
        };
        if let Some(rows) = offset {
            to.offset = row_count(rows, "OFFSET")?;
        }
        to.limit = match (limit, query.fetch.as_ref().map(|it| &it.quantity)) {
            (Some(rows), Some(_)) => return Err(refusal(rows, "LIMIT with FETCH", "Keep one")),
            (Some(rows), None) => Some(row_count(rows, "LIMIT")?),
            (None, Some(Some(rows))) => Some(row_count(rows, "FETCH")?),
            (None, Some(None)) => Some(1),
            (None, None) => to.limit,
        };
        Ok(())
    }

    fn sort_terms(
        &mut self,
        order: &'a ast::OrderBy,
        of: &Select<'a>,
    ) -> Result<Vec<SortTerm<'a>>> {
        let sort_term = |term: Term<'a>, options: &OrderByOptions| match options.sort {
            Some(OrderBySort::Using(_)) => Err(refusal(
                term.written,
                "ORDER BY … USING",
                "Write ASC or DESC",
            )),
            _ => Ok(SortTerm {
                term,
                is_descending: matches!(options.sort, Some(OrderBySort::Desc)),
                has_nulls_first: options.nulls_first == Some(true),
            }),
        };
        let of_all = |options| {
            let all = positions(of, |_| true).into_iter();
            all.map(|it| sort_term(it.term, options)).try_collect()
        };
        let keys = match &order.kind {
            OrderByKind::All(options) => return of_all(options),
            OrderByKind::Expressions(keys) => keys,
        };
        // The parser takes ALL for a column.
        if let [only] = &keys[..]
            && only.expr.to_string().eq_ignore_ascii_case("ALL")
        {
            return of_all(&only.options);
        }
        if order.interpolate.is_some() || keys.iter().any(|key| key.with_fill.is_some()) {
            return Err(refusal(order, "ORDER BY … WITH FILL", ""));
        }
        let of_key = |key: &'a ast::OrderByExpr| sort_term(self.term(&key.expr)?, &key.options);
        keys.iter().map(of_key).try_collect()
    }
}

/// Terms that stand for the entries of the SELECT list that are `wanted`, as their numbers would.
fn positions<'a>(select: &Select<'a>, wanted: impl Fn(&Term) -> bool) -> Vec<Entry<'a>> {
    let numbered = select.entries().enumerate();
    let reference = |(position, entry): (usize, &Entry<'a>)| {
        let written: &dyn Written = entry.term.written;
        wanted(&entry.term).then(|| Entry {
            term: Term::leaf(Form::Selected(position), written),
            alias: None,
        })
    };
    numbered.filter_map(reference).collect()
}

/// Whether `GROUP BY ALL` groups by this entry. A constant key would drop the row of an empty total.
fn is_implied_key(term: &Term) -> bool {
    let varies = |part: &Term| matches!(part.form, Form::Name(_) | Form::Subquery(_));
    !term.has_aggregate() && term.outermost(varies).next().is_some()
}

fn row_count(rows: &Expr, clause: &'static str) -> Result<usize> {
    match rows {
        Expr::Nested(inner) => row_count(inner, clause),
        _ => rows.to_string().parse().map_err(|_| {
            let found = excerpt(rows);
            SqlError::at(rows, SqlCause::NotARowCount { clause, found })
        }),
    }
}
