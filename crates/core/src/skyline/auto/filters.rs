//! Our filters for what the sieve has left. Each is one pass, in O(n), that drops the rows behind
//! the strongest of a sample. A *trial* on a few rows says whether a pass over all would pay.

use super::any_dimensions;
use super::block::{Block, Member};
use super::strength::Strength;
use crate::skyline::candidates::Candidates;
use crate::skyline::index::{Bins, Mask};
use crate::skyline::{Rows, Work};

const TRIAL_ROWS: usize = 128;

/// In two dimensions: the staircase of a sample against all. Its steps have equal widths, so that a
/// row finds its own by one multiplication. It always pays, and needs no trial.
pub(super) fn by_staircase(candidates: &Candidates, work: &mut Work) -> Option<Vec<u32>> {
    let rows = candidates.rows;
    let steps = (candidates.len() / 64).clamp(64, 2048);
    let x_bounds = rows.bounds(candidates.sample(2 * TRIAL_ROWS))[0];
    if x_bounds.width() == f64::INFINITY {
        // The steps would have no width to tell them apart by.
        return None;
    }
    // The first and the last step take what lies outside those bounds.
    let scale = (steps - 2) as f64 / x_bounds.width();
    // It never falls as x rises, whatever the rounding, so an earlier step has a smaller x.
    let step_of = move |x: f64| (((x - x_bounds.min) * scale + 1.0) as u32 as usize).min(steps - 1);

    // By step: the smallest y of the sample's rows on earlier steps.
    let mut min_y_before = vec![f64::INFINITY; steps + 1];
    for index in candidates.sample((candidates.len() / 32).max(2 * TRIAL_ROWS)) {
        let row = rows.row(index);
        let next_step = step_of(row[0]) + 1;
        min_y_before[next_step] = min_y_before[next_step].min(row[1]);
    }
    for step in 1..steps {
        min_y_before[step] = min_y_before[step].min(min_y_before[step - 1]);
    }

    let min_y_before = &min_y_before[..];
    Some(candidates.without(
        work,
        #[inline(always)]
        move |row, work| {
            work.mask_tests += 1;
            min_y_before[step_of(row[0])] <= row[1]
        },
    ))
}

/// Up to 256 rows against all, through their bitmaps.
pub(super) fn by_block(candidates: &Candidates, work: &mut Work) -> Option<Vec<u32>> {
    const MIN_ROWS: usize = 4096;
    if candidates.len() < MIN_ROWS {
        return None;
    }
    let bins = Bins::new(candidates);
    let block = strongest_block(candidates, &bins, work);
    let dropped = dropped_in_trial(candidates, |row| {
        block.dominates(row, &bins.codes(row), work)
    });
    if dropped < TRIAL_ROWS / 2 {
        return None;
    }
    Some(candidates.without(
        work,
        #[inline(always)]
        |row, work| block.dominates(row, &bins.codes(row), work),
    ))
}

/// Strong rows that do not dominate each other: one that is dominated would drop nothing more.
fn strongest_block(candidates: &Candidates, bins: &Bins, work: &mut Work) -> Block {
    let rows = candidates.rows;
    let wanted = (candidates.len() / 64).clamp(Mask::BITS, 4 * Mask::BITS);
    let sample = rows.gather(candidates.sample(TRIAL_ROWS));
    let strength = Strength::new(Rows::trusted(&sample, rows.dimensions()));
    let strong = strength.strongest(rows, candidates.sample(candidates.len() / 8), wanted);
    let mut undominated = any_dimensions(&Candidates::of(rows, &strong), work);
    undominated.sort_unstable();
    let members = strong
        .into_iter()
        .filter(|index| undominated.binary_search(index).is_ok())
        .take(Mask::BITS)
        .map(|index| Member {
            index,
            codes: bins.codes(rows.row(index)),
        });
    Block::new(rows, members)
}

/// How many of [`TRIAL_ROWS`] sampled rows a filter would drop.
fn dropped_in_trial(candidates: &Candidates, mut is_dropped: impl FnMut(&[f64]) -> bool) -> usize {
    candidates
        .sample(TRIAL_ROWS)
        .filter(|&index| is_dropped(candidates.rows.row(index)))
        .count()
}
