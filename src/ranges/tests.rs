//! One table of seeded cases, run against every variant in the registry.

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
        grids.push(if rng.random_ratio(1, 3) { grids[grids.len() - 1].clone() } else { small_points(&mut rng, 4) });
    }
    grids
}

fn skylines(grids: &[Vec<Point>]) -> Vec<Staircase> {
    grids.iter().map(|grid| grid.iter().copied().collect()).collect()
}

fn sequence(grids: &[Vec<Point>]) -> Sequence {
    Sequence::new(&skylines(grids), REFERENCE)
}

fn solve(name: &str, sequence: &Sequence, request: Request) -> Vec<usize> {
    variant(name).unwrap().partition(sequence, request, &mut Work::default())
}

/// Tries every partition, and measures areas by counting squares.
fn brute_force(grids: &[Vec<Point>], ranges: usize) -> f64 {
    let area = |points: &[Point]| covered_cells(points, REFERENCE).len();
    let loss = |members: &[Vec<Point>]| {
        members.len() * area(&members.concat()) - members.iter().map(|grid| area(grid)).sum::<usize>()
    };
    let total = |cuts: Vec<usize>| {
        [0].into_iter().chain(cuts).chain([grids.len()]).tuple_windows().map(|(a, b)| loss(&grids[a..b])).sum::<usize>()
    };
    (1..grids.len()).combinations(ranges - 1).map(total).min().unwrap() as f64
}

#[test]
fn exact_variants_equal_brute_force_and_the_others_give_valid_partitions() {
    for seed in 0..300 {
        let grids = grids(seed, 9);
        let sequence = sequence(&grids);
        let least = least_losses(&sequence, grids.len());
        for ranges in 1..=grids.len() {
            let expected = brute_force(&grids, ranges);
            assert_eq!(least[ranges - 1], expected);
            for variant in VARIANTS {
                let sizes = solve(variant.name, &sequence, Request::new(ranges).with_candidates(3));
                assert_eq!((sizes.len(), sizes.iter().sum()), (ranges, grids.len()), "{} seed {seed}", variant.name);
                assert!(!sizes.contains(&0));
                assert!(!variant.exact || sequence.loss(&sizes) == expected, "{} seed {seed}", variant.name);
            }
        }
        assert!(least.is_sorted_by(|a, b| a >= b) && least[grids.len() - 1] == 0.0);
    }
}

#[test]
fn exact_variants_agree_on_long_sequences() {
    for seed in 0..12 {
        let sequence = sequence(&grids(seed, 400));
        for ranges in [2, 7, 40] {
            let expected = solve("dp", &sequence, Request::new(ranges));
            for variant in VARIANTS.iter().filter(|variant| variant.exact && variant.name != "dp-naive") {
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
        assert_eq!(LossMatrix::amortised(&sequence, work), LossMatrix::naive(&sequence, work));
    }
}

#[test]
fn the_least_loss_is_not_convex_in_the_number_of_ranges() {
    let grids = [6.0, 2.0, 5.0, 8.0, 5.0].map(|y| vec![[0.0, y]]);
    assert_eq!(least_losses(&Sequence::new(&skylines(&grids), [10.0, 10.0]), 5), [160.0, 70.0, 30.0, 30.0, 0.0]);
}

#[test]
fn shifting_and_scaling_a_goal_keeps_the_optimum() {
    let moved = |[x, y]: Point| [x + 1e9, 4.0 * y - 1e9];
    for seed in 0..100 {
        let grids = grids(seed, 8);
        let far: Vec<Vec<Point>> = grids.iter().map(|grid| grid.iter().copied().map(moved).collect()).collect();
        let far = Sequence::new(&skylines(&far), moved(REFERENCE));
        let ranges = grids.len().div_ceil(2);
        for variant in VARIANTS.iter().filter(|variant| variant.exact) {
            assert_eq!(far.loss(&solve(variant.name, &far, Request::new(ranges))), 4.0 * brute_force(&grids, ranges));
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
    assert_eq!(solve("uniform", &sequence, Request::new(7)), [1, 1, 2, 1, 2, 1, 2]);
    assert_eq!(solve("uniform-paper", &sequence, Request::new(7)), [1, 1, 1, 1, 1, 1, 4]);
    assert_eq!(solve("uniform-paper", &sequence, Request::new(4)), [3, 3, 3, 1]);
}

#[test]
fn distortion_leaves_out_values_without_area() {
    let sequence = Sequence::new(&skylines(&[vec![[0.0, 0.0]], vec![[5.0, 0.0]], vec![[10.0, 3.0]]]), [10.0, 10.0]);
    assert_eq!(sequence.distortion(&[3]), Distortion { mean: 0.5, without_area: 1 });
    assert_eq!(approximation_ratio(0.0, 0.0), 1.0);
}

#[test]
fn every_session_step_equals_a_fresh_run() {
    for seed in 0..150 {
        let mut rng = rng(seed);
        let (mut all, mut reference, mut ranges) = (grids(seed, 6), REFERENCE, 3);
        let mut session = Session::new(skylines(&all), reference, ranges);
        for _ in 0..12 {
            let more = grids(rng.random(), 3);
            let value = rng.random_range(0..all.len());
            match rng.random_range(0..6) {
                0 => {
                    session.extend(skylines(&more));
                    all.extend(more);
                }
                1 => {
                    session.prepend(skylines(&more));
                    all.splice(..0, more);
                }
                2 => {
                    ranges = rng.random_range(1..10);
                    session.set_ranges(ranges);
                }
                3 => {
                    session.add_points(more[0].iter().map(|point| (value, *point)));
                    all[value].extend(&more[0]);
                }
                4 => {
                    reference = [f64::from(rng.random_range(4..12)), 8.0];
                    session.set_reference(reference);
                }
                _ => {
                    session = session.drill_down(value..all.len(), ranges);
                    assert_eq!(session.work().merges, 0);
                    all.drain(..value);
                }
            }
            let fresh = Sequence::new(&skylines(&all), reference);
            let sizes = solve("dp", &fresh, Request::new(ranges));
            assert_eq!(session.ranges(), RangeSummary::of_partition(&skylines(&all), &fresh, &sizes), "seed {seed}");
            assert!(session.ranked().is_sorted_by(|a, b| a.interestingness >= b.interestingness));
        }
    }
}

#[test]
fn session_steps_do_only_the_new_work() {
    let all = skylines(&(0..100).map(|seed| small_points(&mut rng(seed), 4)).collect_vec());
    let mut session = Session::new(all.clone(), REFERENCE, 5);
    let before = session.work();
    session.set_ranges(2);
    session.set_ranges(5);
    session.add_points([(3, [8.0, 8.0])]);
    assert_eq!(session.work(), before);
    session.set_ranges(6);
    assert_eq!(session.work().merges, before.merges);
    session.extend([all[0].clone()]);
    assert_eq!(session.work().merges, before.merges + 100);
}
