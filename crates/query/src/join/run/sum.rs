//! A step at which a walk follows all its matches, or a sample of them if they are many.
//!
//! They lie side by side in the index, so this costs little more than following one, and removes
//! that step's share of the variance.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::total::Total;
use super::walk::Hits;
use crate::join::batch::{Paths, argument_values};
use crate::join::plan::{Plan, Span, Step};

/// A walk with more matches follows a sample of this many. Otherwise one heavy key could take all
/// the time.
pub const MAX_SUMMED_MATCHES: u32 = 48;

/// Replaces each path by one copy for each match that it follows, and returns their slots.
pub fn follow_many(
    step: &Step,
    paths: &mut Paths,
    spans: &[Span],
    rng: &mut ChaCha8Rng,
) -> Vec<u32> {
    let copies = spans.iter().map(|&span| followed(span) as usize).sum();
    let mut slots = Vec::with_capacity(copies);
    // For each copy, the path that it is a copy of.
    let mut origins = Vec::with_capacity(copies);
    // The copies whose match was drawn, each with 1 over that draw's probability.
    let mut sampled = Vec::new();
    for (origin, &span) in spans.iter().enumerate() {
        if span.len <= MAX_SUMMED_MATCHES {
            slots.extend(span.slots());
        } else {
            // The matches may lead to very different numbers of join rows, so they are drawn by
            // those.
            let draws = step.index.draw(&[span; MAX_SUMMED_MATCHES as usize], rng);
            sampled.extend((slots.len()..).zip(draws.inverse_probabilities));
            slots.extend(draws.slots);
        }
        origins.resize(slots.len(), origin as u32);
    }
    *paths = paths.select(&origins);
    for (copy, inverse_probability) in sampled {
        paths.weights[copy] *= inverse_probability / f64::from(MAX_SUMMED_MATCHES);
    }
    slots
}

/// Whether nothing is left to do after the step at `position` but to add up values of its table.
pub fn can_finish_at(plan: &Plan, position: usize) -> bool {
    let step = &plan.steps[position];
    let matches_count_once =
        step.filters.is_empty() && step.residuals.is_empty() && !step.index.has_join_counts();
    let mut tables_read = plan
        .aggregates
        .iter()
        .flat_map(|aggregate| aggregate.argument.tables());
    let mut steps_left = plan.later_steps().filter(|&(later, _)| later > position);
    matches_count_once
        && tables_read.all(|table| table == step.table)
        && steps_left.all(|(_, step)| plan.skips(step))
}

/// Ends the walks at a step where they [can](can_finish_at), without copying their paths.
///
/// Each walk has one path so far, with its matches in `spans`. Its stratum is its group.
pub fn finish(
    plan: &Plan,
    step: &Step,
    paths: &Paths,
    spans: &[Span],
    strata: &[u32],
    rng: &mut ChaCha8Rng,
) -> Hits {
    debug_assert!(plan.groups.are_strata());
    debug_assert_eq!(paths.weights.len(), spans.len());
    let rows = step.index.rows_along(&followed_runs(spans, rng));
    let matches = Paths::of_rows(plan.steps.len(), step.table, rows);
    let totals = |aggregate| {
        let values = argument_values(aggregate, &matches, &plan.packed);
        let mut rest = &values[..];
        let walk_total = |(&span, weight): (&Span, &f64)| {
            let len = followed(span);
            let (own, others) = rest.split_at(len as usize);
            rest = others;
            Total::of(own).scaled(weight * f64::from(span.len) / f64::from(len))
        };
        spans.iter().zip(&paths.weights).map(walk_total).collect()
    };
    let group = |&walk: &u32| u64::from(strata[walk as usize]);
    Hits {
        groups: paths.tags.iter().map(group).collect(),
        totals: plan.aggregates.iter().map(totals).collect(),
        rows_read: matches.len as u64,
        ..Hits::default()
    }
}

/// How many of these matches a walk follows.
#[inline]
fn followed(span: Span) -> u32 {
    span.len.min(MAX_SUMMED_MATCHES)
}

/// The slots to follow, as one or two runs for each span.
///
/// A long span gives a run that starts at a random slot and wraps round, so every match has the
/// same chance.
fn followed_runs(spans: &[Span], rng: &mut ChaCha8Rng) -> Vec<Span> {
    let mut runs = Vec::with_capacity(spans.len());
    for &span in spans {
        if span.len <= MAX_SUMMED_MATCHES {
            runs.push(span);
            continue;
        }
        let offset = span.uniform_offset(rng.next_u64());
        let before_wrap = MAX_SUMMED_MATCHES.min(span.len - offset);
        runs.push(Span {
            start: span.start + offset,
            len: before_wrap,
        });
        if before_wrap < MAX_SUMMED_MATCHES {
            runs.push(Span {
                start: span.start,
                len: MAX_SUMMED_MATCHES - before_wrap,
            });
        }
    }
    runs
}
