//! Widens an interval by what the walks may not have met yet.
//!
//! The spread of a sample says nothing of a heavy key or a huge value that is not in it. But the indexes and the
//! columns bound what one walk can yield. An event that n walks have all missed has a probability below
//! ln(2/α)/n, so it moves the mean by at most that share of the bound. This term is added to the usual one in
//! squares. It falls as 1/n, so on tame data it soon vanishes, and on wild data it keeps the query from stopping.

use super::bounds::{Bounds, bounds};
use super::moments::Moments;
use crate::join::plan::Plan;
use crate::join::{Function, Target};
use crate::sql::Aggregate;

/// Yields within this many times the estimate are taken to be spread over the rows that a walk sums. Larger ones
/// may fill whole walks.
const ORDINARY: f64 = 2.0;

#[derive(Debug, Clone)]
pub struct Guard {
    values: Vec<Bounds>,
    /// For each aggregate, whether each summed path has a value of its own.
    by_path: Vec<bool>,
    /// Whether every walk succeeds, and stands for all the join rows of its group.
    even: bool,
    branches: f64,
}

/// What the walks of one group have shown.
pub struct Evidence<'a> {
    pub stratum: usize,
    pub walks: u64,
    /// Paths summed, and walks that failed.
    pub paths: u64,
    pub moments: &'a Moments,
}

impl Guard {
    pub fn new(plan: &Plan, summed: Option<usize>) -> Self {
        let behind_summed = |table: &usize| {
            let step = plan.steps.iter().position(|step| step.table == *table);
            std::iter::successors(step, |&at| (at > 0).then(|| plan.steps[at].parent))
                .any(|at| Some(at) == summed)
        };
        let certain = plan.steps.iter().all(|step| step.residuals.is_empty());
        let by_path = |aggregate: &Aggregate| {
            certain && aggregate.argument.tables().iter().all(behind_summed)
        };
        Self {
            values: plan
                .aggregates
                .iter()
                .map(|aggregate| bounds(plan, aggregate))
                .collect(),
            by_path: plan.aggregates.iter().map(by_path).collect(),
            even: plan.counted && certain && plan.groups.are_strata(),
            branches: plan.most_branches(),
        }
    }

    /// The estimate, and how far an interval must reach for what is unseen.
    pub fn review(
        &self,
        plan: &Plan,
        aggregate: usize,
        seen: &Evidence,
        estimate: f64,
        target: &Target,
    ) -> (f64, f64) {
        let (
            Bounds {
                low,
                high,
                nullable,
            },
            span,
        ) = (self.values[aggregate], plan.span(seen.stratum));
        let heaviest = if plan.counted {
            plan.steps[0].index.total(span)
        } else {
            f64::from(span.len) * self.branches
        };
        let farthest = |low: f64, high: f64| (high - estimate).max(estimate - low);
        let reach = match plan.aggregates[aggregate].function {
            Function::Avg => farthest(low, high) * heaviest / seen.moments.count(seen.walks),
            _ if nullable || !self.even => {
                farthest(heaviest * low.min(0.0), heaviest * high.max(0.0))
            }
            _ if low == high => return (heaviest * low, 0.0),
            _ => farthest(heaviest * low, heaviest * high),
        };
        let ordinary = reach.min(ORDINARY * estimate.abs());
        let chances = if self.by_path[aggregate] {
            seen.paths
        } else {
            seen.walks
        };
        let rarity = (2.0 / (1.0 - target.confidence)).ln();
        (
            estimate,
            rarity * (ordinary / chances as f64 + (reach - ordinary) / seen.walks as f64),
        )
    }
}
