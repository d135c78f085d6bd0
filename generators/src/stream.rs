//! Independent random streams, so that the order in which threads run never shows in the data.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// What a stream is for. The numbers are part of the data's definition: never reuse one.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Points = 1,
    Front = 2,
    Factors = 3,
    Segments = 4,
    GridSeeds = 5,
    Skew = 6,
}

pub(crate) fn stream(seed: u64, purpose: Purpose, index: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream((purpose as u64) << 56 | index);
    rng
}

/// Steps per unit of every generated value.
pub(crate) const PRECISION: f64 = 1e6;

/// Rounding hides the last bits of `ln` and `exp`, which differ between platforms.
pub(crate) fn rounded(value: f64) -> f64 {
    (value * PRECISION + 0.5) as i64 as f64 / PRECISION
}
