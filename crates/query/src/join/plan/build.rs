//! Builds a plan: chooses the first table, and then indexes each step, from the last to the first.

use std::sync::Arc;

use itertools::Itertools;

use super::Plan;
use super::cycle::{Closing, walk_steps};
use super::groups::Groups;
use super::index::Index;
use super::indexing::Selection;
use super::keys::JoinKeys;
use super::order::Link;
use super::placement::Placement;
use super::reduce::reduce;
use super::statistics::{is_selective, passing_share};
use super::step::Step;
use super::stored::StoredJoin;
use crate::join::error::Result;
use crate::join::method::{Method, Pruning};
use crate::sql::{Condition, Query};

/// Whether a query that has a store may index so many rows in memory, as it does for a scan: that is
/// quicker on just the rows that pass its filters. They take some hundred megabytes.
pub fn fits_in_memory(rows: usize) -> bool {
    // Tests reach both ways.
    rows <= if cfg!(test) { 500 } else { 25_000_000 }
}

/// The table in which walks start, and whether GROUP BY splits it.
pub(super) fn walk_root(query: &Query, method: Method) -> (usize, bool) {
    let mut grouped_tables = query.keys.iter().filter_map(|key| key.table);
    let stratified_table = if method.chooses_order {
        // The first of the largest.
        grouped_tables
            .rev()
            .max_by_key(|&table| query.tables[table].rows)
    } else {
        grouped_tables.next()
    };
    match stratified_table {
        Some(table) => (table, true),
        None if method.chooses_order => (query.largest_table(), false),
        None => (0, false),
    }
}

impl Plan {
    /// Starts in a table of GROUP BY, so that each group can be given its share of the walks.
    pub fn for_walks(query: &Query, method: Method) -> Result<Self> {
        let (root, is_stratified) = walk_root(query, method);
        let groups = Groups::new(query, is_stratified.then_some(root))?;
        Self::new(query, method, root, groups)
    }

    /// Starts in the largest table, which then needs no index. There is one stratum.
    pub fn for_scan(query: &Query) -> Result<Self> {
        /// Numbering the key of a path costs as much as numbering so many rows of a table.
        const PATH_COST: f64 = 16.0;
        let root = query.largest_table();
        if !fits_in_memory(query.rows() - query.tables[root].rows)
            && let Some(join) = StoredJoin::for_scan(query)
        {
            return join.plan();
        }
        let mut plan = Self::new(query, Method::EXACT, root, Groups::as_met(query))?;
        let keyed_rows: usize = (plan.groups.later_tables())
            .map(|it| query.tables[it].rows)
            .sum();
        let paths = plan.max_paths() * passing_share(query);
        if PATH_COST * paths >= keyed_rows as f64 {
            plan.groups = Groups::new(query, None)?;
        }
        Ok(plan)
    }

    fn new(query: &Query, method: Method, root: usize, groups: Groups) -> Result<Self> {
        debug_assert!(!method.draws_by_join_counts || method.pruning == Pruning::Ahead);
        let (links, closing) = walk_steps(query, root, method);
        let builder = Builder {
            query,
            method,
            groups: &groups,
            placement: Placement::new(query, &links, closing.as_ref(), &groups),
            links: &links,
            closing,
        };

        // A step is reduced by the indexes of its children, so those come first.
        let prunes_ahead = method.pruning == Pruning::Ahead;
        let mut steps = Vec::with_capacity(links.len());
        for position in (1..links.len()).rev() {
            let step = builder.step(position, &steps, prunes_ahead);
            steps.insert(0, step);
        }
        let reduces_root = prunes_ahead && builder.is_root_worth_reducing(&steps);
        let first = builder.step(0, &steps, reduces_root);
        steps.insert(0, first);

        let plan = Self {
            has_join_counts: reduces_root && method.draws_by_join_counts,
            ..Self::of_steps(query, steps, groups)
        };
        let has_rows = |&stratum: &usize| plan.start_span(stratum).len > 0;
        Groups::check_count((0..plan.strata()).filter(has_rows).count())?;
        Ok(plan)
    }

    pub(super) fn of_steps(query: &Query, steps: Vec<Step>, groups: Groups) -> Self {
        Self {
            closing: steps.iter().position(|step| step.neighbours.is_some()),
            steps,
            groups,
            aggregates: query.aggregates.clone(),
            pairs: pairs_of_aggregates(query),
            exact_aggregates: query.exact_aggregates.clone(),
            shape: Arc::new(query.shape.clone()),
            packed: Vec::new(),
            has_join_counts: false,
            is_stored: false,
            recipes: query.recipes.clone(),
            failed_strata: Vec::new(),
        }
    }
}

fn pairs_of_aggregates(query: &Query) -> Vec<[usize; 2]> {
    if !query.exact_aggregates.is_empty() {
        return Vec::new();
    }
    let shape = &query.shape;
    let outputs = shape.outputs.iter().map(|output| output.value.aggregates());
    let order = shape.order.iter().map(|key| key.value.aggregates());
    let having = shape.having.iter().map(Condition::aggregates);
    let expressions = outputs.chain(order).chain(having);
    let pairs = expressions.flat_map(|positions| positions.into_iter().tuple_combinations());
    pairs.map(|(a, b)| [a, b]).sorted().dedup().collect()
}

struct Builder<'a> {
    query: &'a Query,
    method: Method,
    groups: &'a Groups,
    links: &'a [Link],
    closing: Option<Closing>,
    placement: Placement,
}

impl Builder<'_> {
    /// A pass over the first table is as costly as the exact answer if that is the largest. Where
    /// no path forks and few fail, walks are as good without it.
    fn is_root_worth_reducing(&self, later_steps: &[Step]) -> bool {
        if !self.method.draws_by_join_counts {
            // The pass is then all that pruning ahead means.
            return true;
        }
        if self.method.is_exact() {
            return false;
        }
        let is_stratified = self.groups.stratum_codes().is_some();
        is_stratified || later_steps.iter().any(Step::multiplies) || is_selective(self.query)
    }

    /// If it `reduces`, the index leaves out the rows that fail a filter or lead nowhere.
    fn step(&self, position: usize, later_steps: &[Step], reduces: bool) -> Step {
        let link = &self.links[position];
        let counts = self.method.draws_by_join_counts;
        let is_child = |step: &&Step| step.parent == position;
        let children: Vec<&Step> = later_steps.iter().filter(is_child).collect();

        let mut selection = Selection::default();
        if reduces {
            let filters = &self.placement.filters[position];
            selection = reduce(self.query, link.table, filters, &children, counts);
        }
        let (parent_keys, index) = if position == 0 {
            let rows = self.query.tables[link.table].rows;
            (None, root_index(self.groups, rows, selection))
        } else {
            let keys = JoinKeys::new(&link.equalities);
            (
                Some(keys.parent),
                Index::by_key(keys.child.values(), selection),
            )
        };
        let mut step = (self.placement).step(self.links, position, parent_keys, index);
        if reduces {
            step.filters.clear();
        }
        if let Some(closing) = &self.closing
            && closing.positions().contains(&position)
        {
            let both = JoinKeys::new(std::slice::from_ref(&closing.equality));
            let own = [both.parent, both.child];
            let values = own[position - closing.position].values();
            step.neighbours = Some(step.index.sort_neighbours(values, counts).into());
        }
        step.folded = counts && self.placement.can_fold(position, &step, &children);
        step
    }
}

/// One bucket for each stratum, in a table of `rows`.
pub(super) fn root_index(groups: &Groups, rows: usize, selection: Selection) -> Index {
    match groups.stratum_codes() {
        Some(codes) => Index::by_code(&codes.by_row, groups.strata(), selection),
        None => Index::whole(rows, selection),
    }
}
