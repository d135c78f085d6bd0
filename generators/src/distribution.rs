//! The three point distributions of Börzsönyi, Kossmann and Stocker, "The Skyline Operator".
//!
//! A point starts on the diagonal and is moved within the plane across it. A move that would leave
//! the unit cube is drawn again on its own: rejecting whole points takes time exponential in the
//! number of dimensions.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use crate::named::named_enum;

named_enum! {
    /// How the coordinates of a point relate to each other.
    Distribution {
        /// Uniform in the unit cube.
        Independent = "independent",
        /// Near the diagonal: good in one attribute means good in the others. Skylines are small.
        Correlated = "correlated",
        /// Near the plane across the diagonal's middle. Skylines are large.
        AntiCorrelated = "anti-correlated",
    }
}

/// The spread of anti-correlated points along the diagonal.
const PLANE_DEVIATION: f64 = 1.0 / 24.0;
/// The spread of correlated points across the diagonal, as a share of the room that they have.
const DIAGONAL_DEVIATION: f64 = 1.0 / 6.0;

impl Distribution {
    /// Fills `point` with coordinates in [0, 1].
    pub(crate) fn draw(self, rng: &mut impl Rng, point: &mut [f64]) {
        match self {
            Self::Independent => point.fill_with(|| rng.random()),
            Self::Correlated => {
                let sum: f64 = (0..point.len()).map(|_| rng.random::<f64>()).sum();
                scatter(point, sum / point.len() as f64, || {
                    DIAGONAL_DEVIATION * rng.sample::<f64, _>(StandardNormal)
                });
            }
            Self::AntiCorrelated => {
                let centre = 0.5 + PLANE_DEVIATION * rng.sample::<f64, _>(StandardNormal);
                scatter(point, centre.clamp(0.25, 0.75), || {
                    2.0 * rng.random::<f64>() - 1.0
                });
            }
        }
    }

    /// The sum of the coordinates of a planted skyline's points.
    pub(crate) fn front_level(self) -> f64 {
        match self {
            Self::Correlated => 0.1,
            Self::Independent => 0.3,
            Self::AntiCorrelated => 0.9,
        }
    }
}

/// Moves amounts between neighbouring coordinates, which keeps their sum.
fn scatter(point: &mut [f64], centre: f64, mut share: impl FnMut() -> f64) {
    point.fill(centre);
    if point.len() < 2 {
        return;
    }
    let room = centre.min(1.0 - centre);
    for to in 0..point.len() {
        let from = (to + 1) % point.len();
        loop {
            let amount = room * share();
            let moved = [point[to] + amount, point[from] - amount];
            if moved.iter().all(|value| (0.0..=1.0).contains(value)) {
                [point[to], point[from]] = moved;
                break;
            }
        }
    }
}
