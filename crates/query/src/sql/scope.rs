//! Finds the column that a name stands for.

use std::cell::Cell;

use sqlparser::ast::{Expr, Function, Ident};

use super::position::Position;
use crate::error::{Result, error, fail};
use crate::table::{Table, same_name};
use crate::text::choices;

/// The tables that an expression may name.
#[derive(Default)]
pub struct Scope<'a> {
    pub tables: Vec<(String, &'a Table)>,
    /// Columns that `USING` merged into an earlier table's. A bare name does not mean these.
    pub merged: Vec<Place>,
    /// Gives function calls a constant value. Without it they are refused.
    pub functions: Option<&'a Functions<'a>>,
    /// Where the latest mistake is.
    pub blamed: Cell<Option<Position>>,
}

pub type Functions<'a> = dyn Fn(&Function) -> Result<f64> + 'a;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub table: usize,
    pub column: usize,
}

impl<'a> Scope<'a> {
    pub fn of(table: &'a Table) -> Self {
        Self {
            tables: vec![(String::new(), table)],
            ..Self::default()
        }
    }

    /// The column that `expression` names, if it is a name at all.
    pub fn place(&self, expression: &Expr) -> Result<Option<Place>> {
        let place = match expression {
            Expr::Nested(inner) => self.place(inner),
            Expr::Identifier(name) => self.bare(name).map(Some),
            Expr::CompoundIdentifier(parts) => match &parts[..] {
                [table, column] => self.qualified(&table.value, &column.value).map(Some),
                _ => Err(error!(
                    "`{expression}` has too many parts. Write table.column"
                )),
            },
            _ => Ok(None),
        };
        self.blaming(expression, place)
    }

    fn qualified(&self, alias: &str, name: &str) -> Result<Place> {
        let Some(table) = self
            .tables
            .iter()
            .position(|(known, _)| same_name(known, alias))
        else {
            match &self.tables[..] {
                [(only, _)] if only.is_empty() => fail!(
                    "there is no table `{alias}`. If the dot is part of a column's name, write \"{alias}.{name}\""
                ),
                tables => fail!(
                    "there is no table `{alias}` in FROM. {}",
                    choices(alias, tables.iter().map(|(alias, _)| alias))
                ),
            }
        };
        Ok(Place {
            table,
            column: self.tables[table].1.position(name)?,
        })
    }

    fn bare(&self, name: &Ident) -> Result<Place> {
        let found = self
            .tables
            .iter()
            .enumerate()
            .filter_map(|(table, (_, known))| {
                Some(Place {
                    table,
                    column: known.find(&name.value)?,
                })
            });
        let places: Vec<Place> = found.filter(|place| !self.merged.contains(place)).collect();
        let (quoted, name) = (name.quote_style == Some('"'), &name.value);
        match places[..] {
            [place] => Ok(place),
            [first, second, ..] => {
                let (first, second) = (&self.tables[first.table].0, &self.tables[second.table].0);
                fail!("column `{name}` is ambiguous. Write {first}.{name} or {second}.{name}")
            }
            [] => {
                let hint = if quoted {
                    " (text goes in 'single quotes')"
                } else {
                    ""
                };
                fail!(
                    "there is no column `{name}`{hint}. {}",
                    choices(name, self.tables.iter().flat_map(|(_, table)| &table.names))
                )
            }
        }
    }
}
