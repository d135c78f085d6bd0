//! Runs the missing points as a Slurm job array, on a folder that the nodes share.
//!
//! A task of the array takes whole points, so the variants of a point run on one node and their
//! times compare. Tasks only fill the cache. The command that submitted them writes the results.

mod assignment;
mod client;
mod request;
mod shares;
mod submission;

pub(crate) use assignment::run_array_task;
pub use submission::SlurmOptions;
pub(crate) use submission::{Completion, Submission};
