//! Where each group of a run stands.

use super::Run;
use super::confidence::Confidence;
use super::contest::Place;
use super::listing::Listing;
use super::reading::Quantity;
use super::stratum::Stratum;
use super::tally::GroupTally;
use crate::join::{Group, Interval};
use crate::table::OwnedValue;

/// What a run knows of one group.
pub struct Standing {
    /// The group.
    pub group: Group,
    /// The walks that started in its stratum, and so could have ended in it.
    pub walks: u64,
    /// The walks that ended in it.
    pub hits: u64,
    /// The user's weight for it.
    pub weight: f64,
    /// Whether its intervals are the true values.
    pub exact: bool,
    /// One for each entry of the SELECT list that is no key.
    pub intervals: Vec<Interval>,
    /// The value of each of those with its type, if it is known.
    pub known: Vec<Option<OwnedValue>>,
}

/// The groups of the result, in its order.
pub struct Answer {
    pub listed: Vec<(Standing, Place)>,
    /// Those that HAVING or LIMIT leaves out, but that may belong in it.
    pub contenders: Vec<Group>,
    /// How many groups there are in all, as far as is known.
    pub groups: usize,
    /// Whether any group that is on the wrong side of a border is within the target's error of it.
    pub is_settled: bool,
}

impl Run {
    /// The groups that were found, and then those that may yet be. A query without GROUP BY always
    /// has its one.
    pub fn standings(&self) -> Vec<Standing> {
        let confidence = Confidence::of(self.target);
        let awaited = self.awaited_groups();
        let all = self.tally.groups.iter().chain(&awaited);
        all.map(|tally| self.standing(tally, confidence)).collect()
    }

    pub fn answer(&self) -> Answer {
        let confidence = Confidence::of(self.target);
        let awaited = self.awaited_groups();
        let tallies: Vec<&GroupTally> = self.tally.groups.iter().chain(&awaited).collect();
        let Listing { places, listed } = self.listing(&tallies);
        let with_place = |at: usize| (self.standing(tallies[at], confidence), places[at]);
        let contenders =
            (tallies.iter().zip(&places)).filter(|(_, place)| place.may_swap && !place.is_listed);
        // With keys from several tables, a stratum may hide groups that have no place yet.
        let hides_groups = |it: &Stratum| !it.exact && it.error.is_infinite();
        let is_complete = self.groups().are_strata() || !self.strata.iter().any(hides_groups);
        let is_complete = is_complete && self.scan.is_none();
        Answer {
            listed: listed.into_iter().map(with_place).collect(),
            contenders: contenders.map(|(tally, _)| tally.group).collect(),
            groups: tallies.len(),
            is_settled: is_complete && places.iter().all(|it| it.doubt.excess <= 1.0),
        }
    }

    fn standing(&self, tally: &GroupTally, confidence: Confidence) -> Standing {
        let stratum = &self.strata[tally.stratum];
        let reading = self.read(tally, confidence);
        let split = |it: Quantity| {
            let known = it.value.filter(|_| it.is_known);
            (it.interval(), known.map(OwnedValue::from))
        };
        let (intervals, known) = reading.outputs().map(split).unzip();
        Standing {
            group: tally.group,
            walks: stratum.walks,
            hits: tally.hits,
            weight: self.weight(tally.group),
            exact: stratum.exact,
            intervals,
            known,
        }
    }

    /// Whether the join is known to have no rows.
    pub fn is_empty(&self) -> bool {
        self.tally.groups.is_empty() && self.is_exact()
    }

    /// How many combinations of keys may have rows, although the run no longer waits for a walk to
    /// meet them.
    pub fn unmet_groups(&self) -> u64 {
        let counts = self.strata.iter().map(|stratum| stratum.unmet_groups);
        counts.fold(0, u64::saturating_add)
    }

    /// Empty tallies for the groups that nothing has reached, but whose key is known from their
    /// stratum alone.
    pub(super) fn awaited_groups(&self) -> Vec<GroupTally> {
        let groups = self.groups();
        let mut is_awaited: Vec<bool> = self
            .strata
            .iter()
            .map(|stratum| groups.is_single() || (groups.are_strata() && !stratum.exact))
            .collect();
        for tally in &self.tally.groups {
            is_awaited[tally.stratum] = false;
        }
        (0..is_awaited.len())
            .filter(|&stratum| is_awaited[stratum])
            .map(|stratum| GroupTally::new(&self.prepared.plan, Group(stratum as u64)))
            .collect()
    }

    pub(super) fn weight(&self, group: Group) -> f64 {
        self.weights
            .get(&group)
            .copied()
            .unwrap_or(self.usual_weight)
    }
}
