//! Whole statements, held to other engines' answers and to what their intervals promise.

mod corpus;
mod coverage;
mod engines;
mod generator;
mod random;
