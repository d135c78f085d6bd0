//! Weights, where the keys are from two tables and groups share their walks.

use itertools::Itertools;

use super::{answer, prepared, table};
use crate::join::{Group, Method, Run, Snapshot, Target};
use crate::table::{Table, Value};

const SQL: &str = "SELECT COUNT(*) FROM sales JOIN items USING (item) GROUP BY shop, kind";

/// Each of 3 shops sells kind 0 mostly, and kind 1 now and then. Shop 2 alone sells kind 2, rarely.
fn sales() -> [(String, Table); 2] {
    let item = |row: i64| match row {
        _ if row % 3 == 2 && row % 1000 == 2 => 2,
        _ => i64::from(row % 100 == 7),
    };
    let rows = || 0..60_000;
    let columns = vec![
        ("shop", rows().map(|row| row % 3).collect()),
        ("item", rows().map(item).collect()),
    ];
    let kinds = vec![("item", vec![0, 1, 2]), ("kind", vec![0, 1, 2])];
    [table("sales", columns), table("items", kinds)]
}

/// A whole run that has these weights from its start.
fn steered(variant: &str, weights: &[([i64; 2], f64)], others: f64) -> Snapshot {
    let target = Target::default().with_error(0.5);
    let (query, prepared) = prepared(SQL, &sales(), variant, target);
    let mut run = Run::new(prepared, target, 1);
    let group = |key: [i64; 2]| -> Group {
        let matches = |column: usize, value: Value| value == Value::Integer(key[column]);
        run.groups().find(matches).unwrap()
    };
    let weights = weights.iter().map(|&(key, it)| (group(key), it));
    run.replace_weights(weights.collect_vec(), others);
    run.finish().unwrap();
    Snapshot::of(&query, Method::EXACT, &run)
}

fn has_interval(snapshot: &Snapshot, label: &str) -> bool {
    let mut groups = snapshot.groups.iter();
    groups.any(|it| it.label() == label && it.aggregates[0].interval.low.is_some())
}

#[test]
fn a_wanted_group_is_sought_among_those_that_are_off() {
    for variant in ["swj", "wj", "sampled"] {
        let snapshot = steered(variant, &[([2, 2], 10.0)], 0.0);
        assert!(has_interval(&snapshot, "2,2"), "{variant}");
    }
}

#[test]
fn no_walk_starts_where_every_group_is_off() {
    let snapshot = steered("swj", &[([2, 2], 10.0)], 0.0);
    assert!(snapshot.groups.iter().all(|it| it.key[0] == 2));
    assert_eq!(steered("swj", &[], 0.0).walks, 0);
}

#[test]
fn a_common_group_that_is_off_does_not_hide_its_neighbour() {
    for variant in ["swj", "sampled"] {
        let all_common = [0, 1, 2].map(|shop| ([shop, 0], 0.0));
        let snapshot = steered(variant, &all_common, 1.0);
        for label in ["0,1", "1,1", "2,1"] {
            assert!(has_interval(&snapshot, label), "{variant} {label}");
        }
    }
}

#[test]
fn the_search_for_a_group_without_rows_ends() {
    for variant in ["swj", "sampled"] {
        let snapshot = steered(variant, &[([0, 2], 10.0)], 0.0);
        assert!(!has_interval(&snapshot, "0,2"), "{variant}");
    }
}

#[test]
fn the_papers_variants_count_every_combination_that_they_have_not_met() {
    for variant in ["swj", "wj", "preprune"] {
        let target = Target::default().with_error(0.5);
        let snapshot = answer(SQL, &sales(), variant, target);
        let met = snapshot.groups.len() as u64;
        assert_eq!(met + snapshot.unmet_groups, 9, "{variant}");
    }
}
