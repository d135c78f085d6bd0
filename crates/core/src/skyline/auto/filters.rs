//! One pass that drops the rows behind the strongest of a sample.

use super::block::Block;
use super::{Candidates, unfiltered};
use crate::skyline::Work;
use crate::skyline::index::{Bins, Mask};

/// Rows on which a filter is tried before it meets them all.
const TRIAL: usize = 128;

/// One row against all, at the speed of memory.
pub fn by_pivot(candidates: &Candidates, work: &mut Work) -> Option<Vec<u32>> {
    const CONTENDERS: usize = 4;
    let rows = candidates.rows;
    let contenders = strongest(candidates, (candidates.len() / 128).max(TRIAL), CONTENDERS);
    let tried = contenders.into_iter().map(|index| {
        (
            trial(candidates, |row| work.dominates(rows.row(index), row)),
            rows.row(index),
        )
    });
    // In two dimensions the next filter is nearly as cheap, and far stronger.
    let worthwhile = if rows.dimensions() == 2 {
        TRIAL / 4 * 3
    } else {
        TRIAL / 3
    };
    let (_, pivot) = tried
        .max_by_key(|(beaten, _)| *beaten)
        .filter(|(beaten, _)| *beaten >= worthwhile)?;
    Some(candidates.without(
        work,
        #[inline(always)]
        |row, work| work.dominates(&pivot[..row.len()], row),
    ))
}

/// In two dimensions: a staircase with steps of equal width, so that a row finds its step by one multiplication.
pub fn by_steps(candidates: &Candidates, work: &mut Work) -> Option<Vec<u32>> {
    let (rows, sample) = (
        candidates.rows,
        candidates.sample((candidates.len() / 32).max(2 * TRIAL)),
    );
    let steps = (candidates.len() / 64).clamp(64, 2048);
    let (least, most) = rows.bounds(candidates.sample(2 * TRIAL))[0];
    let scale = (steps - 2) as f64 / (most - least);
    // It never falls as x rises, whatever the rounding, so an earlier step has a smaller x.
    let step = move |x: f64| (((x - least) * scale + 1.0) as u32 as usize).min(steps - 1);
    let mut lowest_before = vec![f64::INFINITY; steps + 1];
    for row in sample.map(|index| rows.row(index)) {
        let lowest = &mut lowest_before[step(row[0]) + 1];
        *lowest = lowest.min(row[1]);
    }
    (1..steps).for_each(|at| lowest_before[at] = lowest_before[at].min(lowest_before[at - 1]));
    let lowest_before = &lowest_before[..];
    Some(candidates.without(
        work,
        #[inline(always)]
        move |row, work| {
            work.mask_tests += 1;
            lowest_before[step(row[0])] <= row[1]
        },
    ))
}

/// Up to 256 rows against all, through their bitmaps.
pub fn by_block(candidates: &Candidates, work: &mut Work) -> Option<Vec<u32>> {
    const LEAST_ROWS: usize = 4096;
    if candidates.len() < LEAST_ROWS {
        return None;
    }
    let rows = candidates.rows;
    let pool = strongest(
        candidates,
        candidates.len() / 8,
        (candidates.len() / 64).clamp(Mask::BITS, 4 * Mask::BITS),
    );
    let mut unbeaten = unfiltered(&Candidates::of(rows, pool.iter().copied()), work);
    unbeaten.sort_unstable();
    let bins = Bins::new(rows, candidates.len(), |at| candidates.get(at));
    let members = pool
        .into_iter()
        .filter(|index| unbeaten.binary_search(index).is_ok())
        .take(Mask::BITS);
    let block = Block::new(
        rows,
        members.map(|index| (index, bins.codes(rows.row(index)))),
    );
    (trial(candidates, |row| {
        block.dominates(row, &bins.codes(row), work)
    }) >= TRIAL / 2)
        .then(|| {
            candidates.without(
                work,
                #[inline(always)]
                |row, work| block.dominates(row, &bins.codes(row), work),
            )
        })
}

/// How many of the trial's rows are `beaten`.
fn trial(candidates: &Candidates, mut beaten: impl FnMut(&[f64]) -> bool) -> usize {
    candidates
        .sample(TRIAL)
        .filter(|&index| beaten(candidates.rows.row(index)))
        .count()
}

/// The `wanted` rows of a sample that have the least sums once each dimension is scaled alike, best first.
fn strongest(candidates: &Candidates, sample: usize, wanted: usize) -> Vec<usize> {
    let rows = candidates.rows;
    let scale = |(least, most): (f64, f64)| {
        if least < most {
            1.0 / (most - least)
        } else {
            0.0
        }
    };
    let scales: Vec<f64> = rows
        .bounds(candidates.sample(TRIAL))
        .into_iter()
        .map(scale)
        .collect();
    let sum = |index| {
        rows.row(index)
            .iter()
            .zip(&scales)
            .map(|(value, scale)| value * scale)
            .sum::<f64>()
    };
    let mut scored: Vec<(f64, usize)> = candidates
        .sample(sample)
        .map(|index| (sum(index), index))
        .collect();
    let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    if wanted < scored.len() {
        scored.select_nth_unstable_by(wanted, order);
        scored.truncate(wanted);
    }
    scored.sort_unstable_by(order);
    scored.into_iter().map(|(_, index)| index).collect()
}
