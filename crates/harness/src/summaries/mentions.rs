//! The names that an expression spells out, such as `dp` in `variant IN ('dp', 'hull')`.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;
use skywander_query::sql::{self, Call, Condition, Expr, Scalar, Scope};
use skywander_query::table::{Column, Table};

/// Text with which a column is compared for equality.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Mention {
    pub column: String,
    pub text: String,
    /// Whether the comparison asks for the rows with this text, and not for the others.
    pub is_wanted: bool,
}

/// In a condition or a formula. One that does not fit the table has none.
pub fn mentions(expression: &str, table: &Table) -> Vec<Mention> {
    let search = Search {
        table,
        found: RefCell::default(),
    };
    if let Ok(parsed) = sql::parse_expression(expression) {
        search.in_expression(&parsed);
    }
    search.found.into_inner().into_iter().unique().collect()
}

struct Search<'a> {
    table: &'a Table,
    found: RefCell<Vec<Mention>>,
}

impl Search<'_> {
    /// Binding it leads to each call in it.
    fn in_expression(&self, expression: &Expr) {
        let functions = |call: &Call| {
            for argument in &call.arguments {
                self.in_expression(argument);
            }
            Ok(f64::NAN)
        };
        let scope = Scope::of(self.table).with_functions(&functions);
        if let Ok(Scalar::Truth(condition)) = scope.scalar(expression) {
            self.in_condition(&condition, false);
        }
    }

    fn in_condition(&self, condition: &Condition, is_negated: bool) {
        match condition {
            Condition::Not(inner) => self.in_condition(inner, !is_negated),
            Condition::All(parts) | Condition::Any(parts) => {
                for part in parts {
                    self.in_condition(part, is_negated);
                }
            }
            Condition::Compare(Scalar::Column { column, .. }, accepts, Scalar::Text(text))
            | Condition::Compare(Scalar::Text(text), accepts, Scalar::Column { column, .. })
                if accepts(Ordering::Less) == accepts(Ordering::Greater) =>
            {
                let mention = self.name_of(column).map(|name| Mention {
                    column: name.to_owned(),
                    text: text.clone(),
                    is_wanted: accepts(Ordering::Equal) != is_negated,
                });
                self.found.borrow_mut().extend(mention);
            }
            _ => {}
        }
    }

    fn name_of(&self, column: &Arc<Column>) -> Option<&str> {
        let is_it = |position: &usize| {
            self.table
                .column(*position)
                .is_ok_and(|known| Arc::ptr_eq(&known, column))
        };
        let position = (0..self.table.names.len()).find(is_it)?;
        Some(&self.table.names[position])
    }
}
