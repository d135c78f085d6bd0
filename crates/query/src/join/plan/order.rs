//! The order in which a walk visits the tables. Equalities that close a cycle become residuals,
//! but for one that [`cycle`](super::cycle) takes.

use std::sync::Arc;

use itertools::Itertools;
use skywander_store::Recipe;

use super::statistics::{fan_out, selectivity};
use crate::sql::{Condition, Query};
use crate::table::Column;

/// How a table is reached.
#[derive(Clone)]
pub struct Link {
    pub table: usize,
    /// The position in the order of the table that it is reached from. The first names itself.
    pub parent: usize,
    /// All those between the two tables. Only the first link has none.
    pub equalities: Vec<Equality>,
}

/// A column of a link's parent, and one of its own table that must equal it.
#[derive(Clone)]
pub struct Equality {
    pub parent: Arc<Column>,
    pub child: Arc<Column>,
    /// Its position among the query's conditions.
    pub condition: usize,
}

/// Follows FROM, or, if `greedy`, always takes the step next that should leave the fewest paths.
pub fn walk_order(query: &Query, root: usize, greedy: bool) -> Vec<Link> {
    let mut links = vec![Link {
        table: root,
        parent: 0,
        equalities: Vec::new(),
    }];
    loop {
        let is_unreached = |&table: &usize| links.iter().all(|link| link.table != table);
        let mut candidates: Vec<Link> = (0..query.tables.len())
            .filter(is_unreached)
            .cartesian_product(0..links.len())
            .filter_map(|(table, parent)| link(query, &links, parent, table))
            .collect();
        if greedy && candidates.len() > 1 {
            // Numbers that are not negative sort as their bits do.
            candidates.sort_by_cached_key(|link| growth(query, link).to_bits());
        }
        let Some(next) = candidates.into_iter().next() else {
            debug_assert_eq!(links.len(), query.tables.len(), "a query is connected");
            return links;
        };
        links.push(next);
    }
}

/// About how many paths a scan follows from each row of the largest table, before any filter.
pub fn paths_per_row(query: &Query) -> f64 {
    let links = walk_order(query, query.largest_table(), true);
    links[1..].iter().map(|link| link.fan_out(query)).product()
}

/// The link to `table` from the step at `parent`, if an equality joins them.
pub fn link(query: &Query, links: &[Link], parent: usize, table: usize) -> Option<Link> {
    let equality = |(number, condition): (usize, &Condition)| {
        let [a, b] = condition.as_join()?;
        let [from, to] = if a.table == table { [b, a] } else { [a, b] };
        (from.table == links[parent].table && to.table == table).then(|| Equality {
            parent: from.column.clone(),
            child: to.column.clone(),
            condition: number,
        })
    };
    let conditions = query.conditions.iter().enumerate();
    let equalities: Vec<Equality> = conditions.filter_map(equality).collect();
    (!equalities.is_empty()).then_some(Link {
        table,
        parent,
        equalities,
    })
}

/// About how many paths come of one by taking this link.
fn growth(query: &Query, link: &Link) -> f64 {
    link.fan_out(query) * selectivity(query, link.table)
}

impl Link {
    /// About how many matches a path has, before any filter. Not for the first link.
    pub fn fan_out(&self, query: &Query) -> f64 {
        let columns = || self.equalities.iter().map(|equality| &equality.child);
        let measure = || {
            let key = columns().map(|column| &**column).collect_vec();
            fan_out(&key, query.tables[self.table].rows)
        };
        let key = query.recipes.of_all(columns());
        Recipe::fact(key.map(|it| it.then("fan-out")), measure)
    }
}
