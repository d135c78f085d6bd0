//! Bias and coverage over many seeds, and what each variant promises beyond them.

use itertools::Itertools;
use rand::RngExt;
use rayon::prelude::*;
use skywander_generators::tpch::{Relation, Skew, Tpch, Values};

use super::{answer, holds, prepared, standard_errors_off, table, walks};
use crate::join::method::{Scanning, VARIANTS};
use crate::join::{Group, Interval, Method, Run, Stop, Target};
use crate::table::{Column, NULL_INTEGER, Table};
use crate::testing::rng;

const SEEDS: u64 = 1000;
const JOIN: &str = "FROM part, lineitem WHERE p_partkey = l_partkey";

/// 400 parents in two unequal groups, and 3,000 children whose values are sometimes NULL.
fn family() -> Vec<(String, Table)> {
    let mut rng = rng(5);
    let mut draw =
        |rows: usize, most: i64| (0..rows).map(|_| rng.random_range(0..most)).collect_vec();
    let kinds = draw(400, 3).iter().map(|kind| kind / 2).collect();
    let values = draw(3000, 20)
        .iter()
        .map(|&value| if value == 0 { NULL_INTEGER } else { value })
        .collect();
    vec![
        table(
            "parent",
            vec![
                ("id", (0..400).collect()),
                ("kind", kinds),
                ("size", draw(400, 10)),
            ],
        ),
        table(
            "child",
            vec![
                ("id", draw(3000, 420)),
                ("v", values),
                ("tag", draw(3000, 10)),
            ],
        ),
    ]
}

fn tpch(scale: f64, skew: Skew) -> Vec<(String, Table)> {
    let wanted = |name: &str| ["p_partkey", "p_size", "l_partkey", "l_quantity"].contains(&name);
    let tpch = Tpch::new(scale, skew, 1).unwrap();
    let table = |name: &str| {
        (
            name.to_owned(),
            Table::new(name, generated(&tpch, name.parse().unwrap(), wanted)),
        )
    };
    vec![table("part"), table("lineitem")]
}

/// For each group in order and each aggregate, its interval under every seed.
pub fn over_seeds(
    sql: &str,
    tables: &[(String, Table)],
    variant: &str,
    target: Target,
    steer: bool,
) -> Vec<Vec<Interval>> {
    let (_, prepared) = prepared(sql, tables, variant, target);
    let run = |seed| {
        let mut run = Run::new(prepared.clone(), target, seed);
        for (until, weights) in [(100, [1.0, 0.0]), (300, [0.5, 10.0]), (300, [1.0, 1.0])]
            .into_iter()
            .filter(|_| steer)
        {
            run.set_weights([Group(0), Group(1)].into_iter().zip(weights));
            while run.walks < until {
                run.step(until - run.walks).unwrap();
            }
        }
        run.finish().unwrap();
        let key = |group| {
            run.groups()
                .key(group)
                .first()
                .map(|value| value.number() as i64)
        };
        run.standings()
            .into_iter()
            .sorted_by_key(|group| key(group.group))
            .flat_map(|group| group.intervals)
            .collect_vec()
    };
    let runs: Vec<Vec<Interval>> = (0..SEEDS).into_par_iter().map(run).collect();
    (0..runs[0].len())
        .map(|at| runs.iter().map(|intervals| intervals[at]).collect())
        .collect()
}

pub fn truths(sql: &str, tables: &[(String, Table)]) -> Vec<f64> {
    let groups = answer(sql, tables, "exact", Target::default()).groups;
    groups
        .iter()
        .flat_map(|group| &group.aggregates)
        .map(|aggregate| aggregate.interval.estimate.unwrap())
        .collect()
}

pub fn coverage(intervals: &[Interval], truth: f64) -> f64 {
    intervals
        .iter()
        .filter(|interval| holds(interval, truth))
        .count() as f64
        / intervals.len() as f64
}

fn assert_unbiased_and_covered(method: &Method) {
    let variant = method.name;
    // A guard adds room for what no walk has met, so only its width says whether it is too wide.
    let max_coverage = if method.guarded { 1.0 } else { 0.97 };
    let tables = family();
    for (filter, steer) in [
        ("", false),
        ("WHERE size > 1 AND tag < 7", false),
        ("WHERE size > 1 AND tag < 7", true),
    ] {
        let sql = format!(
            "SELECT SUM(v), COUNT(v), AVG(v) FROM parent JOIN child USING (id) \
             {filter} GROUP BY kind"
        );
        let found = over_seeds(&sql, &tables, variant, walks(800), steer);
        let truths = truths(&sql, &tables);
        for (intervals, truth) in found.iter().zip_eq(&truths) {
            let errors = intervals
                .iter()
                .map(|interval| interval.estimate.unwrap() - truth)
                .collect_vec();
            let sigmas = standard_errors_off(&errors);
            assert!(
                sigmas.abs() < 4.0,
                "{variant} is {sigmas} standard errors off {truth}: {sql}"
            );
            let spread = errors.iter().map(|error| error * error).sum::<f64>().sqrt();
            let widths = intervals
                .iter()
                .map(|it| (it.high.unwrap() - it.low.unwrap()).powi(2));
            let times_needed = widths.sum::<f64>().sqrt() / (2.0 * 1.96 * spread);
            assert!(
                times_needed < 2.0,
                "{variant} is {times_needed} times too wide: {sql}"
            );
        }
        for aggregate in 0..3 {
            let held = [aggregate, aggregate + 3]
                .map(|at| coverage(&found[at], truths[at]) / 2.0)
                .iter()
                .sum::<f64>();
            assert!(
                (0.93..=max_coverage).contains(&held),
                "{variant} holds aggregate {aggregate} in {held}: {sql}"
            );
        }
    }
}

#[test]
fn every_sampler_is_unbiased_and_covered() {
    // On tables this small, the others scan.
    let samplers = VARIANTS
        .iter()
        .filter(|method| method.scanning == Scanning::AsLastResort);
    samplers.for_each(assert_unbiased_and_covered);
}

#[test]
fn a_heavy_key_misleads_swj_and_not_autos_sampler() {
    let tables = tpch(0.01, Skew::HeavyKey);
    let sql = format!("SELECT SUM(l_quantity) {JOIN}");
    let held = |variant| {
        coverage(
            &over_seeds(
                &sql,
                &tables,
                variant,
                Target {
                    error: 0.1,
                    ..Target::default()
                },
                false,
            )[0],
            truths(&sql, &tables)[0],
        )
    };
    assert!(held("swj") < 0.5 && held("sampled") >= 0.93);
}

#[test]
fn a_rare_huge_value_keeps_auto_from_stopping_early() {
    let tables = tpch(0.01, Skew::HugeValue);
    let sql = format!("SELECT SUM(l_quantity) {JOIN}");
    let interval = |variant| {
        answer(&sql, &tables, variant, Target::default()).groups[0].aggregates[0].interval
    };
    let truth = truths(&sql, &tables)[0];
    assert!(!holds(&interval("no-guard"), truth));
    assert_eq!(interval("auto"), Interval::new(truth, Some(0.0)));
}

#[test]
fn pruning_spreads_until_an_empty_join_is_known_to_be_empty() {
    let sql = "SELECT COUNT(*), SUM(v) FROM parent JOIN child USING (id) WHERE v > 100";
    for variant in ["swj", "wj", "preprune", "auto"] {
        let snapshot = answer(sql, &family(), variant, Target::default());
        assert!(
            snapshot.empty && snapshot.stopped == Some(Stop::Exact),
            "{variant}"
        );
        let estimates = snapshot.groups[0]
            .aggregates
            .iter()
            .map(|aggregate| aggregate.interval.estimate);
        assert_eq!(estimates.collect_vec(), [Some(0.0), None]);
    }
}

#[test]
fn a_pruned_row_never_fails_again() {
    let sql = "SELECT SUM(v) FROM parent JOIN child USING (id) WHERE size > 4 AND tag < 3";
    let repeats = |variant| {
        let mut run = Run::new(
            prepared(sql, &family(), variant, walks(3000)).1,
            walks(3000),
            1,
        );
        run.record_failures();
        run.finish().unwrap();
        run.repeated_failures().unwrap()
    };
    assert!(repeats("wj") > 100);
    assert_eq!(repeats("swj"), 0);
}

#[test]
fn threads_do_not_change_the_answer() {
    let tables = tpch(0.04, Skew::ZipfFanout);
    let sql = format!("SELECT AVG(l_quantity / 3) {JOIN} GROUP BY p_size");
    for variant in ["wj", "sampled", "exact"] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            serde_json::to_string(&pool.install(|| answer(&sql, &tables, variant, walks(150_000))))
                .unwrap()
        };
        assert_eq!(on(1), on(3), "{variant}");
    }
}

#[test]
fn a_join_far_larger_than_its_tables_is_counted_without_being_listed() {
    let sql = "SELECT COUNT(*) FROM child a JOIN child b USING (tag) \
               JOIN child c USING (tag) JOIN child d USING (tag)";
    let tables = family();
    let sizes = truths("SELECT COUNT(*) FROM child GROUP BY tag", &tables);
    assert_eq!(
        truths(sql, &tables),
        [sizes.iter().map(|size| size.powi(4)).sum::<f64>()]
    );
}

fn generated(
    tpch: &Tpch,
    table: Relation,
    wanted: impl Fn(&str) -> bool + Sync,
) -> Vec<(String, Column)> {
    let column = |values| match values {
        Values::Integers(values) => Column::Integer(values.into()),
        Values::Decimals(values) => Column::Number(values.into()),
        Values::Words(words) => Column::Text(words.into_iter().map(Some).collect()),
        Values::Dates(_) => unreachable!("these tests ask for no dates"),
    };
    tpch.columns(table, wanted)
        .into_iter()
        .map(|(name, values)| (name.to_owned(), column(values)))
        .collect()
}
