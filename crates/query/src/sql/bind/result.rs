//! The keys and the aggregates of a query, and the result that is made of them.

use itertools::Itertools;
use recursive::recursive;

use super::conversion::Ordered;
use super::truth::in_words;
use crate::sql::aggregate::{Aggregate, ExactAggregate, ExactFunction, Function, Summary};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError, excerpt};
use crate::sql::query::{GroupKey, Query};
use crate::sql::resolve::{Named, Resolved};
use crate::sql::scope::{ColumnId, Scope};
use crate::sql::shape::{Output, Selected, Shape, SortKey};
use crate::sql::syntax::Select;
use crate::sql::term::{Form, Term};
use crate::table::Kind;

/// What a query does with the rows of its join.
pub struct Grouping {
    pub keys: Vec<GroupKey>,
    pub aggregates: Vec<Aggregate>,
    /// The argument of each of those, as SQL.
    pub arguments: Vec<String>,
    pub exact_aggregates: Vec<ExactAggregate>,
    pub shape: Shape,
}

/// Rewrites terms on a whole group, so that they can be bound.
struct Slots<'q, 'a> {
    keys: &'q [Named<'a>],
    /// Each aggregate, with its slot.
    aggregates: Vec<(&'q Term<'a>, Form<'a>)>,
}

impl Grouping {
    pub fn bind(query: &Resolved, select: &Select) -> Result<Self> {
        let scope = &query.scope;
        let mut bound = Self {
            keys: query
                .keys
                .iter()
                .map(|key| bind_key(key, scope))
                .try_collect()?,
            aggregates: Vec::new(),
            arguments: Vec::new(),
            exact_aggregates: Vec::new(),
            shape: Shape {
                offset: select.offset,
                limit: select.limit,
                ..Shape::default()
            },
        };
        let mut slots = Slots {
            keys: &query.keys,
            aggregates: Vec::new(),
        };
        for term in aggregate_terms(query) {
            let slot = bound.add_aggregate(term, scope)?;
            slots.aggregates.push((term, slot));
        }
        for entry in &query.selected {
            bound.add_column(entry, &slots, scope)?;
        }
        let is_selected = |key: &Named| query.selected.iter().any(|it| it.term == key.term);
        let shape = &mut bound.shape;
        shape.is_distinct = select.is_distinct && !query.keys.iter().all(is_selected);
        if let Some(having) = &query.having {
            shape.having = Some(scope.bind_condition(&slots.fill(having)?)?);
        }
        for sort in &query.order_by {
            let Ordered { value, order } = scope.ordered(scope.side(&slots.fill(&sort.term)?)?)?;
            shape.order.push(SortKey {
                value: order.map_or(value, |(keys, _)| keys),
                is_descending: sort.is_descending,
                has_nulls_first: sort.has_nulls_first,
                text: excerpt(&sort.term),
            });
        }
        Ok(bound)
    }

    /// Returns its slot.
    fn add_aggregate(&mut self, term: &Term, scope: &Scope) -> Result<Form<'static>> {
        let (Form::Aggregate(summary), [argument]) = (&term.form, &term.operands[..]) else {
            unreachable!("`{term}` is an aggregate");
        };
        let for_function = |function| match function {
            Function::Count => scope.bind_scalar(argument),
            Function::Sum | Function::Avg => scope.bind_as(argument, Kind::Number),
        };
        let position = self.aggregates.len() + self.exact_aggregates.len();
        let mut add_exact = |function, argument, order| {
            self.exact_aggregates.push(ExactAggregate {
                function,
                argument,
                order,
                text: excerpt(term),
            })
        };
        let (mut kind, mut long) = (Some(Kind::Number), None);
        match *summary {
            Summary::Estimable(function) => {
                // That of `COUNT(*)` has no text of its own.
                self.arguments.push(match argument.form {
                    Form::Number(digits) => digits.to_owned(),
                    _ => argument.to_string(),
                });
                let argument = for_function(function)?;
                self.aggregates.push(Aggregate { function, argument });
            }
            Summary::Exact(distinct @ ExactFunction::Distinct(function)) => {
                add_exact(distinct, for_function(function)?, None);
            }
            Summary::Exact(extreme) => {
                let Ordered { value, order } = scope.ordered(scope.side(argument)?)?;
                let keys;
                (kind, (keys, long)) = (value.kind(), order.unzip());
                add_exact(extreme, value, keys.clone());
                if let Some(keys) = keys {
                    add_exact(extreme, keys, None);
                }
            }
        }
        Ok(Form::Slot {
            position,
            kind,
            long,
        })
    }

    fn add_column(&mut self, entry: &Named, slots: &Slots, scope: &Scope) -> Result<()> {
        let name = entry.heading.clone();
        self.shape.headings.push(name.clone());
        let same_keys = slots.keys.iter().positions(|key| key.term == entry.term);
        let is_taken = |&key: &usize| self.shape.columns.contains(&Selected::Key(key));
        if let Some(key) = same_keys.min_by_key(is_taken) {
            self.keys[key].name = name;
            self.shape.columns.push(Selected::Key(key));
            return Ok(());
        }
        let value = in_words(scope.bind_scalar(&slots.fill(&entry.term)?)?);
        let outputs = &mut self.shape.outputs;
        self.shape.columns.push(Selected::Output(outputs.len()));
        outputs.push(Output { name, value });
        Ok(())
    }
}

fn bind_key(key: &Named, scope: &Scope) -> Result<GroupKey> {
    let value = in_words(scope.bind_scalar(&key.term)?);
    Ok(GroupKey {
        name: key.heading.clone(),
        table: match value.tables()[..] {
            [] => Some(0),
            [table] => Some(table),
            _ => None,
        },
        value,
    })
}

/// In the order of their slots. Each that is a whole entry of the SELECT list
/// has its own, as an outline promises.
fn aggregate_terms<'q, 'a>(query: &'q Resolved<'a>) -> Vec<&'q Term<'a>> {
    let selected = query.selected.iter().map(|entry| &entry.term);
    let (mut terms, others): (Vec<_>, Vec<_>) =
        selected.partition(|term| matches!(term.form, Form::Aggregate(_)));
    let sorted_by = query.order_by.iter().map(|sort| &sort.term);
    let others = others.into_iter().chain(&query.having).chain(sorted_by);
    for term in others.flat_map(Term::aggregates) {
        if !terms.contains(&term) {
            terms.push(term);
        }
    }
    terms.sort_by_key(|term| matches!(term.form, Form::Aggregate(Summary::Exact(_))));
    terms
}

impl<'a> Slots<'_, 'a> {
    /// Puts each aggregate's slot in its place. The columns that are left must be parts of keys, so
    /// that any row of the group gives the same value.
    #[recursive]
    fn fill(&self, term: &Term<'a>) -> Result<Term<'a>> {
        if self.keys.iter().any(|key| key.term == *term) {
            return Ok(term.clone());
        }
        match term.form {
            Form::Aggregate(_) => {
                let found = self.aggregates.iter().find(|(known, _)| *known == term);
                let (_, slot) = found.expect("every aggregate has a slot");
                Ok(Term::leaf(slot.clone(), term.written))
            }
            Form::Column(ColumnId { table, .. }) | Form::Matched { table }
                if table < Query::MAX_TABLES =>
            {
                let expression = excerpt(term);
                Err(SqlError::at(
                    term.written,
                    SqlCause::NotGrouped { expression },
                ))
            }
            _ => term.map(|operand| self.fill(operand)),
        }
    }
}
