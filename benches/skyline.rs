//! Skylines and dominating scores, for tuning. `skywander figures lens` makes the comparisons.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use skywander::generators::{Distribution, Points};
use skywander::skyline::{Rows, Work, dominating_scores, variant};

const ROWS: usize = 100_000;

fn skylines(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("skyline");
    group.sample_size(10);
    for (distribution, dimensions) in itertools::iproduct!(Distribution::NAMES, [2, 4, 8]) {
        let values = Points::new(distribution.parse().unwrap(), ROWS, dimensions, 1)
            .unwrap()
            .generate();
        let (rows, case) = (
            Rows::new(&values, dimensions).unwrap(),
            format!("{distribution}-{dimensions}"),
        );
        let find = |name| variant(name).unwrap().skyline(rows, &mut Work::default());
        for name in ["auto", "bskytree"] {
            group.bench_function(BenchmarkId::new(name, &case), |bencher| {
                bencher.iter(|| find(name))
            });
        }
        let skyline = find("auto");
        group.bench_function(BenchmarkId::new("scores", &case), |bencher| {
            bencher.iter(|| dominating_scores(rows, &skyline))
        });
    }
}

criterion_group!(benches, skylines);
criterion_main!(benches);
