use std::sync::atomic::AtomicBool;

use itertools::Itertools;
use rand::RngExt;

use super::*;
use crate::skyline::Rows;
use crate::testing::rng;

fn standardised(values: &[f64], attributes: usize) -> Standardised {
    Standardised::new(Rows::new(values, attributes).unwrap())
}

/// Three clusters, whose points take turns, and a constant attribute.
fn clusters(count: usize) -> Standardised {
    let mut rng = rng(1);
    let mut point =
        |at: usize| [0, 1, 2].map(|axis| f64::from(at % 3 == axis) + rng.random_range(0.0..0.1));
    standardised(
        &(0..count)
            .flat_map(|at| point(at).into_iter().chain([7.0]))
            .collect_vec(),
        4,
    )
}

#[test]
fn differences_are_the_other_minus_this_in_population_deviations() {
    // The first attribute has mean 5 and deviation 2, and smaller is better.
    let values = [2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0]
        .map(|value| [value, 0.1, -1e300 * value])
        .concat();
    let points = standardised(&values, 3);
    let found = [
        points.difference(7, 0, 0),
        points.difference(7, 0, 1),
        points.overall(7, 0, None),
        points.overall(7, 0, Some(0)),
    ];
    for (found, expected) in found.into_iter().zip([3.5, 0.0, 0.0, -3.5]) {
        assert!(
            (found - expected).abs() < 1e-12,
            "{found} is not {expected}"
        );
    }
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
    let on = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| projection(&points, seed, &AtomicBool::new(false)))
            .unwrap()
    };
    let places = on(1, 5);
    assert_eq!(places, on(3, 5));
    assert_ne!(places, on(1, 6));
    for places in [places, first_projection(&points)] {
        let distance = |&(a, b): &(usize, usize)| {
            (places[a][0] - places[b][0]).hypot(places[a][1] - places[b][1])
        };
        let (within, between): (Vec<_>, Vec<_>) = (0..30)
            .tuple_combinations()
            .partition(|(a, b)| a % 3 == b % 3);
        assert!(
            within.iter().map(distance).fold(0.0, f64::max)
                < between.iter().map(distance).fold(1.0, f64::min)
        );
    }
}

#[test]
fn few_or_equal_points_get_places() {
    let project = |points: &Standardised| projection(points, 1, &AtomicBool::new(false)).unwrap();
    for count in [0, 1, 2, 3, 6, 7] {
        let places = project(&clusters(count));
        assert!(
            places
                .as_flattened()
                .iter()
                .all(|value| (0.0..=1.0).contains(value)),
            "{places:?}"
        );
        assert_eq!(
            places
                .iter()
                .map(|place| place.map(f64::to_bits))
                .unique()
                .count(),
            count
        );
    }
    assert_eq!(project(&standardised(&[1.0; 40], 2)), [[0.5; 2]; 20]);
    let twins = project(&standardised(&[0.0, 1.0, 1.0, 0.0].repeat(10), 2));
    assert!(
        twins
            .as_flattened()
            .iter()
            .all(|value| (0.0..=1.0).contains(value)),
        "{twins:?}"
    );
}

#[test]
fn a_cancelled_projection_gives_nothing() {
    assert_eq!(projection(&clusters(30), 1, &AtomicBool::new(true)), None);
}
