//! Neighbouring values as one merged skyline and its loss.
//!
//! When two pieces join, each member of one loses the area that only the other covers. That is the
//! step of Algorithm 3 of Hung et al., for two ranges of any length. It only adds direct distances,
//! so nothing cancels.

use std::borrow::Cow;

use super::Front;
use crate::skyline::ExclusiveAreas;

/// How much each member's distance to the merged skyline counts.
#[derive(Debug, Clone, Copy)]
pub(super) enum Weighting {
    /// Once, as in the loss.
    Equal,
    /// As a share of the member's own area, as in the distortion. Without area it does not count.
    Relative,
}

impl Weighting {
    #[inline]
    fn weight<F: Front>(self, member: &F, reference: F::Point) -> f64 {
        match self {
            Self::Equal => 1.0,
            Self::Relative if member.points().is_empty() => 0.0,
            Self::Relative => 1.0 / member.clipped_area(reference),
        }
    }
}

/// The loss of one range, whose `members` are clipped to `reference`.
pub(super) fn range_loss<F: Front>(
    members: &[F],
    reference: F::Point,
    weighting: Weighting,
) -> f64 {
    if members.is_empty() {
        return 0.0;
    }
    Piece::by_halves(members, reference, weighting, &mut |_| {}).loss
}

/// One or more neighbouring values.
#[derive(Debug, Clone)]
pub(super) struct Piece<'a, F: Front> {
    /// Their merged skyline, clipped. It is borrowed while one member covers all the others.
    pub front: Cow<'a, F>,
    /// The sum of the members' weights.
    weight: f64,
    /// The sum of the members' weighted distances to `front`.
    pub loss: f64,
}

impl<'a, F: Front> Piece<'a, F> {
    #[inline]
    pub fn single(front: &'a F, weight: f64) -> Self {
        Self {
            front: Cow::Borrowed(front),
            weight,
            loss: 0.0,
        }
    }

    /// Joining by halves meets a large merged skyline only a few times. `on_join` sees the result
    /// of each join.
    pub fn by_halves(
        members: &'a [F],
        reference: F::Point,
        weighting: Weighting,
        on_join: &mut impl FnMut(&Self),
    ) -> Self {
        debug_assert!(!members.is_empty());
        if let [only] = members {
            return Self::single(only, weighting.weight(only, reference));
        }
        let (first, second) = members.split_at(members.len() / 2);
        let first = Self::by_halves(first, reference, weighting, on_join);
        let second = Self::by_halves(second, reference, weighting, on_join);
        let areas = first.exclusive_areas(&second, reference);
        let joined = first.join(second, areas);
        on_join(&joined);
        joined
    }

    /// The number of members, if each has the weight 1.
    #[inline]
    pub fn values(&self) -> usize {
        debug_assert_eq!(self.weight.fract(), 0.0);
        self.weight as usize
    }

    #[inline]
    pub fn exclusive_areas(&self, next: &Self, reference: F::Point) -> ExclusiveAreas {
        self.front.exclusive_areas(&next.front, reference)
    }

    /// What joining would add to the loss, given the two pieces' exclusive `areas`.
    #[inline]
    pub fn joining_cost(&self, next: &Self, areas: ExclusiveAreas) -> f64 {
        self.weight * areas.only_second + next.weight * areas.only_first
    }

    /// One piece from two, given their exclusive `areas`.
    #[inline]
    pub fn join(self, next: Self, areas: ExclusiveAreas) -> Self {
        let weight = self.weight + next.weight;
        let loss = self.loss + next.loss + self.joining_cost(&next, areas);
        let front = if areas.only_second == 0.0 {
            self.front
        } else if areas.only_first == 0.0 {
            next.front
        } else {
            Cow::Owned(self.front.merge(&next.front))
        };
        Self {
            front,
            weight,
            loss,
        }
    }
}
