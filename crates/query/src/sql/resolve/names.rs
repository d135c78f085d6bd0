//! Finds what a name stands for.

use std::ops::Range;

use recursive::recursive;
use sqlparser::ast::Ident;

use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError, located};
use crate::sql::scope::{ColumnId, Scope};
use crate::sql::term::{Form, Term, Written};
use crate::table::{Table, same_name};

/// The names that one SELECT sees.
#[derive(Default)]
pub struct Names<'n, 'a> {
    pub(super) relations: Vec<Relation<'a>>,
    /// Columns that `USING` merged into an earlier one, each after the position of its relation. A
    /// bare name does not mean these.
    pub(super) merged: Vec<(usize, &'a str)>,
    /// Those of the SELECT list. They count where no column has the name.
    pub(super) aliases: Vec<(&'a str, Term<'a>)>,
    /// Those of the query around a subquery.
    pub(super) outer: Option<&'n Names<'n, 'a>>,
}

/// A table or a derived table of FROM.
pub(super) struct Relation<'a> {
    pub alias: &'a str,
    pub columns: Columns<'a>,
}

pub(super) enum Columns<'a> {
    /// With its position in the scope.
    OfTable(usize, &'a Table),
    Derived(Vec<(String, Term<'a>)>),
}

impl<'a> Relation<'a> {
    /// A plain column is quoted as it is `written` here, and anything else as it was defined.
    fn find(&self, name: &str, written: &'a dyn Written) -> Option<Term<'a>> {
        let column = match &self.columns {
            &Columns::OfTable(table, cells) => ColumnId {
                table,
                column: cells.find(name)?,
            },
            Columns::Derived(columns) => {
                let exact = columns.iter().find(|(known, _)| known == name);
                let alike = || columns.iter().find(|(known, _)| same_name(known, name));
                let (_, term) = exact.or_else(alike)?;
                match term.as_column() {
                    Some(column) => column,
                    None => return Some(term.clone()),
                }
            }
        };
        Some(Term::leaf(Form::Column(column), written))
    }

    fn names(&self) -> Vec<String> {
        match &self.columns {
            Columns::OfTable(_, table) => table.names.clone(),
            Columns::Derived(columns) => columns.iter().map(|(name, _)| name.clone()).collect(),
        }
    }
}

impl<'a> Names<'_, 'a> {
    pub fn of_lone_table(scope: &Scope<'a>) -> Self {
        let relations = scope.tables.iter().map(|entry| Relation {
            alias: "",
            columns: Columns::OfTable(0, entry.table),
        });
        Self {
            relations: relations.collect(),
            ..Self::default()
        }
    }

    /// For a term without subqueries.
    #[recursive]
    pub fn resolve(&self, term: &Term<'a>) -> Result<Term<'a>> {
        match term.form {
            Form::Name(parts) => self.meaning(parts, term.written),
            _ => term.map(|operand| self.resolve(operand)),
        }
    }

    /// The innermost query that has the name decides.
    pub(super) fn meaning(&self, parts: &[Ident], written: &'a dyn Written) -> Result<Term<'a>> {
        for names in std::iter::successors(Some(self), |names| names.outer) {
            let found = match parts {
                [table, column] => names.qualified(&table.value, column, written),
                _ => names.bare(&parts[0].value, written),
            };
            if let Some(term) = located(written, found)? {
                return Ok(term);
            }
        }
        Err(SqlError::at(written, self.why_unknown(parts)))
    }

    /// What a bare `name` could mean in these relations, each with the position of its own.
    pub(super) fn columns_named(
        &self,
        name: &str,
        relations: Range<usize>,
        written: &'a dyn Written,
    ) -> Vec<(usize, Term<'a>)> {
        let visible = relations.filter(|&relation| !self.is_merged(relation, name));
        let in_relation = |at: usize| Some((at, self.relations[at].find(name, written)?));
        visible.filter_map(in_relation).collect()
    }

    /// The same in all of FROM.
    pub(super) fn all_columns_named(
        &self,
        name: &str,
        written: &'a dyn Written,
    ) -> Vec<(usize, Term<'a>)> {
        self.columns_named(name, 0..self.relations.len(), written)
    }

    pub(super) fn column_names(&self, relations: Range<usize>) -> Vec<String> {
        let relations = self.relations[relations].iter();
        relations.flat_map(Relation::names).collect()
    }

    /// What `*` or `alias.*` stands for.
    pub(super) fn everything(
        &self,
        alias: Option<&str>,
        written: &'a dyn Written,
    ) -> Result<Vec<(String, Term<'a>)>> {
        if let Some(alias) = alias.filter(|alias| self.relation(alias).is_none()) {
            return Err(SqlError::at(written, self.no_such_alias(alias)));
        }
        let mut columns = Vec::new();
        for (position, relation) in self.relations.iter().enumerate() {
            let is_meant = |name: &String| match alias {
                Some(alias) => same_name(alias, relation.alias),
                None => !self.is_merged(position, name),
            };
            for name in relation.names().into_iter().filter(is_meant) {
                columns.extend(relation.find(&name, written).map(|term| (name, term)));
            }
        }
        Ok(columns)
    }

    pub(super) fn relation(&self, alias: &str) -> Option<&Relation<'a>> {
        self.relations.iter().find(|it| same_name(it.alias, alias))
    }

    /// Whether a bare `name` would be taken for an entry of the SELECT list.
    pub(super) fn is_alias(&self, name: &Ident, written: &'a dyn Written) -> bool {
        let columns = self.all_columns_named(&name.value, written);
        columns.is_empty() && self.alias(&name.value).is_some()
    }

    pub(super) fn alias(&self, name: &str) -> Option<&Term<'a>> {
        let found = self.aliases.iter().find(|(it, _)| same_name(it, name));
        found.map(|(_, term)| term)
    }

    fn is_merged(&self, relation: usize, name: &str) -> bool {
        (self.merged.iter()).any(|&(at, merged)| at == relation && same_name(merged, name))
    }

    fn bare(&self, name: &str, written: &'a dyn Written) -> Result<Option<Term<'a>>> {
        match &self.all_columns_named(name, written)[..] {
            [] => Ok(self.alias(name).cloned()),
            [(_, column)] => Ok(Some(column.clone())),
            [(first, _), (second, _), ..] => Err(SqlCause::AmbiguousColumn {
                name: name.to_owned(),
                first: self.relations[*first].alias.to_owned(),
                second: self.relations[*second].alias.to_owned(),
            }
            .into()),
        }
    }

    fn qualified(
        &self,
        alias: &str,
        column: &Ident,
        written: &'a dyn Written,
    ) -> Result<Option<Term<'a>>> {
        let Some(relation) = self.relation(alias) else {
            return Ok(None);
        };
        if let Columns::OfTable(_, table) = relation.columns {
            // Its own error names the file.
            table.position(&column.value)?;
        }
        match relation.find(&column.value, written) {
            Some(term) => Ok(Some(term)),
            None => Err(no_such_column(column, relation.names()).into()),
        }
    }

    fn why_unknown(&self, parts: &[Ident]) -> SqlCause {
        match (parts, &self.relations[..]) {
            ([table, column], [only]) if only.alias.is_empty() => SqlCause::DottedName {
                alias: table.value.clone(),
                column: column.value.clone(),
            },
            ([table, _], _) => self.no_such_alias(&table.value),
            _ => no_such_column(&parts[0], self.column_names(0..self.relations.len())),
        }
    }

    fn no_such_alias(&self, alias: &str) -> SqlCause {
        let known = self.relations.iter().map(|it| it.alias.to_owned());
        SqlCause::NoSuchAlias {
            alias: alias.to_owned(),
            known: known.collect(),
        }
    }
}

fn no_such_column(name: &Ident, known: Vec<String>) -> SqlCause {
    SqlCause::NoSuchColumn {
        name: name.value.clone(),
        double_quoted: name.quote_style == Some('"'),
        known,
    }
}
