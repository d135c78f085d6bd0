//! Seeded cases, run against every variant in the list and held to the definition.

mod decisions;
mod explanations;

use itertools::{Itertools, iproduct};
use rand::RngExt;
use skywander_generators::Distribution::{self, AntiCorrelated, Correlated, Independent};
use skywander_generators::Points;

use super::*;
use crate::protocol::with_threads;
use crate::testing::rng;

/// Dominance as the paper words it, with none of the code under test.
fn dominates_by_definition(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b) && a.iter().zip(b).any(|(a, b)| a < b)
}

fn skyline_by_definition(rows: Rows) -> Vec<usize> {
    let is_dominated = |row| rows.iter().any(|other| dominates_by_definition(other, row));
    rows.iter().positions(|row| !is_dominated(row)).collect()
}

fn score_by_definition(rows: Rows, index: usize) -> usize {
    rows.iter()
        .filter(|row| dominates_by_definition(rows.row(index), row))
        .count()
}

fn find(name: &str, rows: Rows) -> Vec<usize> {
    variant(name).unwrap().skyline(rows, &mut Work::default())
}

fn assert_all_variants_find(expected: &[usize], rows: Rows, case: &str) {
    for Builtin { name, .. } in VARIANTS {
        assert_eq!(find(name, rows), expected, "{name}, {case}");
    }
}

/// Values from the start of a short list, so that ties abound. Its end reaches the edges of f64.
fn tied(seed: u64, count: usize, dimensions: usize) -> Vec<f64> {
    let list = [
        0.0,
        1.0,
        -0.0,
        2.0,
        1.0 + f64::EPSILON,
        -3.0,
        1e17,
        5e-324,
        f64::MAX,
        f64::MIN,
    ];
    let mut rng = rng(seed);
    let choices = rng.random_range(1..=list.len());
    (0..count * dimensions)
        .map(|_| list[rng.random_range(0..choices)])
        .collect()
}

fn generated(distribution: Distribution, count: usize, dimensions: usize) -> Vec<f64> {
    let points = Points::new(distribution, count, dimensions, 7).unwrap();
    points.generate()
}

/// Values from 0 to 1, as whole numbers from 0 to `max`.
fn coarsened(values: &[f64], max: f64) -> Vec<f64> {
    values.iter().map(|value| (value * max).round()).collect()
}

#[test]
fn every_variant_and_score_follows_the_definition_on_ties() {
    let all_dimensions = [1, 2, 3, 4, 5, 7, 12, 16, 17, 70];
    let counts = [0, 1, 2, 9, 30, 60, 150];
    for (seed, (dimensions, count)) in (0..).zip(iproduct!(all_dimensions, counts)) {
        let values = tied(seed, count, dimensions);
        let rows = Rows::new(&values, dimensions).unwrap();
        assert_all_variants_find(&skyline_by_definition(rows), rows, &format!("seed {seed}"));

        let scores = dominating_scores(rows, &(0..count).collect_vec());
        let expected = (0..count).map(|index| score_by_definition(rows, index));
        assert_eq!(scores, expected.collect_vec(), "seed {seed}");
    }
}

#[test]
fn filters_and_bitmaps_agree_with_the_tree_on_larger_inputs() {
    let shapes = [
        (1, 900),
        (2, 9000),
        (3, 5000),
        (4, 9000),
        (6, 5000),
        (11, 1200),
        (18, 600),
    ];
    for (seed, (dimensions, count)) in (0..).zip(shapes) {
        let inputs = [
            generated(Correlated, count, dimensions),
            generated(Independent, count, dimensions),
            generated(AntiCorrelated, count, dimensions),
            coarsened(&generated(AntiCorrelated, count, dimensions), 6.0),
            tied(seed, count, dimensions),
        ];
        for values in inputs {
            let rows = Rows::new(&values, dimensions).unwrap();
            let skyline = find("auto", rows);
            assert_eq!(skyline, find("bskytree", rows), "{dimensions} dimensions");
            let scored = skyline.iter().copied().take(10).chain([0, 1]).collect_vec();
            assert_eq!(
                dominating_scores(rows, &scored),
                plain_scores(rows, &scored),
                "{dimensions} dimensions"
            );
        }
    }
}

#[test]
fn every_round_of_the_sieve_holds_on_sorted_tied_and_skewed_rows() {
    let shapes = [
        (2, 40_000),
        (3, 17_000),
        (5, 17_000),
        (13, 4100),
        (20, 1100),
        (65, 800),
    ];
    for (dimensions, count) in shapes {
        let plain = generated(Correlated, count, dimensions);
        let sorted = plain
            .chunks(dimensions)
            .sorted_by(|a, b| b[0].total_cmp(&a[0]));
        let inputs = [
            sorted.flatten().copied().collect_vec(),
            coarsened(&plain, 4.0),
            coarsened(&plain, 4.0).iter().map(|it| -it).collect_vec(),
            plain.iter().map(|it| (40.0 * it).exp()).collect_vec(),
            plain.iter().map(|it| it * 1e-320).collect_vec(),
        ];
        for (number, values) in inputs.iter().enumerate() {
            let rows = Rows::new(values, dimensions).unwrap();
            let case = format!("input {number} of {dimensions} dimensions");
            assert_eq!(find("auto", rows), find("bskytree", rows), "{case}");
        }
    }
}

#[test]
fn clusters_and_an_outlier_do_not_get_the_rows_past_the_sieve() {
    let (count, dimensions) = (20_000, 4);
    let centres = generated(AntiCorrelated, 7, dimensions);
    let offsets = generated(Correlated, count, dimensions);
    let in_clusters = offsets.iter().zip(centres.iter().cycle());
    let clustered = in_clusters.map(|(offset, centre)| centre + offset / 100.0);

    // The best rows lie together, after those of the first round.
    let mut with_outlier = generated(AntiCorrelated, count, dimensions);
    for (value, offset) in with_outlier[512 * dimensions..1024 * dimensions]
        .iter_mut()
        .zip(&offsets)
    {
        *value = offset - 2.0;
    }
    with_outlier[5 * dimensions..][..4].copy_from_slice(&[-9.0, 9.0, 9.0, 9.0]);

    for values in [clustered.collect_vec(), with_outlier] {
        let rows = Rows::new(&values, dimensions).unwrap();
        assert_eq!(find("auto", rows), find("bskytree", rows));
        let left = auto::by_sieve(&candidates::Candidates::all(rows), &mut Work::default());
        assert!(left.is_some_and(|left| left.len() < count / 20));
    }
}

#[test]
fn spans_wider_than_any_float_change_no_skyline() {
    let shapes = iproduct!([Correlated, AntiCorrelated], 1..=5, [200, 300, 900, 5000]);
    for (distribution, dimensions, count) in shapes {
        let values = generated(distribution, count, dimensions);
        let stretched = values
            .iter()
            .map(|it| (2.0 * it - 1.0) * f64::MAX)
            .collect_vec();
        let rows = Rows::new(&stretched, dimensions).unwrap();
        let case = format!("{count} rows of {dimensions}");
        assert_eq!(find("auto", rows), find("bnl", rows), "{case}");
        if count < 1000 {
            assert_all_variants_find(&skyline_by_definition(rows), rows, &case);
        }
    }
}

#[test]
fn ties_and_extremes_pass_each_filter() {
    for (seed, (dimensions, count)) in (0..).zip(iproduct!(2..=9, [256, 257, 400, 700])) {
        let values = tied(seed, count, dimensions);
        let rows = Rows::new(&values, dimensions).unwrap();
        assert_eq!(
            find("auto", rows),
            skyline_by_definition(rows),
            "seed {seed}"
        );
    }
}

#[test]
fn scores_hold_across_batches() {
    let values = coarsened(&generated(Independent, 2500, 3), 12.0);
    let rows = Rows::new(&values, 3).unwrap();
    let scored = (0..2500).rev().collect_vec();
    let scores = dominating_scores(rows, &scored);
    for position in (0..2500).step_by(23) {
        assert_eq!(
            scores[position],
            score_by_definition(rows, scored[position])
        );
    }
}

/// More is better in these rows.
fn assert_known_case<const D: usize>(rows: &[[i32; D]], skyline: &[usize], scores: &[usize]) {
    let values = rows.as_flattened().iter().map(|&value| -f64::from(value));
    let values = values.collect_vec();
    let negated = Rows::new(&values, D).unwrap();
    assert_all_variants_find(skyline, negated, &format!("{rows:?}"));
    assert_eq!(dominating_scores(negated, skyline), scores);
}

#[test]
fn known_cases_have_their_skylines_and_scores() {
    let strong = [2, 1, 1, 1, 1];
    let two_pairs = [strong, strong, [1; 5], [1; 5], [0, 3, 0, 0, 0]];
    assert_known_case(&two_pairs, &[0, 1, 4], &[2, 2, 0]);
    assert_known_case(&[[1, 2], [1, 2], [0, 1]], &[0, 1], &[1, 1]);
    let one_minimised = [[-1, 5, 5, 5], [-2, 6, 6, 6], [-3, 5, 5, 5]];
    assert_known_case(&one_minimised, &[0, 1], &[1, 1]);
    assert_known_case(&[[3], [7], [7], [5]], &[1, 2], &[2, 2]);
}

#[test]
fn a_long_chain_has_one_skyline_row() {
    let values = (1..=50_000)
        .flat_map(|step| [-f64::from(step); 2])
        .collect_vec();
    let rows = Rows::new(&values, 2).unwrap();
    for variant in VARIANTS.iter().filter(|variant| variant.name != "naive") {
        assert_eq!(find(variant.name, rows), [49_999], "{}", variant.name);
    }
    assert_eq!(dominating_scores(rows, &[49_999]), [49_999]);
}

#[test]
fn equal_rows_and_thin_fronts_do_not_make_auto_quadratic() {
    let count = 20_000;
    let equal_rows = vec![1.0; 4 * count];
    let thin_front = (0..count)
        .flat_map(|step| [step as f64, -(step as f64), 0.0, 0.0])
        .collect_vec();
    for values in [equal_rows, thin_front] {
        let mut work = Work::default();
        let skyline = AUTO.skyline(Rows::new(&values, 4).unwrap(), &mut work);
        assert_eq!(skyline.len(), count);
        let max_tests = (count * count / 50) as u64;
        assert!(work.dominance_tests < max_tests, "{work:?}");
    }
}

#[test]
fn pivots_that_never_balance_do_not_deepen_the_tree_without_end() {
    let mut values = Vec::new();
    for step in 0..400 {
        let power = 4_f64.powi(step);
        values.extend([power, -power, power, 1.0]);
    }
    let dominated = [8.0, 0.0, 8.0, 1.0];
    values.extend(dominated);
    let skyline = find("bskytree", Rows::new(&values, 4).unwrap());
    assert_eq!(skyline, (0..400).collect_vec());
}

#[test]
fn threads_change_neither_the_skyline_nor_the_counts() {
    let values = generated(AntiCorrelated, 20_000, 5);
    let rows = Rows::new(&values, 5).unwrap();
    let run_on = |threads| {
        let mut work = Work::default();
        let skyline = with_threads(threads, || AUTO.skyline(rows, &mut work)).unwrap();
        (skyline, work)
    };
    assert_eq!(run_on(1), run_on(3));
}

#[test]
fn values_that_are_not_rows_are_refused() {
    let reason =
        |values: &[f64], dimensions| Rows::new(values, dimensions).unwrap_err().to_string();
    assert!(reason(&[], 0).contains("at least one dimension"));
    assert!(reason(&[1.0; 3], 2).contains("whole rows"));
    assert!(reason(&[1.0, 2.0, 3.0, f64::NAN], 2).contains("index 1 holds NaN"));
}
