//! Decides where the next round of walks starts, and which strata to finish exactly instead.
//!
//! Weights act only here. They never enter an estimate, so changing them cannot bias one.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::prepare::Prepared;
use super::tally::{FEWEST_GUARDED_HITS, Stratum};
use crate::join::Target;
use crate::join::method::{Exactly, Starts};

/// A few milliseconds of walks.
const LONGEST_ROUND: u64 = 1 << 15;

pub struct Schedule<'a> {
    pub prepared: &'a Prepared,
    pub strata: &'a [Stratum],
    pub target: Target,
    pub walks: u64,
}

#[derive(Default)]
pub struct Round {
    /// The stratum of each walk.
    pub starts: Vec<u32>,
    /// In the textbook form, 1 over the probability of each stratum.
    pub boosts: Vec<f64>,
}

impl Schedule<'_> {
    pub fn is_met(&self) -> bool {
        self.open()
            .all(|(_, stratum)| self.target.error > 0.0 && stratum.error <= self.goal(stratum))
    }

    pub fn to_scan(&self) -> Vec<usize> {
        /// Walks after which a target counts as out of reach, as that of a total near 0 is.
        const PATIENCE: f64 = 2e7;
        /// Rows that are scanned before anyone misses the estimates in between.
        const QUICK: f64 = 1e8;
        let (plan, walk_cost) = (&self.prepared.plan, self.prepared.walk_cost());
        let unmet = || {
            self.open().filter(|(_, stratum)| {
                self.target.error == 0.0 || stratum.error > self.goal(stratum)
            })
        };
        let whole_cost: f64 = unmet().map(|(at, _)| plan.scan_cost(at)).sum();
        let has_end = self.target.error > 0.0;
        let is_due = |(at, stratum): &(usize, &Stratum)| {
            let (cost, spent) = (plan.scan_cost(*at), stratum.walks as f64);
            let is_stuck = (stratum.barren && spent >= 1000.0 + cost)
                || (has_end && self.walks as f64 >= PATIENCE + 20.0 * whole_cost);
            let needed = self
                .needed(stratum, self.goal(stratum))
                .min(self.walks_left() as f64);
            let is_cheaper = needed * walk_cost >= cost
                && (whole_cost <= QUICK || 2.0 * spent * walk_cost >= cost);
            is_stuck || (is_cheaper && self.prepared.method.exactly == Exactly::WhenCheaper)
        };
        unmet().filter(is_due).map(|(at, _)| at).collect()
    }

    pub fn round(&self, most: u64, rng: &mut ChaCha8Rng) -> Round {
        let most = most
            .min(self.walks_left())
            .min(LONGEST_ROUND.max(self.strata.len() as u64));
        let starts = self.prepared.method.starts;
        if starts == Starts::WorstGroup {
            return Round {
                starts: self.worst_first(most, rng),
                boosts: Vec::new(),
            };
        }
        let mut shares = vec![0.0; self.strata.len()];
        for (at, stratum) in self.open() {
            let rows = if starts == Starts::AnyGroup {
                1
            } else {
                self.prepared.plan.span(at).len
            };
            shares[at] = stratum.weight * f64::from(rows);
        }
        let running: Vec<f64> = shares.iter().scan(0.0, running_total).collect();
        let total = running[running.len() - 1];
        // Stopping is checked between rounds, so a round adds under 1% to the walks, or one for each stratum.
        let size = (self.walks / 128)
            .max(16)
            .max(self.strata.len() as u64)
            .min(most);
        let draw = |_| {
            let drawn = rng.random::<f64>() * total;
            running[..running.len() - 1].partition_point(|reached| *reached <= drawn) as u32
        };
        let boosts = shares
            .iter()
            .map(|share| total / share)
            .filter(|_| starts == Starts::AnyRowForAll)
            .collect();
        Round {
            starts: (0..size).map(draw).collect(),
            boosts,
        }
    }

    /// Brings every stratum down to half the worst error, or to the target if that comes first.
    fn worst_first(&self, most: u64, rng: &mut ChaCha8Rng) -> Vec<u32> {
        let urgency = |stratum: &Stratum| stratum.error * stratum.weight.sqrt();
        let worst = self
            .open()
            .map(|(_, stratum)| urgency(stratum))
            .filter(|worst| worst.is_finite())
            .fold(0.0, f64::max);
        // A first interval comes before a better one.
        let is_new = |stratum: &Stratum| {
            stratum.error.is_infinite() && stratum.walks < 2 * FEWEST_GUARDED_HITS
        };
        let any_new = self.open().any(|(_, stratum)| is_new(stratum));
        let wish = |(at, stratum): (usize, &Stratum)| {
            let goal = self.goal(stratum).max(worst / 2.0 / stratum.weight.sqrt());
            let (needed, made) = (self.needed(stratum, goal), stratum.walks as f64);
            // An error from few walks is rough, so a long way is not gone in one round.
            let wish = if needed > made / 4.0 && stratum.error.is_finite() {
                0.8 * needed
            } else {
                needed
            };
            (
                at,
                if stratum.error > goal || goal == 0.0 {
                    wish.max(4.0 + made / 64.0).ceil()
                } else {
                    0.0
                },
            )
        };
        let wishes: Vec<(usize, f64)> = self
            .open()
            .filter(|(_, stratum)| !any_new || is_new(stratum))
            .map(wish)
            .collect();
        let granted = (most as f64 / wishes.iter().map(|(_, wish)| wish).sum::<f64>()).min(1.0);
        // Rounding from a random offset gives each stratum its share, even of a round of one walk.
        let (mut starts, mut reached) = (Vec::new(), rng.random::<f64>());
        for (at, wish) in wishes {
            reached += wish * granted;
            starts.resize((reached as usize).min(most as usize), at as u32);
        }
        starts
    }

    /// Further walks until a stratum's error is `goal`. Without an error to go by, it doubles them.
    fn needed(&self, stratum: &Stratum, goal: f64) -> f64 {
        let made = stratum.walks as f64;
        match stratum.error {
            f64::INFINITY if stratum.walks < FEWEST_GUARDED_HITS => {
                FEWEST_GUARDED_HITS as f64 - made
            }
            f64::INFINITY | 0.0 => made,
            error => made * ((error / goal).powi(2) - 1.0).max(0.0),
        }
    }

    /// Where errors steer the walks, a weight of w buys w times as many by asking for a smaller error.
    fn goal(&self, stratum: &Stratum) -> f64 {
        let steered = self.prepared.method.starts == Starts::WorstGroup;
        self.target.error
            / if steered {
                stratum.weight.max(1.0).sqrt()
            } else {
                1.0
            }
    }

    pub fn walks_left(&self) -> u64 {
        self.target
            .max_walks
            .map_or(u64::MAX, |most| most.saturating_sub(self.walks))
    }

    fn open(&self) -> impl Iterator<Item = (usize, &Stratum)> {
        self.strata
            .iter()
            .enumerate()
            .filter(|(_, stratum)| !stratum.exact && stratum.weight > 0.0)
    }
}

fn running_total(total: &mut f64, share: &f64) -> Option<f64> {
    *total += share;
    Some(*total)
}
