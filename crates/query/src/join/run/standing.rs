//! Where each group of a run stands.

use super::Run;
use super::tally::Cell;
use crate::join::{Group, Interval};

pub struct Standing {
    pub group: Group,
    /// Those that started in its stratum.
    pub walks: u64,
    pub hits: u64,
    pub weight: f64,
    pub exact: bool,
    pub intervals: Vec<Interval>,
}

impl Run {
    /// The groups that were found, and those that may yet be. A query without GROUP BY always has its one.
    pub fn standings(&self) -> Vec<Standing> {
        let (groups, z) = (self.groups(), self.target.z());
        let mut awaited: Vec<bool> = self
            .strata
            .iter()
            .map(|stratum| groups.is_single() || (groups.are_strata() && !stratum.exact))
            .collect();
        self.tally
            .cells
            .iter()
            .for_each(|cell| awaited[cell.stratum] = false);
        let awaited = (0..awaited.len()).filter(|&stratum| awaited[stratum]);
        let blank: Vec<Cell> = awaited
            .map(|stratum| Cell::new(&self.prepared, Group(stratum as u64)))
            .collect();
        let standing = |cell: &Cell| Standing {
            group: cell.group,
            walks: self.strata[cell.stratum].walks,
            hits: cell.hits,
            weight: self.weight(cell.group),
            exact: self.strata[cell.stratum].exact,
            intervals: self.intervals(cell, z).collect(),
        };
        self.tally
            .cells
            .iter()
            .chain(&blank)
            .map(standing)
            .collect()
    }

    /// Whether the join is known to have no rows.
    pub fn is_empty(&self) -> bool {
        self.tally.cells.is_empty() && self.strata.iter().all(|stratum| stratum.exact)
    }

    /// Brings each stratum's weight and error up to date.
    pub(super) fn assess(&mut self) {
        #[derive(Clone, Default)]
        struct Found {
            groups: u64,
            weight: f64,
            error: f64,
            barren: bool,
        }
        let (mut found, z) = (vec![Found::default(); self.strata.len()], self.target.z());
        for cell in &self.tally.cells {
            let (found, weight) = (&mut found[cell.stratum], self.weight(cell.group));
            found.groups += 1;
            found.weight = found.weight.max(weight);
            if weight > 0.0 {
                found.error = self
                    .intervals(cell, z)
                    .map(|interval| interval.relative_error())
                    .fold(found.error, worse);
                found.barren |= cell.moments.iter().any(|moments| moments.hits == 0);
            }
        }
        let (are_strata, possible) = (self.groups().are_strata(), self.groups().per_stratum());
        // A guarded run cannot call a stratum settled while it may hide a group that no walk has met.
        let expected = if self.prepared.guard.is_some() {
            possible.max(1)
        } else {
            1
        };
        for (at, found) in found.into_iter().enumerate() {
            let unmet_weight = if are_strata {
                self.weight(Group(at as u64))
            } else {
                1.0
            };
            let stratum = &mut self.strata[at];
            stratum.exact |= self.scan.is_none() && self.prepared.plan.span(at).len == 0;
            stratum.weight = if found.groups == 0 {
                unmet_weight
            } else {
                found.weight
            };
            stratum.error = if found.groups < expected {
                f64::INFINITY
            } else {
                found.error
            };
            stratum.barren = found.groups == 0 || found.barren;
        }
    }

    fn intervals<'a>(&'a self, cell: &'a Cell, z: f64) -> impl Iterator<Item = Interval> + 'a {
        let stratum = &self.strata[cell.stratum];
        (0..cell.moments.len()).map(move |aggregate| {
            cell.interval(&self.prepared, aggregate, stratum, &self.target, z)
        })
    }

    fn weight(&self, group: Group) -> f64 {
        self.weights.get(&group).copied().unwrap_or(1.0)
    }
}

fn worse(a: f64, b: f64) -> f64 {
    if b.is_nan() { f64::INFINITY } else { a.max(b) }
}
