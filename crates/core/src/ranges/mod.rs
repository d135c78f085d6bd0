//! Data ranges (Hung et al.): cut a sequence of two-goal skylines into the ranges that lose least.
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
//! Pick `hull`, or `greedy` for millions of values. Use a [`Session`] to ask again and again.
//!
//! ```
//! use skywander_core::ranges::{Request, Sequence, Work, variant};
//! use skywander_core::skyline::Staircase;
//!
//! let skylines = [[1.0, 5.0], [1.0, 4.0], [8.0, 8.0]].map(|point| Staircase::from_iter([point]));
//! let sequence = Sequence::new(&skylines, [10.0, 10.0]);
//! let sizes = variant("hull").unwrap().partition(&sequence, Request::new(2), &mut Work::default());
//! assert_eq!(sizes, [2, 1]);
//! assert_eq!(sequence.loss(&sizes), 9.0);
//! ```

mod approx;
mod bootstrap;
mod bound;
#[doc(hidden)]
pub mod choice;
mod dp;
mod front;
mod greedy;
mod hull;
mod levels;
mod matrix;
mod matrix_session;
mod online;
mod piece;
mod sequence;
mod session;
mod strips;
mod summary;
mod surface;
#[cfg(test)]
mod tests;
mod uniform;
mod variant;

#[doc(hidden)]
pub use front::Front;
#[doc(hidden)]
pub use matrix::LossMatrix;
#[doc(hidden)]
pub use matrix_session::MatrixSession;
#[doc(hidden)]
pub use online::least_losses;
pub use sequence::{Distortion, Sequence};
#[doc(hidden)]
pub use sequence::{approximation_ratio, spans};
pub use session::Session;
pub use summary::RangeSummary;
#[doc(hidden)]
pub use surface::Surface;
#[doc(hidden)]
pub use variant::{Builtin, Method, Partitions, Solved};
pub use variant::{Partitioner, Request, Work};

/// Every built-in variant, the default first. Being listed here gets it tested, and usable in
/// definitions and commands.
#[doc(hidden)]
pub const fn variants<'a, F: Front>() -> &'a [Builtin<F>] {
    &[
        Builtin {
            name: "hull",
            exact: true,
            method: Method::Direct(hull::solve),
        },
        Builtin {
            name: "greedy",
            exact: false,
            method: Method::Direct(greedy::solve),
        },
        Builtin {
            name: "online",
            exact: true,
            method: Method::Direct(online::solve),
        },
        Builtin {
            name: "dp",
            exact: true,
            method: Method::OnMatrix(dp::search),
        },
        Builtin {
            name: "bootstrap",
            exact: true,
            method: Method::OnMatrix(bootstrap::search),
        },
        Builtin {
            name: "bound",
            exact: true,
            method: Method::OnMatrix(bound::search),
        },
        Builtin {
            name: "dp-amortised",
            exact: true,
            method: Method::Direct(dp::amortised),
        },
        Builtin {
            name: "dp-naive",
            exact: true,
            method: Method::Direct(dp::naive),
        },
        Builtin {
            name: "approx",
            exact: false,
            method: Method::Direct(approx::solve),
        },
        Builtin {
            name: "approx-matrix",
            exact: false,
            method: Method::OnMatrix(approx::search),
        },
        Builtin {
            name: "uniform",
            exact: false,
            method: Method::Direct(uniform::even),
        },
        Builtin {
            name: "uniform-paper",
            exact: false,
            method: Method::Direct(uniform::with_remainder),
        },
    ]
}

/// The variants for two goals.
#[doc(hidden)]
pub const VARIANTS: &[Builtin] = variants();

#[doc(hidden)]
pub fn builtin<F: Front>(name: &str) -> Option<&'static Builtin<F>> {
    variants().iter().find(|variant| variant.name == name)
}

/// The built-in variant of that name.
pub fn variant(name: &str) -> Option<&'static dyn Partitioner> {
    builtin(name).map(|variant: &Builtin| variant as &dyn Partitioner)
}
