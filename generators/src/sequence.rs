//! The seed factor of each grid in a sequence (ω in Hung et al., section VII-A).
//!
//! The paper names the distributions but not their parameters, so these are ours.

use rand::{Rng, RngExt};
use rand_distr::{Exp1, Zipf};

use crate::named::named_enum;
use crate::rounding::rounded;
use crate::stream::{Purpose, standard_normal, stream};

named_enum! {
    /// The distribution of the seed factor.
    Law {
        /// Mean 20, deviation 5.
        Normal = "normal",
        /// Ranks 1 to 50, exponent 1.
        Zipf = "zipf",
        /// Mean 10.
        Exponential = "exponential",
    }
}

named_enum! {
    /// How the distribution changes between the ten segments of a sequence.
    Shifts {
        /// Not at all.
        None = "none",
        /// Each segment adds a level that is normal, with mean 20 and deviation 10.
        Normal = "normal",
        /// Each segment adds a level from 0 to 40, and tosses a coin between the sequence's law
        /// and the exponential one (the normal one, if the sequence's is exponential).
        Random = "random",
    }
}

const SEGMENTS: usize = 10;
/// Leaves every grid a tenth of the space.
const MAX_FACTOR: f64 = 90.0;

/// A recipe for seed factors from 0 to 90.
#[derive(Debug, Clone, Copy)]
pub struct Sequence {
    law: Law,
    shifts: Shifts,
}

impl Sequence {
    /// Factors that follow `law`, shifted at nine random positions.
    pub fn new(law: Law, shifts: Shifts) -> Self {
        Self { law, shifts }
    }

    /// The factors of a sequence of `length` grids.
    pub fn factors(&self, length: usize, seed: u64) -> Vec<f64> {
        let mut segment_rng = stream(seed, Purpose::Segments, 0);
        let mut factor_rng = stream(seed, Purpose::Factors, 0);
        let mut factors = Vec::with_capacity(length);
        for end in draw_segment_ends(length, &mut segment_rng) {
            let segment = self.draw_segment(&mut segment_rng);
            factors.resize_with(end, || segment.draw_factor(&mut factor_rng));
        }
        factors
    }

    fn draw_segment(&self, rng: &mut impl Rng) -> Segment {
        let level = match self.shifts {
            Shifts::None => 0.0,
            Shifts::Normal => 20.0 + 10.0 * standard_normal(rng),
            Shifts::Random => 40.0 * rng.random::<f64>(),
        };
        let keeps_law = self.shifts != Shifts::Random || rng.random();
        let law = if keeps_law {
            self.law
        } else {
            self.law.alternative()
        };
        Segment { level, law }
    }
}

/// Ascending. The last is `length`, and a segment may be empty.
fn draw_segment_ends(length: usize, rng: &mut impl Rng) -> Vec<usize> {
    let mut ends: Vec<usize> = (1..SEGMENTS)
        .map(|_| (rng.random::<f64>() * length as f64) as usize)
        .collect();
    ends.push(length);
    ends.sort_unstable();
    ends
}

/// A stretch of grids whose factors follow one law, plus a level.
struct Segment {
    level: f64,
    law: Law,
}

impl Segment {
    fn draw_factor(&self, rng: &mut impl Rng) -> f64 {
        rounded((self.level + self.law.draw(rng)).clamp(0.0, MAX_FACTOR))
    }
}

impl Law {
    fn draw(self, rng: &mut impl Rng) -> f64 {
        match self {
            Self::Normal => 20.0 + 5.0 * standard_normal(rng),
            Self::Zipf => rng.sample(Zipf::new(50.0, 1.0).expect("the constants are valid")),
            Self::Exponential => 10.0 * rng.sample::<f64, _>(Exp1),
        }
    }

    /// The other side of the coin of [`Shifts::Random`].
    fn alternative(self) -> Self {
        match self {
            Self::Exponential => Self::Normal,
            Self::Normal | Self::Zipf => Self::Exponential,
        }
    }
}
