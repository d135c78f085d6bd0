//! Sequences of two-dimensional grids, streamed so that a million points never sit in memory.
//!
//! A *grid* is all the points of one value, in the words of Hung et al. (section VII-A).

use rand::RngExt;

use crate::rounding::rounded;
use crate::stream::{Purpose, stream};
use crate::{Distribution, Error, Points, Sequence};

const SIDE: f64 = 100.0;

/// A sequence of grids. The one with seed factor ω fills the square from (ω, ω) to (100, 100).
#[derive(Debug, Clone)]
pub struct Grids {
    factors: Vec<f64>,
    /// The recipe of every grid, in the unit square. Each grid gives it a seed of its own.
    points: Points,
    seed: u64,
}

impl Grids {
    /// The corner of the space that no point passes.
    pub const WORST: [f64; 2] = [SIDE, SIDE];

    /// `length` grids of `points` points each.
    pub fn new(
        sequence: Sequence,
        length: usize,
        distribution: Distribution,
        points: usize,
        seed: u64,
    ) -> Result<Self, Error> {
        if length == 0 || points == 0 {
            return Err(Error(
                "a sequence needs at least one grid, and a grid at least one point".into(),
            ));
        }
        Ok(Self {
            factors: sequence.factors(length, seed),
            points: Points::new(distribution, points, 2, seed)?,
            seed,
        })
    }

    /// Gives every grid a skyline of exactly `size` points. See [`Points::with_skyline`].
    pub fn with_skyline(self, size: usize) -> Result<Self, Error> {
        Ok(Self {
            points: self.points.with_skyline(size)?,
            ..self
        })
    }

    /// The seed factor of each grid.
    #[inline]
    pub fn factors(&self) -> &[f64] {
        &self.factors
    }

    /// Visits the points of one grid, counted from 0. Grids can be visited in any order.
    pub fn for_each(&self, grid: usize, mut visit: impl FnMut([f64; 2])) {
        let factor = self.factors[grid];
        let scaled = |share: f64| rounded(factor + (SIDE - factor) * share);
        let seed = stream(self.seed, Purpose::GridSeeds, grid as u64).random();
        self.points
            .reseeded(seed)
            .for_each(|point| visit([scaled(point[0]), scaled(point[1])]));
    }
}
