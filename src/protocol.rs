//! The JSON that the harness and a variant exchange, and helpers that speak it for a Rust variant.
//!
//! A variant is a program: it reads one request on standard input and prints one answer. The
//! built-in variants run the same way, so every contender is measured alike.

pub use skywander_core::protocol::{answer_ranges, answer_skyline};

pub use crate::problems::join::answer_join;
