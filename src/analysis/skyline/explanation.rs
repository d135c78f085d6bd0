//! Why one row is in the skyline, or out of it.

use std::cmp::Reverse;

use skywander_core::skyline::Subspace;

use super::Study;
use crate::analysis::Result;

/// About a row that takes part. It has either dominators or a membership.
#[derive(Debug, Clone)]
pub struct Explanation {
    pub row: usize,
    /// By goal: its rank among all rows that take part, from 1.
    pub ranks: Vec<usize>,
    /// How many rows it dominates.
    pub score: usize,
    /// The skyline's rows that dominate it. Those that dominate the most rows come first.
    pub dominators: Vec<usize>,
    pub membership: Option<Membership>,
}

/// How a row of the skyline stands in it.
#[derive(Debug, Clone)]
pub struct Membership {
    pub is_shown: bool,
    /// How many other rows have exactly its values.
    pub equal_rows: usize,
    /// Its minimal decisive subspaces, unless there are too many goals.
    pub decisive: Option<Vec<Subspace>>,
}

impl Study {
    pub fn explain(&self, row: usize) -> Result<Explanation> {
        let mut dominators = self.dominators(row)?;
        dominators.sort_by_cached_key(|&dominator| {
            Reverse(self.place(dominator).map(|place| self.scores()[place]))
        });
        let membership = self.place(row).map(|place| self.membership(place));
        debug_assert_eq!(dominators.is_empty(), membership.is_some());
        const THE_ROW: usize = 0b1;
        Ok(Explanation {
            row,
            ranks: self.ranks_among_all(row)?,
            score: self.domination(&[row])?.shared(THE_ROW).len(),
            dominators,
            membership,
        })
    }

    /// Where a dominating score comes among those of the skyline, from 1. It needs them all, which
    /// is why an [`Explanation`] does not hold it.
    pub fn rank_of_score(&self, score: usize) -> usize {
        1 + self.scores().iter().filter(|&&it| it > score).count()
    }

    fn membership(&self, place: usize) -> Membership {
        let points = self.skyline_points();
        let own_point = points.row(place);
        // A row that equals one of the skyline is in the skyline too.
        let with_itself = points.iter().filter(|&point| point == own_point).count();
        Membership {
            is_shown: self.shown[place],
            equal_rows: with_itself - 1,
            decisive: self.decisive(place).ok(),
        }
    }
}
