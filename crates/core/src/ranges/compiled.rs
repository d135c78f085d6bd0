//! The generic algorithms, compiled in this crate for two goals and for three.
//!
//! Rust compiles a generic function in the crate that calls it, at that crate's optimisation level.
//! So whatever is both generic and public reaches its inner loops only through these statics, by
//! way of [`Front::compiled`].

use std::ops::Range;

use super::distortion_floor::losses_of_halves;
use super::piece::{self, Weighting};
use super::{
    Builtin, Front, LossMatrix, RangeSummary, Sequence, Surface, Work, matrix, summary, variants,
};
use crate::skyline::Staircase;

pub(super) static TWO_GOALS: Compiled<Staircase> = Compiled::new();
pub(super) static THREE_GOALS: Compiled<Surface> = Compiled::new();

/// Pointers to the algorithms for skylines of type `F`.
pub struct Compiled<F: Front> {
    pub(super) variants: &'static [Builtin<F>],
    pub(super) loss_matrix: fn(&Sequence<F>, &mut Work) -> LossMatrix,
    pub(super) range_loss: fn(&[F], F::Point, Weighting) -> f64,
    pub(super) losses_of_halves: fn(&Sequence<F>) -> Vec<f64>,
    pub(super) summary: Summarise<F>,
}

type Summarise<F> = fn(&[F], &Sequence<F>, Range<usize>) -> RangeSummary<F>;

impl<F: Front> Compiled<F> {
    const fn new() -> Self {
        Self {
            variants: variants(),
            loss_matrix: matrix::amortised_matrix,
            range_loss: piece::range_loss,
            losses_of_halves,
            summary: summary::summarise,
        }
    }
}
