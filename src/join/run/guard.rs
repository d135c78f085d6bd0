//! Widens an interval by what the walks may not have met yet.
//!
//! The spread of a sample says nothing of a heavy key or a huge value that is not in it. But the indexes and the
//! columns bound what one walk can yield. An event that n walks have all missed has a probability below
//! ln(2/α)/n, so it moves the mean by at most that share of the bound. This term is added to the usual one in
//! squares. It falls as 1/n, so on tame data it soon vanishes, and on wild data it keeps the query from stopping.

use rayon::prelude::*;

use super::moments::Moments;
use crate::join::batch::{Paths, SCAN_BATCH, argument_values, pieces};
use crate::join::plan::Plan;
use crate::join::{Function, Target};
use crate::sql::{Aggregate, Operator, Scalar};

/// Yields within this many times the estimate are taken to be spread over the rows that a walk sums. Larger ones
/// may fill whole walks.
const ORDINARY: f64 = 2.0;

#[derive(Debug, Clone)]
pub struct Guard {
    values: Vec<Bounds>,
    /// For each aggregate, whether each summed path has a value of its own.
    by_path: Vec<bool>,
    /// Whether every walk succeeds, and stands for all the join rows of its group.
    even: bool,
    branches: f64,
}

#[derive(Debug, Clone, Copy)]
struct Bounds {
    low: f64,
    high: f64,
    nullable: bool,
}

/// What the walks of one group have shown.
pub struct Evidence<'a> {
    pub stratum: usize,
    pub walks: u64,
    /// Paths summed, and walks that failed.
    pub paths: u64,
    pub moments: &'a Moments,
}

impl Guard {
    pub fn new(plan: &Plan, summed: Option<usize>) -> Self {
        let behind_summed = |table: &usize| {
            let step = plan.steps.iter().position(|step| step.table == *table);
            std::iter::successors(step, |&at| (at > 0).then(|| plan.steps[at].parent)).any(|at| Some(at) == summed)
        };
        let certain = plan.steps.iter().all(|step| step.residuals.is_empty());
        let by_path = |aggregate: &Aggregate| certain && aggregate.argument.tables().iter().all(behind_summed);
        Self {
            values: plan.aggregates.iter().map(|aggregate| bounds(plan, aggregate)).collect(),
            by_path: plan.aggregates.iter().map(by_path).collect(),
            even: plan.counted && certain && plan.groups.are_strata(),
            branches: plan.most_branches(),
        }
    }

    /// The estimate, and how far an interval must reach for what is unseen.
    pub fn review(&self, plan: &Plan, aggregate: usize, seen: &Evidence, estimate: f64, target: &Target) -> (f64, f64) {
        let (Bounds { low, high, nullable }, span) = (self.values[aggregate], plan.span(seen.stratum));
        let heaviest = if plan.counted { plan.steps[0].index.total(span) } else { f64::from(span.len) * self.branches };
        let farthest = |low: f64, high: f64| (high - estimate).max(estimate - low);
        let reach = match plan.aggregates[aggregate].function {
            Function::Avg => farthest(low, high) * heaviest / seen.moments.count(seen.walks),
            _ if nullable || !self.even => farthest(heaviest * low.min(0.0), heaviest * high.max(0.0)),
            _ if low == high => return (heaviest * low, 0.0),
            _ => farthest(heaviest * low, heaviest * high),
        };
        let ordinary = reach.min(ORDINARY * estimate.abs());
        let chances = if self.by_path[aggregate] { seen.paths } else { seen.walks };
        let rarity = (2.0 / (1.0 - target.confidence)).ln();
        (estimate, rarity * (ordinary / chances as f64 + (reach - ordinary) / seen.walks as f64))
    }
}

/// Reads the columns, and combines their bounds by interval arithmetic.
fn bounds(plan: &Plan, aggregate: &Aggregate) -> Bounds {
    let Scalar::Arithmetic(left, operator, right) = &aggregate.argument else { return scanned(plan, aggregate) };
    let divides = matches!(operator, Operator::Divide | Operator::Remainder);
    if divides && aggregate.argument.tables().len() <= 1 {
        return scanned(plan, aggregate);
    }
    let of = |part: &Scalar| Aggregate { name: String::new(), function: Function::Sum, argument: part.clone() };
    let (a, b) = (bounds(plan, &of(left)), bounds(plan, &of(right)));
    let by_zero = divides && b.low <= 0.0 && b.high >= 0.0;
    let corners = |apply: fn(f64, f64) -> f64| {
        let corners = [apply(a.low, b.low), apply(a.low, b.high), apply(a.high, b.low), apply(a.high, b.high)];
        (corners.into_iter().fold(f64::INFINITY, f64::min), corners.into_iter().fold(f64::NEG_INFINITY, f64::max))
    };
    let (low, high) = match operator {
        _ if aggregate.function == Function::Count => (1.0, 1.0),
        Operator::Add => corners(|a, b| a + b),
        Operator::Subtract => corners(|a, b| a - b),
        Operator::Multiply => corners(|a, b| a * b),
        Operator::Divide if by_zero => (f64::NEG_INFINITY, f64::INFINITY),
        Operator::Divide => corners(|a, b| a / b),
        Operator::Remainder => (a.low.min(0.0), a.high.max(0.0)),
    };
    Bounds { low, high, nullable: a.nullable || b.nullable || by_zero }
}

/// Of an argument that reads at most one table. Rows that were filtered out do not count.
fn scanned(plan: &Plan, aggregate: &Aggregate) -> Bounds {
    let tables = aggregate.argument.tables();
    let step = plan.steps.iter().find(|step| tables.contains(&step.table));
    let batch = |slots: std::ops::Range<u32>| {
        let rows = match step {
            Some(step) if step.index.is_partial => step.index.rows_in(slots.collect()),
            _ => slots.collect(),
        };
        let paths = Paths::of_rows(plan.steps.len(), step.map_or(0, |step| step.table), rows);
        Bounds::of(&argument_values(aggregate, &paths))
    };
    let batches = pieces(step.map_or(1, |step| step.index.slots), SCAN_BATCH);
    batches.into_par_iter().with_min_len(32).map(batch).reduce(|| Bounds::NONE, Bounds::with)
}

impl Bounds {
    const NONE: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY, nullable: false };

    /// Eight running bounds, so that no comparison waits for the one before.
    fn of(values: &[f64]) -> Self {
        let (mut low, mut high, mut sum) = ([f64::INFINITY; 8], [f64::NEG_INFINITY; 8], [0.0; 8]);
        let mut widen = |values: &[f64]| {
            for (lane, &value) in values.iter().enumerate() {
                low[lane] = if value < low[lane] { value } else { low[lane] };
                high[lane] = if value > high[lane] { value } else { high[lane] };
                sum[lane] += value;
            }
        };
        let (whole, rest) = values.as_chunks::<8>();
        whole.iter().for_each(|values| widen(values));
        widen(rest);
        let lanes = (0..8).map(|lane| Self { low: low[lane], high: high[lane], nullable: f64::is_nan(sum[lane]) });
        lanes.fold(Self::NONE, Self::with)
    }

    fn with(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            nullable: self.nullable || other.nullable,
        }
    }
}
