//! How many groups each stratum can hold, where GROUP BY reads several tables.
//!
//! Not every combination of their keys has rows, and a run must not wait for one that has none. A
//! group's number is the sum of a *part* from each table ([`Groups`]). Each bucket gets the set of
//! the sums of parts that can be reached from it, which follows from those of the buckets that its
//! rows lead to. That reads each row once, however many paths go through it.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::schedule::QUICK_SCAN_COST;
use crate::join::Group;
use crate::join::batch::Paths;
use crate::join::plan::{Groups, Plan};
use crate::sql::Condition;

/// The most sums that are formed, which takes about a second.
const MAX_SUMS: usize = 50_000_000;

#[derive(Debug)]
pub struct PossibleGroups {
    pub by_stratum: Vec<u64>,
    /// Whether the counts may be too high: a residual reads more than keys, a key reads several
    /// tables, the sets were too large, or the indexes keep rows that fail.
    pub is_bound: bool,
    /// Whether a scan, which would settle that, takes longer than people like to wait.
    pub scan_is_long: bool,
}

impl PossibleGroups {
    /// The plan must have been pruned ahead, or have join counts.
    pub fn of(plan: &Plan) -> Self {
        let groups = &plan.groups;
        let residuals = plan.steps.iter().flat_map(|step| &step.residuals);
        let (on_keys, on_others): (Vec<&Condition>, Vec<&Condition>) = residuals
            .map(|residual| &residual.condition)
            .partition(|condition| groups.decide(condition));
        let mut search = Search::new(plan);
        let count = |stratum: usize| {
            if groups.are_computed() {
                return None;
            }
            let set = search.of_bucket(0, stratum as u32)?;
            let passes = |&&sum: &&u64| passes_all(groups, Group(stratum as u64 + sum), &on_keys);
            Some(search.sets[set].iter().filter(passes).count() as u64)
        };
        let counts: Option<Vec<u64>> = (0..plan.strata()).map(count).collect();
        Self {
            is_bound: counts.is_none() || !on_others.is_empty() || search.overlooks_failures(),
            by_stratum: counts.unwrap_or_else(|| vec![groups.per_stratum(); plan.strata()]),
            scan_is_long: plan.whole_scan_cost() > QUICK_SCAN_COST,
        }
    }
}

fn passes_all(groups: &Groups, group: Group, conditions: &[&Condition]) -> bool {
    conditions.iter().all(|it| it.holds(&groups.rows_of(group)))
}

/// A position in [`Search::sets`].
type SetId = usize;

/// All that tells one row's set from another's: its own part, and the set that each child gives it.
type RowKind = (u64, Vec<SetId>);

struct Search<'a> {
    plan: &'a Plan,
    /// For each step, those of its children below which a table has keys.
    keyed_children: Vec<Vec<usize>>,
    /// Each is sorted, and is there once, since most buckets have the same.
    sets: Vec<Rc<[u64]>>,
    ids: FxHashMap<Rc<[u64]>, SetId>,
    /// By a step's position and the bucket.
    known: FxHashMap<(usize, u32), SetId>,
    sums_left: usize,
}

impl<'a> Search<'a> {
    fn new(plan: &'a Plan) -> Self {
        let mut keyed_children = vec![Vec::new(); plan.steps.len()];
        for (position, step) in plan.steps.iter().enumerate().skip(1) {
            if (plan.groups.later_tables()).any(|table| plan.is_reached_through(table, position)) {
                keyed_children[step.parent].push(position);
            }
        }
        Self {
            plan,
            keyed_children,
            sets: Vec::new(),
            ids: FxHashMap::default(),
            known: FxHashMap::default(),
            sums_left: MAX_SUMS,
        }
    }

    /// Whether a path may fail at a step that the search does not visit, or at the end of a cycle.
    fn overlooks_failures(&self) -> bool {
        let is_visited =
            |position| position == 0 || self.keyed_children.iter().flatten().contains(&position);
        let mut steps = self.plan.steps.iter().enumerate();
        self.plan.closing.is_some()
            || steps.any(|(at, it)| {
                it.index.has_dead_rows || !(it.filters.is_empty() || is_visited(at))
            })
    }

    /// `None` once too many sums have been formed.
    fn of_bucket(&mut self, position: usize, bucket: u32) -> Option<SetId> {
        if let Some(&set) = self.known.get(&(position, bucket)) {
            return Some(set);
        }
        let mut sums = Vec::new();
        for (part, children) in self.kinds_of_rows(position, bucket)? {
            let mut of_row = vec![part];
            for child in children {
                let below = &self.sets[child];
                self.sums_left = self.sums_left.checked_sub(of_row.len() * below.len())?;
                let pairs = of_row.iter().cartesian_product(below.iter());
                of_row = pairs.map(|(a, b)| a + b).collect();
            }
            sums.extend(of_row);
        }
        sums.sort_unstable();
        sums.dedup();
        let set = self.id_of(sums.into());
        self.known.insert((position, bucket), set);
        Some(set)
    }

    fn kinds_of_rows(&mut self, position: usize, bucket: u32) -> Option<FxHashSet<RowKind>> {
        let plan = self.plan;
        let step = &plan.steps[position];
        let children = self.keyed_children[position].clone();
        let mut kinds = FxHashSet::default();
        let mut kind = RowKind::default();
        let rows = step.index.rows_along(&[step.index.span(bucket)]);
        let mut paths = Paths::of_rows(plan.steps.len(), step.table, rows);
        paths.filter(&step.filters);
        for &row in &paths.rows[step.table] {
            kind.0 = plan.groups.later_part(step.table, row);
            kind.1.clear();
            for &child in &children {
                let set = self.of_bucket(child, plan.steps[child].bucket(row))?;
                kind.1.push(set);
            }
            if !kinds.contains(&kind) {
                kinds.insert(kind.clone());
            }
        }
        Some(kinds)
    }

    fn id_of(&mut self, set: Rc<[u64]>) -> SetId {
        *self.ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() - 1
        })
    }
}
