//! Everything that comes before the first walk. It does not depend on the seed, so runs can share it.

use std::sync::Arc;

use super::guard::Guard;
use super::sum::MOST_SUMMED;
use crate::join::error::Result;
use crate::join::method::Exactly;
use crate::join::plan::{Plan, is_selective, passing_share};
use crate::join::{Method, Target};
use crate::sql::Query;

/// A walk's own cost, in rows of a scan: its reads are scattered.
const WALK_COST: f64 = 12.0;

#[derive(Debug, Clone)]
pub struct Prepared {
    pub(super) method: Method,
    pub(super) plan: Arc<Plan>,
    /// The step whose matches a walk sums.
    pub(super) summed: Option<usize>,
    pub(super) guard: Option<Guard>,
}

impl Prepared {
    pub fn new(query: &Query, method: Method, target: Target) -> Result<Self> {
        if method.is_exact()
            || (method.exactly == Exactly::WhenCheaper && walks_cannot_win(query, target))
        {
            let plan = Plan::for_scan(query)?;
            let rows: usize = query.tables.iter().map(|table| table.rows).sum();
            // A join can have far more rows than its tables, and then walks win after all.
            let paths = f64::from(plan.span(0).len) * plan.most_branches();
            if method.is_exact() || paths <= 4.0 * rows as f64 {
                return Ok(Self {
                    method: Method::EXACT,
                    plan: Arc::new(plan),
                    summed: None,
                    guard: None,
                });
            }
        }
        let mut plan = Plan::for_walks(query, method)?;
        plan.groups.forget_stratum_codes();
        if method.summed {
            plan.pack_columns();
        }
        let forks = plan
            .later_steps()
            .filter(|(_, step)| !step.folded && step.index.widest > 1);
        let summed = forks
            .map(|(at, _)| at)
            .last()
            .filter(|_| method.summed && plan.groups.are_strata());
        Ok(Self {
            method,
            guard: method.guarded.then(|| Guard::new(&plan, summed)),
            plan: Arc::new(plan),
            summed,
        })
    }

    /// In rows of a scan.
    pub(super) fn walk_cost(&self) -> f64 {
        let summed = self
            .summed
            .map_or(0.0, |at| self.plan.steps[at].index.usual_width());
        WALK_COST + summed.min(MOST_SUMMED.into())
    }
}

/// Whether preparing and walking would cost more than one pass over the tables.
fn walks_cannot_win(query: &Query, target: Target) -> bool {
    // The scan that applies selective filters does most of the exact answer's work.
    if is_selective(query) {
        return true;
    }
    let (largest, passing) = (query.largest_table(), passing_share(query));
    if query.keys.is_empty() {
        let walks = ((target.z() / target.error).powi(2) / passing)
            .min(target.max_walks.unwrap_or(u64::MAX) as f64);
        return walks * WALK_COST > query.tables[largest].rows as f64;
    }
    let only_counts = query
        .aggregates
        .iter()
        .all(|aggregate| aggregate.argument.tables().is_empty());
    only_counts || query.keys.iter().any(|key| key.table == largest)
}
