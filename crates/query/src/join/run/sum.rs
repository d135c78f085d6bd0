//! A step at which a walk follows all its matches. They lie side by side in the index, so this costs little
//! more than following one, and removes that step's share of the variance.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::walk::Hits;
use crate::join::batch::{Paths, argument_values};
use crate::join::plan::{Plan, Span, Step};

/// The most matches that a walk sums. More would let one heavy key take all the time.
pub const MOST_SUMMED: u32 = 48;

/// Gives each path one copy for each of its matches, and returns their slots.
pub fn side_by_side(
    step: &Step,
    paths: &mut Paths,
    spans: &[Span],
    rng: &mut ChaCha8Rng,
) -> Vec<u32> {
    let count = spans
        .iter()
        .map(|span| span.len.min(MOST_SUMMED) as usize)
        .sum();
    let (mut slots, mut origins, mut drawn) = (
        Vec::with_capacity(count),
        Vec::with_capacity(count),
        Vec::new(),
    );
    for (origin, &span) in spans.iter().enumerate() {
        if span.len <= MOST_SUMMED {
            slots.extend(span.start..span.start + span.len);
        } else {
            // The matches may lead to very different numbers of join rows, so they are drawn by those.
            let (some, factors) = step.index.draw(&[span; MOST_SUMMED as usize], rng);
            drawn.extend((slots.len()..).zip(factors));
            slots.extend(some);
        }
        origins.resize(slots.len(), origin as u32);
    }
    *paths = paths.select(&origins);
    drawn
        .into_iter()
        .for_each(|(path, factor)| paths.weights[path] *= factor / f64::from(MOST_SUMMED));
    slots
}

/// Whether nothing is left to do after step `at` but to add up values of its own table.
pub fn can_end_at(plan: &Plan, at: usize) -> bool {
    let step = &plan.steps[at];
    let mut read = plan
        .aggregates
        .iter()
        .flat_map(|aggregate| aggregate.argument.tables());
    let is_plain = step.filters.is_empty() && step.residuals.is_empty() && !step.index.is_counted();
    is_plain
        && read.all(|table| table == step.table)
        && plan
            .later_steps()
            .all(|(later, step)| later <= at || plan.skips(step))
}

/// Ends the walks here, without copying their paths.
pub fn to_end(
    plan: &Plan,
    step: &Step,
    paths: &Paths,
    spans: &[Span],
    strata: &[u32],
    rng: &mut ChaCha8Rng,
) -> Hits {
    let mut runs = Vec::with_capacity(spans.len());
    for &span in spans {
        // A run that wraps round from a random start gives every match the same chance.
        let (offset, len) = if span.len > MOST_SUMMED {
            (span.below(rng.next_u64()), MOST_SUMMED)
        } else {
            (0, span.len)
        };
        let first = Span {
            start: span.start + offset,
            len: len.min(span.len - offset),
        };
        runs.push(first);
        runs.extend((first.len < len).then(|| Span {
            start: span.start,
            len: len - first.len,
        }));
    }
    let matches = Paths::of_rows(plan.steps.len(), step.table, step.index.rows_along(&runs));
    let summed: Vec<u32> = spans.iter().map(|span| span.len.min(MOST_SUMMED)).collect();
    let totals = |aggregate| {
        let values = argument_values(aggregate, &matches, &plan.packed);
        let mut rest = &values[..];
        let total = |((&len, span), weight): ((&u32, &Span), &f64)| {
            let (own, others) = rest.split_at(len as usize);
            rest = others;
            total_and_count(own).map(|sum| sum * (weight * f64::from(span.len) / f64::from(len)))
        };
        summed
            .iter()
            .zip(spans)
            .zip(&paths.weights)
            .map(total)
            .collect()
    };
    let totals = plan.aggregates.iter().map(totals).collect();
    let groups = paths
        .tags
        .iter()
        .map(|&walk| strata[walk as usize].into())
        .collect();
    Hits {
        groups,
        paths: summed,
        totals,
        rows_read: matches.len as u64,
    }
}

/// Of the values that are not NULL. Four sums at once do not wait for each other.
#[inline]
fn total_and_count(values: &[f64]) -> [f64; 2] {
    let (whole, rest) = values.as_chunks::<4>();
    let lanes = whole.iter().fold([0.0; 4], |lanes, values| {
        std::array::from_fn(|lane| lanes[lane] + values[lane])
    });
    let total: f64 = lanes.iter().chain(rest).sum();
    if !total.is_nan() {
        return [total, values.len() as f64];
    }
    values
        .iter()
        .filter(|value| !value.is_nan())
        .fold([0.0; 2], |[total, count], value| {
            [total + value, count + 1.0]
        })
}
