//! Independent random streams, so that the order in which threads run never shows in the data.

use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

/// What a stream is for. The numbers are part of the data's definition: never reuse one.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Points = 1,
    PlantedSkyline = 2,
    Factors = 3,
    Segments = 4,
    GridSeeds = 5,
    Skew = 6,
    Skyline = 7,
    Graph = 8,
}

/// The random numbers for one `purpose`, and one `index` below 2⁵⁶ within it.
#[inline]
pub(crate) fn stream(seed: u64, purpose: Purpose, index: u64) -> ChaCha8Rng {
    const INDEX_BITS: u32 = 56;
    debug_assert!(index < 1 << INDEX_BITS);
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream((purpose as u64) << INDEX_BITS | index);
    rng
}

#[inline]
pub(crate) fn standard_normal(rng: &mut impl Rng) -> f64 {
    rng.sample(StandardNormal)
}
