//! Rows that have been seen to dominate many. Where rows lie in clusters, the strongest may all be
//! in one, and these are in each.

use std::cmp::Reverse;

use super::team::MAX_MEMBERS;
use crate::skyline::dominance::compare;
use crate::skyline::{Rows, Work};

/// None dominates another. Those with most wins come first.
#[derive(Default)]
pub(super) struct Champions(Vec<Champion>);

struct Champion {
    index: usize,
    /// The rows that it has dominated, and those that they had.
    wins: usize,
}

impl Champions {
    /// Lets the `sample` challenge them, as in block nested loops, until they would fill a team.
    /// Says whether a third of those rows were found dominated.
    pub fn meet(
        &mut self,
        rows: Rows,
        sample: impl Iterator<Item = usize>,
        work: &mut Work,
    ) -> bool {
        // Half of the places are for newcomers.
        self.0.truncate(MAX_MEMBERS / 2);
        let (mut met, mut dominated) = (0, 0);
        for index in sample {
            met += 1;
            dominated += self.meet_one(rows, index, work);
            if self.0.len() == MAX_MEMBERS {
                break;
            }
        }
        self.0.sort_by_key(|champion| Reverse(champion.wins));
        3 * dominated >= met
    }

    /// Gives the number of rows that it has shown to be dominated.
    fn meet_one(&mut self, rows: Rows, index: usize, work: &mut Work) -> usize {
        let before = self.0.len();
        let mut wins = 0;
        let mut place = 0;
        while let Some(champion) = self.0.get_mut(place) {
            let (own, other) = (rows.row(champion.index), rows.row(index));
            let comparison = compare(own, other);
            work.dominance_tests += 1;
            if comparison.first_dominates() {
                champion.wins += 1;
                return 1;
            } else if comparison.second_dominates() {
                wins += 1 + self.0.swap_remove(place).wins;
            } else if own == other {
                return 0;
            } else {
                place += 1;
            }
        }
        let replaced = before - self.0.len();
        self.0.push(Champion { index, wins });
        replaced
    }

    pub fn indices(&self) -> Vec<usize> {
        self.0.iter().map(|champion| champion.index).collect()
    }
}
