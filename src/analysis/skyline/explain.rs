//! How strong each skyline row is, and what puts it there. What is costly is computed once.

use std::sync::atomic::AtomicBool;

use super::Study;
use skywander_core::lens::{self, Distribution, Standardised};
use skywander_core::skyline::{
    AUTO, Algorithm, Domination, MAX_DECISIVE_ATTRIBUTES, RankedSkyline, Rows, Subspace, Work,
    dominates, dominating_scores,
};
use skywander_query::error::{Result, fail};

pub const MOST_COMPARED: usize = 4;

/// Says so if there are too many goals for decisive subspaces.
pub fn decisive_limit(goals: usize) -> Result<()> {
    if goals > MAX_DECISIVE_ATTRIBUTES {
        fail!(
            "decisive subspaces are left out: {goals} goals have too many. Use at most {MAX_DECISIVE_ATTRIBUTES} goals to get them"
        );
    }
    Ok(())
}

impl Study {
    /// By place: how many rows each dominates, hidden ones included.
    pub fn scores(&self) -> &[usize] {
        // A thread that waits inside a rayon call may take up a job that asks again, so nothing is locked meanwhile.
        if self.scores.get().is_none() {
            let _ = self
                .scores
                .set(dominating_scores(self.points(), &self.members));
        }
        self.scores.get_or_init(Vec::new)
    }

    /// The skyline on some of the goals. With ties it may hold rows that the whole skyline lacks.
    pub fn subspace_skyline(&self, goals: &[usize]) -> Result<Vec<usize>> {
        if goals.is_empty()
            || goals.len() > self.goals.len()
            || goals.iter().any(|&goal| goal >= self.goals.len())
        {
            fail!(
                "a subspace is one or more of the {} goals",
                self.goals.len()
            );
        }
        let values: Vec<f64> = self
            .points()
            .iter()
            .flat_map(|point| goals.iter().map(|&goal| point[goal]))
            .collect();
        let members = AUTO.skyline(Rows::trusted(&values, goals.len()), &mut Work::default());
        Ok(members
            .into_iter()
            .map(|member| self.rows[member])
            .collect())
    }

    /// The skyline's rows that dominate `row`.
    pub fn dominators(&self, row: usize) -> Result<Vec<usize>> {
        let point = self.point(row)?;
        let members = self.skyline.iter().zip(self.skyline_points().iter());
        Ok(members
            .filter(|(_, member)| dominates(member, point))
            .map(|(&row, _)| row)
            .collect())
    }

    pub fn domination(&self, rows: &[usize]) -> Result<Domination> {
        if !(1..=MOST_COMPARED).contains(&rows.len()) {
            fail!(
                "up to {MOST_COMPARED} rows can be compared, not {}",
                rows.len()
            );
        }
        let compared: Vec<&[f64]> = rows
            .iter()
            .map(|&row| self.point(row))
            .collect::<Result<_>>()?;
        Ok(Domination::new(self.points(), &self.rows, &compared))
    }

    /// The minimal ones, smallest first. An error says that there are too many goals.
    pub fn decisive(&self, place: usize) -> Result<Vec<Subspace>> {
        Ok(self.rivals()?.decisive(place))
    }

    pub fn rivals(&self) -> Result<&RankedSkyline> {
        decisive_limit(self.goals.len())?;
        Ok(self
            .rivals
            .get_or_init(|| RankedSkyline::new(self.skyline_points())))
    }

    pub fn goal_names(&self, subspace: Subspace) -> impl Iterator<Item = &str> {
        subspace
            .attributes()
            .map(|goal| self.goals[goal].column.as_str())
    }

    pub fn standardised(&self) -> &Standardised {
        self.standardised
            .get_or_init(|| Standardised::new(self.skyline_points()))
    }

    /// By place: 1 for the best in the skyline. Equal values share a rank.
    pub fn ranks(&self, goal: usize) -> Vec<usize> {
        self.skyline_points().ranks(goal)
    }

    /// For each goal, the row's rank among all that take part.
    pub fn ranks_among_all(&self, row: usize) -> Result<Vec<usize>> {
        let (own, mut ranks) = (self.point(row)?, vec![1; self.goals.len()]);
        for point in self.points().iter() {
            itertools::izip!(&mut ranks, point, own)
                .for_each(|(rank, other, own)| *rank += usize::from(other < own));
        }
        Ok(ranks)
    }

    /// Of all rows that take part, in the terms of [`value`](Self::value).
    pub fn distribution(&self, goal: usize, bins: usize) -> Distribution {
        Distribution::new(
            self.points()
                .iter()
                .map(|point| self.goals[goal].turned(point[goal])),
            bins,
        )
    }

    pub fn projection(&self, seed: u64, cancelled: &AtomicBool) -> Option<Vec<[f64; 2]>> {
        lens::projection(self.standardised(), seed, cancelled)
    }

    pub fn first_projection(&self) -> Vec<[f64; 2]> {
        lens::first_projection(self.standardised())
    }
}
