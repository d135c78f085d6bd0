//! At which step each condition is checked, and for how long each table's rows are needed.

use super::cycle::{Closing, indexed_conditions};
use super::groups::Groups;
use super::index::Index;
use super::keys::Keys;
use super::order::Link;
use super::step::{ParentKeys, Step};
use crate::join::batch::Filter;
use crate::sql::Query;

/// Each list has one entry for each step. A condition is checked as soon as all its tables are
/// reached, unless it is one of the equalities of a link, or closes a cycle.
pub struct Placement {
    pub filters: Vec<Vec<Filter>>,
    pub residuals: Vec<Vec<Filter>>,
    uses: Vec<RowUse>,
}

/// What needs the rows of one step.
struct RowUse {
    /// The last step that does. Past the end if the result does.
    last_step: usize,
    /// By an aggregate, a group or a residual.
    is_read: bool,
}

impl Placement {
    pub fn new(query: &Query, links: &[Link], closing: Option<&Closing>, groups: &Groups) -> Self {
        let mut filters = vec![Vec::new(); links.len()];
        let mut residuals = vec![Vec::new(); links.len()];
        let indexed = indexed_conditions(links, closing);
        for (number, condition) in query.conditions.iter().enumerate() {
            if indexed.contains(&number) {
                continue;
            }
            let tables = condition.tables();
            let last_step = links.iter().rposition(|link| tables.contains(&link.table));
            let lists = if tables.len() > 1 {
                &mut residuals
            } else {
                &mut filters
            };
            // A constant condition is checked at once.
            lists[last_step.unwrap_or(0)].push(Filter::new(condition));
        }
        let uses = row_uses(query, links, &residuals, groups);
        Self {
            filters,
            residuals,
            uses,
        }
    }

    /// The step at `position`, with all its conditions, and not folded.
    pub fn step(
        &self,
        links: &[Link],
        position: usize,
        parent_keys: Option<Keys>,
        index: Index,
    ) -> Step {
        let link = &links[position];
        let last_used_here = (0..=position).filter(|&step| self.uses[step].last_step == position);
        Step {
            table: link.table,
            parent: link.parent,
            parent_keys: parent_keys.map(|keys| ParentKeys {
                table: links[link.parent].table,
                keys,
            }),
            index,
            folded: false,
            filters: self.filters[position].clone(),
            residuals: self.residuals[position].clone(),
            released_tables: last_used_here.map(|step| links[step].table).collect(),
            neighbours: None,
        }
    }

    /// Whether nothing needs the rows of this step, or of those below it.
    pub fn can_fold(&self, position: usize, step: &Step, children: &[&Step]) -> bool {
        position > 0
            && !self.uses[position].is_read
            && step.filters.is_empty()
            && step.neighbours.is_none()
            && children.iter().all(|child| child.folded)
    }
}

fn row_uses(
    query: &Query,
    links: &[Link],
    residuals: &[Vec<Filter>],
    groups: &Groups,
) -> Vec<RowUse> {
    let result_tables: Vec<usize> = query
        .aggregated_tables()
        .chain(groups.later_tables())
        .collect();
    let row_use = |(position, link): (usize, &Link)| {
        let reads_table = |residual: &Filter| residual.condition.tables().contains(&link.table);
        let last_reader = if result_tables.contains(&link.table) {
            Some(links.len())
        } else {
            residuals
                .iter()
                .rposition(|of_step| of_step.iter().any(reads_table))
        };
        let last_child = links.iter().rposition(|child| child.parent == position);
        RowUse {
            last_step: last_reader
                .max(last_child)
                .unwrap_or(position)
                .max(position),
            is_read: last_reader.is_some(),
        }
    };
    links.iter().enumerate().map(row_use).collect()
}
