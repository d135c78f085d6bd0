//! A plan whose indexes and columns are in a store, and fit any filters.
//!
//! An ordinary plan drops the rows that fail a filter, which takes a pass over their table. This one
//! keeps every row, and counts the join as if it had no filters. Walks are drawn by those counts,
//! and apply the filters as they go. Each then weighs the stratum's unfiltered join rows or nothing,
//! so the guard has its bound on what they have not met.
//!
//! | part | depends on | serves |
//! | --- | --- | --- |
//! | [`index`] | a key column | every join into its table by that key |
//! | a column in [`key_order`] | that, and the column | every query that reads it there |
//! | join [`counts`] | that, and the keys of the tables below | every query on the same tree |

mod arrange;
mod counts;
mod index;
mod key_order;

use itertools::Itertools;
use skywander_store::Recipe;

use self::index::StoredIndex;
use self::key_order::{InKeyOrder, Lookup, can_be_copied};
use super::Plan;
use super::build::{root_index, walk_root};
use super::codes::only_column;
use super::cycle::{Closing, walk_steps};
use super::groups::Groups;
use super::index::Index;
use super::indexing::Selection;
use super::keys::Keys;
use super::order::Link;
use super::placement::Placement;
use super::reduce::reduce;
use super::step::Step;
use crate::join::batch::Filter;
use crate::join::error::Result;
use crate::join::{Group, Method};
use crate::sql::{Condition, Query};

/// To filter and count a first table of so many rows takes about a millisecond. Tests reach both
/// ways.
const MAX_REDUCED_ROWS: usize = if cfg!(test) { 8 } else { 1 << 15 };

/// A query that a store can serve.
pub struct StoredJoin<'a> {
    query: &'a Query,
    links: Vec<Link>,
    closing: Option<Closing>,
    is_stratified: bool,
    is_for_walks: bool,
}

impl<'a> StoredJoin<'a> {
    /// Only for variants that draw by join counts. The paper's prune their indexes, or have none.
    pub fn for_walks(query: &'a Query, method: Method) -> Option<Self> {
        let draws = method.draws_by_join_counts && !method.is_exact();
        let (root, is_stratified) = draws.then(|| walk_root(query, method))?;
        Self::new(query, method, root, is_stratified)
    }

    pub fn for_scan(query: &'a Query) -> Option<Self> {
        Self::new(query, Method::EXACT, query.largest_table(), false)
    }

    /// `None` if it reads a column that is not stored, has a key on several columns, or closes a
    /// cycle at a table that a subquery reads.
    fn new(query: &'a Query, method: Method, root: usize, is_stratified: bool) -> Option<Self> {
        if query.recipes.is_empty() {
            return None;
        }
        for read in query.columns_on_paths() {
            query.recipes.of(read.column)?;
        }
        for key in &query.keys {
            key.table.and(query.recipes.of(only_column(&key.value)?))?;
        }
        let (links, closing) = walk_steps(query, root, method);
        let mut closing_steps = closing.iter().flat_map(Closing::positions);
        closing_steps
            .all(|it| can_be_copied(query, links[it].table))
            .then_some(Self {
                query,
                links,
                closing,
                is_stratified,
                is_for_walks: !method.is_exact(),
            })
    }

    /// Whether an equality of two tables is left to chance, since no index follows it.
    pub fn has_spare_equality(&self) -> bool {
        let joins = self
            .query
            .conditions
            .iter()
            .filter(|it| it.as_join().is_some());
        let indexed = self.links.len() - 1 + usize::from(self.closing.is_some());
        joins.map(Condition::tables).unique().count() > indexed
    }

    /// Builds the parts that the store lacks.
    pub fn plan(&self) -> Result<Plan> {
        let (links, closing) = (&self.links, self.closing.as_ref());
        let groups = Groups::new(self.query, self.is_stratified.then_some(links[0].table))?;
        Groups::check_count(groups.strata())?;
        let InKeyOrder {
            query,
            groups,
            lookups,
        } = InKeyOrder::new(self.query, groups, links, closing)?;
        let placement = Placement::new(&query, links, closing, &groups);
        // A step is counted by its children, so those come first.
        let mut later = Vec::new();
        for (position, lookup) in (1..links.len()).zip(lookups).rev() {
            let step =
                self.later_step(position, lookup, &placement, &children(&later, position))?;
            later.insert(0, step);
        }
        let (first, failed_strata) = self.first_step(&placement, &groups, &children(&later, 0))?;
        let later = later.into_iter().map(|counted| counted.step);
        Ok(Plan {
            has_join_counts: self.is_for_walks,
            is_stored: true,
            failed_strata,
            ..Plan::of_steps(&query, [first].into_iter().chain(later).collect(), groups)
        })
    }

    fn later_step(
        &self,
        position: usize,
        Lookup {
            parent_keys,
            index,
            neighbours,
        }: Lookup,
        placement: &Placement,
        children: &[&Counted],
    ) -> Result<Counted> {
        let keys = Keys::of_array(parent_keys.values);
        let mut step = placement.step(&self.links, position, Some(keys), index.index);
        let mut of_counts = counts::count(&mut step.index, step.table, index.recipe, children)?;
        if let Some(neighbours) = neighbours {
            of_counts = counts::bound(&mut step.index, of_counts, &neighbours)?;
            step.neighbours = Some(neighbours.values);
        }
        let steps = children.iter().map(|child| &child.step).collect_vec();
        step.folded = placement.can_fold(position, &step, &steps);
        let recipe = parent_keys.recipe.with(&of_counts);
        Ok(Counted { step, recipe })
    }

    /// With the plan's `failed_strata`.
    fn first_step(
        &self,
        placement: &Placement,
        groups: &Groups,
        children: &[&Counted],
    ) -> Result<(Step, Vec<bool>)> {
        let table = self.links[0].table;
        let rows = self.query.tables[table].rows;
        let step_with = |index| placement.step(&self.links, 0, None, index);
        let mut step = step_with(Index::whole(rows, Selection::default()));
        if !self.is_for_walks {
            return Ok((step, Vec::new()));
        }
        if rows <= MAX_REDUCED_ROWS {
            let children = children.iter().map(|child| &child.step).collect_vec();
            let filters = std::mem::take(&mut step.filters);
            let selection = reduce(self.query, table, &filters, &children, true);
            step.index = root_index(groups, rows, selection);
            return Ok((step, Vec::new()));
        }
        let mut recipe = children.first().map(|it| it.recipe.then("in one bucket"));
        if let Some(codes) = groups.stratum_codes() {
            let mut strata = StoredIndex::by_code(codes)?;
            strata.list_rows()?;
            (step.index, recipe) = (strata.index, Some(strata.recipe));
        }
        if let Some(recipe) = recipe {
            counts::count(&mut step.index, table, recipe, children)?;
        }
        let failed_strata = apply_to_strata(&mut step.filters, groups);
        Ok((step, failed_strata))
    }
}

/// A step, and the recipe of what it adds to the join counts of its parent.
struct Counted {
    step: Step,
    recipe: Recipe,
}

fn children(steps: &[Counted], position: usize) -> Vec<&Counted> {
    let is_child = |it: &&Counted| it.step.parent == position;
    steps.iter().filter(is_child).collect()
}

/// Takes out the filters that read only keys, and says which strata fail them. No walk could tell
/// that those are empty.
fn apply_to_strata(filters: &mut Vec<Filter>, groups: &Groups) -> Vec<bool> {
    let on_keys = filters.extract_if(.., |filter| groups.decide(&filter.condition));
    let on_keys = on_keys.collect_vec();
    if on_keys.is_empty() {
        return Vec::new();
    }
    let fails = |stratum: usize| {
        let rows = groups.rows_of(Group(stratum as u64));
        !on_keys.iter().all(|filter| filter.condition.holds(&rows))
    };
    (0..groups.strata()).map(fails).collect()
}
