//! Two result folders side by side: times, answers, counts and verdicts.

mod cells;
mod comparison;
mod experiment;
mod folders;
mod times;
mod values;

pub use comparison::{Change, Comparison, Standard, Timing};
pub use folders::compare;
pub use times::{Ratio, USUAL_THRESHOLD};
