//! The data has the shape that its name promises.

use skywander_generators::Distribution::{self, AntiCorrelated, Correlated, Independent};
use skywander_generators::{Grids, Law, Points, Sequence, Shifts};

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn covariance(a: &[f64], b: &[f64]) -> f64 {
    let mean_a = mean(a);
    let mean_b = mean(b);
    let products = a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b));
    products.sum::<f64>() / a.len() as f64
}

fn correlation(a: &[f64], b: &[f64]) -> f64 {
    covariance(a, b) / (covariance(a, a) * covariance(b, b)).sqrt()
}

fn generated(distribution: Distribution, count: usize, dimensions: usize, seed: u64) -> Vec<f64> {
    let points = Points::new(distribution, count, dimensions, seed).unwrap();
    points.generate()
}

fn skyline_size(values: &[f64], dimensions: usize) -> usize {
    let dominates = |p: &[f64], q: &[f64]| p != q && p.iter().zip(q).all(|(p, q)| p <= q);
    values
        .chunks(dimensions)
        .filter(|q| !values.chunks(dimensions).any(|p| dominates(p, q)))
        .count()
}

#[test]
fn correlation_has_the_right_sign() {
    for dimensions in [2, 3, 5] {
        let correlation_of = |distribution| {
            let values = generated(distribution, 20_000, dimensions, 1);
            assert!(values.iter().all(|value| (0.0..=1.0).contains(value)));
            let column = |dimension: usize| -> Vec<f64> {
                let points = values.chunks(dimensions);
                points.map(|point| point[dimension]).collect()
            };
            correlation(&column(0), &column(1))
        };
        assert!(correlation_of(Independent).abs() < 0.03);
        assert!(correlation_of(Correlated) > 0.4);
        assert!(correlation_of(AntiCorrelated) < -0.3);
    }
}

#[test]
fn skylines_grow_from_correlated_to_anti_correlated() {
    let size = |distribution| skyline_size(&generated(distribution, 3000, 4, 1), 4);
    assert!(3 * size(Correlated) < size(Independent));
    assert!(3 * size(Independent) < size(AntiCorrelated));
}

#[test]
fn independent_skylines_average_the_harmonic_number() {
    let size = |seed| skyline_size(&generated(Independent, 200, 2, seed), 2) as f64;
    let sizes: Vec<f64> = (0..300).map(size).collect();
    let harmonic: f64 = (1..=200).map(|k| 1.0 / f64::from(k)).sum();
    assert!((mean(&sizes) - harmonic).abs() < 0.4);
}

#[test]
fn planted_skylines_have_the_exact_size() {
    for distribution in [Independent, Correlated, AntiCorrelated] {
        for (dimensions, size) in [(1, 3), (2, 1), (2, 1000), (5, 77), (3, 2500)] {
            let points = Points::new(distribution, 2500, dimensions, 3).unwrap();
            let values = points.with_skyline(size).unwrap().generate();
            assert_eq!(skyline_size(&values, dimensions), size);
        }
    }
}

#[test]
fn a_grid_keeps_the_size_of_its_planted_skyline() {
    let sequence = Sequence::new(Law::Normal, Shifts::Random);
    for distribution in [Independent, Correlated, AntiCorrelated] {
        let grids = Grids::new(sequence, 3, distribution, 2000, 3).unwrap();
        let grids = grids.with_skyline(1000).unwrap();
        let mut values = Vec::new();
        grids.for_each(2, |point| values.extend(point));
        assert_eq!(skyline_size(&values, 2), 1000);
    }
}

#[test]
fn a_planted_skyline_cannot_outnumber_the_points() {
    let points = Points::new(Independent, 10, 2, 0).unwrap();
    assert!(points.with_skyline(11).is_err());
}

#[test]
fn zipf_factors_fall_with_slope_one() {
    let factors = Sequence::new(Law::Zipf, Shifts::None).factors(200_000, 1);
    let count = |rank: f64| factors.iter().filter(|factor| **factor == rank).count() as f64;
    let ranks = (1..=50).map(f64::from);
    let log_ranks: Vec<f64> = ranks.clone().map(f64::ln).collect();
    let log_counts: Vec<f64> = ranks.map(count).map(f64::ln).collect();
    let slope = covariance(&log_ranks, &log_counts) / covariance(&log_ranks, &log_ranks);
    assert!((slope + 1.0).abs() < 0.03);
}

#[test]
fn normal_and_exponential_factors_have_their_moments() {
    for (law, centre, deviation) in [(Law::Normal, 20.0, 5.0), (Law::Exponential, 10.0, 10.0)] {
        let factors = Sequence::new(law, Shifts::None).factors(100_000, 1);
        assert!((mean(&factors) - centre).abs() < 0.2);
        assert!((covariance(&factors, &factors).sqrt() - deviation).abs() < 0.2);
    }
}

#[test]
fn only_shifts_make_neighbours_alike() {
    for law in [Law::Normal, Law::Zipf, Law::Exponential] {
        let likeness = |shifts| {
            let of_seed = |seed| {
                let factors = Sequence::new(law, shifts).factors(5000, seed);
                correlation(&factors[1..], &factors[..4999])
            };
            mean(&(0..10).map(of_seed).collect::<Vec<_>>())
        };
        assert!(likeness(Shifts::None).abs() < 0.02);
        assert!(likeness(Shifts::Normal) > 0.2);
        assert!(likeness(Shifts::Random) > 0.2);
    }
}
