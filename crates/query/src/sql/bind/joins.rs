//! The conditions of a whole query, in the shape that the engine needs: conjuncts, among which
//! equalities of columns connect all tables.

use itertools::Itertools;

use crate::sql::cause::SqlCause;
use crate::sql::error::Result;
use crate::sql::expression::Condition;
use crate::sql::resolve::{OuterJoin, Resolved};
use crate::sql::scope::{ColumnId, Scope};
use crate::sql::term::{Comparison, Form, Term};

#[derive(Default)]
pub struct Joins {
    /// All must hold.
    pub conditions: Vec<Condition>,
    /// The equalities between two tables' columns, as an outline has them.
    pub equalities: Vec<[[String; 2]; 2]>,
    /// The other conditions, as SQL.
    pub filters: Vec<String>,
    /// Whether the tables are connected only with the help of an expression.
    pub has_computed_keys: bool,
}

impl Joins {
    pub fn bind(query: &mut Resolved) -> Result<Self> {
        let mut joins = Self::default();
        for join in &query.outer_joins {
            joins.add_outer_join(join, &mut query.scope)?;
        }
        let scope = &query.scope;
        let mut implied = Vec::new();
        for conjunct in query.conditions.iter().flat_map(Term::conjuncts) {
            let condition = scope.bind_condition(conjunct)?;
            if condition.tables().len() > 1 {
                for common in common_conjuncts(conjunct) {
                    joins.equalities.extend(joined_columns(common, scope));
                    joins.conditions.push(scope.bind_condition(common)?);
                }
                implied.extend(implied_filters(&condition));
            }
            match joined_columns(conjunct, scope) {
                Some(columns) => joins.equalities.push(columns),
                None => joins.filters.push(conjunct.to_string()),
            }
            joins.conditions.extend(condition.conjuncts());
        }
        // Both halves of BETWEEN have its whole text.
        joins.filters.dedup();
        joins.conditions.append(&mut implied);
        if joins.first_unjoined(scope).is_some() {
            joins.compute_keys(scope);
        }
        match joins.first_unjoined(scope) {
            Some(table) => Err(SqlCause::CrossProduct {
                first: scope.alias(0).to_owned(),
                unjoined: scope.alias(table).to_owned(),
            }
            .into()),
            None => Ok(joins),
        }
    }

    fn add_outer_join(&mut self, join: &OuterJoin, scope: &mut Scope) -> Result<()> {
        let mut conditions = join.conditions.clone();
        let conjuncts = join.conditions.iter().flat_map(Term::conjuncts);
        conditions.extend(conjuncts.flat_map(common_conjuncts).cloned());
        let with_common = OuterJoin {
            conditions,
            ..*join
        };
        self.conditions.extend(scope.bind_outer_join(&with_common)?);
        Ok(())
    }

    /// Turns the sides of each equality such as `LOWER(a.name) = b.name` into columns.
    fn compute_keys(&mut self, scope: &Scope) {
        self.has_computed_keys = true;
        for condition in &mut self.conditions {
            if let Some([left, right]) = condition.as_equality()
                && let ([a], [b]) = (&left.tables()[..], &right.tables()[..])
                && a != b
            {
                let left = scope.computed_column(left, *a);
                *condition = Condition::equal(left, scope.computed_column(right, *b));
            }
        }
    }

    /// The first table that no chain of equalities joins to the first of all.
    fn first_unjoined(&self, scope: &Scope) -> Option<usize> {
        let edges = self.conditions.iter().filter_map(Condition::as_join);
        let edges = edges.map(|sides| sides.map(|it| it.table)).collect_vec();
        let mut reached = vec![0];
        while let Some(edge) = edges
            .iter()
            .find(|[a, b]| reached.contains(a) != reached.contains(b))
        {
            reached.extend(edge);
        }
        (0..scope.tables.len()).find(|table| !reached.contains(table))
    }
}

/// Each side's alias and name, if the term says that columns of two tables are equal.
fn joined_columns(term: &Term, scope: &Scope) -> Option<[[String; 2]; 2]> {
    if term.form != Form::Compare(Comparison::Equal) {
        return None;
    }
    let (left, right) = (term.operands[0].as_column()?, term.operands[1].as_column()?);
    let alias_and_name = |ColumnId { table, column }| {
        let name = scope.table(table).names[column].clone();
        [scope.alias(table).to_owned(), name]
    };
    (left.table != right.table).then(|| [left, right].map(alias_and_name))
}

/// What every branch of an OR asks for. A join's key may be among that.
fn common_conjuncts<'t, 'a>(term: &'t Term<'a>) -> Vec<&'t Term<'a>> {
    let Some(first) = term
        .alternatives()
        .next()
        .filter(|_| term.form == Form::Any)
    else {
        return Vec::new();
    };
    let is_in_all = |part: &&Term| {
        let mut branches = term.alternatives();
        branches.all(|branch| branch.conjuncts().contains(part))
    };
    first.conjuncts().filter(is_in_all).collect()
}

/// Conditions on single tables that follow from an OR across tables, and can prune those early.
/// `(a = 1 AND b = 2) OR (a = 2 AND b = 1)` implies `a = 1 OR a = 2`.
fn implied_filters(condition: &Condition) -> Vec<Condition> {
    let Condition::Any(branches) = condition else {
        return Vec::new();
    };
    let on_table = |table: usize| {
        let of_branch = |branch: &Condition| {
            let mut parts = branch.clone().conjuncts();
            parts.retain(|part| part.tables() == [table]);
            (!parts.is_empty()).then_some(Condition::All(parts))
        };
        let parts: Option<_> = branches.iter().map(of_branch).collect();
        parts.map(Condition::Any)
    };
    condition
        .tables()
        .into_iter()
        .filter_map(on_table)
        .collect()
}
