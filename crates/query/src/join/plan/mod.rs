//! A query made ready to run: its tables in walk order, each with an index.

mod directory;
mod draw;
mod groups;
mod index;
mod keys;
mod order;
mod reduce;
mod sort;
mod span;
mod step;

pub use groups::Groups;
use index::{Index, Selection};
use itertools::Itertools;
use keys::Keys;
pub use keys::Numbering;
use order::Link;
pub use order::{is_selective, passing_share};
pub use span::Span;
pub use step::Step;

use super::batch::{Filter, Packed};
use super::method::{Method, Pruning};
use crate::join::error::Result;
use crate::sql::{Aggregate, Query};

#[derive(Debug, Clone)]
pub struct Plan {
    /// The buckets of the first step are the strata.
    pub steps: Vec<Step>,
    pub groups: Groups,
    pub aggregates: Vec<Aggregate>,
    pub packed: Vec<Packed>,
    /// Whether every start row is known to lead to its count of paths.
    pub has_join_counts: bool,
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
    /// Starts in a table of GROUP BY, so that each group can be given its share of the walks.
    pub fn for_walks(query: &Query, method: Method) -> Result<Self> {
        let mut grouped = query.keys.iter().map(|key| key.table);
        let (strata, otherwise) = if method.chooses_order {
            (largest(query, grouped), query.largest_table())
        } else {
            (grouped.next(), 0)
        };
        Self::new(
            query,
            method,
            strata.unwrap_or(otherwise),
            Groups::new(query, strata)?,
        )
    }

    /// Starts in the largest table, which then needs no index.
    pub fn for_scan(query: &Query) -> Result<Self> {
        Self::new(
            query,
            Method::EXACT,
            query.largest_table(),
            Groups::new(query, None)?,
        )
    }

    fn new(query: &Query, method: Method, root: usize, groups: Groups) -> Result<Self> {
        let links = order::links(query, root, method.chooses_order);
        let conditions = Conditions::new(query, &links);
        let last_use = last_uses(query, &links, &conditions, &groups);
        let (mut steps, mut counted) = (Vec::<Step>::new(), false);
        for (at, link) in links.iter().enumerate().rev() {
            let children: Vec<&Step> = steps
                .iter()
                .rev()
                .filter(|step| step.parent == at)
                .collect();
            // A pass over the first table is as costly as the exact answer if that is the largest. Where no
            // path forks and few fail, walks are as good without it.
            let is_worth_a_pass = at > 0
                || !method.draws_by_join_counts
                || (!method.is_exact()
                    && (groups.stratum_codes().is_some()
                        || steps.iter().any(Step::multiplies)
                        || is_selective(query)));
            let (mut filters, mut selection) =
                (conditions.filters[at].clone(), Selection::default());
            counted = method.pruning == Pruning::Ahead && is_worth_a_pass;
            if counted {
                selection = reduce::survivors(
                    query,
                    link.table,
                    &filters,
                    &children,
                    method.draws_by_join_counts,
                );
                filters.clear();
            }
            let (source, index) = match groups.stratum_codes() {
                _ if at > 0 => {
                    let [parent, own] = Keys::of_join(&link.columns);
                    (
                        Some((links[link.parent].table, parent)),
                        Index::by_key(own.values(), selection),
                    )
                }
                Some(codes) => (None, Index::by_code(codes, groups.strata(), selection)),
                None => (None, Index::whole(query.tables[root].rows, selection)),
            };
            let is_read =
                at == 0 || last_use[at].read || children.iter().any(|child| !child.folded);
            steps.push(Step {
                table: link.table,
                parent: link.parent,
                source,
                index,
                folded: method.draws_by_join_counts && !is_read,
                filters,
                residuals: conditions.residuals[at].clone(),
                finished: (0..=at)
                    .filter(|&step| last_use[step].step == at)
                    .map(|step| links[step].table)
                    .collect(),
            });
        }
        steps.reverse();
        let plan = Self {
            steps,
            groups,
            aggregates: query.aggregates.clone(),
            packed: Vec::new(),
            has_join_counts: counted && method.draws_by_join_counts,
        };
        Groups::check_count(
            (0..plan.strata())
                .filter(|&stratum| plan.start_span(stratum).len > 0)
                .count(),
        )?;
        Ok(plan)
    }

    pub fn pack_columns(&mut self) {
        let columns = self
            .aggregates
            .iter()
            .flat_map(|aggregate| aggregate.argument.columns());
        let columns = columns
            .map(|(_, column)| column)
            .unique_by(|column| std::sync::Arc::as_ptr(column));
        self.packed = columns.filter_map(Packed::new).collect();
    }

    pub fn strata(&self) -> usize {
        self.groups.strata()
    }

    /// The start rows of a stratum.
    pub fn start_span(&self, stratum: usize) -> Span {
        self.steps[0].index.span(stratum as u32)
    }

    /// The steps after the first that paths must take. One that is folded into a folded step is counted there.
    pub fn later_steps(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.steps
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, step)| !self.steps[step.parent].folded)
    }

    /// Whether paths may skip a step, because each has exactly one match there and nothing reads it.
    pub fn skips(&self, step: &Step) -> bool {
        step.folded && !step.multiplies() && (step.parent > 0 || self.has_join_counts)
    }

    /// Whether `table` is that of the step at `position`, or is joined to the first through it.
    pub fn is_reached_through(&self, table: usize, position: usize) -> bool {
        let own = self.steps.iter().position(|step| step.table == table);
        let parent = |&child: &usize| (child > 0).then(|| self.steps[child].parent);
        std::iter::successors(own, parent).any(|ancestor| ancestor == position)
    }

    /// The most paths that one start row can branch into.
    pub fn max_branches(&self) -> f64 {
        self.walked()
            .map(|index| f64::from(index.max_bucket_len.max(1)))
            .product()
    }

    /// About how many paths a scan of a stratum follows.
    pub fn scan_cost(&self, stratum: usize) -> f64 {
        let span = self.start_span(stratum);
        if self.has_join_counts {
            return self.steps[0]
                .index
                .join_rows(span)
                .min(f64::from(span.len) * self.max_branches());
        }
        f64::from(span.len) * self.walked().map(Index::mean_bucket_len).product::<f64>()
    }

    /// In walk order.
    pub fn memory(&self) -> Vec<Memory> {
        let memory = |step: &Step| {
            let (rows, lookup) = step.index.bytes();
            Memory {
                rows: rows + self.groups.bytes(step.table),
                lookup,
            }
        };
        self.steps.iter().map(memory).collect()
    }

    fn walked(&self) -> impl Iterator<Item = &Index> {
        self.steps[1..]
            .iter()
            .filter(|step| !step.folded)
            .map(|step| &step.index)
    }
}

fn largest(query: &Query, tables: impl DoubleEndedIterator<Item = usize>) -> Option<usize> {
    tables.rev().max_by_key(|&table| query.tables[table].rows)
}

/// The conditions that are not links, by the step that completes them.
struct Conditions {
    filters: Vec<Vec<Filter>>,
    residuals: Vec<Vec<Filter>>,
}

impl Conditions {
    fn new(query: &Query, links: &[Link]) -> Self {
        let mut placed = Self {
            filters: vec![Vec::new(); links.len()],
            residuals: vec![Vec::new(); links.len()],
        };
        for (at, condition) in query.conditions.iter().enumerate() {
            if !links.iter().any(|link| link.conditions.contains(&at)) {
                let tables = condition.tables();
                let step = links
                    .iter()
                    .rposition(|link| tables.contains(&link.table))
                    .unwrap_or(0);
                let list = if tables.len() > 1 {
                    &mut placed.residuals
                } else {
                    &mut placed.filters
                };
                list[step].push(Filter::new(condition));
            }
        }
        placed
    }
}

struct LastUse {
    /// The last step that needs the table's rows. Past the end if the result does.
    step: usize,
    /// Whether more than its join keys and its own filters read them.
    read: bool,
}

fn last_uses(
    query: &Query,
    links: &[Link],
    conditions: &Conditions,
    groups: &Groups,
) -> Vec<LastUse> {
    let arguments = query
        .aggregates
        .iter()
        .flat_map(|aggregate| aggregate.argument.tables());
    let in_result: Vec<usize> = arguments.chain(groups.later_tables()).collect();
    let last_use = |(at, link): (usize, &Link)| {
        let reads = |filters: &Vec<Filter>| {
            filters
                .iter()
                .any(|filter| filter.condition.tables().contains(&link.table))
        };
        let read = if in_result.contains(&link.table) {
            Some(links.len())
        } else {
            conditions.residuals.iter().rposition(reads)
        };
        let joined = links.iter().rposition(|child| child.parent == at);
        LastUse {
            step: read.max(joined).unwrap_or(at).max(at),
            read: read.is_some(),
        }
    };
    links.iter().enumerate().map(last_use).collect()
}
