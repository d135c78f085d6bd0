//! How `auto` opens: with a scan, or with walks on which plan.
//!
//! | when | where | it decides |
//! | --- | --- | --- |
//! | before any index | here | to scan if walks cannot win, unless the join then proves to be far larger than its tables |
//! | after each round, on a stored plan | [`succession`](super::succession) | to start again on a plan that applies the filters first |
//! | after each round | [`schedule`](super::schedule) | to scan the strata whose further walks would cost more |

use super::costs::WALK_COST;
use crate::join::Target;
use crate::join::error::Result;
use crate::join::plan::{
    Plan, StoredJoin, fits_in_memory, is_selective, passing_share, paths_per_row,
};
use crate::sql::Query;

/// A join can have far more paths than its tables have rows. Beyond this, walks win after all.
const MAX_SCANNED_PATHS_PER_ROW: f64 = 4.0;

pub enum Opening<'a> {
    Scan(Box<Plan>),
    /// Without a stored join, on indexes in memory.
    Walks(Option<StoredJoin<'a>>),
}

impl<'a> Opening<'a> {
    pub fn choose(
        query: &'a Query,
        stored: Option<StoredJoin<'a>>,
        target: Target,
    ) -> Result<Self> {
        let cannot_win = match &stored {
            Some(join) => stored_walks_cannot_win(join, query, target),
            None => walks_cannot_win(query, target),
        };
        if !cannot_win {
            return Ok(Self::Walks(stored));
        }
        let plan = Plan::for_scan(query)?;
        let max_paths = MAX_SCANNED_PATHS_PER_ROW * query.rows() as f64;
        if plan.max_paths() <= max_paths || plan.count_join_rows(query) <= max_paths {
            return Ok(Self::Scan(plan.into()));
        }
        // Most walks on a stored plan would fail, and none does once the filters are applied.
        let prunes = is_selective(query) && fits_in_memory(query.rows());
        Ok(Self::Walks(stored.filter(|_| !prunes)))
    }
}

/// Whether preparing and walking would cost more than one pass over the tables.
fn walks_cannot_win(query: &Query, target: Target) -> bool {
    // The scan that applies selective filters does most of the exact answer's work.
    if is_selective(query) {
        return true;
    }
    let largest = query.largest_table();
    let only_counts = query
        .aggregates
        .iter()
        .all(|aggregate| aggregate.argument.tables().is_empty());
    if only_counts && query.tables.len() == 1 && query.conditions.is_empty() {
        return true;
    }
    if query.keys.is_empty() {
        return one_group_outlasts_a_scan(query, target);
    }
    // The join counts would be the answer to counts. Sorting the largest table into strata would be
    // a pass over it.
    let groups_largest = query.keys.iter().any(|key| key.table == Some(largest));
    // Only a scan can tell that no value of a key across tables is missing.
    let has_key_across_tables = query.keys.iter().any(|key| key.table.is_none());
    only_counts || groups_largest || has_key_across_tables || indexes_outlast_a_scan(query, target)
}

/// Walks from the groups need an index and join counts of the largest table, and a scan needs
/// neither. That is felt only in a large table, and holds only if the join is not much larger.
fn indexes_outlast_a_scan(query: &Query, target: Target) -> bool {
    const MIN_ROWS: usize = 1 << 20;
    query.tables[query.largest_table()].rows >= MIN_ROWS
        && target.max_walks.is_none()
        && paths_per_row(query) <= MAX_SCANNED_PATHS_PER_ROW
}

/// The same where the indexes are there, or will serve later queries too.
fn stored_walks_cannot_win(join: &StoredJoin, query: &Query, target: Target) -> bool {
    if is_selective(query) {
        // An equality that no index follows fails most of the walks that the filters leave.
        join.has_spare_equality() || one_group_outlasts_a_scan(query, target)
    } else {
        query.keys.is_empty() && one_group_outlasts_a_scan(query, target)
    }
}

fn one_group_outlasts_a_scan(query: &Query, target: Target) -> bool {
    // As many as are needed if the yields' standard deviation equals their mean.
    let hits = (target.z() / target.error).powi(2);
    let max_walks = target.max_walks.unwrap_or(u64::MAX) as f64;
    let walks = (hits / passing_share(query)).min(max_walks);
    walks * WALK_COST > query.tables[query.largest_table()].rows as f64
}
