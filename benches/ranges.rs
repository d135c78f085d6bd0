//! Merging, distance and the partitioners, on one thread. Then whole questions, each as the ratio
//! of two times.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use skywander::generators::{self, Distribution, Grids, Law, Shifts};
use skywander::ranges::{Question, Request, Sequence, Work, variant};
use skywander::skyline::Staircase;
use skywander::{ReadOptions, Table};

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

/// The median seconds of a benchmark, unless the filter leaves it out. `input` is made only if not.
fn median_seconds(
    criterion: &mut Criterion,
    name: &str,
    input: impl Fn() -> Table,
    work: impl Fn(&Table),
) -> Option<f64> {
    let mut table = None;
    let mut seconds = Vec::new();
    let mut group = criterion.benchmark_group("question");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.bench_function(name, |bencher| {
        let table = table.get_or_insert_with(&input);
        bencher.iter(|| {
            let start = Instant::now();
            work(table);
            seconds.push(start.elapsed().as_secs_f64());
        });
    });
    group.finish();
    seconds.sort_by(f64::total_cmp);
    seconds.get(seconds.len() / 2).copied()
}

fn print_ratio(what: &str, first: Option<f64>, second: Option<f64>) {
    if let Some((first, second)) = first.zip(second) {
        println!("{what}: {:.2} times the time\n", second / first);
    }
}

/// The goals x, y and z of a row add up to between 1 and 1 + `spread`. Without a spread, every row
/// is on the skyline.
fn trade_offs(rows: usize, values: usize, spread: f64) -> Table {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let line = |row: usize| {
        let parts = [(); 3].map(|()| -(1.0 - random.random::<f64>()).ln());
        let scale = (1.0 + spread * random.random::<f64>()) / parts.iter().sum::<f64>();
        let [x, y, z] = parts.map(|part| part * scale);
        format!("{},{x:.9},{y:.9},{z:.9}", row % values)
    };
    let csv = format!("t,x,y,z\n{}", (0..rows).map(line).join("\n"));
    Table::from_bytes("trade-offs", csv, &ReadOptions::new()).expect("it is plain CSV")
}

/// Ten times the rows should take at most 15 times the time.
fn three_goals(criterion: &mut Criterion) {
    let question = Question::new("t").min("x").min("y").min("z").ranges(6);
    let cut = |table: &Table| drop(black_box(question.answer(table).expect("it can be cut")));
    for (case, values, spread) in [
        ("all-on-skyline", [30, 30], 0.0),
        ("year", [365, 365], 0.1),
        ("more-values", [100, 1000], 0.1),
    ] {
        let [small, large] = [(10_000, values[0]), (100_000, values[1])].map(|(rows, values)| {
            let name = format!("three-goals/{case}/{rows}");
            median_seconds(criterion, &name, || trade_offs(rows, values, spread), cut)
        });
        print_ratio(&format!("{case}, ten times the rows"), small, large);
    }
}

/// A distortion that needs more ranges than fit in memory, against the cheapest answer there is.
fn refusal(criterion: &mut Criterion) {
    let question = || Question::new("t").min("x").min("y");
    let table = || trade_offs(500_000, 100_000, 0.1);
    let answered = median_seconds(criterion, "refusal/one-range", table, |table| {
        assert!(question().ranges(1).answer(table).is_ok());
    });
    let refused = median_seconds(criterion, "refusal/max-distortion", table, |table| {
        assert!(question().max_distortion(0.01).answer(table).is_err());
    });
    print_ratio("refusing, against cutting one range", answered, refused);
}

fn short_runs() -> Criterion {
    Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
}

criterion_group! {
    name = benches;
    config = short_runs();
    targets = primitives, partitioners, three_goals, refusal
}
criterion_main!(benches);
