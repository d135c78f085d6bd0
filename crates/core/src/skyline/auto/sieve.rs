//! Our first filter: one pass over the rows, which grows stronger as it goes.
//!
//! The rows are cut into *stretches*. The first *round* reads every 64th, the next ones every 16th
//! and 4th, and the last all that are left. So sorted rows are soon met all over.
//! Between rounds, the strongest rows so far become the [`Sieve`] for the next: a [`Pivot`] that
//! drops most rows, and a [`Team`] for the others, while they are still in the cache. If
//! those leave many, [`Champions`] form a second team.

use std::iter;
use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;

use super::champions::Champions;
use super::pivot::Pivot;
use super::strength::Strength;
use super::team::{MAX_MEMBERS, Team};
use crate::interrupt::checkpoint;
use crate::skyline::candidates::{Candidates, spread_positions};
use crate::skyline::{Rows, Work, small};

/// The values that one thread reads at a time.
const TASK_VALUES: usize = 1 << 17;
/// The values that the pivot reads before the team has its turn. They fit in a core's own cache.
const PIECE_VALUES: usize = 1 << 14;
const PIVOTS_TRIED: usize = 4;
/// For fewer rows, a team costs more than it saves.
const MIN_ROWS_FOR_TEAM: usize = 25;

struct Sieve<'a> {
    rows: Rows<'a>,
    /// Rows from all over the input, side by side, to try pivots on.
    trial_values: Vec<f64>,
    strength: Strength,
    /// With its row's index.
    pivot: Option<(usize, Pivot)>,
    team: Option<Team>,
    champions: Champions,
    second_team: Option<Team>,
}

/// The indices of the rows that are left, or nothing if too few were dropped for it to pay.
pub fn by_sieve(all: &Candidates, work: &mut Work) -> Option<Vec<u32>> {
    let rows = all.rows;
    debug_assert_eq!(all.len(), rows.len());
    let mut sieve = Sieve::of_sample(all, work);
    let max_percent_left = if sieve.takes_team() { 80 } else { 20 };
    let mut left = Vec::new();
    let mut rows_read = 0;
    for stretches in rounds(rows.len()) {
        checkpoint();
        sieve.apply(&stretches, &mut left, work);
        rows_read += stretches.iter().map(Range::len).sum::<usize>();
        if rows_read < rows.len() {
            sieve.strengthen(&mut left, work);
            sieve.form_second_team(&mut left, rows_read, work);
            if 100 * left.len() > max_percent_left * rows_read {
                return None;
            }
        }
    }
    if sieve.takes_team() && left.len() > small::MAX_ROWS {
        sieve.form_team(&sieve.strongest(&left), &mut left, small::MAX_ROWS, work);
        sieve.form_second_team(&mut left, rows_read, work);
    }
    Some(left)
}

/// The stretches of each round. Fewer rows have fewer rounds.
fn rounds(rows: usize) -> impl Iterator<Item = Vec<Range<usize>>> {
    const GROWTH: usize = 4;
    let stretch_rows = (rows / 128).max(256);
    let stretches = rows.div_ceil(stretch_rows);
    let first_step = GROWTH.pow(stretches.clamp(1, 64).ilog(GROWTH));
    let steps = iter::successors(Some(first_step), |step| {
        (*step > 1).then_some(step / GROWTH)
    });
    steps.map(move |step| {
        let is_unread = |it: &usize| step == first_step || !it.is_multiple_of(step * GROWTH);
        let stretch = |it: usize| it * stretch_rows..rows.min((it + 1) * stretch_rows);
        (0..stretches)
            .step_by(step)
            .filter(is_unread)
            .map(stretch)
            .collect_vec()
    })
}

impl<'a> Sieve<'a> {
    fn of_sample(all: &Candidates<'a>, work: &mut Work) -> Self {
        let rows = all.rows;
        let sample = all.sample((rows.len() / 64).clamp(32, 256));
        let trial_values = rows.gather(sample.clone());
        let mut sieve = Self {
            rows,
            strength: Strength::new(Rows::trusted(&trial_values, rows.dimensions())),
            trial_values,
            pivot: None,
            team: None,
            champions: Champions::default(),
            second_team: None,
        };
        sieve.pivot = sieve.best_pivot(&sieve.strength.strongest(rows, sample, 2), work);
        sieve
    }

    /// In two dimensions, the staircase that comes next is better than a team, or a weak pivot.
    fn takes_team(&self) -> bool {
        self.rows.dimensions() > 2
    }

    fn strongest(&self, left: &[u32]) -> Vec<usize> {
        let indices = left.iter().map(|&index| index as usize);
        self.strength.strongest(self.rows, indices, MAX_MEMBERS)
    }

    /// Renews itself from the rows that are `left`, and thins those out.
    fn strengthen(&mut self, left: &mut Vec<u32>, work: &mut Work) {
        let strongest = self.strongest(left);
        let Some(&first) = strongest.first() else {
            return;
        };
        // The pivot so far may be of a stretch that is yet to be read, and better than all of these.
        let so_far = self.pivot.as_ref().map(|(index, _)| index);
        let tried = strongest.iter().take(PIVOTS_TRIED).chain(so_far);
        self.pivot = self.best_pivot(&tried.copied().collect_vec(), work);
        if self.takes_team() && left.len() >= MIN_ROWS_FOR_TEAM {
            self.form_team(&strongest, left, MAX_MEMBERS / 2, work);
        } else {
            let rows = self.rows;
            left.retain(|&index| !work.dominates(rows.row(first), rows.row(index as usize)));
        }
    }

    /// A team that halves the rows has mostly members that are dominated too. So a second one is
    /// formed, unless that left `few_enough`.
    fn form_team(
        &mut self,
        members: &[usize],
        left: &mut Vec<u32>,
        few_enough: usize,
        work: &mut Work,
    ) {
        let before = left.len();
        let mut team = Team::new(self.rows, members);
        team.thin_out(self.rows, left, 0, work);
        if 2 * left.len() < before && left.len() > few_enough {
            team = Team::new(self.rows, &self.strongest(left));
            team.thin_out(self.rows, left, 0, work);
        }
        self.team = Some(team);
    }

    fn form_second_team(&mut self, left: &mut Vec<u32>, rows_read: usize, work: &mut Work) {
        const MAX_SAMPLE: usize = 512;
        if !self.takes_team() || left.len() <= MAX_MEMBERS.max(rows_read / 16) {
            return;
        }
        let sample = spread_positions(left.len(), MAX_SAMPLE.min(left.len() / 2))
            .map(|position| left[position] as usize);
        if self.champions.meet(self.rows, sample, work) {
            let team = self
                .second_team
                .insert(Team::new(self.rows, &self.champions.indices()));
            team.thin_out(self.rows, left, 0, work);
        }
    }

    /// Of the `tried` rows, the first of those that drop most in a trial, if that is over a quarter.
    fn best_pivot(&self, tried: &[usize], work: &mut Work) -> Option<(usize, Pivot)> {
        if self.rows.dimensions() > Pivot::MAX_DIMENSIONS {
            return None;
        }
        let trial = Rows::trusted(&self.trial_values, self.rows.dimensions());
        let mut kept = Vec::with_capacity(2 * trial.len());
        let mut best = None;
        let mut fewest = trial.len() * 3 / 4;
        for &index in tried {
            let pivot = Pivot::new(self.rows.row(index));
            kept.clear();
            pivot.keep_undominated(trial, 0..trial.len(), &mut kept);
            work.dominance_tests += trial.len() as u64;
            if kept.is_empty() {
                return Some((index, pivot));
            }
            if kept.len() < fewest {
                fewest = kept.len();
                best = Some((index, pivot));
            }
        }
        best
    }

    /// Appends the rows of the `stretches` that pass it, on all threads.
    fn apply(&self, stretches: &[Range<usize>], left: &mut Vec<u32>, work: &mut Work) {
        let stretch_rows = stretches.first().map_or(1, Range::len);
        let per_task = TASK_VALUES.div_ceil(stretch_rows * self.rows.dimensions());
        if stretches.len() <= per_task {
            return self.apply_in_turn(stretches, left, work);
        }
        let task = |stretches| {
            let (mut kept, mut work) = (Vec::new(), Work::default());
            self.apply_in_turn(stretches, &mut kept, &mut work);
            (kept, work)
        };
        let tasks: Vec<_> = stretches.par_chunks(per_task).map(task).collect();
        for (kept, own_work) in tasks {
            left.extend(kept);
            work.add(own_work);
        }
    }

    fn apply_in_turn(&self, stretches: &[Range<usize>], left: &mut Vec<u32>, work: &mut Work) {
        let piece_rows = PIECE_VALUES.div_ceil(self.rows.dimensions());
        for stretch in stretches {
            for first in stretch.clone().step_by(piece_rows) {
                let piece = first..stretch.end.min(first + piece_rows);
                let start = left.len();
                if let Some((_, pivot)) = &self.pivot {
                    work.dominance_tests += piece.len() as u64;
                    pivot.keep_undominated(self.rows, piece, left);
                } else {
                    left.extend(piece.start as u32..piece.end as u32);
                }
                for team in self.team.iter().chain(&self.second_team) {
                    team.thin_out(self.rows, left, start, work);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rounds_read_each_row_once() {
        for rows in [257, 768, 769, 1024, 1025, 4097, 16_129, 32_768, 100_003] {
            let read = rounds(rows).flatten().flatten().sorted();
            assert!(read.eq(0..rows), "{rows}");
        }
        let sizes = rounds(128_000)
            .map(|stretches| stretches.len())
            .collect_vec();
        assert_eq!(sizes, [2, 6, 24, 96]);
    }
}
