//! What the walks and scans have found for each group.

use rustc_hash::FxHashSet;

use super::confidence::Confidence;
use super::exact::Gathered;
use super::guard::{Evidence, unseen_margin};
use super::moments::{Mean, Moments, Products};
use super::prepare::Prepared;
use super::scan::GroupTotals;
use super::stratum::Stratum;
use super::total::{CarefulTotal, Total};
use super::walk::Hits;
use crate::join::plan::{Numbering, Plan};
use crate::join::{Function, Group, Interval};
use crate::sql::rounded_total;
use crate::table::Value;

/// An interval has no ends before this many hits. With fewer, the normal approximation is poor, and
/// an early stop on a lucky small spread is likely.
const MIN_HITS: u64 = 30;
/// The same, for variants with a guard.
pub const MIN_GUARDED_HITS: u64 = 50;

#[derive(Default)]
pub struct Tally {
    /// From a group to its position in `groups`.
    numbering: Numbering,
    /// In the order in which they were found.
    pub groups: Vec<GroupTally>,
}

pub struct GroupTally {
    pub group: Group,
    pub stratum: usize,
    /// Walks that ended in this group.
    pub hits: u64,
    /// One for each aggregate.
    pub moments: Vec<Moments>,
    /// The same, once a scan has found the group. Empty until then.
    exact: Vec<CarefulTotal>,
    /// One for each of the plan's pairs of aggregates.
    products: Vec<Products>,
    /// One for each of its exact aggregates, once a scan has found the group.
    gathered: Vec<Gathered>,
}

/// An interval, and what its width is due to.
#[derive(Default)]
pub struct Assessment {
    pub interval: Interval,
    /// `None` while the interval has no ends.
    pub half_width: Option<f64>,
    /// 0 without a guard.
    pub unseen_margin: f64,
    /// The share of the squared half-width that is the unseen margin's.
    pub unseen_share: f64,
}

impl Tally {
    /// `stratum_factors` has a further factor for the weights of each stratum's walks, or is empty.
    pub fn add_hits(&mut self, plan: &Plan, hits: &Hits, stratum_factors: &[f64]) {
        for (hit, &group) in hits.groups.iter().enumerate() {
            let tally = self.entry(plan, group);
            let factor = *stratum_factors.get(tally.stratum).unwrap_or(&1.0);
            tally.hits += 1;
            for (moments, totals) in tally.moments.iter_mut().zip(&hits.totals) {
                moments.add(totals[hit].scaled(factor));
            }
            for (products, pair) in tally.products.iter_mut().zip(&plan.pairs) {
                let totals = pair.map(|it| hits.totals[it][hit].scaled(factor));
                products.add(pair.map(|it| &tally.moments[it]), totals);
            }
        }
    }

    /// Adds what one part of a finished scan has found.
    pub fn add_exact(&mut self, plan: &Plan, mut found: GroupTotals) {
        for (position, &group) in found.groups.iter().enumerate() {
            let tally = self.entry(plan, group);
            tally
                .exact
                .resize(found.totals.len(), CarefulTotal::default());
            for (known, totals) in tally.exact.iter_mut().zip(&found.totals) {
                *known += totals[position];
            }
            let aggregates = &plan.exact_aggregates;
            tally
                .gathered
                .resize_with(aggregates.len(), Gathered::default);
            for (at, known) in tally.gathered.iter_mut().enumerate() {
                let more = std::mem::take(&mut found.gathered[at][position]);
                known.merge(more, &aggregates[at]);
            }
        }
    }

    /// Those of the `groups` that no walk or scan has found.
    pub fn lacking(&self, groups: impl Iterator<Item = Group>) -> FxHashSet<Group> {
        let mut lacking: FxHashSet<Group> = groups.collect();
        if !lacking.is_empty() {
            for tally in &self.groups {
                lacking.remove(&tally.group);
            }
        }
        lacking
    }

    #[inline]
    fn entry(&mut self, plan: &Plan, group: u64) -> &mut GroupTally {
        let position = self.numbering.number(group);
        if position == self.groups.len() {
            self.groups.push(GroupTally::new(plan, Group(group)));
        }
        &mut self.groups[position]
    }
}

impl GroupTally {
    pub fn new(plan: &Plan, group: Group) -> Self {
        Self {
            group,
            stratum: plan.groups.stratum(group),
            hits: 0,
            moments: vec![Moments::default(); plan.aggregates.len()],
            exact: Vec::new(),
            products: vec![Products::default(); plan.pairs.len()],
            gathered: Vec::new(),
        }
    }

    /// That of the estimates of two aggregates, which are the same or one of the plan's pairs.
    pub fn covariance(&self, plan: &Plan, mut pair: [usize; 2], stratum: &Stratum) -> f64 {
        pair.sort_unstable();
        let products = match plan.pairs.binary_search(&pair) {
            Ok(position) => self.products[position],
            Err(_) => {
                debug_assert_eq!(pair[0], pair[1]);
                self.moments[pair[0]].squares()
            }
        };
        let functions = pair.map(|it| plan.aggregates[it].function);
        products.covariance(pair.map(|it| &self.moments[it]), functions, stratum.trials)
    }

    /// Of the exact aggregate at this position, as far as scans have come.
    pub fn exact_value(&self, prepared: &Prepared, aggregate: usize) -> Value<'_> {
        static NOTHING: Gathered = Gathered::Nothing;
        let plan = &prepared.plan;
        let places = || prepared.decimal_places(plan.aggregates.len() + aggregate);
        let gathered = self.gathered.get(aggregate).unwrap_or(&NOTHING);
        gathered.value(plan.exact_aggregates[aggregate].function, places)
    }

    /// What is known of the aggregate at this position. `stratum` is the group's own.
    pub fn assess(
        &self,
        prepared: &Prepared,
        aggregate: usize,
        stratum: &Stratum,
        confidence: Confidence,
    ) -> Assessment {
        let function = prepared.plan.aggregates[aggregate].function;
        if stratum.exact {
            let mut total = self
                .exact
                .get(aggregate)
                .copied()
                .unwrap_or_default()
                .total();
            if function != Function::Count
                && total.sum.fract() != 0.0
                && let Some(places) = prepared.decimal_places(aggregate)
            {
                total.sum = rounded_total(total.sum, places);
            }
            return exact_assessment(function, total);
        }
        let moments = &self.moments[aggregate];
        if moments.hits == 0 {
            return Assessment::default();
        }
        let mean = moments.mean(function, stratum.trials);
        let Some(guard) = &prepared.guard else {
            let half_width = unguarded_half_width(mean, stratum.trials, confidence);
            let half_width = half_width.filter(|_| moments.hits >= MIN_HITS);
            return Assessment::new(mean.value, half_width);
        };
        let seen = Evidence {
            stratum: self.stratum,
            walks: stratum.trials,
            estimate: mean.value,
            moments,
        };
        let widened = guard.widen(&prepared.plan, aggregate, &seen, confidence);
        if moments.hits < MIN_GUARDED_HITS {
            return Assessment::new(widened.value, None);
        }
        let half_width = widened.half_width(mean.standard_error, confidence.z, moments.hits);
        let unseen_share = (widened.unseen_margin / half_width).powi(2);
        Assessment {
            unseen_margin: widened.unseen_margin,
            // That of a known answer is 0 / 0, which `min` passes over.
            unseen_share: unseen_share.min(1.0),
            ..Assessment::new(widened.value, Some(half_width))
        }
    }
}

impl Assessment {
    fn new(estimate: f64, half_width: Option<f64>) -> Self {
        Self {
            interval: Interval::new(estimate, half_width),
            half_width: half_width.filter(|half| half.is_finite()),
            ..Self::default()
        }
    }
}

/// The paper's, unless all walks agree. That does not make their answer exact, so the interval then
/// allows for unseen walks that yield nothing. Walks that all give 0 have no scale to go by.
fn unguarded_half_width(mean: Mean, walks: u64, confidence: Confidence) -> Option<f64> {
    /// A spread below this share of the estimate may be no more than rounding.
    const ROUNDING: f64 = 1e-7;
    let size = mean.value.abs();
    let walks_agree = mean.standard_error * (walks as f64).sqrt() <= ROUNDING * size;
    if walks_agree {
        (size > 0.0).then(|| unseen_margin(size, walks, confidence))
    } else {
        Some(confidence.z * mean.standard_error)
    }
}

/// As in SQL, the SUM and the AVG of no values are NULL.
fn exact_assessment(function: Function, Total { sum, count }: Total) -> Assessment {
    let value = match function {
        Function::Count => count,
        Function::Sum | Function::Avg if count == 0.0 => return Assessment::default(),
        Function::Sum => sum,
        Function::Avg => sum / count,
    };
    Assessment::new(value, Some(0.0))
}
