//! Random walks, a batch at a time: Wander Join of Li, Wu, Yi and Zhao.
//!
//! A path's weight is 1 over its probability, with every factor taken when the walk is drawn.

use rand_chacha::ChaCha8Rng;

use super::intersect::Pair;
use super::prune::Trail;
use super::sum;
use super::total::Total;
use crate::join::batch::{Paths, argument_values};
use crate::join::plan::{Plan, Span, Step};

/// The walks of a batch that reached the end.
#[derive(Default)]
pub struct Hits {
    /// The group of each.
    pub groups: Vec<u64>,
    /// For each aggregate and each hit.
    pub totals: Vec<Vec<Total>>,
    /// By the whole batch, failed walks included.
    pub rows_read: u64,
    /// The total of what each walk suggests that a scan of its stratum would read.
    pub scan_rows: f64,
}

/// One walk in each of `strata`. At `summed_step` a walk follows many matches, which a `trail`
/// cannot record.
pub fn walk(
    plan: &Plan,
    strata: &[u32],
    summed_step: Option<usize>,
    rng: &mut ChaCha8Rng,
    mut trail: Option<&mut Trail>,
) -> Hits {
    debug_assert!(summed_step.is_none() || trail.is_none());
    // Each path is tagged with its walk's number.
    let mut paths = Paths {
        tags: (0..strata.len() as u32).collect(),
        ..Paths::unstarted(plan.steps.len(), strata.len())
    };
    let mut rows_read = 0;
    let mut scan_rows = 0.0;
    let first_step = std::iter::once((0, &plan.steps[0]));
    for (position, step) in first_step.chain(plan.later_steps()) {
        if plan.closing == Some(position) {
            let pair = Pair::at(plan, position);
            let buckets = pair.buckets(&mut paths);
            scan_rows += weighted_total(&paths, buckets.iter().map(|[a, b]| a.len.min(b.len)));
            let is_summed = summed_step == Some(position);
            let max_probes = if is_summed {
                sum::MAX_SUMMED_MATCHES
            } else {
                1
            };
            let (closed, probes) = pair.sample(&paths, &buckets, max_probes, rng);
            paths = closed;
            rows_read += probes;
        }
        if plan.skips(step) || step.neighbours.is_some() {
            continue;
        }
        let buckets = if position == 0 {
            strata.to_vec()
        } else {
            step.buckets(&paths)
        };
        if let Some(trail) = &mut trail {
            trail.record_buckets(position, step, &paths, &buckets);
        }
        let spans = step.matches(&mut paths, buckets);
        if step.folded {
            step.fold(&mut paths, &spans);
            continue;
        }
        scan_rows += weighted_total(&paths, spans.iter().map(|span| span.len));

        let slots = if summed_step != Some(position) {
            follow_one(step, &mut paths, &spans, rng)
        } else if sum::can_finish_at(plan, position) {
            let mut hits = sum::finish(plan, step, &paths, &spans, strata, rng);
            hits.rows_read += rows_read;
            hits.scan_rows = scan_rows;
            return hits;
        } else {
            sum::follow_many(step, &mut paths, &spans, rng)
        };
        rows_read += slots.len() as u64;
        if let Some(trail) = &mut trail {
            trail.record_slots(position, &paths, &slots);
        }
        step.visit(&mut paths, slots);

        for filter in &step.filters {
            let passing = filter.passing(&paths);
            if let Some(trail) = &mut trail {
                trail.record_filter(position, &paths, &passing);
            }
            paths.keep(&passing);
        }
        step.leave(&mut paths);
    }
    Hits {
        rows_read,
        scan_rows,
        ..Hits::of_paths(plan, &paths, strata)
    }
}

/// Of one number for each path.
fn weighted_total(paths: &Paths, numbers: impl Iterator<Item = u32>) -> f64 {
    if paths.weights.is_empty() {
        return numbers.map(f64::from).sum();
    }
    let weighted = numbers.zip(&paths.weights);
    weighted.map(|(it, weight)| f64::from(it) * weight).sum()
}

/// Draws one match for each path, weights the path for that draw, and returns the slots.
fn follow_one(step: &Step, paths: &mut Paths, spans: &[Span], rng: &mut ChaCha8Rng) -> Vec<u32> {
    // The first step draws even without a choice, since that gives the paths their weights.
    if step.index.max_bucket_len <= 1 && !paths.weights.is_empty() {
        return spans.iter().map(|span| span.start).collect();
    }
    let draws = step.index.draw(spans, rng);
    paths.scale(draws.inverse_probabilities.into_iter());
    draws.slots
}

impl Hits {
    /// Adds up whole paths by walk. Those of one walk are neighbours, and in one group.
    fn of_paths(plan: &Plan, paths: &Paths, strata: &[u32]) -> Self {
        debug_assert!(paths.tags.is_sorted());
        debug_assert_eq!(paths.weights.len(), paths.len);
        // For each hit, its walk's number once for each of its paths.
        let walks: Vec<&[u32]> = paths.tags.chunk_by(|a, b| a == b).collect();
        let strata: Vec<u32> = walks.iter().map(|tags| strata[tags[0] as usize]).collect();
        let groups = if plan.groups.are_strata() {
            strata.into_iter().map(u64::from).collect()
        } else {
            debug_assert_eq!(walks.len(), paths.len, "no step was summed");
            plan.groups.of_paths(paths, &strata)
        };
        let totals = |aggregate| {
            let values = argument_values(aggregate, paths, &plan.packed);
            let mut weighted = values.iter().zip(&paths.weights);
            let walk_total = |tags: &&[u32]| {
                let mut total = Total::default();
                for (&value, &weight) in weighted.by_ref().take(tags.len()) {
                    total.add_value(value, weight);
                }
                total
            };
            walks.iter().map(walk_total).collect()
        };
        Self {
            groups,
            totals: plan.aggregates.iter().map(totals).collect(),
            ..Self::default()
        }
    }
}
