//! Where each stratum of a run stands, which is all that the schedule goes by.

use super::Run;
use crate::join::Group;

/// The groups that share their start rows, and so their walks.
///
/// `weight`, `error` and `has_no_hits` sum up its groups. [`Run::update_strata`] must follow every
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
    /// The greatest weight that the user gave one of its groups.
    pub weight: f64,
    /// The worst relative error of its groups whose weight is not 0. Never NaN.
    pub error: f64,
    /// Whether no group was found, or an aggregate of one that is wanted has had no value.
    pub has_no_hits: bool,
}

/// Of the groups of one stratum that have been found.
#[derive(Clone, Default)]
struct FoundGroups {
    count: u64,
    max_weight: f64,
    max_error: f64,
    has_no_hits: bool,
}

impl Run {
    pub(super) fn update_strata(&mut self) {
        let are_groups = self.groups().are_strata();
        // A guarded run cannot call a stratum settled while it may hide a group that no walk met.
        let expected_groups = match self.prepared.guard {
            Some(_) => self.groups().per_stratum().max(1),
            None => 1,
        };
        for (number, found) in self.found_groups().into_iter().enumerate() {
            let weight = if found.count > 0 {
                found.max_weight
            } else if are_groups {
                self.weight(Group(number as u64))
            } else {
                1.0
            };
            let stratum = &mut self.strata[number];
            stratum.weight = weight;
            stratum.exact |= self.scan.is_none() && self.prepared.plan.start_span(number).len == 0;
            stratum.error = if found.count < expected_groups {
                f64::INFINITY
            } else {
                found.max_error
            };
            stratum.has_no_hits = found.count == 0 || found.has_no_hits;
        }
    }

    /// One for each stratum.
    fn found_groups(&self) -> Vec<FoundGroups> {
        let confidence = self.confidence();
        let mut strata = vec![FoundGroups::default(); self.strata.len()];
        for tally in &self.tally.groups {
            let found = &mut strata[tally.stratum];
            let weight = self.weight(tally.group);
            found.count += 1;
            found.max_weight = found.max_weight.max(weight);
            if weight > 0.0 {
                found.max_error = self
                    .intervals(tally, confidence)
                    .map(|interval| interval.relative_error())
                    .fold(found.max_error, worse_error);
                found.has_no_hits |= tally.moments.iter().any(|moments| moments.hits == 0);
            }
        }
        strata
    }
}

fn worse_error(so_far: f64, error: f64) -> f64 {
    if error.is_nan() {
        f64::INFINITY
    } else {
        so_far.max(error)
    }
}
