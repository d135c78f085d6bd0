//! Skylines and dominating scores, for tuning. `skywander figures lens` makes the comparisons.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use skywander::generators::{Distribution, Points};
use skywander::skyline::{Rows, Work, dominating_scores, variant};

const ROWS: usize = 100_000;

fn find(name: &str, rows: Rows) -> Vec<usize> {
    let algorithm = variant(name).expect("it is built in");
    algorithm.skyline(rows, &mut Work::default())
}

fn generated(distribution: &str, dimensions: usize) -> Vec<f64> {
    let distribution = distribution.parse().expect("it is one of the names");
    let points = Points::new(distribution, ROWS, dimensions, 1);
    points.expect("there are dimensions").generate()
}

fn skylines(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("skyline");
    group.sample_size(10);
    for (distribution, dimensions) in itertools::iproduct!(Distribution::NAMES, [2, 4, 8]) {
        let case = format!("{distribution}-{dimensions}");
        let values = generated(distribution, dimensions);
        let rows = Rows::new(&values, dimensions).expect("the values are finite");
        for name in ["auto", "bskytree"] {
            group.bench_function(BenchmarkId::new(name, &case), |bencher| {
                bencher.iter(|| find(name, rows));
            });
        }
        let skyline = find("auto", rows);
        group.bench_function(BenchmarkId::new("scores", &case), |bencher| {
            bencher.iter(|| dominating_scores(rows, &skyline));
        });
    }
}

criterion_group!(benches, skylines);
criterion_main!(benches);
