//! A query made ready to run: its tables in walk order, each with an index.
//!
//! | term | meaning |
//! | --- | --- |
//! | step | One table in walk order. Its *position* is its place in that order, not in FROM. |
//! | parent | Of a step: the earlier one whose row gives the key to look up. Steps form a tree. |
//! | path | One row for each step so far. |
//! | bucket | The rows of a step's table that share a key: a path's *matches*. |
//! | slot | A row's place in an index. A bucket is a [`Span`] of slots. |
//! | stratum | A bucket of the first step: the start rows that agree in their GROUP BY columns. |
//! | filter | A condition on one table. |
//! | residual | A condition on several, other than the equalities that link a step to its parent. |
//! | join count | Of a row: the number of ways to go on from it through all the steps below it. |
//! | folded | Of a step: paths do not visit its rows, and only take their number of matches. |

mod build;
mod codes;
mod computed;
mod cycle;
mod directory;
mod draw;
mod groups;
mod hashed;
mod index;
mod indexing;
mod keys;
mod neighbours;
mod numbering;
mod order;
mod placement;
mod reduce;
mod sort;
mod span;
mod statistics;
mod step;
mod stored;

use std::sync::Arc;

use itertools::Itertools;

pub use self::build::fits_in_memory;
pub use self::groups::Groups;
use self::index::Index;
pub use self::numbering::Numbering;
pub use self::order::paths_per_row;
pub use self::span::Span;
pub use self::statistics::{is_selective, passing_share};
pub use self::step::Step;
pub use self::stored::StoredJoin;
use super::batch::Packed;
use crate::sql::{Aggregate, ExactAggregate, Query, Shape};
use crate::table::Recipes;

#[derive(Debug, Clone)]
pub struct Plan {
    /// One for each table, with every parent before its children.
    pub steps: Vec<Step>,
    pub groups: Groups,
    pub aggregates: Vec<Aggregate>,
    /// The positions of the aggregates that meet in an expression, whose covariance that needs.
    /// Each pair ascends, and so does the list.
    pub pairs: Vec<[usize; 2]>,
    pub exact_aggregates: Vec<ExactAggregate>,
    pub shape: Arc<Shape>,
    /// Smaller copies of some columns that the aggregates read.
    pub packed: Vec<Packed>,
    /// Whether every step's index, the first included, knows the join counts of its rows. Only
    /// [what those leave out](Self::paths_may_fail) can then fail a walk.
    pub has_join_counts: bool,
    /// The position of the first of the two steps that close a [`cycle`].
    pub closing: Option<usize>,
    /// See [`stored`].
    pub is_stored: bool,
    /// Of the columns that paths read.
    pub recipes: Recipes,
    /// For each stratum, whether its key fails a filter. Empty if none does.
    failed_strata: Vec<bool>,
}

/// What a table costs in bytes, beside its columns.
#[derive(Debug, Clone, Copy)]
pub struct Memory {
    /// Row numbers and weights, which the paper's Table 2 counts.
    pub rows: usize,
    /// From a key to its rows.
    pub lookup: usize,
}

impl Plan {
    pub fn pack_columns(&mut self) {
        self.packed = self
            .aggregates
            .iter()
            .flat_map(|aggregate| aggregate.argument.columns())
            .map(|read| read.column)
            .unique_by(|column| Arc::as_ptr(column))
            .filter_map(Packed::new)
            .collect();
    }

    pub fn strata(&self) -> usize {
        self.groups.strata()
    }

    /// The slots of a stratum's start rows.
    pub fn start_span(&self, stratum: usize) -> Span {
        let span = self.steps[0].index.span(stratum as u32);
        match self.failed_strata.get(stratum) {
            Some(true) => Span { len: 0, ..span },
            _ => span,
        }
    }

    /// Whether a path has conditions to meet that the indexes have not applied.
    pub fn paths_may_fail(&self) -> bool {
        let has_conditions = |step: &Step| !step.filters.is_empty() || !step.residuals.is_empty();
        self.closing.is_some() || self.steps.iter().any(has_conditions)
    }

    /// The steps after the first that paths must take, each with its position. One whose parent is
    /// folded is already in that parent's join counts.
    pub fn later_steps(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.steps
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, step)| !self.steps[step.parent].folded)
    }

    /// Whether paths may skip a step, because each has exactly one match there and nothing reads
    /// it.
    pub fn skips(&self, step: &Step) -> bool {
        let parent_is_counted = step.parent > 0 || self.has_join_counts;
        let always_matches = parent_is_counted && !self.steps[step.parent].index.has_dead_rows;
        step.folded && !step.multiplies() && always_matches
    }

    /// Whether `table` is that of the step at `position`, or is joined to the first through it.
    pub fn is_reached_through(&self, table: usize, position: usize) -> bool {
        let own = self.steps.iter().position(|step| step.table == table);
        let parent = |&child: &usize| (child > 0).then(|| self.steps[child].parent);
        std::iter::successors(own, parent).any(|ancestor| ancestor == position)
    }

    /// The most paths that one start row can branch into.
    pub fn max_branches(&self) -> f64 {
        self.visited_indexes()
            .map(|index| f64::from(index.max_bucket_len.max(1)))
            .product()
    }

    /// The most paths that a plan with one stratum can have.
    pub fn max_paths(&self) -> f64 {
        f64::from(self.start_span(0).len) * self.max_branches()
    }

    /// About how many paths a scan of a stratum follows.
    pub fn scan_cost(&self, stratum: usize) -> f64 {
        let starts = self.start_span(stratum);
        if self.has_join_counts {
            // Join rows include those of folded steps, which a scan does not follow.
            let join_rows = self.steps[0].index.join_rows(starts);
            return join_rows.min(f64::from(starts.len) * self.max_branches());
        }
        let mean_branches: f64 = self.visited_indexes().map(Index::mean_bucket_len).product();
        f64::from(starts.len) * mean_branches
    }

    pub fn whole_scan_cost(&self) -> f64 {
        (0..self.strata()).map(|it| self.scan_cost(it)).sum()
    }

    /// Those of a plan for a scan, but for its residuals. It takes a pass over the first table.
    pub fn count_join_rows(&self, query: &Query) -> f64 {
        let first = &self.steps[0];
        let children = self.steps[1..].iter().filter(|step| step.parent == 0);
        let kept = reduce::reduce(
            query,
            first.table,
            &first.filters,
            &children.collect_vec(),
            true,
        );
        let rows = kept.len(first.index.slots) as f64;
        kept.join_counts.iter().sum::<f64>().max(rows)
    }

    /// In walk order.
    pub fn memory(&self) -> Vec<Memory> {
        let memory = |step: &Step| {
            let mut memory = step.index.memory();
            memory.rows += self.groups.bytes(step.table);
            memory
        };
        self.steps.iter().map(memory).collect()
    }

    /// Those of the steps after the first that are not folded.
    fn visited_indexes(&self) -> impl Iterator<Item = &Index> {
        self.steps[1..]
            .iter()
            .filter(|step| !step.folded)
            .map(|step| &step.index)
    }
}
