//! The seed factor of each grid in a sequence (ω in Hung et al., section VII-A).
//!
//! The paper names the distributions but not their parameters, so these are ours.

use rand::{Rng, RngExt};
use rand_distr::{Exp1, StandardNormal, Zipf};

use crate::named::named_enum;
use crate::stream::{Purpose, rounded, stream};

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
const LARGEST_FACTOR: f64 = 90.0;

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
        let mut layout = stream(seed, Purpose::Segments, 0);
        let mut ends: Vec<usize> = (1..SEGMENTS)
            .map(|_| (layout.random::<f64>() * length as f64) as usize)
            .collect();
        ends.push(length);
        ends.sort_unstable();

        let mut rng = stream(seed, Purpose::Factors, 0);
        let mut factors = Vec::with_capacity(length);
        for end in ends {
            let (level, law) = self.segment(&mut layout);
            factors.resize_with(end, || {
                rounded((level + law.draw(&mut rng)).clamp(0.0, LARGEST_FACTOR))
            });
        }
        factors
    }

    fn segment(&self, rng: &mut impl Rng) -> (f64, Law) {
        match self.shifts {
            Shifts::None => (0.0, self.law),
            Shifts::Normal => (20.0 + 10.0 * rng.sample::<f64, _>(StandardNormal), self.law),
            Shifts::Random => {
                let other = if self.law == Law::Exponential {
                    Law::Normal
                } else {
                    Law::Exponential
                };
                (
                    40.0 * rng.random::<f64>(),
                    if rng.random() { self.law } else { other },
                )
            }
        }
    }
}

impl Law {
    fn draw(self, rng: &mut impl Rng) -> f64 {
        match self {
            Self::Normal => 20.0 + 5.0 * rng.sample::<f64, _>(StandardNormal),
            Self::Zipf => rng.sample(Zipf::new(50.0, 1.0).expect("the constants are valid")),
            Self::Exponential => 10.0 * rng.sample::<f64, _>(Exp1),
        }
    }
}
