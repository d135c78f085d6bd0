//! Decides how many walks the next round has, and in which stratum each starts.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::schedule::{Schedule, walks_needed};
use super::stratum::Stratum;
use super::tally::MIN_GUARDED_HITS;
use crate::join::method::Starts;

/// A few milliseconds of walks. A round may still have one for each stratum.
const MAX_ROUND: u64 = 1 << 15;
const MIN_RANDOM_ROUND: u64 = 16;

/// The walks between two looks at the errors.
pub struct Round {
    /// The stratum of each walk.
    pub starts: Vec<u32>,
    /// In the textbook form, 1 over the probability that a walk starts in each stratum. It is not
    /// finite for one in which none can. Empty in the other forms.
    pub inverse_probabilities: Vec<f64>,
}

/// The walks that a stratum should get, if the round has room for them.
struct Demand {
    stratum: u32,
    walks: f64,
}

impl Schedule<'_> {
    pub fn next_round(&self, max_walks: u64, rng: &mut ChaCha8Rng) -> Round {
        let max_walks = max_walks
            .min(self.walks_left())
            .min(MAX_ROUND.max(self.strata.len() as u64));
        if self.prepared.method.starts == Starts::WorstGroup {
            Round {
                starts: apportion(&self.worst_first_demands(), max_walks, rng),
                inverse_probabilities: Vec::new(),
            }
        } else {
            self.random_round(max_walks, rng)
        }
    }

    /// Draws each walk's stratum on its own, in proportion to [`Self::shares`].
    fn random_round(&self, max_walks: u64, rng: &mut ChaCha8Rng) -> Round {
        let shares = self.shares();
        let mut total = 0.0;
        let mut cumulative = Vec::with_capacity(shares.len());
        for share in &shares {
            total += share;
            cumulative.push(total);
        }
        // The last stratum takes whatever is beyond the others, so rounding cannot pass it.
        cumulative.pop();
        let draw = |_| {
            let drawn = rng.random::<f64>() * total;
            cumulative.partition_point(|&reached| reached <= drawn) as u32
        };
        // Stopping is checked between rounds, so a round adds under 1% to the walks, or one for
        // each stratum.
        let walks = (self.walks / 128)
            .max(MIN_RANDOM_ROUND)
            .max(self.strata.len() as u64)
            .min(max_walks);
        let inverse_probabilities = match self.prepared.method.starts {
            Starts::AnyRowForAll => shares.iter().map(|share| total / share).collect(),
            _ => Vec::new(),
        };
        Round {
            starts: (0..walks).map(draw).collect(),
            inverse_probabilities,
        }
    }

    /// Each open stratum's weight, times its start rows if walks start at any row. Others have 0.
    /// So have those whose part in a list is settled, which leaves the walks to its border.
    fn shares(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.strata.len()];
        let selects = self.prepared.plan.shape.selects() && self.target.error > 0.0;
        for (number, stratum) in self.open_strata() {
            if selects && stratum.error <= self.goal(stratum) {
                continue;
            }
            let rows = match self.prepared.method.starts {
                Starts::AnyGroup => 1,
                _ => self.prepared.plan.start_span(number).len,
            };
            shares[number] = stratum.weight * f64::from(rows);
        }
        shares
    }

    /// Brings every stratum down to half the worst error, or to its goal if that comes first.
    /// Errors are compared after multiplying each by the root of its stratum's weight.
    fn worst_first_demands(&self) -> Vec<Demand> {
        let worst = self
            .open_strata()
            .map(|(_, stratum)| stratum.error * stratum.weight.sqrt())
            .filter(|error| error.is_finite())
            .fold(0.0, f64::max);
        // A first interval comes before a better one.
        let is_new =
            |stratum: &Stratum| stratum.error.is_infinite() && stratum.walks < 2 * MIN_GUARDED_HITS;
        let any_is_new = self.open_strata().any(|(_, stratum)| is_new(stratum));
        let demand = |(number, stratum): (usize, &Stratum)| {
            let goal = self.goal(stratum).max(worst / 2.0 / stratum.weight.sqrt());
            Demand {
                stratum: number as u32,
                walks: walks_towards(stratum, goal),
            }
        };
        self.open_strata()
            .filter(|(_, stratum)| !any_is_new || is_new(stratum))
            .map(demand)
            .collect()
    }
}

/// The walks of one round that take a stratum to `goal`, or most of the way.
fn walks_towards(stratum: &Stratum, goal: f64) -> f64 {
    if goal != 0.0 && stratum.error <= goal {
        return 0.0;
    }
    let needed = walks_needed(stratum, goal);
    let made = stratum.walks as f64;
    // An error from few walks is rough, so a long way is not gone in one round.
    let is_far = needed > made / 4.0 && stratum.error.is_finite();
    let walks = if is_far { 0.8 * needed } else { needed };
    // Close to the goal, this keeps the rounds from shrinking to single walks.
    let min_walks = 4.0 + made / 64.0;
    walks.max(min_walks).ceil()
}

/// The stratum of each walk. If the demands exceed `max_walks`, all are cut in proportion.
fn apportion(demands: &[Demand], max_walks: u64, rng: &mut ChaCha8Rng) -> Vec<u32> {
    let total: f64 = demands.iter().map(|demand| demand.walks).sum();
    let granted = (max_walks as f64 / total).min(1.0);
    // Rounding from a random offset gives each stratum its share, even of a round of one walk.
    let mut reached = rng.random::<f64>();
    let mut starts = Vec::new();
    for demand in demands {
        reached += demand.walks * granted;
        starts.resize((reached as usize).min(max_walks as usize), demand.stratum);
    }
    starts
}
