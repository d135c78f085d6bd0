//! Merging, distance and the partitioners, on one thread.

use std::hint::black_box;
use std::time::Duration;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use skywander::generators::{self, Distribution, Grids, Law, Shifts};
use skywander::ranges::{Request, Sequence, Work, variant};
use skywander::skyline::Staircase;

fn grids(length: usize, points: usize) -> Grids {
    let sequence = generators::Sequence::new(Law::Normal, Shifts::Normal);
    Grids::new(sequence, length, Distribution::AntiCorrelated, points, 1)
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

fn primitives(criterion: &mut Criterion) {
    // With a single pair, the processor would learn every branch.
    const SKYLINES: usize = 512;
    for size in [20, 1000] {
        let skylines = skylines(
            &grids(SKYLINES, size)
                .with_skyline(size)
                .expect("the size fits"),
        );
        let mut group = criterion.benchmark_group(format!("skylines-of-{size}"));
        group.throughput(Throughput::Elements((SKYLINES * size) as u64));
        let pairs = || black_box(&skylines).chunks_exact(2);
        group.bench_function("merge", |bencher| {
            bencher.iter(|| {
                pairs()
                    .map(|pair| pair[0].merge(&pair[1]).points().len())
                    .sum::<usize>()
            });
        });
        group.bench_function("merge-all", |bencher| {
            bencher.iter(|| Staircase::merge_all(black_box(&skylines)))
        });
        group.bench_function("distance", |bencher| {
            bencher.iter(|| {
                pairs()
                    .map(|pair| pair[0].distance(&pair[1], Grids::WORST))
                    .sum::<f64>()
            });
        });
        group.finish();
    }
}

fn partitioners(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("partition");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    let all = [
        "hull",
        "greedy",
        "online",
        "dp",
        "bootstrap",
        "bound",
        "approx",
    ];
    for (values, names) in [(1000, &all[..]), (20_000, &all[..2])] {
        let sequence = Sequence::new(&skylines(&grids(values, 100)), Grids::WORST);
        for name in names {
            let partitioner = variant(name).expect("it is built in");
            group.bench_function(BenchmarkId::new(*name, values), |bencher| {
                bencher.iter(|| {
                    partitioner.partition(&sequence, Request::new(20), &mut Work::default())
                });
            });
        }
    }
    group.finish();
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    targets = primitives, partitioners
}
criterion_main!(benches);
