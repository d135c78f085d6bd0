//! A query taken apart, for programs that have no SQL parser.

use serde::{Deserialize, Serialize};

use super::aggregate::Function;
use super::bind::{Grouping, Joins};
use super::resolve::Resolved;
use super::term::{Form, Term};

/// The parts of a query, as the protocol sends them. Pairs are arrays there.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Outline {
    /// Each alias, and the table that it stands for.
    pub from: Vec<[String; 2]>,
    /// Columns that must be equal, each as an alias and a name.
    pub joins: Vec<[[String; 2]; 2]>,
    /// The other conditions, as SQL.
    pub filters: Vec<String>,
    /// The keys, as SQL.
    pub group_by: Vec<String>,
    /// Each function, and its argument as SQL.
    pub aggregates: Vec<(Function, String)>,
}

impl Outline {
    pub(super) fn of(query: &Resolved, joins: &Joins, grouping: &Grouping) -> Self {
        let names = query.table_names.iter().enumerate();
        let from = names.map(|(table, &name)| [query.scope.alias(table), name].map(str::to_owned));
        let functions = grouping.aggregates.iter().map(|it| it.function);
        Self {
            from: from.collect(),
            joins: joins.equalities.clone(),
            filters: joins.filters.clone(),
            group_by: query.keys.iter().map(|key| key.term.to_string()).collect(),
            aggregates: functions.zip(grouping.arguments.clone()).collect(),
        }
    }

    /// The first construct of a query that its outline cannot state. The order of the groups is none.
    pub(super) fn first_gap(
        query: &Resolved,
        joins: &Joins,
        grouping: &Grouping,
    ) -> Option<&'static str> {
        let Grouping {
            shape, aggregates, ..
        } = grouping;
        let mut selected = query.selected.iter().flat_map(|it| it.term.aggregates());
        // FILTER is read as a CASE, whose text is the whole call's.
        let is_filtered = |term: &Term| {
            let argument = &term.operands[0];
            argument.form == Form::Case && std::ptr::addr_eq(argument.written, term.written)
        };
        #[rustfmt::skip]
        let gaps = [
            (joins.has_computed_keys, "a join on an expression"),
            (!grouping.exact_aggregates.is_empty(), "MIN, MAX or DISTINCT"),
            (aggregates.is_empty(), "no aggregate"),
            (shape.selects(), "HAVING, LIMIT or DISTINCT"),
            (!shape.has_plain_outputs(), "an expression on aggregates or keys"),
            (shape.outputs.len() != aggregates.len(), "an aggregate that it does not select"),
            (selected.any(is_filtered), "FILTER"),
        ];
        let gap = gaps.into_iter().find(|(is_there, _)| *is_there);
        query.beyond_outline.or(gap.map(|(_, construct)| construct))
    }
}
