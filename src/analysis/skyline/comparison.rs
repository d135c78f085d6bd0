//! A few rows side by side: the rows that they dominate together and alone, and who leads.

use itertools::Itertools;
use skywander_core::skyline::Domination;

use super::Study;
use crate::analysis::Result;

#[derive(Debug, Clone)]
pub struct Comparison {
    /// In the order in which they were given.
    pub rows: Vec<ComparedRow>,
    /// One for each set of two or more of the rows, the smaller sets first.
    pub overlaps: Vec<Overlap>,
    /// One for each pair of the rows that are in the skyline, over which differences are measured.
    pub differences: Vec<Difference>,
}

#[derive(Debug, Clone)]
pub struct ComparedRow {
    pub row: usize,
    pub is_in_skyline: bool,
    /// By goal: its rank among all rows that take part, from 1.
    pub ranks: Vec<usize>,
    /// How many rows it dominates.
    pub score: usize,
    /// The rows that it dominates, and no other compared row does.
    pub exclusive_rows: Vec<usize>,
}

/// What some of the compared rows dominate.
#[derive(Debug, Clone)]
pub struct Overlap {
    pub rows: Vec<usize>,
    /// How many rows all of them dominate.
    pub shared: usize,
    /// For each of them, how many rows it dominates and the others do not.
    pub exclusive: Vec<usize>,
}

/// How far `other` is ahead of `row`, in standard deviations of the skyline.
#[derive(Debug, Clone)]
pub struct Difference {
    pub row: usize,
    pub other: usize,
    pub by_goal: Vec<f64>,
    pub overall: f64,
}

impl Study {
    /// Compares from 1 to [`MAX_COMPARED_ROWS`](super::MAX_COMPARED_ROWS) different rows.
    pub fn compare(&self, rows: &[usize]) -> Result<Comparison> {
        let domination = self.domination(rows)?;
        self.entrants.require_distinct(rows)?;
        let everyone = mask_of(0..rows.len());
        let mut compared = Vec::new();
        for (member, &row) in rows.iter().enumerate() {
            compared.push(ComparedRow {
                row,
                is_in_skyline: self.place(row).is_some(),
                ranks: self.ranks_among_all(row)?,
                score: domination.shared(mask_of([member])).len(),
                exclusive_rows: domination.exclusive(member, everyone),
            });
        }
        let overlaps = (0..rows.len())
            .powerset()
            .filter(|members| members.len() > 1)
            .map(|members| Overlap::of(&members, rows, &domination));
        let differences = rows
            .iter()
            .filter_map(|&row| self.place(row))
            .tuple_combinations()
            .map(|(place, other_place)| self.difference(place, other_place));
        Ok(Comparison {
            rows: compared,
            overlaps: overlaps.collect(),
            differences: differences.collect(),
        })
    }

    fn difference(&self, place: usize, other_place: usize) -> Difference {
        let standardised = self.standardised();
        let in_goal = |goal| standardised.difference(place, other_place, goal);
        Difference {
            row: self.skyline[place],
            other: self.skyline[other_place],
            by_goal: (0..self.goals().len()).map(in_goal).collect(),
            overall: standardised.overall(place, other_place, None),
        }
    }
}

impl Overlap {
    /// `members` are indices into the `compared` rows, for which `domination` was made.
    fn of(members: &[usize], compared: &[usize], domination: &Domination) -> Self {
        let mask = mask_of(members.iter().copied());
        let exclusive = |&member: &usize| domination.exclusive(member, mask).len();
        Self {
            rows: members.iter().map(|&member| compared[member]).collect(),
            shared: domination.shared(mask).len(),
            exclusive: members.iter().map(exclusive).collect(),
        }
    }
}

/// A set of compared rows as [`Domination`] takes it: bit i stands for the i-th of them.
fn mask_of(members: impl IntoIterator<Item = usize>) -> usize {
    members.into_iter().map(|member| 1 << member).sum()
}
