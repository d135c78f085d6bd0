//! Neighbouring values as one merged skyline and its loss.
//!
//! When two pieces join, each member of one loses the area that only the other covers. That is the
//! step of Algorithm 3 of Hung et al., for two ranges of any length. It only adds direct distances,
//! so nothing cancels.

use std::borrow::Cow;

use super::Front;

#[derive(Debug, Clone)]
pub(super) struct Piece<'a, F: Front> {
    pub front: Cow<'a, F>,
    /// The number of members, unless they count unequally.
    pub weight: f64,
    pub loss: f64,
}

impl<'a, F: Front> Piece<'a, F> {
    pub fn single(front: &'a F, weight: f64) -> Self {
        Self {
            front: Cow::Borrowed(front),
            weight,
            loss: 0.0,
        }
    }

    /// Joins clipped fronts by halves, so that a large merged skyline is met only a few times.
    pub fn of(fronts: &'a [F], reference: F::Point, weight: &impl Fn(&F) -> f64) -> Self {
        match fronts {
            [] => Self {
                front: Cow::default(),
                weight: 0.0,
                loss: 0.0,
            },
            [only] => Self::single(only, weight(only)),
            _ => {
                let (first, second) = fronts.split_at(fronts.len() / 2);
                let (first, second) = (
                    Self::of(first, reference, weight),
                    Self::of(second, reference, weight),
                );
                let exclusive = first.front.exclusive_areas(&second.front, reference);
                first.join(second, exclusive)
            }
        }
    }

    /// What joining would add to the loss, given the areas that only `self` and only `next` cover.
    pub fn cost(&self, next: &Self, (only_here, only_next): (f64, f64)) -> f64 {
        self.weight * only_next + next.weight * only_here
    }

    pub fn join(self, next: Self, exclusive: (f64, f64)) -> Self {
        let (weight, loss) = (
            self.weight + next.weight,
            self.loss + next.loss + self.cost(&next, exclusive),
        );
        let front = match exclusive {
            (_, 0.0) => self.front,
            (0.0, _) => next.front,
            _ => Cow::Owned(self.front.merge(&next.front)),
        };
        Self {
            front,
            weight,
            loss,
        }
    }
}
