//! Two result folders side by side: times, answers, counts and verdicts.

mod agreement;
mod cells;
mod comparison;
mod coverage;
mod experiment;
mod folders;
mod setups;
mod times;
mod values;

pub(crate) use agreement::agreement;
pub use agreement::{Accord, Agreement};
pub use comparison::{Change, Comparison, NotCompared, Standard, Timing};
pub use folders::compare;
pub use times::{Ratio, USUAL_THRESHOLD};
