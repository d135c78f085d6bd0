//! Data ranges (Hung et al.): cut a sequence of two-goal skylines into the ranges that lose least.
//!
//! Each *value* of the attribute to cut has a skyline, which covers an *area* up to a reference
//! point. A *range* of neighbouring values is shown as their merged skyline. Its *loss* is the area
//! that this skyline covers and a member's own does not, summed over the members.
//!
//! With n values, b ranges and m candidates:
//!
//! | variant | exact | merges | search | memory |
//! | --- | --- | --- | --- | --- |
//! | `hull` (ours) | yes | about n; n² at worst | b log n for each merge | b n |
//! | `greedy` (ours) | no | n | that of `hull` on 8 b pieces | n + b² |
//! | `online` | yes | n² | b n² | b n |
//! | `dp` | yes | n² | b n² | n² |
//! | `bootstrap`, `bound` | yes | n² | b n², pruned | n² |
//! | `dp-amortised` | yes | b n² | b n² | b n |
//! | `dp-naive` | yes | b n³ | b n² | b n |
//! | `approx` | no | m n | b m² | n + b m |
//! | `approx-matrix` | no | n² | b m² | n² |
//! | `uniform`, `uniform-paper` | no | none | none | b |
//!
//! `dp-printed`, `bootstrap-printed`, `bound-printed` and `approx-printed` are the four searches on
//! the matrix with the paper's own loops. The others are tuned.
//!
//! Pick `hull`, or `greedy` for millions of values. Use a [`Session`] to ask again and again.
//!
//! ```
//! use skywander_core::ranges::{Request, Sequence, Work, variant};
//! use skywander_core::skyline::Staircase;
//!
//! let skylines = [[1.0, 5.0], [1.0, 4.0], [8.0, 8.0]].map(|point| Staircase::from_iter([point]));
//! let sequence = Sequence::new(&skylines, [10.0, 10.0]);
//! let hull = variant("hull").unwrap();
//! let sizes = hull.partition(&sequence, Request::new(2), &mut Work::default());
//! assert_eq!(sizes, [2, 1]);
//! assert_eq!(sequence.loss(&sizes), 9.0);
//! ```

mod approx;
mod bootstrap;
mod bound;
mod boxes;
mod builtin;
mod choice;
mod compiled;
mod distortion_floor;
mod dp;
mod form;
mod front;
mod greedy;
mod hull;
mod levels;
mod matrix;
mod matrix_session;
mod online;
mod pattern;
mod piece;
mod precomputed;
mod sequence;
mod session;
mod strips;
mod summary;
mod surface;
#[cfg(test)]
mod tests;
mod uniform;
mod variant;
mod volumes;

use builtin::Partitions;
use sequence::spans;
pub use sequence::{Distortion, Sequence};
pub use session::Session;
pub use summary::RangeSummary;
pub use variant::{Partitioner, Request, Work};
#[doc(hidden)]
pub use {
    builtin::{Builtin, Method, Solved},
    choice::{Distortions, knee},
    distortion_floor::distortion_floor,
    front::Front,
    matrix::LossMatrix,
    matrix_session::MatrixSession,
    online::least_losses,
    pattern::{SHUFFLES, paying_ranges},
    sequence::approximation_ratio,
    surface::Surface,
};

/// Every built-in variant, the default first. Being listed here gets it tested, and usable in
/// definitions and commands.
const fn variants<'a, F: Front>() -> &'a [Builtin<F>] {
    use Method::{Direct, OnMatrix};
    use form::{Printed, Tuned};
    const {
        &[
            Builtin::new_exact("hull", Direct(hull::solve)),
            Builtin::new_heuristic("greedy", Direct(greedy::solve)),
            Builtin::new_exact("online", Direct(online::solve)),
            Builtin::new_exact("dp", OnMatrix(dp::search::<F, Tuned>)),
            Builtin::new_exact("bootstrap", OnMatrix(bootstrap::search::<F, Tuned>)),
            Builtin::new_exact("bound", OnMatrix(bound::search::<F, Tuned>)),
            Builtin::new_exact("dp-printed", OnMatrix(dp::search::<F, Printed>)),
            Builtin::new_exact(
                "bootstrap-printed",
                OnMatrix(bootstrap::search::<F, Printed>),
            ),
            Builtin::new_exact("bound-printed", OnMatrix(bound::search::<F, Printed>)),
            Builtin::new_exact("dp-amortised", Direct(dp::amortised)),
            Builtin::new_exact("dp-naive", Direct(dp::naive)),
            Builtin::new_heuristic("approx", Direct(approx::solve)),
            Builtin::new_heuristic("approx-matrix", OnMatrix(approx::search)),
            Builtin::new_heuristic("approx-printed", OnMatrix(approx::search_as_printed)),
            Builtin::new_heuristic("uniform", Direct(uniform::even)),
            Builtin::new_heuristic("uniform-paper", Direct(uniform::with_remainder)),
        ]
    }
}

/// The built-in variants for two goals, the default first.
#[doc(hidden)]
pub static VARIANTS: &[Builtin] = compiled::TWO_GOALS.variants;

/// The built-in variant of that name, for any number of goals.
#[doc(hidden)]
pub fn builtin<F: Front>(name: &str) -> Option<&'static Builtin<F>> {
    let variants = F::compiled().variants;
    variants.iter().find(|variant| variant.name == name)
}

/// The built-in variant of that name.
pub fn variant(name: &str) -> Option<&'static dyn Partitioner> {
    let variant: &Builtin = builtin(name)?;
    Some(variant)
}
