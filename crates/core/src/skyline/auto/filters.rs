//! Our filters. Each is one pass, in O(n), that drops the rows behind the strongest of a sample.
//!
//! A *strong* row has a small sum of scaled values, so it is likely to dominate many. A *trial* on
//! a few rows says whether a pass over all would pay.

use itertools::Itertools;

use super::any_dimensions;
use super::block::{Block, Member};
use super::squad::{SQUAD_ROWS, Squad};
use crate::keyed::{Keyed, keep_smallest};
use crate::skyline::candidates::Candidates;
use crate::skyline::index::{Bins, Mask};
use crate::skyline::{Bounds, Work};

const TRIAL_ROWS: usize = 128;

/// One row against all, at the speed of memory.
pub(super) fn by_pivot(candidates: &Candidates, work: &mut Work) -> Option<Vec<u32>> {
    let pivot = choose_pivot(candidates, work)?;
    Some(candidates.without(
        work,
        #[inline(always)]
        |row, work| work.dominates(&pivot[..row.len()], row),
    ))
}

/// The strong row that drops the most in a trial, and the last among equals, if it drops enough.
fn choose_pivot<'a>(candidates: &Candidates<'a>, work: &mut Work) -> Option<&'a [f64]> {
    const PIVOTS_TRIED: usize = 4;
    let rows = candidates.rows;
    // The next filter is nearly as cheap, and far stronger.
    let mut min_dropped = TRIAL_ROWS / 4 * 3;
    let sample_size = (candidates.len() / 128).max(TRIAL_ROWS);
    let mut best = None;
    for index in strongest(candidates, sample_size, PIVOTS_TRIED) {
        let pivot = rows.row(index);
        let dropped = dropped_in_trial(candidates, |row| work.dominates(pivot, row));
        if dropped >= min_dropped {
            min_dropped = dropped;
            best = Some(pivot);
        }
    }
    best
}

/// Drops what a [`Squad`] dominates. Of the strongest rows of a sample, it has those that together
/// drop most in a trial. Unlike a block, it needs no bins, so it pays from a few hundred rows on.
pub(super) fn by_squad(candidates: &Candidates, work: &mut Work) -> Option<Vec<u32>> {
    let squad = choose_squad(candidates, work)?;
    Some(candidates.without(
        work,
        #[inline(always)]
        |row, work| {
            work.mask_tests += 1;
            squad.dominators(row) != 0
        },
    ))
}

fn choose_squad(candidates: &Candidates, work: &mut Work) -> Option<Squad> {
    const ROWS_TRIED: usize = 3 * SQUAD_ROWS;
    const MIN_DROPPED: u32 = TRIAL_ROWS as u32 / 4;
    let rows = candidates.rows;
    let strong = strongest(
        candidates,
        (candidates.len() / 16).max(2 * TRIAL_ROWS),
        ROWS_TRIED,
    );
    // For each of those, a bit for each row of the trial that it drops.
    let mut drops = [0_u128; ROWS_TRIED];
    for (members, drops) in strong.chunks(SQUAD_ROWS).zip(drops.chunks_mut(SQUAD_ROWS)) {
        let squad = Squad::new(rows, members);
        let mut by_row = [0; TRIAL_ROWS];
        for (dominators, index) in by_row.iter_mut().zip(candidates.sample(TRIAL_ROWS)) {
            work.mask_tests += 1;
            *dominators = squad.dominators(rows.row(index));
        }
        for (member, drops) in drops.iter_mut().enumerate() {
            *drops = bit_of_each(&by_row, member);
        }
    }

    let mut left = strong.into_iter().zip(drops).collect_vec();
    let mut members = Vec::new();
    let mut dropped = 0;
    while members.len() < SQUAD_ROWS
        && let Some(best) = left
            .iter()
            .position_min_by_key(|(_, drops)| (dropped | drops).count_zeros())
    {
        let (index, drops) = left.remove(best);
        members.push(index);
        dropped |= drops;
    }
    (dropped.count_ones() >= MIN_DROPPED).then(|| Squad::new(rows, &members))
}

/// That `bit` of each byte, in some order that is the same for every bit.
fn bit_of_each(bytes: &[u8; TRIAL_ROWS], bit: usize) -> u128 {
    const LOW_BITS: u128 = u128::MAX / 0xff;
    let words = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&it| u128::from_le_bytes(it));
    words.fold(0, |all, word| all << 1 | word >> bit & LOW_BITS)
}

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
    let strong = strongest(candidates, candidates.len() / 8, wanted);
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

/// The indices of the `wanted` strongest rows of a sample, the strongest first.
fn strongest(candidates: &Candidates, sample_size: usize, wanted: usize) -> Vec<usize> {
    let rows = candidates.rows;
    let scale = |bounds: Bounds| {
        if bounds.has_width() {
            1.0 / bounds.width()
        } else {
            0.0
        }
    };
    let bounds = rows.bounds(candidates.sample(TRIAL_ROWS));
    let scales: Vec<f64> = bounds.into_iter().map(scale).collect();
    let by_scaled_sum = |index| {
        let pairs = rows.row(index).iter().zip(&scales);
        Keyed::new(pairs.map(|(value, scale)| value * scale).sum(), index)
    };
    let mut sample: Vec<Keyed> = candidates.sample(sample_size).map(by_scaled_sum).collect();
    keep_smallest(&mut sample, wanted);
    sample.sort_unstable_by(Keyed::by_key_then_index);
    sample.iter().map(|row| row.index).collect()
}
