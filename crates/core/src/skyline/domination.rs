//! Which of a few rows dominates each of the others.

use super::{Rows, dominates};

/// A set of the compared rows is a mask, in which bit i stands for the i-th of them.
#[doc(hidden)]
pub struct Domination {
    /// The label of each dominated row, and the set that dominates it.
    beaten: Vec<(usize, usize)>,
}

impl Domination {
    /// `labels` names each of the `rows` in the results.
    pub fn new(rows: Rows, labels: &[usize], compared: &[&[f64]]) -> Self {
        let winners = |row| {
            compared
                .iter()
                .enumerate()
                .map(|(at, one)| usize::from(dominates(one, row)) << at)
                .sum()
        };
        Self {
            beaten: labels
                .iter()
                .copied()
                .zip(rows.iter().map(winners))
                .filter(|&(_, set)| set != 0)
                .collect(),
        }
    }

    /// The rows that every one of `members` dominates.
    pub fn shared(&self, members: usize) -> Vec<usize> {
        self.matching(members, members)
    }

    /// The rows that the compared row at `member` dominates, and no other of `members` does.
    pub fn exclusive(&self, member: usize, members: usize) -> Vec<usize> {
        self.matching(members | 1 << member, 1 << member)
    }

    fn matching(&self, members: usize, winners: usize) -> Vec<usize> {
        self.beaten
            .iter()
            .filter(|&&(_, set)| set & members == winners)
            .map(|&(label, _)| label)
            .collect()
    }
}
