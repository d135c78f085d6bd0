//! Moves each row's value to its slot, in bounded memory.
//!
//! To write each straight to its place would touch a new page every time, which is hopeless once the
//! column is larger than memory. So each *run* of rows is first split by *window* of slots, and put
//! aside. Then each window is filled from its share of every run. Both passes only append.

use rayon::prelude::*;
use skywander_store::{Array, Growing, Pod};

use crate::join::plan::sort::counts_to_starts;

/// That of a row which is left out.
pub const NO_SLOT: u32 = u32::MAX;

// Tests have many of each, even in small tables.
const RUN_ROWS: usize = if cfg!(test) { 24 } else { 1 << 19 };
const WINDOW_SLOTS: usize = if cfg!(test) { 16 } else { 1 << 18 };
/// Runs or windows that are in memory at once.
const TASKS_AT_ONCE: usize = 4;

/// Each of the `slots` must be that of exactly one row.
pub fn arrange<T: Pod + Send + Sync>(
    values: &[T],
    slot_of_row: &[u32],
    slots: usize,
    advanced: &dyn Fn(f64),
) -> Array<T> {
    let windows = slots.div_ceil(WINDOW_SLOTS);
    let mut aside_slots = Growing::with_capacity(slots);
    let mut aside_values = Growing::with_capacity(slots);
    // For each run, where each window's share starts among those, and then the end.
    let mut shares: Vec<Vec<u32>> = Vec::new();
    let rows_at_once = TASKS_AT_ONCE * RUN_ROWS;
    for (values, own_slots) in values
        .chunks(rows_at_once)
        .zip(slot_of_row.chunks(rows_at_once))
    {
        let runs = values
            .par_chunks(RUN_ROWS)
            .zip(own_slots.par_chunks(RUN_ROWS));
        let runs: Vec<Run<T>> = runs
            .map(|(it, slots)| Run::split(it, slots, windows))
            .collect();
        for run in runs {
            let offset = aside_slots.len() as u32;
            shares.push(run.starts.iter().map(|start| offset + start).collect());
            aside_slots.extend_from_slice(&run.slots);
            aside_values.extend_from_slice(&run.values);
        }
        advanced(aside_slots.len() as f64 / slots as f64 / 2.0);
    }

    let (aside_slots, aside_values) = (aside_slots.finish(), aside_values.finish());
    let fill = |window: usize| {
        let mut filled = vec![T::zeroed(); WINDOW_SLOTS.min(slots - window * WINDOW_SLOTS)];
        for starts in &shares {
            let share = starts[window] as usize..starts[window + 1] as usize;
            for (&slot, &value) in aside_slots[share.clone()].iter().zip(&aside_values[share]) {
                filled[slot as usize % WINDOW_SLOTS] = value;
            }
        }
        filled
    };
    let mut arranged = Growing::with_capacity(slots);
    for first in (0..windows).step_by(TASKS_AT_ONCE) {
        let some = (first..windows.min(first + TASKS_AT_ONCE)).into_par_iter();
        for filled in some.map(fill).collect::<Vec<_>>() {
            arranged.extend_from_slice(&filled);
        }
        advanced(0.5 + arranged.len() as f64 / slots as f64 / 2.0);
    }
    arranged.finish()
}

/// Some neighbouring rows, sorted by window.
struct Run<T> {
    /// Where each window's rows start, and then the end.
    starts: Vec<u32>,
    slots: Vec<u32>,
    values: Vec<T>,
}

impl<T: Pod> Run<T> {
    fn split(values: &[T], slots: &[u32], windows: usize) -> Self {
        let rows = || {
            slots
                .iter()
                .zip(values)
                .filter(|(slot, _)| **slot != NO_SLOT)
        };
        let mut starts = vec![0; windows + 1];
        for (&slot, _) in rows() {
            starts[slot as usize / WINDOW_SLOTS] += 1;
        }
        counts_to_starts(&mut starts);
        let mut cursors = starts.clone();
        let mut run = Self {
            slots: vec![0; starts[windows] as usize],
            values: vec![T::zeroed(); starts[windows] as usize],
            starts,
        };
        for (&slot, &value) in rows() {
            let cursor = &mut cursors[slot as usize / WINDOW_SLOTS];
            run.slots[*cursor as usize] = slot;
            run.values[*cursor as usize] = value;
            *cursor += 1;
        }
        run
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;

    #[test]
    fn each_value_reaches_its_slot() {
        let mut rng = crate::testing::rng(1);
        for (slots, left_out) in [(0, 0), (0, 30), (1, 0), (64, 0), (96, 96), (1001, 17)] {
            let mut slot_of_row: Vec<u32> = (0..slots).chain(vec![NO_SLOT; left_out]).collect();
            slot_of_row.shuffle(&mut rng);
            let values: Vec<u64> = slot_of_row.iter().map(|&it| 3 * u64::from(it)).collect();
            let arranged = arrange(&values, &slot_of_row, slots as usize, &|_| ());
            assert!(
                arranged
                    .iter()
                    .copied()
                    .eq((0..slots).map(|it| 3 * u64::from(it)))
            );
        }
    }
}
