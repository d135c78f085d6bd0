//! Experiments: definitions are planned into cells, cells run in child processes, their answers are
//! verified, and the paper's claims are judged on the result tables.

pub mod claims;
pub mod compare;
pub mod datasets;
pub mod definition;
mod measure;
mod memo;
pub mod results;
pub mod run;
pub mod slurm;
pub mod statistics;
pub mod tasks;
pub mod variants;
