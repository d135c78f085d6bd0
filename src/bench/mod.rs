//! Experiments from Rust: add a problem of your own, run experiments, and read their results.

pub use skywander_harness::measures;
pub use skywander_harness::registry::Problem;
pub use skywander_harness::task::{
    Attempt, Count, InputFile, Inputs, Measures, Positive, Rejection, Role, Share, Task, TaskError,
    Text, Trial, UnknownVariant, Variant,
};
