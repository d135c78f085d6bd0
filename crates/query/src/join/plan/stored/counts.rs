//! The join counts of every row of a stored index, without regard to filters.

use std::ops::Range;

use rayon::prelude::*;
use skywander_store::{Array, Growing, Kept, Recipe};

use super::Counted;
use super::index::StoredKeys;
use crate::join::batch::{Paths, SCAN_BATCH, pieces};
use crate::join::error::Result;
use crate::join::plan::index::Index;
use crate::join::plan::neighbours::tightening;

/// Batches that are in memory at once.
const BATCHES_AT_ONCE: usize = 256;

/// Gives `index` its counts, and returns their recipe. `of_index` must decide the index.
pub fn count(
    index: &mut Index,
    table: usize,
    of_index: Recipe,
    children: &[&Counted],
) -> Result<Recipe> {
    if children.is_empty() {
        return Ok(of_index);
    }
    let label = format!("join counts for {}", of_index.label());
    let inputs = children.iter().map(|child| &child.recipe);
    let recipe = inputs.fold(of_index, |all, child| all.with(child));
    let recipe = recipe.then("join counts").called(label);
    let of_slots = |slots: &Range<u32>| {
        let rows = index.rows_in(slots.clone().collect());
        let paths = Paths::of_rows(table + 1, table, rows);
        let mut counts = vec![1.0; paths.len];
        for Counted { step, .. } in children {
            for (count, span) in counts
                .iter_mut()
                .zip(step.index.spans(&step.buckets(&paths)))
            {
                *count *= step.index.join_rows(span);
            }
        }
        let factors = tightening(children.iter().map(|child| &child.step), &paths);
        for (count, factor) in counts.iter_mut().zip(factors.into_iter().flatten()) {
            *count *= factor;
        }
        counts
    };
    let kept = recipe.find_or_build(|advanced| cumulative(index, of_slots, advanced))?;
    (index.cumulative_counts, index.has_dead_rows) = (kept.array, kept.facts);
    Ok(recipe)
}

/// Replaces the counts of a step that closes a cycle by [their bounds](crate::join::plan::neighbours).
pub fn bound(index: &mut Index, of_counts: Recipe, neighbours: &StoredKeys) -> Result<Recipe> {
    let label = format!("bounds on the cycles through {}", neighbours.recipe.label());
    let recipe = of_counts
        .with(&neighbours.recipe)
        .then("bounds on cycles")
        .called(label);
    let of_bucket = |bucket| {
        let values = index.unpruned_span(bucket).of(&neighbours.values);
        index.cumulative_bounds(bucket, values)
    };
    let all = || {
        (0..index.directory.buckets)
            .flat_map(of_bucket)
            .collect::<Array<f64>>()
    };
    let kept = recipe.find_or_build(|_| all().into())?;
    index.cumulative_counts = kept.array;
    Ok(recipe)
}

/// As an index has them, and whether some are 0.
fn cumulative(
    index: &Index,
    counts_of: impl Fn(&Range<u32>) -> Vec<f64> + Sync,
    advanced: &dyn Fn(f64),
) -> Kept<f64, bool> {
    let batches = pieces(index.slots, 2 * SCAN_BATCH);
    let are_ones = |slots: &Range<u32>| counts_of(slots).iter().all(|&count| count == 1.0);
    if batches.par_iter().all(are_ones) {
        return Kept {
            array: Array::default(),
            facts: false,
        };
    }
    let mut cumulative = Growing::with_capacity(index.slots);
    let mut bucket_lens = (0..index.directory.buckets).map(|it| index.unpruned_span(it).len);
    let (mut left_in_bucket, mut total, mut has_dead_rows) = (0, 0.0, false);
    for batches in batches.chunks(BATCHES_AT_ONCE) {
        for counts in batches.par_iter().map(&counts_of).collect::<Vec<_>>() {
            cumulative.extend(counts.into_iter().map(|count| {
                if left_in_bucket == 0 {
                    left_in_bucket = bucket_lens.find(|&len| len > 0).unwrap_or(1);
                    total = 0.0;
                }
                left_in_bucket -= 1;
                has_dead_rows |= count == 0.0;
                total += count;
                total
            }));
        }
        advanced(cumulative.len() as f64 / index.slots as f64);
    }
    Kept {
        array: cumulative.finish(),
        facts: has_dead_rows,
    }
}
