//! Walks a second, and the time to index and to answer, for two TPC-H tables at scale 1 on one thread.
//!
//! Each figure is the program's own clock, so reading the files is left out.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use serde_json::Value;

const SQL: &str = "SELECT p_size, SUM(l_quantity) FROM part, lineitem WHERE p_partkey = l_partkey GROUP BY p_size";
const WALKS: u64 = 2_000_000;

fn skywander(folder: &Path, arguments: &[&str], flags: &str) -> Vec<u8> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_skywander"));
    let output = command
        .args(arguments)
        .args(flags.split_whitespace())
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

fn joins(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let columns = "--column p_partkey,p_size,l_partkey,l_quantity";
    // `cargo test` passes no `--bench`, and only wants to see it run.
    let is_bench = std::env::args().any(|argument| argument == "--bench");
    let scale = if is_bench { 1.0 } else { 0.01 };
    skywander(
        folder.path(),
        &["generate", "tpch"],
        &format!("--scale {scale} --format parquet --out . {columns}"),
    );
    let mut measure = |name: &str, flags: &str, phase: &str, walks: Option<u64>| {
        let flags =
            format!("-t part=part.parquet -t lineitem=lineitem.parquet --threads 1 --json {flags}");
        let seconds = |_| {
            let answer: Value =
                serde_json::from_slice(&skywander(folder.path(), &["query", SQL], &flags)).unwrap();
            Duration::from_secs_f64(answer["seconds"][phase].as_f64().unwrap())
        };
        let mut group = criterion.benchmark_group("join");
        // Criterion goes by the reported time, and each query also loads its files.
        let brief = Duration::from_millis(1);
        group
            .sampling_mode(SamplingMode::Flat)
            .sample_size(10)
            .warm_up_time(brief)
            .measurement_time(brief);
        if let Some(walks) = walks {
            group.throughput(Throughput::Elements(walks));
        }
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|queries| (0..queries).map(seconds).sum())
        });
    };
    for algorithm in ["wj", "swj"] {
        let flags = format!("--algorithm {algorithm} --error 0 --max-walks {WALKS}");
        measure(&format!("{algorithm} walks"), &flags, "sample", Some(WALKS));
    }
    measure("auto indexes", "--error 0.01", "index", None);
    measure("auto to 1%", "--error 0.01", "sample", None);
    measure("exact", "--algorithm exact", "sample", None);
}

criterion_group!(benches, joins);
criterion_main!(benches);
