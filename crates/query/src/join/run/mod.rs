//! A query in progress. It moves in short steps, and knows nothing of clocks.
//!
//! One [`Run::step`]:
//!
//! 1. asks the [`schedule`] whether some strata should be finished exactly. If so, this step and
//!    the next ones advance a [`scan`] of them;
//! 2. or else plans a [`round`] of walks, and makes them ([`sample`], [`walk`]);
//! 3. adds what was found to each group's [`tally`];
//! 4. and updates each [`stratum`]'s error, from the [`moments`] and the [`guard`]. Those give a
//!    [`reading`] of any expression on a group, and the [`listing`] of the groups in the result.

mod bounds;
mod confidence;
mod contest;
mod costs;
mod delta;
mod exact;
mod guard;
mod intersect;
mod listing;
mod moments;
mod opening;
mod possible;
mod prepare;
mod prune;
mod reading;
mod round;
mod sample;
mod scan;
mod schedule;
mod standing;
mod stratum;
mod succession;
mod sum;
mod tally;
mod total;
mod verdict;
mod walk;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub use self::contest::Place;
use self::costs::Costs;
pub use self::prepare::Prepared;
use self::prune::StepRow;
use self::scan::Scan;
use self::schedule::Schedule;
pub use self::standing::{Answer, Standing};
use self::stratum::Stratum;
pub use self::sum::MAX_SUMMED_MATCHES;
use self::tally::Tally;
use super::error::Result;
use super::plan::{Groups, Memory};
use super::{Group, Target};

/// A query in progress under one of the built-in variants.
pub struct Run {
    prepared: Prepared,
    target: Target,
    seed: u64,
    /// Random streams used so far. Each task has its own, so threads do not change the walks.
    streams: u64,
    /// One for each of the plan's.
    strata: Vec<Stratum>,
    tally: Tally,
    /// The user's weights. They may name groups that no walk has met.
    weights: FxHashMap<Group, f64>,
    /// That of every other group.
    usual_weight: f64,
    /// The greatest weight that was given to a group which has no number yet, or 0.
    unnumbered_weight: f64,
    /// The scan that is under way. No walk is made until it ends.
    scan: Option<Scan>,
    /// The same, for a scan that has a plan of its own: see [`succession`].
    successor: Option<Box<Run>>,
    costs: Costs,
    /// How often each row has failed a walk, if that is recorded.
    failures: Option<FxHashMap<StepRow, u32>>,
    /// Walks made, failed ones included.
    pub walks: u64,
    /// Rows visited by walks and scans. Building the indexes is not counted.
    pub rows_read: u64,
}

/// Why a query stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stop {
    /// Every group that is wanted has reached the target's error.
    Error,
    /// It has made the most walks that the target allows.
    Walks,
    /// Its time ran out. Only the caller of a [`Run`] can know that.
    Seconds,
    /// The user stopped it. Only the caller of a [`Run`] can know that.
    Interrupted,
    /// Every group is known exactly.
    Exact,
}

impl Run {
    /// A run that has done nothing yet. One `seed` gives one result, on any number of threads.
    pub fn new(prepared: Prepared, target: Target, seed: u64) -> Self {
        let strata = vec![Stratum::default(); prepared.plan.strata()];
        let scan = prepared.method.is_exact().then(|| {
            debug_assert_eq!(strata.len(), 1, "a plan for a scan has one stratum");
            Scan::new(&prepared.plan, vec![0])
        });
        let mut run = Self {
            prepared,
            target,
            seed,
            streams: 0,
            strata,
            tally: Tally::default(),
            weights: FxHashMap::default(),
            usual_weight: 1.0,
            unnumbered_weight: 0.0,
            scan,
            successor: None,
            costs: Costs::default(),
            failures: None,
            walks: 0,
            rows_read: 0,
        };
        run.update_strata();
        run
    }

    /// Gives a group's key, and finds a group by its key.
    pub fn groups(&self) -> &Groups {
        &self.prepared.plan.groups
    }

    /// Why it makes no walks, if it was asked to.
    pub fn exact_because(&self) -> Option<&str> {
        self.prepared.exact_because.as_deref()
    }

    /// What each table's index takes, in walk order.
    pub fn memory(&self) -> Vec<Memory> {
        self.prepared.plan.memory()
    }

    /// Sets these groups' shares of the walks. The default is 1, and 0 leaves a group alone.
    pub fn set_weights(&mut self, weights: impl IntoIterator<Item = (Group, f64)>) {
        self.weights.extend(weights);
        self.update_strata();
    }

    /// Forgets all weights but these. Every other group, met or not, gets `usual_weight`.
    pub fn replace_weights(
        &mut self,
        weights: impl IntoIterator<Item = (Group, f64)>,
        usual_weight: f64,
    ) {
        let differs = |&(_, weight): &(Group, f64)| weight != usual_weight;
        let weights = weights.into_iter().filter(differs).collect();
        if (&weights, usual_weight) != (&self.weights, self.usual_weight) {
            self.weights = weights;
            self.usual_weight = usual_weight;
            self.update_strata();
        }
    }

    /// A computed key has no number until it is met. With a weight above 0, every stratum that may
    /// hide a group goes on walking, as it would for one that has this weight.
    pub fn seek_unnumbered_group(&mut self, weight: f64) {
        if std::mem::replace(&mut self.unnumbered_weight, weight) != weight {
            self.update_strata();
        }
    }

    /// Changes when to stop, and keeps all that has been found.
    pub fn set_target(&mut self, target: Target) {
        self.target = target;
        self.update_strata();
    }

    /// Makes all later walks one at a time, as in the paper, and keeps their failures.
    pub fn record_failures(&mut self) {
        self.prepared.method.batched = false;
        self.failures = Some(FxHashMap::default());
    }

    /// How many rows have failed two walks or more, if failures are recorded.
    pub fn repeated_failures(&self) -> Option<u64> {
        let failures = self.failures.as_ref()?;
        Some(failures.values().filter(|&&count| count > 1).count() as u64)
    }

    /// Why there is nothing to do, if so. New weights or a new target can end that.
    pub fn stop(&self) -> Option<Stop> {
        let schedule = self.schedule();
        if self.scan.is_some() || self.successor.is_some() {
            None
        } else if self.is_exact() {
            Some(Stop::Exact)
        } else if schedule.is_target_met() {
            Some(Stop::Error)
        } else if schedule.walks_left() == 0 {
            Some(Stop::Walks)
        } else {
            None
        }
    }

    /// A few milliseconds of work, of at most `max_walks`. The run must not have stopped.
    pub fn step(&mut self, max_walks: u64) -> Result<()> {
        if self.advance_successor()? {
            return Ok(());
        }
        if self.scan.is_none() {
            let due = self.schedule().strata_to_scan();
            self.scan = (!due.is_empty()).then(|| Scan::new(&self.prepared.plan, due));
        }
        if let Some(scan) = &mut self.scan {
            self.rows_read += scan.advance(&self.prepared.plan)?;
            let Some(finished) = self.scan.take_if(|scan| scan.is_done()) else {
                return Ok(());
            };
            self.add_scan(finished);
        } else {
            self.sample(max_walks);
        }
        self.update_strata();
        Groups::check_count(self.tally.groups.len())
    }

    /// Steps until there is a reason to stop.
    pub fn finish(&mut self) -> Result<Stop> {
        loop {
            match self.stop() {
                Some(stop) => return Ok(stop),
                None => self.step(u64::MAX)?,
            }
        }
    }

    fn add_scan(&mut self, scan: Scan) {
        for &stratum in &scan.strata {
            debug_assert!(!self.strata[stratum].exact, "a stratum is scanned once");
            self.strata[stratum].exact = true;
        }
        for totals in scan.into_totals() {
            self.tally.add_exact(&self.prepared.plan, totals);
        }
    }

    fn is_exact(&self) -> bool {
        self.strata.iter().all(|stratum| stratum.exact)
    }

    fn schedule(&self) -> Schedule<'_> {
        Schedule {
            prepared: &self.prepared,
            strata: &self.strata,
            target: self.target,
            walks: self.walks,
            costs: self.costs,
        }
    }
}
