//! A few rows side by side.

use skywander_io::polars::prelude::DataFrame;

use crate::analysis::skyline;
use crate::api::Error;
use crate::api::frame::FrameBuilder;

/// What a few rows beat together and alone, and how far each is ahead of another.
#[derive(Debug, Clone)]
pub struct Comparison(pub(super) skyline::Comparison);

impl Comparison {
    /// How many rows every one of the compared rows beats.
    pub fn shared(&self) -> usize {
        match self.0.overlaps.last() {
            Some(of_all) => of_all.shared,
            None => self.0.rows[0].score,
        }
    }

    /// For each set of two or more of the compared rows, how many rows all of them beat. The smaller
    /// sets come first.
    pub fn overlaps(&self) -> impl Iterator<Item = (&[usize], usize)> {
        self.0.overlaps.iter().map(|it| (&it.rows[..], it.shared))
    }

    /// How many rows `row` beats. `None` if it was not compared.
    pub fn score(&self, row: usize) -> Option<usize> {
        Some(self.0.rows.iter().find(|it| it.row == row)?.score)
    }

    /// The rows that `row` beats, and no other compared row does. `None` if it was not compared.
    pub fn exclusive_rows(&self, row: usize) -> Option<&[usize]> {
        let compared = self.0.rows.iter().find(|compared| compared.row == row)?;
        Some(&compared.exclusive_rows)
    }

    /// How far `row` is ahead of `other` over all goals, each counted in standard deviations of the
    /// skyline. `None` unless they are two of the compared rows, and both are in the skyline.
    pub fn lead(&self, row: usize, other: usize) -> Option<f64> {
        let (difference, sign) = self.difference(row, other)?;
        Some(sign * difference.overall)
    }

    /// The same for each of the [`goals`](super::Skyline::goals).
    pub fn lead_by_goal(&self, row: usize, other: usize) -> Option<Vec<f64>> {
        let (difference, sign) = self.difference(row, other)?;
        Some(difference.by_goal.iter().map(|it| sign * it).collect())
    }

    /// A row for each compared row, with `row`, `dominates` (how many rows it beats) and
    /// `exclusive` (how many of those no other beats).
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        let rows = || self.0.rows.iter();
        let mut frame = FrameBuilder::default();
        frame.add_counts("row", rows().map(|it| it.row));
        frame.add_counts("dominates", rows().map(|it| it.score));
        frame.add_counts("exclusive", rows().map(|it| it.exclusive_rows.len()));
        frame.finish()
    }

    /// The pair's difference, which is held one way round, and the sign that makes it `row`'s lead.
    fn difference(&self, row: usize, other: usize) -> Option<(&skyline::Difference, f64)> {
        self.0.differences.iter().find_map(|difference| {
            if difference.other == row && difference.row == other {
                Some((difference, 1.0))
            } else if difference.row == row && difference.other == other {
                Some((difference, -1.0))
            } else {
                None
            }
        })
    }
}
