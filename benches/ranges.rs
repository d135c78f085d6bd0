//! Merging, distance and the partitioners, on one thread.

use std::hint::black_box;
use std::time::Duration;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use skywander::generators::{self, Distribution, Grids, Law, Shifts};
use skywander::ranges::{Request, Sequence, Work, variant};
use skywander::skyline::Staircase;

/// One grid of `points` points for each of `values` values.
fn grids(values: usize, points: usize) -> Grids {
    let sequence = generators::Sequence::new(Law::Normal, Shifts::Normal);
    Grids::new(sequence, values, Distribution::AntiCorrelated, points, 1)
        .expect("the sizes are valid")
}

fn skylines(grids: &Grids) -> Vec<Staircase> {
    let skyline = |grid| {
        let mut points = Vec::new();
        grids.for_each(grid, |point| points.push(point));
        Staircase::from_iter(points)
    };
    (0..grids.factors().len()).map(skyline).collect()
}

fn merge_pairs(skylines: &[Staircase]) -> usize {
    let merged_points = |pair: &[Staircase]| pair[0].merge(&pair[1]).points().len();
    skylines.chunks_exact(2).map(merged_points).sum()
}

fn measure_pairs(skylines: &[Staircase]) -> f64 {
    let distance = |pair: &[Staircase]| pair[0].distance(&pair[1], Grids::WORST);
    skylines.chunks_exact(2).map(distance).sum()
}

fn primitives(criterion: &mut Criterion) {
    // With a single pair, the processor would learn every branch.
    const SKYLINES: usize = 512;
    for size in [20, 1000] {
        let grids = grids(SKYLINES, size).with_skyline(size);
        let skylines = skylines(&grids.expect("the size fits"));
        let mut group = criterion.benchmark_group(format!("skylines-of-{size}"));
        group.throughput(Throughput::Elements((SKYLINES * size) as u64));
        group.bench_function("merge", |bencher| {
            bencher.iter(|| merge_pairs(black_box(&skylines)));
        });
        group.bench_function("merge-all", |bencher| {
            bencher.iter(|| Staircase::merge_all(black_box(&skylines)));
        });
        group.bench_function("distance", |bencher| {
            bencher.iter(|| measure_pairs(black_box(&skylines)));
        });
        group.finish();
    }
}

fn partitioners(criterion: &mut Criterion) {
    const OURS: &[&str] = &["hull", "greedy"];
    // These would take too long on the longer sequence.
    const THE_PAPERS: &[&str] = &["online", "dp", "bootstrap", "bound", "approx"];

    let mut group = criterion.benchmark_group("partition");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    let request = Request::new(20);
    for (values, names) in [(1000, &[OURS, THE_PAPERS].concat()[..]), (20_000, OURS)] {
        let sequence = Sequence::new(&skylines(&grids(values, 100)), Grids::WORST);
        for name in names {
            let partitioner = variant(name).expect("it is built in");
            group.bench_function(BenchmarkId::new(*name, values), |bencher| {
                bencher.iter(|| partitioner.partition(&sequence, request, &mut Work::default()));
            });
        }
    }
    group.finish();
}

fn short_runs() -> Criterion {
    Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
}

criterion_group! {
    name = benches;
    config = short_runs();
    targets = primitives, partitioners
}
criterion_main!(benches);
