//! Random walks, a batch at a time: Wander Join of Li, Wu, Yi and Zhao.
//!
//! A path's weight is 1 over its probability, with every factor taken when the walk is drawn.

use rand_chacha::ChaCha8Rng;

use super::prune::Trail;
use super::sum;
use crate::join::batch::{Paths, argument_values};
use crate::join::plan::{Plan, Span, Step};

/// The walks that reached the end.
#[derive(Default)]
pub struct Hits {
    pub groups: Vec<u64>,
    /// How many paths each has summed.
    pub paths: Vec<u32>,
    /// For each aggregate and each hit: the weighted total of its values, and of its values that are not NULL.
    pub totals: Vec<Vec<[f64; 2]>>,
    pub rows_read: u64,
}

/// One walk in each of `strata`. At step `summed` a walk follows its matches side by side.
pub fn walk(
    plan: &Plan,
    strata: &[u32],
    summed: Option<usize>,
    rng: &mut ChaCha8Rng,
    mut trail: Option<&mut Trail>,
) -> Hits {
    let tags = (0..strata.len() as u32).collect();
    let mut paths = Paths {
        len: strata.len(),
        rows: vec![Vec::new(); plan.steps.len()],
        weights: Vec::new(),
        tags,
    };
    let mut rows_read = 0;
    for (at, step) in [(0, &plan.steps[0])].into_iter().chain(plan.later_steps()) {
        if plan.skips(step) {
            continue;
        }
        let buckets = if at == 0 {
            strata.to_vec()
        } else {
            step.buckets(&paths)
        };
        if let Some(trail) = &mut trail {
            trail.arrive(at, step, &paths, &buckets);
        }
        let spans = step.matches(&mut paths, buckets);
        if step.folded {
            step.fold(&mut paths, &spans);
            continue;
        }
        if summed == Some(at) && sum::can_end_at(plan, at) {
            let hits = sum::to_end(plan, step, &paths, &spans, strata, rng);
            return Hits {
                rows_read: rows_read + hits.rows_read,
                ..hits
            };
        }
        let follow = if summed == Some(at) {
            sum::side_by_side
        } else {
            one
        };
        let slots = follow(step, &mut paths, &spans, rng);
        rows_read += slots.len() as u64;
        if let Some(trail) = &mut trail {
            trail.draw(at, &paths, &slots);
        }
        step.visit(&mut paths, slots);
        for filter in &step.filters {
            let passing = filter.passing(&paths);
            if let Some(trail) = &mut trail {
                trail.filter(at, &paths, &passing);
            }
            paths.keep(&passing);
        }
        step.leave(&mut paths);
    }
    Hits {
        rows_read,
        ..hits(plan, &paths, strata)
    }
}

fn one(step: &Step, paths: &mut Paths, spans: &[Span], rng: &mut ChaCha8Rng) -> Vec<u32> {
    if step.index.widest <= 1 && !paths.weights.is_empty() {
        return spans.iter().map(|span| span.start).collect();
    }
    let (slots, factors) = step.index.draw(spans, rng);
    paths.scale(factors.into_iter());
    slots
}

/// The paths of one walk are neighbours, and in one group.
fn hits(plan: &Plan, paths: &Paths, strata: &[u32]) -> Hits {
    let walks: Vec<&[u32]> = paths.tags.chunk_by(|a, b| a == b).collect();
    let strata: Vec<u32> = walks.iter().map(|tags| strata[tags[0] as usize]).collect();
    let groups = if plan.groups.are_strata() {
        strata.into_iter().map(u64::from).collect()
    } else {
        plan.groups.of_paths(paths, &strata)
    };
    let totals = |aggregate| {
        let values = argument_values(aggregate, paths, &plan.packed);
        let mut weighted = values.iter().zip(&paths.weights);
        let add = |[total, count]: [f64; 2], (value, weight): (&f64, &f64)| {
            if value.is_nan() {
                [total, count]
            } else {
                [total + value * weight, count + weight]
            }
        };
        walks
            .iter()
            .map(|tags| weighted.by_ref().take(tags.len()).fold([0.0; 2], add))
            .collect()
    };
    let paths = walks.iter().map(|tags| tags.len() as u32).collect();
    Hits {
        groups,
        paths,
        totals: plan.aggregates.iter().map(totals).collect(),
        rows_read: 0,
    }
}
