//! Decides when a run has met its target, and which strata to finish exactly instead of by walks.
//!
//! The user's weights act only here and in [`round`](super::round). They never enter an estimate,
//! so changing them cannot bias one.

use super::costs::Costs;
use super::prepare::Prepared;
use super::stratum::Stratum;
use super::tally::MIN_GUARDED_HITS;
use crate::join::Target;
use crate::join::method::{Scanning, Starts};

/// A stratum without hits is scanned after this many walks, and one for each path of that scan.
const MAX_WALKS_WITHOUT_HITS: f64 = 1000.0;
/// One that has no interval by then is taken to need so many times its walks again.
const FURTHER_WALKS_WITHOUT_INTERVAL: f64 = 8.0;
/// A target counts as out of reach, as that of a total near 0 is, after this many walks…
const MAX_WALKS_TO_TARGET: f64 = 2e7;
/// …and this many more for each path that a scan would follow.
const MAX_WALKS_PER_PATH: f64 = 20.0;
/// A scan of this many paths ends before anyone misses the estimates in between.
pub const QUICK_SCAN_COST: f64 = 1e8;

/// A run as far as its decisions depend on it.
pub struct Schedule<'a> {
    pub prepared: &'a Prepared,
    pub strata: &'a [Stratum],
    pub target: Target,
    /// Made so far, in all strata.
    pub walks: u64,
    pub costs: Costs,
}

impl Schedule<'_> {
    /// An error of 0 is never met by walks.
    pub fn is_target_met(&self) -> bool {
        self.open_strata()
            .all(|(_, stratum)| self.target.error > 0.0 && stratum.error <= self.goal(stratum))
    }

    pub fn walks_left(&self) -> u64 {
        self.target
            .max_walks
            .map_or(u64::MAX, |max_walks| max_walks.saturating_sub(self.walks))
    }

    /// The strata to finish exactly, because walks get nowhere or would cost more.
    pub fn strata_to_scan(&self) -> Vec<usize> {
        if self.prepared.method.scanning == Scanning::Never {
            return Vec::new();
        }
        let whole_cost: f64 = self.unmet().map(|(number, _)| self.scan_cost(number)).sum();
        let is_out_of_reach = self.target.error > 0.0
            && self.walks as f64 >= MAX_WALKS_TO_TARGET + MAX_WALKS_PER_PATH * whole_cost;
        let may_choose = self.prepared.method.scanning == Scanning::WhenCheaper;
        let selects = self.prepared.plan.shape.selects();
        let is_due = |&(number, stratum): &(usize, &Stratum)| {
            let scan_cost = self.scan_cost(number);
            let made = stratum.walks as f64;
            let finds_nothing = stratum.finds_nothing && made >= MAX_WALKS_WITHOUT_HITS + scan_cost;
            let is_cheaper = self.cost_of_further_walks(stratum) >= scan_cost;
            let may_start = whole_cost <= QUICK_SCAN_COST || self.has_waited(made, scan_cost);
            // A list is often picked from very many small groups, each quicker to read than to sample.
            let is_small = selects && stratum.error.is_infinite() && made >= scan_cost;
            is_out_of_reach || finds_nothing || is_small || (may_choose && is_cheaper && may_start)
        };
        self.unmet()
            .filter(is_due)
            .map(|(number, _)| number)
            .collect()
    }

    /// Whether it is time for other work that takes the place of all walks and scans of strata.
    pub fn would_cost_more_than(&self, other_cost: f64) -> bool {
        /// How much longer a scan of a stratum takes for its scattered reads.
        const SCATTERED: f64 = 3.0;
        /// The walks that give a first interval are a small part of those that a target needs.
        const BEYOND_FIRST_INTERVAL: f64 = 8.0;
        let cost = |(number, stratum): (usize, &Stratum)| {
            let mut of_walks = self.cost_of_further_walks(stratum);
            if stratum.error.is_infinite() && (stratum.walks as f64) < MAX_WALKS_WITHOUT_HITS {
                of_walks *= BEYOND_FIRST_INTERVAL;
            }
            of_walks.min(SCATTERED * self.scan_cost(number))
        };
        self.unmet().map(cost).sum::<f64>() >= other_cost
            && (other_cost <= QUICK_SCAN_COST || self.has_waited(self.walks as f64, other_cost))
    }

    fn unmet(&self) -> impl Iterator<Item = (usize, &Stratum)> {
        let strata = self.open_strata();
        strata.filter(|(_, it)| self.target.error == 0.0 || it.error > self.goal(it))
    }

    fn scan_cost(&self, stratum: usize) -> f64 {
        self.costs.of_scan(self.prepared, stratum)
    }

    fn cost_of_further_walks(&self, stratum: &Stratum) -> f64 {
        let made = stratum.walks as f64;
        let needed = if stratum.error.is_infinite() && made >= MAX_WALKS_WITHOUT_HITS {
            // It has not even the hits for an interval, and a target needs many times those.
            FURTHER_WALKS_WITHOUT_INTERVAL * made
        } else {
            walks_needed(stratum, self.goal(stratum))
        };
        needed.min(self.walks_left() as f64) * self.costs.of_walk(self.prepared)
    }

    /// A long scan shows no progress, so walks first get a share of its cost: a small one, unless
    /// they have no target and so are there to be watched.
    fn has_waited(&self, walks: f64, scan_cost: f64) -> bool {
        let share = if self.target.error > 0.0 {
            1.0 / 64.0
        } else {
            0.5
        };
        walks * self.costs.of_walk(self.prepared) >= share * scan_cost
    }

    /// The relative error that a stratum must reach.
    ///
    /// Where errors steer the walks, a weight of w buys w times as many by dividing the error by
    /// √w.
    pub fn goal(&self, stratum: &Stratum) -> f64 {
        if self.prepared.method.starts == Starts::WorstGroup {
            self.target.error / stratum.weight.max(1.0).sqrt()
        } else {
            self.target.error
        }
    }

    /// Those that are wanted and not known exactly, each with its number.
    pub fn open_strata(&self) -> impl Iterator<Item = (usize, &Stratum)> {
        self.strata
            .iter()
            .enumerate()
            .filter(|(_, stratum)| !stratum.exact && stratum.weight > 0.0)
    }
}

/// Further walks until a stratum's error is `goal`.
///
/// Without an error to go by, it asks for enough to give one, and after that doubles the walks.
pub fn walks_needed(stratum: &Stratum, goal: f64) -> f64 {
    let made = stratum.walks as f64;
    match stratum.error {
        f64::INFINITY if stratum.walks < MIN_GUARDED_HITS => MIN_GUARDED_HITS as f64 - made,
        f64::INFINITY | 0.0 => made,
        _ if goal == 0.0 => f64::INFINITY,
        error => {
            // With x times the walks, (error / goal)² becomes seen / x + unseen / x². That must be 1.
            let excess = (error / goal).powi(2);
            let unseen = excess * stratum.unseen_share;
            let seen = excess - unseen;
            let times = (seen + (seen * seen + 4.0 * unseen).sqrt()) / 2.0;
            made * (times - 1.0).max(0.0)
        }
    }
}
