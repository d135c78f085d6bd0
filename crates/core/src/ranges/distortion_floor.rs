//! A distortion that no partition into so many ranges goes below, in one pass over the values.
//!
//! Halve the sequence again and again, down to single values. A part that no cut falls in lies
//! within one range, so its values lose at least what they would as a range of their own. A
//! partition thus loses at least the sum over its largest uncut parts.
//!
//! The least such sum with c cuts is hard to find, but with a price on each cut it takes one pass
//! over the halves. That least cost, less the price of c cuts, is a floor at any price (a Lagrangian
//! relaxation), and we search for the price that makes it highest.

use super::piece::{Piece, Weighting};
use super::{Front, Sequence};

/// Each halves the interval of the price's logarithm, and these narrow 10³⁰ to under 1%.
const PRICE_STEPS: usize = 14;
const PRICE_SPAN: f64 = 1e30;
/// The floor is lowered by this share of the sums that it is the difference of.
const ROUNDING: f64 = 1e-9;

/// No partition of `sequence` into at most `ranges` ranges distorts less.
pub fn distortion_floor<F: Front>(sequence: &Sequence<F>, ranges: usize) -> f64 {
    let losses = (F::compiled().losses_of_halves)(sequence);
    let allowed_cuts = ranges.saturating_sub(1);
    // At this price, no cut pays.
    let mut high = losses.last().copied().unwrap_or(0.0);
    let mut low = high / PRICE_SPAN;
    let mut floor = 0.0_f64;
    for _ in 0..PRICE_STEPS {
        let price = low.sqrt() * high.sqrt();
        let Plan { cost, cuts } = cheapest(&losses, price).any;
        floor = floor.max(cost * (1.0 - ROUNDING) - price * allowed_cuts as f64);
        if cuts > allowed_cuts {
            low = price;
        } else {
            high = price;
        }
    }
    floor / sequence.values_with_area().max(1) as f64
}

/// The relative loss of each part with two values or more: those in the first half, those in the
/// second, and then the whole. So a part of n values has n − 1 entries.
pub(super) fn losses_of_halves<F: Front>(sequence: &Sequence<F>) -> Vec<f64> {
    let mut losses = Vec::with_capacity(sequence.len());
    if !sequence.is_empty() {
        let mut note = |piece: &Piece<F>| losses.push(piece.loss);
        let reference = sequence.reference();
        Piece::by_halves(
            sequence.skylines(),
            reference,
            Weighting::Relative,
            &mut note,
        );
    }
    losses
}

/// Some cuts in a part. It costs their price, and the losses of the largest uncut parts.
#[derive(Clone, Copy)]
struct Plan {
    cost: f64,
    cuts: usize,
}

struct Cheapest {
    any: Plan,
    with_a_cut: Plan,
}

impl Plan {
    fn and(self, other: Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            cuts: self.cuts + other.cuts,
        }
    }

    fn or(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

/// For the part that has these [`losses_of_halves`].
fn cheapest(losses: &[f64], price: f64) -> Cheapest {
    let uncut = |cost| Plan { cost, cuts: 0 };
    let Some((&whole, halves)) = losses.split_last() else {
        return Cheapest {
            any: uncut(0.0),
            with_a_cut: uncut(f64::INFINITY),
        };
    };
    let values = losses.len() + 1;
    let (first, second) = halves.split_at(values / 2 - 1);
    let [first, second] = [first, second].map(|half| cheapest(half, price));
    let one_cut = Plan {
        cost: price,
        cuts: 1,
    };
    let between = first.any.and(one_cut).and(second.any);
    let in_first = first.with_a_cut.and(second.any);
    let in_second = first.any.and(second.with_a_cut);
    let with_a_cut = between.or(in_first).or(in_second);
    Cheapest {
        any: uncut(whole).or(with_a_cut),
        with_a_cut,
    }
}
