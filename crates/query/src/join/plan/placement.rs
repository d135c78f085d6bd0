//! At which step each condition is checked, and for how long each table's rows are needed.

use super::groups::Groups;
use super::order::Link;
use crate::join::batch::Filter;
use crate::sql::Query;

/// Each list has one entry for each step. A condition is checked as soon as all its tables are
/// reached, unless it is one of the equalities of a link.
pub struct Placement {
    pub filters: Vec<Vec<Filter>>,
    pub residuals: Vec<Vec<Filter>>,
    uses: Vec<RowUse>,
}

/// What needs the rows of one step.
struct RowUse {
    /// The last step that does. Past the end if the result does.
    last_step: usize,
    is_read: bool,
}

impl Placement {
    pub fn new(query: &Query, links: &[Link], groups: &Groups) -> Self {
        let mut filters = vec![Vec::new(); links.len()];
        let mut residuals = vec![Vec::new(); links.len()];
        let link_equalities = || links.iter().flat_map(|link| &link.equalities);
        for (number, condition) in query.conditions.iter().enumerate() {
            if link_equalities().any(|equality| equality.condition == number) {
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

    /// Whether an aggregate, a group or a residual reads a step's rows. Its own filters and the
    /// links to its children do not count.
    pub fn is_read(&self, position: usize) -> bool {
        self.uses[position].is_read
    }

    /// The steps whose rows nothing needs after the one at `position`.
    pub fn last_used_at(&self, position: usize) -> impl Iterator<Item = usize> {
        (0..=position).filter(move |&step| self.uses[step].last_step == position)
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
