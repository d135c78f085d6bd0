//! How strong each skyline row is, and what puts it there: the measures of Zhao et al., "SkyLens".

use std::sync::atomic::AtomicBool;

use itertools::{Itertools, izip};
use skywander_core::lens::{self, Distribution, Standardised};
use skywander_core::skyline::{
    AUTO, Algorithm, Domination, RankedSkyline, Rows, Subspace, Work, dominates, dominating_scores,
};

use super::{SkylineError, Study, TooManyGoals};
use crate::analysis::Result;

/// The most rows that can be compared at once.
pub const MAX_COMPARED_ROWS: usize = 4;

impl Study {
    /// The dominating scores, by place: how many rows each dominates, hidden ones included.
    pub fn scores(&self) -> &[usize] {
        if let Some(scores) = self.cache.scores.get() {
            return scores;
        }
        // A thread that waits inside a rayon call may take up a job that asks again. So they are
        // computed outside `get_or_init`, which would then wait for itself.
        let scores = dominating_scores(self.points(), &self.members);
        self.cache.scores.get_or_init(|| scores)
    }

    /// The skyline on some of the goals. With ties it may hold rows that the whole skyline lacks.
    pub fn subspace_skyline(&self, goals: &[usize]) -> Result<Vec<usize>> {
        let all = self.goals().len();
        if !(1..=all).contains(&goals.len()) || goals.iter().any(|&goal| goal >= all) {
            return Err(SkylineError::InvalidSubspace { goals: all }.into());
        }
        let values: Vec<f64> = self
            .points()
            .iter()
            .flat_map(|point| goals.iter().map(|&goal| point[goal]))
            .collect();
        let members = AUTO.skyline(Rows::trusted(&values, goals.len()), &mut Work::default());
        Ok(members.into_iter().map(|index| self.rows[index]).collect())
    }

    /// The skyline's rows that dominate `row`, ascending.
    pub fn dominators(&self, row: usize) -> Result<Vec<usize>> {
        let point = self.point(row)?;
        let members = self.skyline.iter().zip(self.skyline_points().iter());
        Ok(members
            .filter(|(_, member)| dominates(member, point))
            .map(|(&row, _)| row)
            .collect())
    }

    /// Which of these few `rows` dominate each row that takes part.
    pub fn domination(&self, rows: &[usize]) -> Result<Domination> {
        if !(1..=MAX_COMPARED_ROWS).contains(&rows.len()) {
            return Err(SkylineError::WrongNumberOfRows { rows: rows.len() }.into());
        }
        let compared: Vec<&[f64]> = rows.iter().map(|&row| self.point(row)).try_collect()?;
        Ok(Domination::new(self.points(), &self.rows, &compared))
    }

    /// The minimal decisive subspaces of a skyline row, smallest first: the sets of goals on which
    /// no other row is as good. It fails only if there are too many goals.
    pub fn decisive(&self, place: usize) -> Result<Vec<Subspace>> {
        TooManyGoals::check(self.goals().len()).map_err(SkylineError::TooManyGoals)?;
        Ok(self.ranked_skyline().decisive(place))
    }

    /// What [`decisive`](Self::decisive) searches. Whoever asks for many places on many threads
    /// takes it first, so that they do not wait for it. `None` if there are too many goals.
    pub fn decisive_index(&self) -> Option<&RankedSkyline> {
        TooManyGoals::check(self.goals().len()).ok()?;
        Some(self.ranked_skyline())
    }

    fn ranked_skyline(&self) -> &RankedSkyline {
        let rank = || RankedSkyline::new(self.skyline_points());
        self.cache.ranked_skyline.get_or_init(rank)
    }

    pub fn goal_names(&self, subspace: Subspace) -> impl Iterator<Item = &str> {
        subspace
            .attributes()
            .map(|goal| self.goals()[goal].column.as_str())
    }

    /// By place: the goals in standard deviations of the skyline.
    pub fn standardised(&self) -> &Standardised {
        let standardise = || Standardised::new(self.skyline_points());
        self.cache.standardised.get_or_init(standardise)
    }

    /// By place: 1 for the best in the skyline. Equal values share a rank.
    pub fn ranks(&self, goal: usize) -> Vec<usize> {
        self.skyline_points().ranks(goal)
    }

    /// For each goal, the row's rank among all that take part.
    pub fn ranks_among_all(&self, row: usize) -> Result<Vec<usize>> {
        let own_point = self.point(row)?;
        let mut ranks = vec![1; self.goals().len()];
        for other_point in self.points().iter() {
            for (rank, other, own) in izip!(&mut ranks, other_point, own_point) {
                *rank += usize::from(other < own);
            }
        }
        Ok(ranks)
    }

    /// Of all rows that take part, in the terms of [`value`](Self::value).
    pub fn distribution(&self, goal: usize, bins: usize) -> Distribution {
        let in_user_sign = |point: &[f64]| self.goals()[goal].turned(point[goal]);
        Distribution::new(self.points().iter().map(in_user_sign), bins)
    }

    /// By place: a position in the plane, by t-SNE. `None` if it was cancelled.
    pub fn projection(&self, seed: u64, cancelled: &AtomicBool) -> Option<Vec<[f64; 2]>> {
        lens::projection(self.standardised(), seed, cancelled)
    }

    /// The principal components that [`projection`](Self::projection) starts from.
    pub fn first_projection(&self) -> Vec<[f64; 2]> {
        lens::first_projection(self.standardised())
    }
}
