//! The TPC-H-like tables have the benchmark's values, and each skew has its stated shape.

mod common;

use std::collections::BTreeSet;

use common::with_threads;
use skywander_generators::tpch::{Relation, Skew, Tpch, Values};

fn integers(scale: f64, skew: Skew, seed: u64, relation: Relation, column: &str) -> Vec<i64> {
    let database = Tpch::new(scale, skew, seed).unwrap();
    let (_, values) = database.columns(relation, |name| name == column).remove(0);
    let Values::Integers(integers) = values else {
        panic!("{values:?}");
    };
    integers
}

/// About `expected` of the values pass `test`.
#[track_caller]
fn assert_share(values: &[i64], test: impl Fn(i64) -> bool, expected: f64, tolerance: f64) {
    let found = values.iter().filter(|value| test(**value)).count() as f64 / values.len() as f64;
    let error = (found - expected).abs();
    assert!(error <= tolerance, "{found} is not {expected}");
}

fn harmonic(ranks: u32) -> f64 {
    (1..=ranks).map(|rank| 1.0 / f64::from(rank)).sum()
}

#[test]
fn the_even_case_is_the_benchmarks() {
    let database = Tpch::new(0.01, Skew::None, 1).unwrap();
    let row_count = |name: &&str| {
        let is_key = |column: &str| column.ends_with("key");
        let (_, first_column) = &database.columns(name.parse().unwrap(), is_key)[0];
        first_column.len()
    };
    let rows: Vec<usize> = Relation::NAMES.iter().map(row_count).collect();
    assert_eq!(rows, [2000, 60_175, 15_000, 1500, 100, 8000, 25, 5]);
    assert_eq!(
        integers(0.01, Skew::None, 1, Relation::Lineitem, "l_quantity")[..6],
        [17, 36, 8, 28, 24, 32]
    );
    assert_eq!(
        integers(0.1, Skew::None, 1, Relation::Part, "p_partkey"),
        Vec::from_iter(1..=20_000)
    );
}

#[test]
fn each_skew_of_parts_has_its_shape() {
    let sizes = |skew| integers(0.1, skew, 1, Relation::Part, "p_size");
    assert_share(&sizes(Skew::EvenGroups), |size| size == 40, 0.025, 0.0);
    assert_share(&sizes(Skew::DominantGroup), |size| size == 1, 0.22, 0.01);
    let second_rank = 0.5 / harmonic(50);
    assert_share(
        &sizes(Skew::ZipfGroups),
        |size| size == 2,
        second_rank,
        0.01,
    );
    assert_share(&sizes(Skew::RareGroup), |size| size == 51, 0.001, 0.0);
}

#[test]
fn each_skew_of_line_items_has_its_shape() {
    let items = |skew, column| integers(0.02, skew, 1, Relation::Lineitem, column);
    let keys = items(Skew::ZipfFanout, "l_partkey");
    assert_share(&keys, |key| key == 1, 1.0 / harmonic(4000), 0.005);
    let keys = items(Skew::HeavyKey, "l_partkey");
    assert_share(&keys, |key| key == 1, 0.2, 0.005);
    let quantities = items(Skew::HugeValue, "l_quantity");
    assert_share(&quantities, |quantity| quantity > 50, 1e-4, 0.8e-4);
}

#[test]
fn skewed_items_keep_their_suppliers() {
    let pairs = |relation, [part, supplier]: [&str; 2]| -> BTreeSet<(i64, i64)> {
        let column = |name| integers(0.005, Skew::ZipfFanout, 1, relation, name);
        column(part).into_iter().zip(column(supplier)).collect()
    };
    let offered = pairs(Relation::Partsupp, ["ps_partkey", "ps_suppkey"]);
    assert!(pairs(Relation::Lineitem, ["l_partkey", "l_suppkey"]).is_subset(&offered));
}

#[test]
fn the_seed_alone_decides_the_skew() {
    let sizes = |threads, seed| {
        with_threads(threads, || {
            integers(0.2, Skew::ZipfGroups, seed, Relation::Part, "p_size")
        })
    };
    assert_eq!(sizes(1, 7), sizes(3, 7));
    assert_ne!(sizes(1, 7), sizes(1, 8));
}

#[test]
fn a_scale_must_be_a_number() {
    assert!(Tpch::new(f64::NAN, Skew::None, 1).is_err());
}
