//! Where each stratum of a run stands, which is all that the schedule goes by.

use rustc_hash::FxHashMap;

use super::Run;
use super::confidence::Confidence;
use super::contest::Place;
use super::reading::Quantity;
use super::succession::Fallback;
use super::tally::Assessment;
use super::verdict::Doubt;
use crate::join::{Group, Target};
use crate::sql::Scalar;

/// After so many walks without a hit, it is asked whether a stratum can have any group.
const MIN_WALKS_TO_DOUBT: u64 = 1000;
/// After so many, a group that may not exist is no longer waited for. One that does exist then has
/// under 0.002% of its stratum's paths, at a confidence of 95%.
const MAX_WALKS_TO_MEET: u64 = 200_000;

/// The groups that share their start rows, and so their walks.
///
/// The fields from `weight` on sum up its groups. [`Run::update_strata`] must follow every
/// change to the tally, the weights or the target.
#[derive(Debug, Clone, Default)]
pub struct Stratum {
    /// The walks that started in it.
    pub walks: u64,
    /// What its estimates are means over: its own walks, and in the textbook form all that could
    /// have started in it.
    pub trials: u64,
    /// Whether it was scanned, or has no start rows.
    pub exact: bool,
    /// The greatest weight of one of its groups. One that no walk has met counts while it is sought.
    pub weight: f64,
    /// The worst relative error of its groups in the result whose weight is not 0, or what stands
    /// for the doubt whether one belongs there. Never NaN.
    pub error: f64,
    /// The share of that error's square that falls as 1/walks², where the rest falls as 1/walks.
    pub unseen_share: f64,
    /// Whether no group was found, or walks show nothing of one that is wanted.
    pub finds_nothing: bool,
    /// Its part of [`Run::unmet_groups`].
    pub unmet_groups: u64,
}

/// Of the groups of one stratum that have been found.
#[derive(Clone, Default)]
struct FoundGroups {
    count: u64,
    max_weight: f64,
    max_error: f64,
    /// Of the interval that has that error.
    unseen_share: f64,
    finds_nothing: bool,
    /// Whether its one group is not found yet, and would not be in the result if it were.
    is_past_limit: bool,
}

/// The groups of one stratum that have not been found.
enum Missing {
    None,
    /// The stratum is not settled without them.
    Awaited,
    /// So many might have rows, which only a scan could tell.
    GivenUp(u64),
    /// It has no rows at all.
    Impossible,
}

impl Run {
    pub(super) fn update_strata(&mut self) {
        let named_weights = self.weights_of_unmet_groups();
        for (number, mut found) in self.found_groups().into_iter().enumerate() {
            let mut missing = self.missing_groups(number, &found);
            let mut weight = found.max_weight;
            if self.groups().are_strata() {
                weight = self.weight(Group(number as u64));
            } else if let Some(sought) =
                self.sought_weight(number, &found, &missing, &named_weights)
            {
                weight = weight.max(sought);
                missing = Missing::Awaited;
                // If a group that was named has no rows, only a scan ends the search.
                found.finds_nothing |= named_weights.contains_key(&number);
            }
            let is_empty = self.prepared.plan.start_span(number).len == 0
                || matches!(missing, Missing::Impossible);
            let stratum = &mut self.strata[number];
            stratum.weight = weight;
            stratum.exact |= self.scan.is_none() && is_empty;
            (stratum.error, stratum.unmet_groups) = match missing {
                Missing::None | Missing::Impossible => (found.max_error, 0),
                Missing::Awaited => (f64::INFINITY, 0),
                Missing::GivenUp(count) => (found.max_error, count),
            };
            stratum.unseen_share = found.unseen_share;
            stratum.finds_nothing = found.count == 0 || found.finds_nothing;
        }
    }

    /// By stratum: the greatest weight above 0 that was given to a group which no walk has met.
    fn weights_of_unmet_groups(&self) -> FxHashMap<usize, f64> {
        let mut by_stratum = FxHashMap::default();
        if self.groups().are_strata() {
            return by_stratum;
        }
        if self.unnumbered_weight > 0.0 {
            by_stratum.extend((0..self.strata.len()).map(|it| (it, self.unnumbered_weight)));
        }
        let wanted = self.weights.iter().filter(|(_, weight)| **weight > 0.0);
        for group in self.tally.lacking(wanted.map(|(group, _)| *group)) {
            let greatest: &mut f64 = by_stratum.entry(self.groups().stratum(group)).or_default();
            *greatest = greatest.max(self.weight(group));
        }
        by_stratum
    }

    /// The weight of a group that the stratum may hide, and must go on walking for. Without this, a
    /// common group that is off would end the walks before a rarer one that is on is met.
    fn sought_weight(
        &self,
        number: usize,
        found: &FoundGroups,
        missing: &Missing,
        named_weights: &FxHashMap<usize, f64>,
    ) -> Option<f64> {
        let stratum = &self.strata[number];
        let may_hide_groups = matches!(missing, Missing::Awaited | Missing::GivenUp(1..));
        if stratum.exact || !may_hide_groups {
            return None;
        }
        let is_only_reason_to_walk = found.max_weight == 0.0
            && (matches!(missing, Missing::Awaited) || stratum.walks < MIN_WALKS_TO_DOUBT);
        let usual = is_only_reason_to_walk.then_some(self.usual_weight);
        let weights = named_weights.get(&number).copied().into_iter().chain(usual);
        weights.filter(|it| *it > 0.0).reduce(f64::max)
    }

    /// A guarded run cannot call a stratum settled while it may hide a group that no walk has met.
    fn missing_groups(&self, number: usize, found: &FoundGroups) -> Missing {
        let stratum = &self.strata[number];
        let may_hide_groups = self.prepared.guard.is_some()
            && !self.groups().are_strata()
            && !stratum.exact
            && found.count < self.groups().per_stratum();
        // Finding the possible groups reads every index, so it waits until nothing else is lacking.
        let lacks_nothing_else = match found.count {
            0 => stratum.walks >= MIN_WALKS_TO_DOUBT,
            _ => found.max_error <= self.target.error,
        };
        if !may_hide_groups || !lacks_nothing_else {
            let combinations = self.groups().per_stratum().saturating_sub(found.count);
            let cannot_tell = self.prepared.guard.is_none() && !stratum.exact;
            return match found.count {
                0 if !found.is_past_limit => Missing::Awaited,
                // The paper's variants cannot tell which have rows, and must not hide that.
                1.. if cannot_tell => Missing::GivenUp(combinations),
                _ => Missing::None,
            };
        }
        // To search for the possible groups would take longer than the scan that settles all.
        if (self.prepared.fallback.as_ref()).is_some_and(Fallback::is_quick_scan) {
            return Missing::Awaited;
        }
        let possible = self.prepared.possible_groups();
        let count = possible.by_stratum[number];
        debug_assert!(found.count <= count);
        if count == 0 {
            Missing::Impossible
        } else if found.count >= count {
            Missing::None
        } else if possible.is_bound && possible.scan_is_long && stratum.walks >= MAX_WALKS_TO_MEET {
            Missing::GivenUp(count - found.count)
        } else {
            Missing::Awaited
        }
    }

    /// One for each stratum.
    fn found_groups(&self) -> Vec<FoundGroups> {
        let confidence = Confidence::of(self.target);
        let shape = &self.prepared.plan.shape;
        let mut strata = vec![FoundGroups::default(); self.strata.len()];
        // What is exact throughout has no use for errors.
        let is_open = self.strata.iter().any(|stratum| !stratum.exact);
        let places = (is_open && shape.selects()).then(|| self.places(&mut strata));
        // A group's place hangs on ORDER BY, so those values count as much as the selected ones.
        let sorted_by = shape.order.iter().map(|key| &key.value);
        let wanted = shape
            .outputs
            .iter()
            .map(|output| &output.value)
            .chain(sorted_by);
        let wanted: Vec<&Scalar> = wanted.filter(|it| !it.aggregates().is_empty()).collect();
        for (position, tally) in self.tally.groups.iter().enumerate() {
            let (found, stratum) = (&mut strata[tally.stratum], &self.strata[tally.stratum]);
            let weight = self.weight(tally.group);
            found.count += 1;
            found.max_weight = found.max_weight.max(weight);
            if weight == 0.0 || stratum.exact {
                continue;
            }
            if let Some(places) = &places {
                found.add_doubt(places[position].doubt, self.target.error);
                if !places[position].is_listed {
                    continue;
                }
            }
            let mut reading = None;
            for &value in &wanted {
                // A plain aggregate is quicker to assess than to read, and rounds can be short.
                if let &Scalar::Aggregate { position, .. } = value {
                    found.add(&tally.assess(&self.prepared, position, stratum, confidence));
                } else {
                    let reading = reading.get_or_insert_with(|| self.read(tally, confidence));
                    found.add_quantity(&reading.quantity(value));
                }
            }
        }
        strata
    }

    /// Those of the groups that were found. It marks the `strata` that can do without theirs.
    fn places(&self, strata: &mut [FoundGroups]) -> Vec<Place> {
        let awaited = self.awaited_groups();
        let tallies: Vec<_> = self.tally.groups.iter().chain(&awaited).collect();
        let mut places = self.listing(&tallies).places;
        for (tally, place) in awaited
            .iter()
            .zip(places.split_off(self.tally.groups.len()))
        {
            strata[tally.stratum].is_past_limit = place.doubt.excess == 0.0;
        }
        places
    }
}

impl FoundGroups {
    fn add(&mut self, assessment: &Assessment) {
        let interval = assessment.interval;
        self.raise_error(interval.relative_error(), assessment.unseen_share);
        self.finds_nothing |= interval.low.is_none() && interval.estimate.unwrap_or(0.0) == 0.0;
    }

    fn add_quantity(&mut self, quantity: &Quantity) {
        let error = quantity.relative_error();
        self.raise_error(error, quantity.unseen_share);
        self.finds_nothing |= error.is_infinite();
    }

    /// As an error that is the `target` just when the doubt is settled.
    fn add_doubt(&mut self, doubt: Doubt, target: f64) {
        // Without a target, errors only steer the walks.
        let unit = if target > 0.0 {
            target
        } else {
            Target::default().error
        };
        self.raise_error(unit * doubt.excess, doubt.unseen_share);
        self.finds_nothing |= doubt.needs_scan || doubt.excess.is_infinite();
    }

    fn raise_error(&mut self, error: f64, unseen_share: f64) {
        let error = if error.is_nan() { f64::INFINITY } else { error };
        if error > self.max_error {
            self.max_error = error;
            self.unseen_share = unseen_share;
        }
    }
}
