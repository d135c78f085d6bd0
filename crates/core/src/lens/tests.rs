use std::sync::atomic::AtomicBool;

use itertools::Itertools;
use rand::RngExt;

use super::*;
use crate::protocol::with_threads;
use crate::skyline::Rows;
use crate::testing::rng;

fn standardised(values: &[f64], attributes: usize) -> Standardised {
    Standardised::new(Rows::new(values, attributes).unwrap())
}

/// Three clusters, whose points take turns, and a constant attribute.
fn clusters(count: usize) -> Standardised {
    let mut rng = rng(1);
    let mut values = Vec::new();
    for index in 0..count {
        for cluster in 0..3 {
            values.push(f64::from(index % 3 == cluster) + rng.random_range(0.0..0.1));
        }
        values.push(7.0);
    }
    standardised(&values, 4)
}

fn project(points: &Standardised, seed: u64) -> Vec<[f64; 2]> {
    projection(points, seed, &AtomicBool::new(false)).unwrap()
}

fn assert_clusters_are_apart(positions: &[[f64; 2]]) {
    let mut max_within: f64 = 0.0;
    let mut min_between: f64 = 1.0;
    for ((a, [ax, ay]), (b, [bx, by])) in positions.iter().enumerate().tuple_combinations() {
        let distance = (ax - bx).hypot(ay - by);
        if a % 3 == b % 3 {
            max_within = max_within.max(distance);
        } else {
            min_between = min_between.min(distance);
        }
    }
    assert!(max_within < min_between);
}

fn assert_in_unit_square(positions: &[[f64; 2]]) {
    let mut values = positions.as_flattened().iter();
    assert!(values.all(|it| (0.0..=1.0).contains(it)), "{positions:?}");
}

#[test]
fn differences_are_the_other_minus_this_in_population_deviations() {
    // The first attribute has mean 5 and deviation 2, and smaller is better.
    let values = [2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0]
        .map(|value| [value, 0.1, -1e300 * value])
        .concat();
    let points = standardised(&values, 3);
    let assert_near = |found: f64, expected: f64| {
        let error = (found - expected).abs();
        assert!(error < 1e-12, "{found} is not {expected}");
    };
    assert_near(points.difference(7, 0, 0), 3.5);
    assert_near(points.difference(7, 0, 1), 0.0);
    assert_near(points.overall(7, 0, None), 0.0);
    assert_near(points.overall(7, 0, Some(0)), -3.5);
}

#[test]
fn a_distribution_counts_every_value_once() {
    let of = |values: &[f64]| Distribution::new(values.iter().copied(), 4);
    assert_eq!(
        of(&[0.0, 1.0, 1.9, 2.0, 8.0]),
        Distribution {
            least: 0.0,
            most: 8.0,
            counts: vec![3, 1, 0, 1]
        }
    );
    assert_eq!(of(&[3.0, 3.0]).counts, [2, 0, 0, 0]);
    assert_eq!(of(&[f64::MIN, 1.0, f64::MAX]).counts, [1, 0, 1, 1]);
}

#[test]
fn a_projection_keeps_clusters_apart_at_any_thread_count() {
    let points = clusters(30);
    let project_on = |threads, seed| with_threads(threads, || project(&points, seed)).unwrap();
    let positions = project_on(1, 5);
    assert_eq!(positions, project_on(3, 5));
    assert_ne!(positions, project_on(1, 6));
    assert_eq!(positions.len(), 30);
    assert_clusters_are_apart(&positions);
    assert_clusters_are_apart(&first_projection(&points));
}

#[test]
fn few_points_get_distinct_positions() {
    for count in [0, 1, 2, 3, 6, 7] {
        let positions = project(&clusters(count), 1);
        assert_in_unit_square(&positions);
        let distinct = positions.iter().unique_by(|it| it.map(f64::to_bits));
        assert_eq!(distinct.count(), count);
    }
}

#[test]
fn equal_points_get_positions() {
    assert_eq!(project(&standardised(&[1.0; 40], 2), 1), [[0.5; 2]; 20]);
    let two_kinds = standardised(&[0.0, 1.0, 1.0, 0.0].repeat(10), 2);
    assert_in_unit_square(&project(&two_kinds, 1));
}

#[test]
fn a_cancelled_projection_gives_nothing() {
    assert_eq!(projection(&clusters(30), 1, &AtomicBool::new(true)), None);
}
