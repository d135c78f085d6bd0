//! One table of seeded cases, run against every variant in the list.
//!
//! A *grid* is the paper's word for all the points of one value.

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
fn grids(seed: u64, max_values: usize) -> Vec<Vec<Point>> {
    let mut rng = rng(seed);
    let mut grids = vec![small_points(&mut rng, 4)];
    for _ in 1..rng.random_range(1..=max_values) {
        let grid = if rng.random_ratio(1, 3) {
            grids[grids.len() - 1].clone()
        } else {
            small_points(&mut rng, 4)
        };
        grids.push(grid);
    }
    grids
}

fn skylines<F: Front>(grids: &[Vec<F::Point>]) -> Vec<F> {
    let skyline = |grid: &Vec<F::Point>| grid.iter().copied().collect();
    grids.iter().map(skyline).collect()
}

fn sequence_up_to(reference: Point, grids: &[Vec<Point>]) -> Sequence {
    Sequence::new(&skylines(grids), reference)
}

fn sequence(grids: &[Vec<Point>]) -> Sequence {
    sequence_up_to(REFERENCE, grids)
}

fn partition(name: &str, sequence: &Sequence, request: Request) -> Vec<usize> {
    let variant = variant(name).unwrap();
    variant.partition(sequence, request, &mut Work::default())
}

fn solve<'a, F: Front>(name: &str, sequence: &'a Sequence<F>, request: Request) -> Solved<'a> {
    let variant = builtin(name).unwrap();
    variant.solve(sequence, request, &mut Work::default())
}

fn exact_variants() -> impl Iterator<Item = &'static Builtin> {
    VARIANTS.iter().filter(|variant| variant.exact())
}

/// The least loss of any partition whose ranges are long enough. `area` measures a set of points.
fn brute_force_by<P: Clone>(
    grids: &[Vec<P>],
    request: Request,
    area: impl Fn(&[P]) -> usize,
) -> f64 {
    let values = grids.len();
    let range_loss = |members: &[Vec<P>]| {
        let own_areas: usize = members.iter().map(|grid| area(grid)).sum();
        members.len() * area(&members.concat()) - own_areas
    };
    let losses_from =
        |start: usize| (start..=values).map(move |end| range_loss(&grids[start..end]));
    let by_start_and_size = (0..values)
        .map(|start| losses_from(start).collect_vec())
        .collect_vec();

    let total_loss = |mut ends: Vec<usize>| {
        ends.push(values);
        let mut total = 0;
        let mut start = 0;
        for end in ends {
            if end - start < request.min_values {
                return None;
            }
            total += by_start_and_size[start][end - start];
            start = end;
        }
        Some(total)
    };
    let all_cuts = (1..values).combinations(request.ranges - 1);
    all_cuts.filter_map(total_loss).min().unwrap() as f64
}

/// Measures areas by counting squares.
fn brute_force(grids: &[Vec<Point>], request: Request) -> f64 {
    brute_force_by(grids, request, |points| {
        covered_cells(points, REFERENCE).len()
    })
}

/// For each number of ranges, every variant gives a valid partition and its true loss. An exact one
/// gives the `least_loss`.
fn check_all_variants<F: Front>(
    sequence: &Sequence<F>,
    min_values: usize,
    least_loss: impl Fn(Request) -> f64,
) {
    let max_ranges = sequence.len() / min_values;
    if max_ranges == 0 {
        return;
    }
    let request = |ranges| {
        let request = Request::new(ranges).with_candidates(3);
        request.with_min_values(min_values)
    };
    let least_losses = (1..=max_ranges).map(request).map(least_loss).collect_vec();

    for variant in F::compiled().variants {
        let case = format!("{} on {sequence:?}", variant.name);
        let min_size = match variant.name {
            "uniform-paper" => 1,
            _ => min_values,
        };
        for asked in [max_ranges.div_ceil(2), max_ranges] {
            let solved = variant.solve(sequence, request(asked), &mut Work::default());
            for ranges in 1..=asked {
                let sizes = solved.sizes(ranges);
                assert_eq!(sizes.len(), ranges, "{case}");
                assert_eq!(sizes.iter().sum::<usize>(), sequence.len(), "{case}");
                assert!(sizes.iter().all(|size| *size >= min_size), "{case}");
                assert_eq!(solved.loss(ranges), sequence.loss(&sizes), "{case}");
                if variant.exact() {
                    assert_eq!(solved.loss(ranges), least_losses[ranges - 1], "{case}");
                }
            }
        }
    }
}

#[test]
fn exact_variants_equal_brute_force_and_the_others_give_valid_partitions() {
    for seed in 0..400 {
        let grids = grids(seed, 9);
        let sequence = sequence(&grids);
        let min_values = [1, 1, 2, 3][seed as usize % 4];
        check_all_variants(&sequence, min_values, |request| {
            brute_force(&grids, request)
        });

        let losses = least_losses(&sequence, grids.len());
        assert!(losses.is_sorted_by(|a, b| a >= b));
        assert_eq!(losses[grids.len() - 1], 0.0);
    }
}

#[test]
fn exact_variants_agree_on_long_sequences() {
    for seed in 0..6 {
        let sequence = sequence(&grids(seed, 200));
        for ranges in [2, 7, 40] {
            let loss_of = |name| sequence.loss(&partition(name, &sequence, Request::new(ranges)));
            let expected = loss_of("dp");
            for variant in exact_variants().filter(|variant| variant.name != "dp-naive") {
                assert_eq!(loss_of(variant.name), expected, "{}", variant.name);
            }
        }
    }
}

#[test]
fn the_amortised_and_the_precomputed_matrix_equal_the_naive_one() {
    for seed in 0..200 {
        let sequence = sequence(&grids(seed, 20));
        let naive = LossMatrix::naive(&sequence, &mut Work::default());
        assert_eq!(
            LossMatrix::amortised(&sequence, &mut Work::default()),
            naive
        );
        assert_eq!(LossMatrix::precomputed(&sequence), naive);
    }
}

#[test]
fn a_search_tries_the_same_starts_as_printed_and_tuned() {
    let twins = [
        ("dp-printed", "dp"),
        ("bootstrap-printed", "bootstrap"),
        ("bound-printed", "bound"),
        ("approx-printed", "approx-matrix"),
    ];
    for seed in 0..20 {
        let sequence = sequence(&grids(seed, 150));
        let request = Request::new(6).with_candidates(80);
        let outcome = |name| {
            let mut work = Work::default();
            let sizes = variant(name)
                .unwrap()
                .partition(&sequence, request, &mut work);
            (sizes, work)
        };
        for (printed, tuned) in twins {
            assert_eq!(outcome(printed), outcome(tuned), "{printed}, seed {seed}");
        }
    }
}

#[test]
fn the_least_loss_is_not_convex_in_the_number_of_ranges() {
    let grids = [6.0, 2.0, 5.0, 8.0, 5.0].map(|y| vec![[0.0, y]]);
    let sequence = sequence_up_to([10.0, 10.0], &grids);
    assert_eq!(least_losses(&sequence, 5), [160.0, 70.0, 30.0, 30.0, 0.0]);
}

#[test]
fn shifting_and_scaling_a_goal_keeps_the_optimum() {
    let moved = |[x, y]: Point| [x + 1e9, 4.0 * y - 1e9];
    let moved_grid = |grid: &Vec<Point>| grid.iter().copied().map(moved).collect();
    for seed in 0..100 {
        let grids = grids(seed, 8);
        let far = sequence_up_to(
            moved(REFERENCE),
            &grids.iter().map(moved_grid).collect_vec(),
        );
        let request = Request::new(grids.len().div_ceil(2));
        let expected = 4.0 * brute_force(&grids, request);
        for variant in exact_variants() {
            let sizes = partition(variant.name, &far, request);
            assert_eq!(far.loss(&sizes), expected, "{}", variant.name);
        }
    }
}

#[test]
fn more_candidates_never_lose_more_and_the_optimum_among_them_is_found() {
    for seed in 0..200 {
        let sequence = sequence(&grids(seed, 16));
        let ranges = sequence.len().min(3);
        let best = partition("dp", &sequence, Request::new(ranges));
        let mut previous_loss = f64::INFINITY;
        for candidates in ranges..=sequence.len() {
            let request = Request::new(ranges).with_candidates(candidates);
            let sizes = partition("approx", &sequence, request);
            assert_eq!(sizes, partition("approx-matrix", &sequence, request));

            let loss = sequence.loss(&sizes);
            assert!(loss <= previous_loss, "Theorem 6, seed {seed}");
            previous_loss = loss;

            let ends = approx::candidate_ends(&sequence, candidates);
            assert_eq!(ends.len(), candidates);
            if spans(&best).all(|range| ends.contains(&range.end)) {
                assert_eq!(loss, sequence.loss(&best), "Lemma 1, seed {seed}");
            }
        }
    }
}

#[test]
fn the_two_uniform_baselines_differ_in_the_last_range() {
    let sequence = sequence(&vec![vec![[0.0, 0.0]]; 10]);
    let sizes = |name, ranges| partition(name, &sequence, Request::new(ranges));
    assert_eq!(sizes("uniform", 7), [1, 1, 2, 1, 2, 1, 2]);
    assert_eq!(sizes("uniform-paper", 7), [1, 1, 1, 1, 1, 1, 4]);
    assert_eq!(sizes("uniform-paper", 4), [3, 3, 3, 1]);
}

#[test]
fn distortion_leaves_out_values_without_area() {
    let grids = [vec![[0.0, 0.0]], vec![[5.0, 0.0]], vec![[10.0, 3.0]]];
    let expected = Distortion {
        mean: 0.5,
        without_area: 1,
    };
    assert_eq!(
        sequence_up_to([10.0, 10.0], &grids).distortion(&[3]),
        expected
    );
}

#[test]
fn losing_nothing_has_the_approximation_ratio_one() {
    assert_eq!(approximation_ratio(0.0, 0.0), 1.0);
}

#[test]
fn distortion_is_the_mean_of_the_relative_distances() {
    let area = |points: &[Point]| covered_cells(points, REFERENCE).len() as f64;
    for seed in 0..200 {
        let grids = grids(seed, 12);
        let merged_area = area(&grids.concat());
        let relative_distances = grids
            .iter()
            .map(|grid| area(grid))
            .filter(|own_area| *own_area > 0.0)
            .map(|own_area| merged_area / own_area - 1.0)
            .collect_vec();
        if relative_distances.is_empty() {
            continue;
        }
        let expected = relative_distances.iter().sum::<f64>() / relative_distances.len() as f64;
        let found = sequence(&grids).distortion(&[grids.len()]).mean;
        assert!((found - expected).abs() < 1e-12);
    }
}

#[test]
fn no_partition_distorts_less_than_the_floor() {
    let mut floors = 0.0;
    let mut least_distortions = 0.0;
    for seed in 0..150 {
        let sequence = sequence(&grids(seed, 10));
        let values = sequence.len();
        // Without area, there is no mean, and the floor is 0.
        let distortion = |ends: Vec<usize>| {
            let bounds = [0].into_iter().chain(ends).chain([values]);
            let sizes = bounds.tuple_windows().map(|(start, end)| end - start);
            sequence.distortion(&sizes.collect_vec()).mean.max(0.0)
        };
        for ranges in 1..=values.min(4) {
            let all_cuts = (1..values).combinations(ranges - 1);
            let least = all_cuts.map(distortion).fold(f64::INFINITY, f64::min);
            let floor = distortion_floor(&sequence, ranges);
            assert!((0.0..=least).contains(&floor), "seed {seed}, {ranges}");
            floors += floor;
            least_distortions += least;
        }
    }
    assert!(
        floors > least_distortions / 2.0,
        "it is too low to be of use"
    );
}
