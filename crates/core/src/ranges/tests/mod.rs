//! One table of seeded cases, run against every variant in the registry.

mod awkward;
mod session;
mod three_goals;

use itertools::Itertools;
use rand::RngExt;

use super::*;
use crate::skyline::{Point, Staircase};
use crate::testing::{covered_cells, rng, small_points};

const REFERENCE: Point = [7.0, 9.0];

/// Grids with whole coordinates, so that every loss is exact. A third repeat their neighbour.
fn grids(seed: u64, most: usize) -> Vec<Vec<Point>> {
    let mut rng = rng(seed);
    let mut grids = vec![small_points(&mut rng, 4)];
    for _ in 1..rng.random_range(1..=most) {
        grids.push(if rng.random_ratio(1, 3) {
            grids[grids.len() - 1].clone()
        } else {
            small_points(&mut rng, 4)
        });
    }
    grids
}

fn skylines(grids: &[Vec<Point>]) -> Vec<Staircase> {
    grids
        .iter()
        .map(|grid| grid.iter().copied().collect())
        .collect()
}

fn sequence(grids: &[Vec<Point>]) -> Sequence {
    Sequence::new(&skylines(grids), REFERENCE)
}

fn solve(name: &str, sequence: &Sequence, request: Request) -> Vec<usize> {
    variant(name)
        .unwrap()
        .partition(sequence, request, &mut Work::default())
}

/// Tries every partition whose ranges are long enough, with `area` as the measure of a set of points.
fn brute_force_by<P: Clone>(
    grids: &[Vec<P>],
    request: Request,
    area: impl Fn(&[P]) -> usize,
) -> f64 {
    let loss = |members: &[Vec<P>]| {
        members.len() * area(&members.concat())
            - members.iter().map(|grid| area(grid)).sum::<usize>()
    };
    let losses = (0..grids.len())
        .map(|a| (a..=grids.len()).map(|b| loss(&grids[a..b])).collect_vec())
        .collect_vec();
    let total = |cuts: Vec<usize>| {
        let ranges = [0]
            .into_iter()
            .chain(cuts)
            .chain([grids.len()])
            .tuple_windows();
        ranges
            .map(|(a, b)| (b - a >= request.min_values).then(|| losses[a][b - a]))
            .sum::<Option<usize>>()
    };
    (1..grids.len())
        .combinations(request.ranges - 1)
        .filter_map(total)
        .min()
        .unwrap() as f64
}

/// Measures areas by counting squares.
fn brute_force(grids: &[Vec<Point>], request: Request) -> f64 {
    brute_force_by(grids, request, |points| {
        covered_cells(points, REFERENCE).len()
    })
}

/// Every variant gives a valid partition and its true loss for each number of ranges, and exact ones the least.
fn check_all_variants<F: Front>(
    sequence: &Sequence<F>,
    min_values: usize,
    least: impl Fn(Request) -> f64,
) {
    let most = sequence.len() / min_values;
    let request = |ranges| Request {
        ranges,
        candidates: 3,
        min_values,
    };
    let least = (1..=most)
        .map(|ranges| least(request(ranges)))
        .collect_vec();
    for (variant, asked) in variants()
        .iter()
        .cartesian_product([most.div_ceil(2), most])
        .filter(|_| most > 0)
    {
        let solved = variant.solve(sequence, request(asked), &mut Work::default());
        for ranges in 1..=asked {
            let (sizes, name) = (solved.sizes(ranges), variant.name);
            assert_eq!(
                (sizes.len(), sizes.iter().sum()),
                (ranges, sequence.len()),
                "{name} on {sequence:?}"
            );
            let shortest = if name == "uniform-paper" {
                1
            } else {
                min_values
            };
            assert!(
                sizes.iter().all(|size| *size >= shortest),
                "{name} on {sequence:?}"
            );
            assert_eq!(
                solved.loss(ranges),
                sequence.loss(&sizes),
                "{name} on {sequence:?}"
            );
            assert!(
                !variant.exact || solved.loss(ranges) == least[ranges - 1],
                "{name} on {sequence:?}"
            );
        }
    }
}

#[test]
fn exact_variants_equal_brute_force_and_the_others_give_valid_partitions() {
    for seed in 0..400 {
        let (grids, min_values) = (grids(seed, 9), [1, 1, 2, 3][seed as usize % 4]);
        check_all_variants(&sequence(&grids), min_values, |request| {
            brute_force(&grids, request)
        });
        let least = least_losses(&sequence(&grids), grids.len());
        assert!(least.is_sorted_by(|a, b| a >= b) && least[grids.len() - 1] == 0.0);
    }
}

#[test]
fn exact_variants_agree_on_long_sequences() {
    for seed in 0..6 {
        let sequence = sequence(&grids(seed, 200));
        for ranges in [2, 7, 40] {
            let expected = solve("dp", &sequence, Request::new(ranges));
            for variant in VARIANTS
                .iter()
                .filter(|variant| variant.exact && variant.name != "dp-naive")
            {
                assert_eq!(
                    sequence.loss(&solve(variant.name, &sequence, Request::new(ranges))),
                    sequence.loss(&expected)
                );
            }
        }
    }
}

#[test]
fn the_amortised_matrix_equals_the_naive_one() {
    for seed in 0..200 {
        let (sequence, work) = (sequence(&grids(seed, 20)), &mut Work::default());
        assert_eq!(
            LossMatrix::amortised(&sequence, work),
            LossMatrix::naive(&sequence, work)
        );
    }
}

#[test]
fn the_least_loss_is_not_convex_in_the_number_of_ranges() {
    let grids = [6.0, 2.0, 5.0, 8.0, 5.0].map(|y| vec![[0.0, y]]);
    assert_eq!(
        least_losses(&Sequence::new(&skylines(&grids), [10.0, 10.0]), 5),
        [160.0, 70.0, 30.0, 30.0, 0.0]
    );
}

#[test]
fn shifting_and_scaling_a_goal_keeps_the_optimum() {
    let moved = |[x, y]: Point| [x + 1e9, 4.0 * y - 1e9];
    for seed in 0..100 {
        let grids = grids(seed, 8);
        let far: Vec<Vec<Point>> = grids
            .iter()
            .map(|grid| grid.iter().copied().map(moved).collect())
            .collect();
        let far = Sequence::new(&skylines(&far), moved(REFERENCE));
        let ranges = grids.len().div_ceil(2);
        for variant in VARIANTS.iter().filter(|variant| variant.exact) {
            assert_eq!(
                far.loss(&solve(variant.name, &far, Request::new(ranges))),
                4.0 * brute_force(&grids, Request::new(ranges))
            );
        }
    }
}

#[test]
fn more_candidates_never_lose_more_and_the_optimum_among_them_is_found() {
    for seed in 0..200 {
        let sequence = sequence(&grids(seed, 16));
        let ranges = sequence.len().min(3);
        let best = solve("dp", &sequence, Request::new(ranges));
        let mut previous = f64::INFINITY;
        for candidates in ranges..=sequence.len() {
            let request = Request::new(ranges).with_candidates(candidates);
            let sizes = solve("approx", &sequence, request);
            assert_eq!(sizes, solve("approx-matrix", &sequence, request));
            assert!(sequence.loss(&sizes) <= previous, "Theorem 6, seed {seed}");
            previous = sequence.loss(&sizes);
            let ends = approx::candidate_ends(&sequence, candidates);
            assert_eq!(ends.len(), candidates);
            if spans(&best).all(|range| ends.contains(&range.end)) {
                assert_eq!(previous, sequence.loss(&best), "Lemma 1, seed {seed}");
            }
        }
    }
}

#[test]
fn the_two_uniform_baselines_differ_in_the_last_range() {
    let sequence = sequence(&vec![vec![[0.0, 0.0]]; 10]);
    assert_eq!(
        solve("uniform", &sequence, Request::new(7)),
        [1, 1, 2, 1, 2, 1, 2]
    );
    assert_eq!(
        solve("uniform-paper", &sequence, Request::new(7)),
        [1, 1, 1, 1, 1, 1, 4]
    );
    assert_eq!(
        solve("uniform-paper", &sequence, Request::new(4)),
        [3, 3, 3, 1]
    );
}

#[test]
fn distortion_leaves_out_values_without_area() {
    let sequence = Sequence::new(
        &skylines(&[vec![[0.0, 0.0]], vec![[5.0, 0.0]], vec![[10.0, 3.0]]]),
        [10.0, 10.0],
    );
    assert_eq!(
        sequence.distortion(&[3]),
        Distortion {
            mean: 0.5,
            without_area: 1
        }
    );
    assert_eq!(approximation_ratio(0.0, 0.0), 1.0);
}

#[test]
fn distortion_is_the_mean_of_the_relative_distances() {
    for seed in 0..200 {
        let grids = grids(seed, 12);
        let area = |points: &[Point]| covered_cells(points, REFERENCE).len() as f64;
        let areas = grids
            .iter()
            .map(|grid| area(grid))
            .filter(|area| *area > 0.0)
            .collect_vec();
        let expected = areas
            .iter()
            .map(|own| area(&grids.concat()) / own - 1.0)
            .sum::<f64>()
            / areas.len() as f64;
        assert!(
            areas.is_empty()
                || (sequence(&grids).distortion(&[grids.len()]).mean - expected).abs() < 1e-12
        );
    }
}
