//! Which of a few compared rows dominate each row: the domination glyph of Zhao et al., "SkyLens".
//! It takes one dominance test for each row and compared row.

use super::{Rows, dominates};

/// The rows that some compared row dominates.
///
/// A set of compared rows is a mask, in which bit i stands for the i-th of them.
pub struct Domination {
    dominated: Vec<Dominated>,
}

struct Dominated {
    label: usize,
    /// The compared rows that dominate it. There is at least one.
    dominators: usize,
}

impl Domination {
    /// `labels` names each of the `rows` in the results.
    pub fn new(rows: Rows, labels: &[usize], compared: &[&[f64]]) -> Self {
        debug_assert!(labels.len() == rows.len() && compared.len() <= usize::BITS as usize);
        let mut dominated = Vec::new();
        for (&label, row) in labels.iter().zip(rows.iter()) {
            let mut dominators = 0;
            for (bit, other) in compared.iter().enumerate() {
                dominators |= usize::from(dominates(other, row)) << bit;
            }
            if dominators != 0 {
                dominated.push(Dominated { label, dominators });
            }
        }
        Self { dominated }
    }

    /// The rows that every one of `members` dominates.
    pub fn shared(&self, members: usize) -> Vec<usize> {
        self.dominated_by_just(members, members)
    }

    /// The rows that the compared row at `member` dominates, and no other of `members` does.
    pub fn exclusive(&self, member: usize, members: usize) -> Vec<usize> {
        let alone = 1 << member;
        self.dominated_by_just(alone, members | alone)
    }

    /// The labels of the rows whose dominators within `among` are exactly `dominators`.
    fn dominated_by_just(&self, dominators: usize, among: usize) -> Vec<usize> {
        self.dominated
            .iter()
            .filter(|row| row.dominators & among == dominators)
            .map(|row| row.label)
            .collect()
    }
}
