//! What the walks and scans have found for each group.

use super::guard::Evidence;
use super::moments::Moments;
use super::prepare::Prepared;
use super::scan::Totals;
use super::walk::Hits;
use crate::join::plan::Numbering;
use crate::join::{Function, Group, Interval, Target};

/// With fewer hits the normal approximation is poor, and an early stop on a lucky small spread is likely.
pub const FEWEST_HITS: u64 = 30;
pub const FEWEST_GUARDED_HITS: u64 = 50;

#[derive(Default)]
pub struct Tally {
    numbering: Numbering,
    pub cells: Vec<Cell>,
}

pub struct Cell {
    pub group: Group,
    pub stratum: usize,
    pub hits: u64,
    paths: u64,
    pub moments: Vec<Moments>,
    /// The true total and number of each aggregate's values, once a scan has found them.
    exact: Vec<[f64; 2]>,
}

/// The groups that share their start rows, and so their walks.
#[derive(Debug, Clone, Default)]
pub struct Stratum {
    pub walks: u64,
    /// What the estimates are means over. The textbook form counts other strata's walks too.
    pub tries: u64,
    pub exact: bool,
    pub weight: f64,
    /// The worst relative error of its groups.
    pub error: f64,
    /// Whether some aggregate has had no value at all.
    pub barren: bool,
}

impl Tally {
    /// `boosts` has a further factor for each stratum, or is empty.
    pub fn add_hits(&mut self, prepared: &Prepared, hits: &Hits, boosts: &[f64]) {
        for (hit, (&group, &paths)) in hits.groups.iter().zip(&hits.paths).enumerate() {
            let cell = self.cell(prepared, group);
            let boost = boosts.get(cell.stratum).unwrap_or(&1.0);
            cell.hits += 1;
            cell.paths += u64::from(paths);
            for (moments, totals) in cell.moments.iter_mut().zip(&hits.totals) {
                moments.add(totals[hit][0] * boost, totals[hit][1] * boost);
            }
        }
    }

    pub fn add_totals(&mut self, prepared: &Prepared, totals: &Totals) {
        for (at, &group) in totals.groups.iter().enumerate() {
            let cell = self.cell(prepared, group);
            cell.exact.resize(totals.sums.len(), [0.0; 2]);
            for (known, sums) in cell.exact.iter_mut().zip(&totals.sums) {
                *known = [known[0] + sums[at][0], known[1] + sums[at][1]];
            }
        }
    }

    #[inline]
    fn cell(&mut self, prepared: &Prepared, group: u64) -> &mut Cell {
        let number = self.numbering.number(group);
        if number == self.cells.len() {
            self.cells.push(Cell::new(prepared, Group(group)));
        }
        &mut self.cells[number]
    }
}

impl Cell {
    pub fn new(prepared: &Prepared, group: Group) -> Self {
        let moments = vec![Moments::default(); prepared.plan.aggregates.len()];
        Self {
            group,
            stratum: prepared.plan.groups.stratum(group),
            hits: 0,
            paths: 0,
            moments,
            exact: Vec::new(),
        }
    }

    /// `z` is the target's.
    pub fn interval(
        &self,
        prepared: &Prepared,
        aggregate: usize,
        of: &Stratum,
        target: &Target,
        z: f64,
    ) -> Interval {
        let (function, moments) = (
            prepared.plan.aggregates[aggregate].function,
            &self.moments[aggregate],
        );
        if of.exact {
            let [total, count] = self.exact.get(aggregate).copied().unwrap_or_default();
            return match function {
                Function::Count => Interval::new(count, Some(0.0)),
                _ if count == 0.0 => Interval::default(),
                Function::Sum => Interval::new(total, Some(0.0)),
                Function::Avg => Interval::new(total / count, Some(0.0)),
            };
        }
        if moments.hits == 0 {
            return Interval::default();
        }
        let (estimate, error) = moments.estimate(function, of.tries);
        let Some(guard) = &prepared.guard else {
            return Interval::new(estimate, (moments.hits >= FEWEST_HITS).then_some(z * error));
        };
        let seen = Evidence {
            stratum: self.stratum,
            walks: of.tries,
            paths: self.paths + of.tries - self.hits,
            moments,
        };
        let (estimate, unseen) = guard.review(&prepared.plan, aggregate, &seen, estimate, target);
        // Student's quantile, to the first order in 1/n.
        let t = z * (1.0 + (z * z + 1.0) / (4.0 * (moments.hits - 1) as f64));
        let half_width = if unseen == 0.0 {
            0.0
        } else {
            (t * error).hypot(unseen)
        };
        Interval::new(
            estimate,
            (moments.hits >= FEWEST_GUARDED_HITS).then_some(half_width),
        )
    }
}
