//! What the walks and scans have found for each group.

use super::guard::Evidence;
use super::moments::{Mean, Moments};
use super::prepare::Prepared;
use super::scan::GroupTotals;
use super::stratum::Stratum;
use super::total::Total;
use super::walk::Hits;
use crate::join::plan::{Numbering, Plan};
use crate::join::{Function, Group, Interval};

/// An interval has no ends before this many hits. With fewer, the normal approximation is poor, and
/// an early stop on a lucky small spread is likely.
const MIN_HITS: u64 = 30;
/// The same, for variants with a guard.
pub const MIN_GUARDED_HITS: u64 = 50;

#[derive(Default)]
pub struct Tally {
    /// From a group to its position in `groups`.
    numbering: Numbering,
    /// In the order in which they were found.
    pub groups: Vec<GroupTally>,
}

pub struct GroupTally {
    pub group: Group,
    pub stratum: usize,
    /// Walks that ended in this group.
    pub hits: u64,
    /// The paths that those walks summed.
    paths: u64,
    /// One for each aggregate.
    pub moments: Vec<Moments>,
    /// The same, once a scan has found the group. Empty until then.
    exact: Vec<Total>,
}

/// A target's confidence with its normal quantile, which is too costly to compute for each group.
#[derive(Clone, Copy)]
pub struct Confidence {
    pub level: f64,
    pub z: f64,
}

impl Tally {
    /// `stratum_factors` has a further factor for the weights of each stratum's walks, or is empty.
    pub fn add_hits(&mut self, plan: &Plan, hits: &Hits, stratum_factors: &[f64]) {
        for (hit, (&group, &paths)) in hits.groups.iter().zip(&hits.paths).enumerate() {
            let tally = self.entry(plan, group);
            let factor = *stratum_factors.get(tally.stratum).unwrap_or(&1.0);
            tally.hits += 1;
            tally.paths += u64::from(paths);
            for (moments, totals) in tally.moments.iter_mut().zip(&hits.totals) {
                moments.add(totals[hit].scaled(factor));
            }
        }
    }

    /// Adds what one part of a finished scan has found.
    pub fn add_exact(&mut self, plan: &Plan, found: &GroupTotals) {
        for (position, &group) in found.groups.iter().enumerate() {
            let tally = self.entry(plan, group);
            tally.exact.resize(found.totals.len(), Total::default());
            for (known, totals) in tally.exact.iter_mut().zip(&found.totals) {
                *known += totals[position];
            }
        }
    }

    #[inline]
    fn entry(&mut self, plan: &Plan, group: u64) -> &mut GroupTally {
        let position = self.numbering.number(group);
        if position == self.groups.len() {
            self.groups.push(GroupTally::new(plan, Group(group)));
        }
        &mut self.groups[position]
    }
}

impl GroupTally {
    pub fn new(plan: &Plan, group: Group) -> Self {
        Self {
            group,
            stratum: plan.groups.stratum(group),
            hits: 0,
            paths: 0,
            moments: vec![Moments::default(); plan.aggregates.len()],
            exact: Vec::new(),
        }
    }

    /// What is known of the aggregate at this position. `stratum` is the group's own.
    pub fn interval(
        &self,
        prepared: &Prepared,
        aggregate: usize,
        stratum: &Stratum,
        confidence: Confidence,
    ) -> Interval {
        let function = prepared.plan.aggregates[aggregate].function;
        if stratum.exact {
            let total = self.exact.get(aggregate).copied().unwrap_or_default();
            return exact_interval(function, total);
        }
        let moments = &self.moments[aggregate];
        if moments.hits == 0 {
            return Interval::default();
        }
        let Mean {
            value,
            standard_error,
        } = moments.mean(function, stratum.trials);
        let Some(guard) = &prepared.guard else {
            let half_width = confidence.z * standard_error;
            return Interval::new(value, (moments.hits >= MIN_HITS).then_some(half_width));
        };
        let misses = stratum.trials - self.hits;
        let seen = Evidence {
            stratum: self.stratum,
            walks: stratum.trials,
            paths: self.paths + misses,
            estimate: value,
            moments,
        };
        let widened = guard.widen(&prepared.plan, aggregate, &seen, confidence.level);
        let half_width = (moments.hits >= MIN_GUARDED_HITS)
            .then(|| widened.half_width(standard_error, confidence.z, moments.hits));
        Interval::new(widened.value, half_width)
    }
}

/// As in SQL, the SUM and the AVG of no values are NULL.
fn exact_interval(function: Function, Total { sum, count }: Total) -> Interval {
    let value = match function {
        Function::Count => count,
        Function::Sum | Function::Avg if count == 0.0 => return Interval::default(),
        Function::Sum => sum,
        Function::Avg => sum / count,
    };
    Interval::new(value, Some(0.0))
}
