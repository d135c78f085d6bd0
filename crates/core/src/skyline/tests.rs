use itertools::Itertools;
use rand::RngExt;
use skywander_generators::Points;

use super::*;
use crate::testing::rng;

/// Dominance as the paper words it, with none of the code under test.
fn beats(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b) && a.iter().zip(b).any(|(a, b)| a < b)
}

fn find(name: &str, rows: Rows) -> Vec<usize> {
    variant(name).unwrap().skyline(rows, &mut Work::default())
}

fn score(rows: Rows, index: usize) -> usize {
    rows.iter()
        .filter(|row| beats(rows.row(index), row))
        .count()
}

/// Values from a short list, so that ties abound. Longer lists reach the edges of f64.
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
    let levels = rng.random_range(1..=list.len());
    (0..count * dimensions)
        .map(|_| list[rng.random_range(0..levels)])
        .collect()
}

fn generated(distribution: &str, count: usize, dimensions: usize) -> Vec<f64> {
    Points::new(distribution.parse().unwrap(), count, dimensions, 7)
        .unwrap()
        .generate()
}

#[test]
fn every_variant_and_score_follows_the_definition_on_ties() {
    for (seed, (dimensions, count)) in (0..).zip(itertools::iproduct!(
        [1, 2, 3, 4, 5, 7, 12, 16, 17, 70],
        [0, 1, 2, 9, 30, 60, 150]
    )) {
        let values = tied(seed, count, dimensions);
        let rows = Rows::new(&values, dimensions).unwrap();
        let expected = (0..count)
            .filter(|&index| !rows.iter().any(|row| beats(row, rows.row(index))))
            .collect_vec();
        for variant in VARIANTS {
            assert_eq!(
                find(variant.name, rows),
                expected,
                "{}, seed {seed}",
                variant.name
            );
        }
        let all = (0..count).collect_vec();
        assert_eq!(
            dominating_scores(rows, &all),
            all.iter().map(|&index| score(rows, index)).collect_vec(),
            "seed {seed}"
        );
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
        let coarse = generated("anti-correlated", count, dimensions)
            .iter()
            .map(|value| (value * 6.0).round())
            .collect();
        let inputs = ["correlated", "independent", "anti-correlated"]
            .map(|name| generated(name, count, dimensions));
        for values in inputs
            .into_iter()
            .chain([coarse, tied(seed, count, dimensions)])
        {
            let rows = Rows::new(&values, dimensions).unwrap();
            let skyline = find("auto", rows);
            assert_eq!(skyline, find("bskytree", rows), "{dimensions} dimensions");
            let some = skyline.iter().copied().take(10).chain([0, 1]).collect_vec();
            assert_eq!(
                dominating_scores(rows, &some),
                plain_scores(rows, &some),
                "{dimensions} dimensions"
            );
        }
    }
}

#[test]
fn scores_hold_across_batches() {
    let values = generated("independent", 2500, 3)
        .iter()
        .map(|value| (value * 12.0).round())
        .collect_vec();
    let (rows, all) = (
        Rows::new(&values, 3).unwrap(),
        (0..2500).rev().collect_vec(),
    );
    let scores = dominating_scores(rows, &all);
    (0..2500)
        .step_by(23)
        .for_each(|at| assert_eq!(scores[at], score(rows, all[at])));
}

#[test]
fn known_cases_have_their_skylines_and_scores() {
    let check = |more_is_better: &[i32], dimensions, skyline: &[usize], scores: &[usize]| {
        let values = more_is_better
            .iter()
            .map(|&value| -f64::from(value))
            .collect_vec();
        let rows = Rows::new(&values, dimensions).unwrap();
        VARIANTS
            .iter()
            .for_each(|variant| assert_eq!(find(variant.name, rows), skyline, "{}", variant.name));
        assert_eq!(dominating_scores(rows, skyline), scores);
    };
    check(
        &[
            [2, 1, 1, 1, 1],
            [2, 1, 1, 1, 1],
            [1; 5],
            [1; 5],
            [0, 3, 0, 0, 0],
        ]
        .concat(),
        5,
        &[0, 1, 4],
        &[2, 2, 0],
    );
    check(&[1, 2, 1, 2, 0, 1], 2, &[0, 1], &[1, 1]);
    check(
        &[-1, 5, 5, 5, -2, 6, 6, 6, -3, 5, 5, 5],
        4,
        &[0, 1],
        &[1, 1],
    );
    check(&[3, 7, 7, 5], 1, &[1, 2], &[2, 2]);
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
    let curve = (0..count)
        .flat_map(|step| [step as f64, -(step as f64), 0.0, 0.0])
        .collect_vec();
    for values in [vec![1.0; 4 * count], curve] {
        let mut work = Work::default();
        assert_eq!(
            AUTO.skyline(Rows::new(&values, 4).unwrap(), &mut work)
                .len(),
            count
        );
        assert!(
            work.dominance_tests < (count * count / 50) as u64,
            "{work:?}"
        );
    }
}

#[test]
fn pivots_that_never_balance_do_not_deepen_the_tree_without_end() {
    let values = (0..400)
        .flat_map(|step| [4_f64.powi(step), -(4_f64.powi(step)), 4_f64.powi(step), 1.0])
        .chain([8.0, 0.0, 8.0, 1.0])
        .collect_vec();
    assert_eq!(
        find("bskytree", Rows::new(&values, 4).unwrap()),
        (0..400).collect_vec()
    );
}

#[test]
fn threads_change_neither_the_skyline_nor_the_counts() {
    let values = generated("anti-correlated", 20_000, 5);
    let on = |threads| {
        let (pool, mut work) = (
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap(),
            Work::default(),
        );
        (
            pool.install(|| AUTO.skyline(Rows::new(&values, 5).unwrap(), &mut work)),
            work,
        )
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn values_that_are_not_rows_are_refused() {
    let objection =
        |values: &[f64], dimensions| Rows::new(values, dimensions).unwrap_err().to_string();
    assert!(objection(&[], 0).contains("at least one dimension"));
    assert!(objection(&[1.0; 3], 2).contains("whole rows"));
    assert!(objection(&[1.0, 2.0, 3.0, f64::NAN], 2).contains("index 1 holds NaN"));
}

/// The paper's definition, subspace by subspace, against all rows.
fn decisive_by_definition(rows: Rows, index: usize) -> Vec<u32> {
    let subspaces = 1..1_u32 << rows.dimensions();
    let on = |subspace: u32, row: &[f64]| {
        Subspace(subspace)
            .attributes()
            .map(|at| row[at])
            .collect_vec()
    };
    let beaten_in = subspaces
        .clone()
        .filter(|&space| {
            rows.iter()
                .any(|row| beats(&on(space, row), &on(space, rows.row(index))))
        })
        .collect_vec();
    let decisive = subspaces
        .filter(|space| beaten_in.iter().all(|larger| larger & space != *space))
        .collect_vec();
    decisive
        .iter()
        .copied()
        .filter(|&space| {
            !decisive
                .iter()
                .any(|&other| other != space && other & space == other)
        })
        .collect()
}

#[test]
fn decisive_subspaces_follow_the_definition() {
    for (seed, (dimensions, count)) in (0..).zip(itertools::iproduct!(1..=8, [1, 2, 6, 15, 45])) {
        let values = tied(seed, count, dimensions);
        let rows = Rows::new(&values, dimensions).unwrap();
        let skyline = find("naive", rows);
        let rivals = Rivals::new(Rows::trusted(
            &rows.gather(skyline.iter().copied()),
            dimensions,
        ));
        for (place, &index) in skyline.iter().enumerate().rev().take(6) {
            let found = rivals.decisive(place);
            assert!(found.is_sorted_by_key(|space| (
                space.0.count_ones(),
                space.attributes().collect_vec()
            )));
            assert_eq!(
                found.iter().map(|space| space.0).sorted().collect_vec(),
                decisive_by_definition(rows, index),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn decisive_subspaces_reach_their_limit() {
    let values = [0.0; MOST_DECISIVE_ATTRIBUTES];
    let alone = Rivals::new(Rows::new(&values, values.len()).unwrap());
    assert_eq!(
        alone.decisive(0),
        (0..MOST_DECISIVE_ATTRIBUTES)
            .map(|at| Subspace(1 << at))
            .collect_vec()
    );
}

#[test]
fn dominated_rows_are_shared_or_exclusive() {
    let rows = Rows::new(
        &[
            0.0, 4.0, 2.0, 2.0, 4.0, 0.0, 1.0, 5.0, 3.0, 4.0, 5.0, 5.0, 3.0, 3.0,
        ],
        2,
    )
    .unwrap();
    let domination = Domination::new(
        rows,
        &[10, 11, 12, 13, 14, 15, 16],
        &[rows.row(0), rows.row(1), rows.row(2)],
    );
    assert_eq!(domination.shared(0b001), [13, 14, 15]);
    assert_eq!(domination.shared(0b011), [14, 15]);
    assert_eq!(domination.shared(0b111), [15]);
    assert_eq!(domination.exclusive(1, 0b111), [16]);
    assert_eq!(domination.exclusive(1, 0b110), [14, 16]);
}
