//! Experiments for any problem.
