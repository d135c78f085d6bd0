//! Every built-in variant against SQLite. A variant is tested by being in [`VARIANTS`].

mod cycles;
mod large;
mod random;
mod sqlite;
pub mod stored;

use std::sync::LazyLock;

use rayon::prelude::*;
use serde_json::json;

use self::sqlite::{Case, Suite};
use super::{answer, prepared, standard_errors_off, walks};
use crate::join::method::{Scanning, VARIANTS};
use crate::join::{GroupRow, Interval, Method, Run, Snapshot, Stop, Target};
use crate::table::Table;

/// With fewer, the spread of the walks is too rough to judge an estimate by.
const MIN_HITS: u64 = 500;
/// About five standard errors.
const HALF_WIDTHS: f64 = 2.5;
/// A second look at an estimate that is far off takes this many runs at a time…
const RUNS_PER_LOOK: u64 = 60;
/// …until they agree with the truth, or have made this many walks.
const MAX_FURTHER_WALKS: u64 = 20_000_000;
/// A comparison is *sharp* if it would catch an estimate that is off by this share.
const SHARP_SHARE: f64 = 0.1;

/// One variant on one case.
struct Trial<'a> {
    method: Method,
    tables: &'a [(String, Table)],
    case: &'a Case,
    target: Target,
}

static LARGE: LazyLock<[Suite; 1]> = LazyLock::new(|| [large::suite()]);

/// Holds each variant to each case, and requires `min_sharp` sharp comparisons of each, so that
/// none passes by saying little.
fn assert_near_sqlite(suites: &[Suite], methods: &[Method], target: Target, min_sharp: usize) {
    methods.par_iter().for_each(|&method| {
        let mut sharp = 0;
        for Suite { tables, cases } in suites {
            for case in cases {
                let trial = Trial {
                    method,
                    tables,
                    case,
                    target,
                };
                let snapshot = answer(&case.sql, tables, method.name, target);
                trial.assert_real_groups(&snapshot);
                sharp += trial.assert_near_truths(&snapshot);
            }
        }
        assert!(
            sharp >= min_sharp,
            "{}: only {sharp} are sharp",
            method.name
        );
    });
}

impl Trial<'_> {
    fn assert_real_groups(&self, snapshot: &Snapshot) {
        let Case { sql, truths } = self.case;
        let name = self.method.name;
        for group in &snapshot.groups {
            let key = json!(group.key).to_string();
            let is_found = group.exact || group.hits > 0;
            assert!(
                !is_found || truths.contains_key(&key),
                "{name} has {key}: {sql}"
            );
        }
        if snapshot.stopped == Some(Stop::Exact) {
            assert_eq!(snapshot.groups.len(), truths.len(), "{name}: {sql}");
        } else {
            assert!(!self.must_scan(), "{name} did not scan: {sql}");
        }
    }

    fn must_scan(&self) -> bool {
        self.method.is_exact() || (self.target.error == 0.0 && self.target.max_walks.is_none())
    }

    /// Returns how many comparisons were sharp.
    fn assert_near_truths(&self, snapshot: &Snapshot) -> usize {
        let mut sharp = 0;
        for group in &snapshot.groups {
            let key = json!(group.key).to_string();
            // A guard's intervals must hold even for what few walks have seen.
            let must_hold = group.exact || self.method.guarded;
            let is_judged = must_hold || group.hits >= MIN_HITS;
            let Some(truths) = self.case.truths.get(&key).filter(|_| is_judged) else {
                continue;
            };
            assert_eq!(group.aggregates.len(), truths.len());
            for (position, &truth) in truths.iter().enumerate() {
                let interval = group.aggregates[position].interval;
                let Some(tolerance) = tolerance(interval, group.exact) else {
                    continue;
                };
                let is_right = match (interval.estimate, truth) {
                    (Some(estimate), Some(truth)) => {
                        (estimate - truth).abs() <= tolerance
                            || (!must_hold && self.is_unbiased(group, position, truth))
                    }
                    (estimate, truth) => estimate == truth,
                };
                assert!(
                    is_right,
                    "{}: {key} has {interval:?} for {truth:?}: {}",
                    self.method.name, self.case.sql
                );
                let is_sharp = |truth: f64| tolerance < SHARP_SHARE * truth.abs();
                sharp += usize::from(truth.is_some_and(is_sharp));
            }
        }
        sharp
    }

    /// Without a guard, a run that has missed a rare heavy path is far off, and sure of itself. The
    /// mean of many runs tells that from a fault.
    fn is_unbiased(&self, group: &GroupRow, aggregate: usize, truth: f64) -> bool {
        let (query, prepared) =
            prepared(&self.case.sql, self.tables, self.method.name, self.target);
        let mut errors = Vec::new();
        let mut walks = 0;
        while walks < MAX_FURTHER_WALKS {
            for _ in 0..RUNS_PER_LOOK {
                let mut run = Run::new(prepared.clone(), self.target, 100 + errors.len() as u64);
                run.finish().unwrap();
                let groups = Snapshot::of(&query, self.method, &run).groups;
                let same = groups.iter().find(|other| other.key == group.key).unwrap();
                errors.push(same.aggregates[aggregate].interval.estimate.unwrap() - truth);
                walks += run.walks;
            }
            if standard_errors_off(&errors).abs() < 4.0 {
                return true;
            }
        }
        false
    }
}

/// `None` for an interval without ends.
fn tolerance(interval: Interval, is_exact: bool) -> Option<f64> {
    let size = interval.estimate.map_or(0.0, f64::abs);
    let rounding = 1e-9 * (1.0 + size);
    if is_exact {
        return Some(rounding);
    }
    Some(HALF_WIDTHS * (interval.high? - interval.estimate?) + rounding)
}

#[test]
fn scans_equal_sqlite() {
    let scanners = VARIANTS
        .iter()
        .filter(|method| method.scanning != Scanning::AsLastResort);
    let scanners: Vec<Method> = scanners.copied().collect();
    // `auto` then scans too, but often from the table of the groups.
    let no_error = Target::default().with_error(0.0);
    assert_near_sqlite(&random::tiny(0..150), &scanners, no_error, 2000);
    assert_near_sqlite(&random::medium(300..320), &scanners, no_error, 2000);
    assert_near_sqlite(&*LARGE, &scanners, no_error, 100);
}

#[test]
fn every_variant_comes_near_sqlite_on_tiny_tables() {
    assert_near_sqlite(&random::tiny(200..215), VARIANTS, walks(4000), 50);
}

#[test]
fn every_variant_comes_near_sqlite_on_medium_tables() {
    assert_near_sqlite(&random::medium(400..410), VARIANTS, walks(8000), 50);
}

#[test]
fn every_variant_comes_near_sqlite_on_large_tables() {
    // Rounds grow with the walks, and only after 131,072 do all variants split them among threads.
    assert_near_sqlite(&*LARGE, VARIANTS, walks(140_000), 25);
}

#[test]
fn every_variant_is_near_sqlite_when_it_stops_by_itself() {
    assert_near_sqlite(&*LARGE, VARIANTS, Target::default().with_error(0.03), 50);
}

fn methods(names: &[&str]) -> Vec<Method> {
    names.iter().map(|it| Method::named(it).unwrap()).collect()
}

#[test]
fn cycles_equal_sqlite_or_come_near_it() {
    let suites = cycles::suites();
    let no_error = Target::default().with_error(0.0);
    assert_near_sqlite(&suites, &methods(&["exact", "auto"]), no_error, 150);
    let closers = methods(&[
        "sampled",
        "no-order",
        "no-counts",
        "no-sums",
        "no-intersections",
    ]);
    assert_near_sqlite(&suites, &closers, walks(30_000), 10);
}

#[test]
fn stored_plans_equal_sqlite_or_come_near_it_when_built_and_when_found() {
    let folder = tempfile::tempdir().unwrap();
    let mut suites = random::tiny(500..560);
    suites.extend(random::medium(600..615));
    suites.push(large::suite());
    suites.extend(cycles::suites());
    let tables = suites.iter_mut().flat_map(|suite| &mut suite.tables);
    stored::store_tables(folder.path(), tables);
    let no_error = Target::default().with_error(0.0);
    assert_near_sqlite(&suites, &methods(&["exact"]), no_error, 2000);
    assert_near_sqlite(&suites, &methods(&["sampled"]), walks(8000), 500);
    assert_near_sqlite(&suites, &methods(&["no-sums"]), walks(8000), 500);
    assert_near_sqlite(&suites, &methods(&["auto"]), no_error, 2000);
    let target = Target::default().with_error(0.03);
    assert_near_sqlite(&suites, &methods(&["auto"]), target, 2000);
    let kinds = [
        "index of",
        "in the order of",
        "join counts",
        "groups of",
        "keys of",
        "bounds on the cycles",
    ];
    for kind in kinds {
        assert!(stored::count_parts(folder.path(), kind) > 10, "{kind}");
    }
}
