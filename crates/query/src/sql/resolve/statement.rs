//! The outermost SELECT, whose clauses may refer to its list by a number or an alias.

use itertools::Itertools;

use super::flatten::{Flattener, OuterJoin};
use super::names::Names;
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError};
use crate::sql::scope::Scope;
use crate::sql::syntax::{Select, SortTerm, refuse_aggregates};
use crate::sql::term::{Form, Term};
use crate::table::{Table, same_name};

/// A flat query, in which no name is left.
pub struct Resolved<'a> {
    pub scope: Scope<'a>,
    /// What each table of FROM is called among those that were given.
    pub table_names: Vec<&'a str>,
    pub outer_joins: Vec<OuterJoin<'a>>,
    /// Those of inner joins and of WHERE.
    pub conditions: Vec<Term<'a>>,
    pub selected: Vec<Named<'a>>,
    pub keys: Vec<Named<'a>>,
    pub having: Option<Term<'a>>,
    pub order_by: Vec<SortTerm<'a>>,
    pub beyond_outline: Option<&'static str>,
}

/// A term with the heading of its column.
#[derive(Clone)]
pub struct Named<'a> {
    pub heading: String,
    pub term: Term<'a>,
}

impl<'a> Resolved<'a> {
    pub fn new(select: &Select<'a>, catalog: &'a [(&'a str, &'a Table)]) -> Result<Self> {
        let mut flat = Flattener::new(catalog);
        let mut names = Names::default();
        let mut conditions = Vec::new();
        let columns = flat.select(select, &mut names, &mut conditions)?;
        let entries = select.entries().zip_eq(&columns);
        let selected = entries.map(|(entry, (_, term))| Named {
            heading: entry.heading(),
            term: term.clone(),
        });
        let selected = selected.collect_vec();

        let mut keys = Vec::new();
        for entry in &select.group_by {
            let term = match (
                numbered(&entry.term, &selected, "GROUP BY")?,
                &entry.term.form,
            ) {
                (Some(term), _) => term,
                (None, Form::Name(parts)) => names.meaning(parts, entry.term.written)?,
                (None, _) => flat.term(&entry.term, &names, &[])?,
            };
            refuse_aggregates(&term, "GROUP BY")?;
            let heading = entry.heading();
            keys.push(Named { heading, term });
        }
        if !select.aggregates() {
            // SELECT DISTINCT.
            keys = selected.clone();
        }

        // In a group, a column that is no key has no value, so an alias of its name is meant.
        let is_key = |name: &str, term: &Term<'a>| {
            let columns = names.all_columns_named(name, term.written);
            (columns.iter()).any(|(_, column)| keys.iter().any(|key| key.term == *column))
        };
        let aliases = names.aliases.iter();
        let preferred = aliases.filter(|(name, term)| !is_key(name, term));
        let preferred = preferred.cloned().collect_vec();
        let having = select.having.as_ref();
        let having = having
            .map(|it| flat.term(it, &names, &preferred))
            .transpose()?;

        let mut order_by = Vec::new();
        for sort in &select.order_by {
            let by_name = || match sort.term.form {
                Form::Name([name]) => output_named(&name.value, &names, &columns),
                _ => None,
            };
            let by_number = numbered(&sort.term, &selected, "ORDER BY")?;
            let term = match by_number.or_else(by_name) {
                Some(term) => term,
                None => {
                    let needed = aliases_needed(&sort.term, &preferred, &names, &keys);
                    flat.term(&sort.term, &names, &needed)?
                }
            };
            order_by.push(SortTerm { term, ..*sort });
        }
        Ok(Self {
            scope: flat.scope,
            table_names: flat.table_names,
            outer_joins: flat.outer_joins,
            beyond_outline: flat.beyond_outline,
            conditions,
            selected,
            keys,
            having,
            order_by,
        })
    }
}

/// The entry of the SELECT list with this alias, or else the only one with this column's name.
fn output_named<'a>(
    name: &str,
    names: &Names<'_, 'a>,
    columns: &[(String, Term<'a>)],
) -> Option<Term<'a>> {
    let alike = columns.iter().filter(|(known, _)| same_name(known, name));
    let only = || alike.map(|(_, term)| term).all_equal_value().ok();
    names.alias(name).or_else(only).cloned()
}

/// Those `aliases` whose name `term` uses where a column would have no value. So with
/// `SELECT 10 - k AS k … GROUP BY 10 - k`, the `k` of `ORDER BY 10 - k` is still the column.
fn aliases_needed<'a>(
    term: &Term<'a>,
    aliases: &[(&'a str, Term<'a>)],
    names: &Names<'_, 'a>,
    keys: &[Named<'a>],
) -> Vec<(&'a str, Term<'a>)> {
    let Ok(on_columns) = names.resolve(term) else {
        return aliases.to_vec();
    };
    let has_value = |part: &Term<'a>| {
        matches!(part.form, Form::Aggregate(_)) || keys.iter().any(|key| key.term == *part)
    };
    let is_needed = |name: &str| {
        let columns = names.all_columns_named(name, term.written);
        let is_its_column = |part: &Term<'a>| columns.iter().any(|(_, column)| column == part);
        let mut parts = on_columns.outermost(|part| has_value(part) || is_its_column(part));
        !parts.all(has_value)
    };
    let needed = aliases.iter().filter(|(name, _)| is_needed(name));
    needed.cloned().collect()
}

/// The entry of the SELECT list that `term` gives the number of, if it is a number. They count from 1.
fn numbered<'a>(
    term: &Term<'a>,
    selected: &[Named<'a>],
    clause: &'static str,
) -> Result<Option<Term<'a>>> {
    let position = match term.form {
        Form::Selected(position) => Some(position),
        Form::Number(digits) => digits.parse().ok().and_then(|it: usize| it.checked_sub(1)),
        _ => return Ok(None),
    };
    match position.and_then(|position| selected.get(position)) {
        Some(entry) => Ok(Some(entry.term.clone())),
        None => {
            let number = term.to_string();
            let cause = SqlCause::NoSuchSelectItem { clause, number };
            Err(SqlError::at(term.written, cause))
        }
    }
}
