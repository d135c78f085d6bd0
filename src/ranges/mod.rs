//! Data ranges (Hung et al.): cut a sequence of two-goal skylines into the ranges that lose least.
//!
//! With n values, b ranges and m candidates:
//!
//! | variant | exact | merges | search | memory |
//! | --- | --- | --- | --- | --- |
//! | `online` | yes | n² | b n² | b n |
//! | `dp` | yes | n² | b n² | n² |
//! | `bootstrap`, `bound` | yes | n² | b n², pruned | n² |
//! | `dp-amortised` | yes | b n² | b n² | b n |
//! | `dp-naive` | yes | b n³ | b n² | b n |
//! | `approx` | no | m n | b m² | n + b m |
//! | `approx-matrix` | no | n² | b m² | n² |
//! | `uniform`, `uniform-paper` | no | none | none | b |
//!
//! Pick `online`, or `approx` when n² is too slow. Use a [`Session`] to ask again and again.
//!
//! ```
//! use skywander::ranges::{Request, Sequence, Work, variant};
//!
//! let skylines = [[1.0, 5.0], [1.0, 4.0], [8.0, 8.0]].map(|point| [point].into_iter().collect());
//! let sequence = Sequence::new(&skylines, [10.0, 10.0]);
//! let sizes = variant("online").unwrap().partition(&sequence, Request::new(2), &mut Work::default());
//! assert_eq!(sizes, [2, 1]);
//! assert_eq!(sequence.loss(&sizes), 9.0);
//! ```

mod approx;
mod bootstrap;
mod bound;
mod dp;
mod levels;
mod matrix;
mod online;
mod sequence;
mod session;
#[cfg(test)]
mod tests;
mod uniform;
mod variant;

pub(crate) use matrix::LossMatrix;
pub(crate) use online::least_losses;
pub use sequence::{Distortion, Sequence};
pub(crate) use sequence::{approximation_ratio, spans};
pub use session::{RangeSummary, Session};
pub(crate) use variant::{Builtin, Method};
pub use variant::{Partitioner, Request, Work};

/// Every built-in variant. Being listed here gets it tested, and usable in definitions and commands.
pub(crate) const VARIANTS: &[Builtin] = &[
    Builtin { name: "online", exact: true, method: Method::Direct(online::partition) },
    Builtin { name: "dp", exact: true, method: Method::OnMatrix(dp::search) },
    Builtin { name: "bootstrap", exact: true, method: Method::OnMatrix(bootstrap::search) },
    Builtin { name: "bound", exact: true, method: Method::OnMatrix(bound::search) },
    Builtin { name: "dp-amortised", exact: true, method: Method::Direct(dp::amortised) },
    Builtin { name: "dp-naive", exact: true, method: Method::Direct(dp::naive) },
    Builtin { name: "approx", exact: false, method: Method::Direct(approx::partition) },
    Builtin { name: "approx-matrix", exact: false, method: Method::OnMatrix(approx::search) },
    Builtin { name: "uniform", exact: false, method: Method::Direct(uniform::even) },
    Builtin { name: "uniform-paper", exact: false, method: Method::Direct(uniform::with_remainder) },
];

pub(crate) fn builtin(name: &str) -> Option<&'static Builtin> {
    VARIANTS.iter().find(|variant| variant.name == name)
}

/// The built-in variant of that name.
pub fn variant(name: &str) -> Option<&'static dyn Partitioner> {
    builtin(name).map(|variant| variant as &dyn Partitioner)
}
