//! Brings the tables of FROM into scope, those of derived tables and subqueries too, and collects
//! the conditions on them.

use std::ops::Range;

use recursive::recursive;
use sqlparser::ast::Ident;
use sqlparser::ast::TableFactor;

use super::names::{Columns, Names, Relation};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError, located};
use crate::sql::scope::Scope;
use crate::sql::syntax::{Constraint, Entry, Item, Join, Select, Source, refuse_aggregates};
use crate::sql::term::{Comparison, Form, Term, Written};
use crate::table::{Table, same_name};

/// A LEFT JOIN of one table to those before it.
pub struct OuterJoin<'a> {
    pub table: usize,
    /// All must hold for a row to match.
    pub conditions: Vec<Term<'a>>,
    pub written: &'a dyn Written,
}

pub(super) struct Flattener<'a> {
    /// The tables that were given, each with its name.
    catalog: &'a [(&'a str, &'a Table)],
    pub scope: Scope<'a>,
    /// The name in the catalog of each table of FROM.
    pub table_names: Vec<&'a str>,
    /// From the innermost.
    pub outer_joins: Vec<OuterJoin<'a>>,
    /// The first construct whose names an [`Outline`](crate::sql::Outline) cannot pass on.
    pub beyond_outline: Option<&'static str>,
    is_in_subquery: bool,
}

/// Entries of the SELECT list whose aliases come before columns, outside aggregates.
pub(super) type Preferred<'p, 'a> = &'p [(&'a str, Term<'a>)];

impl<'a> Flattener<'a> {
    pub fn new(catalog: &'a [(&'a str, &'a Table)]) -> Self {
        Self {
            catalog,
            scope: Scope::default(),
            table_names: Vec::new(),
            outer_joins: Vec::new(),
            beyond_outline: None,
            is_in_subquery: false,
        }
    }

    /// Resolves FROM, the SELECT list and WHERE, and returns the list's columns. `names` gets the
    /// relations and the aliases, and `conditions` all that a row must meet.
    pub fn select(
        &mut self,
        select: &Select<'a>,
        names: &mut Names<'_, 'a>,
        conditions: &mut Vec<Term<'a>>,
    ) -> Result<Vec<(String, Term<'a>)>> {
        for source in &select.from {
            self.source(source, names, conditions)?;
        }
        let mut columns = Vec::new();
        for item in &select.items {
            match item {
                Item::Everything { table, written } => {
                    columns.extend(names.everything(*table, *written)?);
                }
                Item::Entry(entry) => {
                    let term = self.term(&entry.term, names, &[])?;
                    names
                        .aliases
                        .extend(entry.alias.map(|it| (it, term.clone())));
                    columns.push((column_name(entry), term));
                }
            }
        }
        if let Some(condition) = &select.condition {
            let condition = self.term(condition, names, &[])?;
            refuse_aggregates(&condition, "WHERE")?;
            conditions.push(condition);
        }
        Ok(columns)
    }

    #[recursive]
    pub fn term(
        &mut self,
        term: &Term<'a>,
        names: &Names<'_, 'a>,
        preferred: Preferred<'_, 'a>,
    ) -> Result<Term<'a>> {
        match &term.form {
            Form::Name([name])
                if let Some((_, entry)) =
                    (preferred.iter()).find(|(alias, _)| same_name(alias, &name.value)) =>
            {
                Ok(entry.clone())
            }
            Form::Name(parts) => {
                if matches!(parts, [name] if names.is_alias(name, term.written)) {
                    self.note("an alias inside an expression");
                }
                names.meaning(parts, term.written)
            }
            Form::Aggregate(_) => {
                let aggregate = term.map(|argument| self.term(argument, names, &[]))?;
                refuse_aggregates(&aggregate.operands[0], "another aggregate")?;
                Ok(aggregate)
            }
            Form::Subquery(select) => {
                let sought = term.operands.first();
                let sought = sought
                    .map(|it| self.term(it, names, preferred))
                    .transpose()?;
                self.subquery(&select.0, sought, names, term.written)
            }
            _ => term.map(|operand| self.term(operand, names, preferred)),
        }
    }

    pub fn note(&mut self, construct: &'static str) {
        self.beyond_outline.get_or_insert(construct);
    }

    fn subquery(
        &mut self,
        select: &Select<'a>,
        sought: Option<Term<'a>>,
        outer: &Names<'_, 'a>,
        written: &'a dyn Written,
    ) -> Result<Term<'a>> {
        self.note("a subquery");
        let table = self.scope.next_position(true);
        let mut names = Names {
            outer: Some(outer),
            ..Names::default()
        };
        let mut conditions = Vec::new();
        let was_in_subquery = std::mem::replace(&mut self.is_in_subquery, true);
        let mut columns = self.select(select, &mut names, &mut conditions)?;
        self.is_in_subquery = was_in_subquery;
        let Some(sought) = sought else {
            return Term::new(Form::Exists { table }, conditions, written);
        };
        let (_, offered) = columns.swap_remove(0);
        let operands = [vec![sought, offered], conditions].concat();
        Term::new(Form::In { table }, operands, written)
    }

    fn source(
        &mut self,
        source: &Source<'a>,
        names: &mut Names<'_, 'a>,
        conditions: &mut Vec<Term<'a>>,
    ) -> Result<()> {
        let (alias, columns, written, origin) = match *source {
            Source::Table {
                position,
                alias,
                written,
            } => {
                let (name, table) = self.catalog[position];
                let in_scope = self.scope.next_position(self.is_in_subquery);
                located(written, self.scope.add(alias, table, self.is_in_subquery))?;
                if !self.is_in_subquery {
                    self.table_names.push(name);
                }
                (alias, Columns::OfTable(in_scope, table), written, name)
            }
            Source::Derived {
                ref select,
                alias,
                written,
            } => {
                self.note("a derived table");
                // An entry of WITH is written outside the queries that use it.
                let is_named = matches!(written, TableFactor::Table { .. });
                let mut inner = Names {
                    outer: names.outer.filter(|_| !is_named),
                    ..Names::default()
                };
                let columns = self.select(select, &mut inner, conditions)?;
                (alias, Columns::Derived(columns), written, alias)
            }
            Source::Joined(ref first, ref joins) => {
                let start = names.relations.len();
                self.source(first, names, conditions)?;
                return (joins.iter()).try_for_each(|it| self.join(it, start, names, conditions));
            }
        };
        if !alias.is_empty() && names.relation(alias).is_some() {
            let (alias, table) = (alias.to_owned(), origin.to_owned());
            return Err(SqlError::at(
                written,
                SqlCause::RepeatedAlias { alias, table },
            ));
        }
        names.relations.push(Relation { alias, columns });
        Ok(())
    }

    /// Its left side has the relations from `start` on.
    fn join(
        &mut self,
        join: &Join<'a>,
        start: usize,
        names: &mut Names<'_, 'a>,
        conditions: &mut Vec<Term<'a>>,
    ) -> Result<()> {
        let table = self.scope.next_position(false);
        let left = start..names.relations.len();
        let mut own = Vec::new();
        self.source(&join.source, names, &mut own)?;
        let right = left.end..names.relations.len();
        match &join.constraint {
            Constraint::None => {}
            Constraint::On(condition) => own.push(self.term(condition, names, &[])?),
            Constraint::Using(columns) => {
                for &(name, written) in columns {
                    let (_, a) = using_column(name, left.clone(), names, written)?;
                    let (relation, b) = using_column(name, right.clone(), names, written)?;
                    names.merged.push((relation, &name.value));
                    own.push(a.compared(Comparison::Equal, &b, written)?);
                }
            }
        }
        if !join.is_outer {
            conditions.append(&mut own);
            return Ok(());
        }
        self.note("LEFT JOIN");
        // What a derived table computes must be NULL too where no row is found.
        if let Columns::Derived(columns) = &mut names.relations[right.start].columns {
            for (_, term) in columns.iter_mut().filter(|it| it.1.as_column().is_none()) {
                let is_matched = Term::leaf(Form::Matched { table }, term.written);
                *term = term.clone().only_if(is_matched)?;
            }
        }
        self.outer_joins.push(OuterJoin {
            table,
            conditions: own,
            written: join.written,
        });
        Ok(())
    }
}

/// What a derived table's column is called: `t.price` gives `price`.
fn column_name(entry: &Entry) -> String {
    match entry.term.form {
        Form::Name([_, column]) if entry.alias.is_none() => column.value.clone(),
        _ => entry.heading(),
    }
}

fn using_column<'a>(
    name: &Ident,
    side: Range<usize>,
    names: &Names<'_, 'a>,
    written: &'a dyn Written,
) -> Result<(usize, Term<'a>)> {
    let cause = match &names.columns_named(&name.value, side.clone(), written)[..] {
        [column] => return Ok(column.clone()),
        [] => SqlCause::NoSuchUsingColumn {
            name: name.value.clone(),
            written: name.to_string(),
            known: names.column_names(side),
        },
        _ => SqlCause::AmbiguousUsingColumn {
            name: name.to_string(),
        },
    };
    Err(SqlError::at(written, cause))
}
