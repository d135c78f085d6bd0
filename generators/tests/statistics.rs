//! The data has the shape that its name promises.

use skywander_generators::Distribution::{AntiCorrelated, Correlated, Independent};
use skywander_generators::{Grids, Law, Points, Sequence, Shifts};

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn covariance(a: &[f64], b: &[f64]) -> f64 {
    let (mean_a, mean_b) = (mean(a), mean(b));
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - mean_a) * (b - mean_b))
        .sum::<f64>()
        / a.len() as f64
}

fn correlation(a: &[f64], b: &[f64]) -> f64 {
    covariance(a, b) / (covariance(a, a) * covariance(b, b)).sqrt()
}

fn skyline_size(values: &[f64], dimensions: usize) -> usize {
    let beats = |p: &[f64], q: &[f64]| p != q && p.iter().zip(q).all(|(p, q)| p <= q);
    values
        .chunks(dimensions)
        .filter(|q| !values.chunks(dimensions).any(|p| beats(p, q)))
        .count()
}

#[test]
fn correlation_has_the_right_sign() {
    for dimensions in [2, 3, 5] {
        let of = |distribution| {
            let values = Points::new(distribution, 20_000, dimensions, 1)
                .unwrap()
                .generate();
            assert!(values.iter().all(|value| (0.0..=1.0).contains(value)));
            let column = |at: usize| {
                values
                    .chunks(dimensions)
                    .map(|point| point[at])
                    .collect::<Vec<_>>()
            };
            correlation(&column(0), &column(1))
        };
        assert!(of(Independent).abs() < 0.03);
        assert!(of(Correlated) > 0.4);
        assert!(of(AntiCorrelated) < -0.3);
    }
}

#[test]
fn skylines_grow_from_correlated_to_anti_correlated() {
    let size = |distribution| {
        skyline_size(
            &Points::new(distribution, 3000, 4, 1).unwrap().generate(),
            4,
        )
    };
    assert!(3 * size(Correlated) < size(Independent));
    assert!(3 * size(Independent) < size(AntiCorrelated));
}

#[test]
fn independent_skylines_average_the_harmonic_number() {
    let sizes: Vec<f64> = (0..300)
        .map(|seed| {
            skyline_size(
                &Points::new(Independent, 200, 2, seed).unwrap().generate(),
                2,
            ) as f64
        })
        .collect();
    let harmonic: f64 = (1..=200).map(|k| 1.0 / f64::from(k)).sum();
    assert!((mean(&sizes) - harmonic).abs() < 0.4);
}

#[test]
fn planted_skylines_have_the_exact_size() {
    for distribution in [Independent, Correlated, AntiCorrelated] {
        for (dimensions, size) in [(1, 3), (2, 1), (2, 1000), (5, 77), (3, 2500)] {
            let points = Points::new(distribution, 2500, dimensions, 3)
                .unwrap()
                .with_skyline(size)
                .unwrap();
            assert_eq!(skyline_size(&points.generate(), dimensions), size);
        }
        let grids = Grids::new(
            Sequence::new(Law::Normal, Shifts::Random),
            3,
            distribution,
            2000,
            3,
        )
        .unwrap();
        let mut values = Vec::new();
        grids
            .with_skyline(1000)
            .unwrap()
            .for_each(2, |point| values.extend(point));
        assert_eq!(skyline_size(&values, 2), 1000);
    }
    assert!(
        Points::new(Independent, 10, 2, 0)
            .unwrap()
            .with_skyline(11)
            .is_err()
    );
}

#[test]
fn zipf_factors_fall_with_slope_one() {
    let factors = Sequence::new(Law::Zipf, Shifts::None).factors(200_000, 1);
    let ranks: Vec<f64> = (1..=50).map(f64::from).collect();
    let counts: Vec<f64> = ranks
        .iter()
        .map(|rank| (factors.iter().filter(|factor| *factor == rank).count() as f64).ln())
        .collect();
    let ranks: Vec<f64> = ranks.iter().map(|rank| rank.ln()).collect();
    assert!((covariance(&ranks, &counts) / covariance(&ranks, &ranks) + 1.0).abs() < 0.03);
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
