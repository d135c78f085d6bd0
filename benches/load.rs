//! Loading a clean CSV, against polars' own reader. `make bench-load [ARGS=ROWS]`.
//!
//! Each load is a fresh process that times itself, so that neither reader inherits warm memory.
//! Both get every core. polars is left at its defaults, under which it keeps dates as text and does
//! not number the distinct words.

use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use skywander::polars::prelude::{CsvReadOptions, PlSmallStr, SerReader};

const REPETITIONS: usize = 5;
const BENCH_ROWS: u64 = 10_000_000;
/// `cargo test --benches` passes no `--bench`, and only wants to see it run.
const TEST_ROWS: u64 = 1000;

struct Case {
    name: &'static str,
    columns: &'static [&'static str],
}

const CASES: [Case; 4] = [
    Case {
        name: "six mixed columns",
        columns: &["id", "date", "city", "price", "minutes", "share"],
    },
    Case {
        name: "three of them",
        columns: &["date", "price", "minutes"],
    },
    Case {
        name: "one of them",
        columns: &["price"],
    },
    Case {
        name: "a text key that never repeats",
        columns: &["booking", "price"],
    },
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [role, file, columns @ ..] = &arguments[..]
        && role == "polars"
    {
        return load_with_polars(file, columns);
    }
    let is_bench = arguments.iter().any(|argument| argument == "--bench");
    let stated_rows = arguments.iter().find_map(|argument| argument.parse().ok());
    compare(stated_rows.unwrap_or(if is_bench { BENCH_ROWS } else { TEST_ROWS }))
}

fn compare(rows: u64) -> Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    write_table(file.path(), rows)?;
    let megabytes = file.as_file().metadata()?.len() / 1_000_000;
    let threads = std::thread::available_parallelism()?.to_string();
    println!(
        "{rows} rows of 7 columns, {megabytes} MB, {threads} threads, median of {REPETITIONS}"
    );

    for Case { name, columns } in CASES {
        let mut ours = our_command(file.path(), columns, &threads);
        let mut polars = polars_command(file.path(), columns, &threads)?;
        let mut our_seconds = Vec::new();
        let mut polars_seconds = Vec::new();
        for _ in 0..REPETITIONS {
            our_seconds.push(seconds_to_load(&mut ours, rows)?);
            polars_seconds.push(seconds_to_load(&mut polars, rows)?);
        }
        let ours = median(our_seconds);
        let polars = median(polars_seconds);
        let ratio = ours / polars;
        println!("{name:<30} skywander {ours:.3} s   polars {polars:.3} s   ratio {ratio:.2}");
    }
    Ok(())
}

fn our_command(file: &Path, columns: &[&str], threads: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_skywander"));
    command.arg("inspect").arg(file);
    command.args(["--json", "--threads", threads]);
    for column in columns {
        command.args(["--column", column]);
    }
    command
}

/// This program again, to run [`load_with_polars`].
fn polars_command(file: &Path, columns: &[&str], threads: &str) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg("polars").arg(file).args(columns);
    command.env("POLARS_MAX_THREADS", threads);
    Ok(command)
}

fn seconds_to_load(command: &mut Command, rows: u64) -> Result<f64> {
    let report: Value = serde_json::from_slice(&command.output()?.stdout)?;
    ensure!(
        report["rows"] == rows,
        "{command:?} read {} rows",
        report["rows"]
    );
    report["seconds"]["load"]
        .as_f64()
        .context("no time was reported")
}

fn median(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() / 2]
}

/// Reports as `skywander inspect --json` does.
fn load_with_polars(file: &str, columns: &[String]) -> Result<()> {
    let start = Instant::now();
    let options = CsvReadOptions::default()
        .with_columns(Some(columns.iter().map(PlSmallStr::from).collect()));
    let frame = options
        .try_into_reader_with_file_path(Some(file.into()))?
        .finish()?;
    println!(
        "{}",
        json!({ "rows": frame.height(), "seconds": { "load": start.elapsed().as_secs_f64() } })
    );
    Ok(())
}

fn write_table(path: &Path, rows: u64) -> Result<()> {
    const CITIES: [&str; 8] = [
        "Delhi",
        "Mumbai",
        "Oslo",
        "New York",
        "Lagos",
        "Buenos Aires",
        "Lima",
        "Auckland",
    ];
    let mut out = BufWriter::new(std::fs::File::create(path)?);
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    writeln!(out, "id,date,city,price,minutes,share,booking")?;
    for id in 0..rows {
        let mut below = |end: u32| rng.random_range(0..end);
        let date = format!(
            "{}-{:02}-{:02}",
            2020 + below(5),
            1 + below(12),
            1 + below(28)
        );
        let city = CITIES[below(8) as usize];
        let price = format!("{}.{:02}", below(5000), below(100));
        let minutes = 30 + below(1500);
        let share = format!("0.{:06}", below(1_000_000));
        // An odd factor gives each row a key of its own.
        let booking = id.wrapping_mul(0x9e37_79b9_7f4b) % (1 << 40);
        writeln!(
            out,
            "{id},{date},{city},{price},{minutes},{share},B{booking:010X}"
        )?;
    }
    Ok(out.flush()?)
}
