//! The order in which a walk visits the tables. Equalities that close a cycle become conditions.

use std::sync::Arc;

use itertools::Itertools;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::sql::{Condition, Query};
use crate::table::Column;

/// How a table is reached.
pub struct Link {
    pub table: usize,
    /// The position in the order of the table that it is reached from.
    pub parent: usize,
    /// The parent's column and the table's, for each equality.
    pub columns: Vec<[Arc<Column>; 2]>,
    /// The positions of those equalities among the query's conditions.
    pub conditions: Vec<usize>,
}

/// Follows FROM, or, if `chosen`, always takes the step next that should leave the fewest paths.
pub fn links(query: &Query, root: usize, chosen: bool) -> Vec<Link> {
    let mut links = vec![Link {
        table: root,
        parent: 0,
        columns: Vec::new(),
        conditions: Vec::new(),
    }];
    loop {
        let waiting =
            (0..query.tables.len()).filter(|&table| links.iter().all(|link| link.table != table));
        let pairs = waiting.cartesian_product(0..links.len());
        let mut candidates: Vec<Link> = pairs
            .filter_map(|(table, parent)| link(query, &links, parent, table))
            .collect();
        if chosen && candidates.len() > 1 {
            // Numbers that are not negative sort as their bits do.
            candidates.sort_by_cached_key(|link| {
                (fan_out(query, link) * selectivity(query, link.table)).to_bits()
            });
        }
        let Some(next) = candidates.into_iter().next() else {
            return links;
        };
        links.push(next);
    }
}

fn link(query: &Query, links: &[Link], parent: usize, table: usize) -> Option<Link> {
    let equality = |(at, condition): (usize, &Condition)| {
        let [a, b] = condition.as_join()?;
        let [from, to] = if a.0 == table { [b, a] } else { [a, b] };
        (from.0 == links[parent].table && to.0 == table)
            .then(|| ([from.1.clone(), to.1.clone()], at))
    };
    let (columns, conditions): (Vec<_>, _) = query
        .conditions
        .iter()
        .enumerate()
        .filter_map(equality)
        .unzip();
    (!columns.is_empty()).then_some(Link {
        table,
        parent,
        columns,
        conditions,
    })
}

/// The share of the join's rows that should pass the conditions on single tables.
pub fn passing_share(query: &Query) -> f64 {
    (0..query.tables.len())
        .map(|table| selectivity(query, table))
        .product()
}

/// Whether most walks would fail, so that a scan to apply the filters pays for itself.
pub fn is_selective(query: &Query) -> bool {
    passing_share(query) < 0.25
}

/// The share of a table's rows that pass its own conditions, from a sample.
fn selectivity(query: &Query, table: usize) -> f64 {
    let own: Vec<&Condition> = query
        .conditions
        .iter()
        .filter(|condition| condition.tables() == [table])
        .collect();
    if own.is_empty() {
        return 1.0;
    }
    let rows = sample(query.tables[table].rows, 512);
    let passes = |row: &&usize| {
        own.iter()
            .all(|condition| condition.holds(&[**row as u32; Query::MAX_TABLES]))
    };
    (rows.iter().filter(passes).count() + 1) as f64 / (rows.len() + 1) as f64
}

/// How many rows share a row's key, from how often keys collide in a sample.
fn fan_out(query: &Query, link: &Link) -> f64 {
    let rows = query.tables[link.table].rows;
    let sample = sample(rows, 2 * rows.isqrt() + 16);
    let key = |&row: &usize| {
        link.columns
            .iter()
            .map(|[_, column]| column.value(row).to_string())
            .collect_vec()
    };
    let collisions: usize = sample
        .iter()
        .map(key)
        .counts()
        .values()
        .map(|count| count * (count - 1))
        .sum();
    1.0 + (collisions * rows.saturating_sub(1)) as f64
        / (sample.len() * sample.len().saturating_sub(1)).max(1) as f64
}

/// The plan does not depend on the seed, so that runs can share it.
fn sample(rows: usize, size: usize) -> Vec<usize> {
    rand::seq::index::sample(&mut ChaCha8Rng::seed_from_u64(0), rows, size.min(rows)).into_vec()
}
